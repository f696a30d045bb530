"""The shipped model, through the command line and through Python."""

import gzip
import os
import select
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import read_nbest

import fsmt
from fsmt.engines.transfer import TransferEngine
from fsmt.evaluation.metrics import corpus_bleu

CASES = sorted((Path(__file__).parent / "cases").iterdir())
TEXT = "Die Tür ist grün.\n\nIch habe den Schlüssel gestern verloren. Wo ist er?\n"


@pytest.fixture(scope="module")
def translator():
    return fsmt.Translator.load()


@pytest.fixture
def text(tmp_path):
    path = tmp_path / "text.de"
    path.write_text(TEXT, encoding="utf-8")
    return path


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_case(run, case):
    """A case is a folder with `input`, the `options` of `fsmt translate`, and `expected`."""
    status, output, _ = run("translate", case / "input", *(case / "options").read_text().split())
    assert (status, output) == (0, (case / "expected").read_text(encoding="utf-8"))


def test_python_keeps_lines_apart(translator):
    assert (
        translator.translate("Das Haus ist klein.\n\n Ich bin müde.")
        == "The house is small.\n\n I'm tired."
    )


@pytest.mark.parametrize(
    ("line", "kept"),
    [
        ("Nimm rot ||| grün | blau.", ["|||", "|"]),
        ("[NEU] Der Bus (Linie 7) fährt heute nicht.", ["[", "]", "(", ")", "7"]),
        ("Ich sehe <s> und </s> neben <unk>.", ["<s>", "</s>", "<unk>"]),
        ("Wir haben gewonnen 🏆", ["🏆"]),
        ("Ich glaube, dass 12 > 4 ist.", ["12 > 4"]),
        ("Die UNESCO hat viele Mitglieder.", ["UNESCO"]),
        (
            "Frag info@example.com oder öffne https://example.com/x_y?a=1&b=2.",
            ["info@example.com", "https://example.com/x_y?a=1&b=2"],
        ),
        ("Herr Blimbatz lebt in Knurpselingen.", ["Blimbatz", "Knurpselingen"]),
        ("...", ["..."]),
    ],
)
def test_what_cannot_be_translated_is_kept(translator, line, kept):
    output = translator.translate(line)
    assert [text for text in kept if text not in output] == []


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (
            "Ich habe <b>das rote Auto</b> gestern gekauft.",
            "I bought <b>the red car</b> yesterday.",
        ),
        (
            "<b>Das Bild</b> gefällt <i>meinem Vater</i>.",
            "<i>My father</i> likes <b>the picture</b>.",
        ),
        (
            "<p>Die Tür ist grün.</p><p>Ich bin müde.</p>",
            "<p>The door is green.</p><p>I'm tired.</p>",
        ),
        ("Das ist <a  title='l’eau'>mein Haus</a>.", "This is <a  title='l’eau'>my house</a>."),
        ("Er hat {name} gestern gesehen.", "He saw {name} yesterday."),
        ("{{ user }} ist krank.", "{{ user }} is sick."),
        ("Das Buch kostet $12.", "The book costs $12."),
        ("Ruf mich unter +49 30 123456 an.", "Give me a call under +49 30 123456."),
        ("Wir wissen, dass 12 > 4 und 1 < 2 ist.", "We know that 12 > 4 and 1 < 2."),
        ("Das Haus[^haus] ist klein.[^note]", "The house[^haus] is small.[^note]"),
        ("rot | grün ||| blau", "Red | green ||| Blue"),
        ("Frau Schneider und Herr Koch wohnen hier.", "Mrs Schneider and Mr. Koch live here."),
        ("Meine Frau ist müde.", "My wife is tired."),
    ],
)
def test_marks_and_names_stay_in_their_places(translator, line, expected):
    assert translator.translate(line) == expected


def test_alignments_and_unknown_words(run, tmp_path, translator):
    line = "Er hat  <b>den Knurpsel</b> gekauft."
    (tmp_path / "in").write_text(f"{line}\n\n", encoding="utf-8")
    options = ["--mark-unknown", "--alignments", tmp_path / "links"]
    assert run("translate", tmp_path / "in", *options)[1] == "He bought <b>the *Knurpsel</b>.\n\n"
    assert (tmp_path / "links").read_text() == "0-0 1-1 2-2 3-3 4-1\n\n"
    assert translator.align(line)[1] == [(0, 0), (1, 1), (2, 2), (3, 3), (4, 1)]


def test_bars_stay_text_in_an_nbest_file(run, tmp_path):
    (tmp_path / "in").write_text("rot ||| &#124; grün\n", encoding="utf-8")
    output = run("translate", tmp_path / "in", "--nbest", 3, "--nbest-file", tmp_path / "list")[1]
    assert "||| &#124;" in output and read_nbest(tmp_path / "list")[0][0].text + "\n" == output


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_line_costs_only_itself(run, tmp_path, monkeypatch, jobs):
    trace = TransferEngine.trace

    def fail_on_cats(engine, sentence, count):
        return 1 / 0 if sentence.tokens[0].form == "Katze" else trace(engine, sentence, count)

    monkeypatch.setattr(TransferEngine, "trace", fail_on_cats)
    lines = [
        b"gr\xff\xfen",
        b"a " * 50_001,
        b"Katze",
        b"<b>" * 101 + b"</b>" * 101,
        b"Ich bin hier.",
    ]
    (tmp_path / "in").write_bytes(b"\n".join(lines))
    listed = ["--nbest", 1, "--nbest-file", tmp_path / "list"]
    status, output, error = run("translate", tmp_path / "in", "--jobs", jobs, *listed)
    assert (status, output) == (2, "\n\n\n\nI'm here.\n")
    causes = ["2: the line is over", "3: fsmt failed", "4: tags", "1: not UTF-8"]
    assert all(
        f"line {cause}" in own for cause, own in zip(causes, error.splitlines(), strict=True)
    )
    assert len(read_nbest(tmp_path / "list")) == 5


def test_a_broken_f_structure_costs_only_its_line(run, text):
    structures = run("parse", "--lang", "de", text)[1].splitlines()
    text.write_text(f"{structures[0][:-9]}\n{structures[0]}\n", encoding="utf-8")
    status, output, error = run("translate", text, "--input-format", "fs")
    assert (status, output) == (2, "\nThe door is green.\n")
    assert "text.de, line 1: not JSON" in error


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_pipe_is_answered_line_by_line_and_may_close(jobs):
    command = [sys.executable, "-m", "fsmt", "translate", "--jobs", jobs]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, bufsize=0, **pipes) as process:
        try:
            for line, answer in [
                (b"Ich bin hier.\nIch bin", b"I'm here.\n"),
                (b" krank.\n", b"I'm sick.\n"),
            ]:
                process.stdin.write(line)
                assert select.select([process.stdout], [], [], 300)[0], "no answer came"
                assert os.read(process.stdout.fileno(), 100) == answer
            process.stdout.close()
            process.stdin.write(b"Ich bin hier.\n")
            assert (process.wait(300), process.stderr.read()) == (0, b"")
        finally:
            process.kill()


def test_spelling_variants_translate_alike(translator):
    assert translator.translate("Die\u00a0Tu\u0308r\tist gru\u0308n.") == translator.translate(
        "Die Tür ist grün."
    )


def test_a_very_long_sentence_loses_no_clause(translator):
    clauses = [f"Tom kauft {number} Bücher" for number in range(100, 160)]
    output = translator.translate(", und ".join(clauses) + ".")
    assert [number for number in range(100, 160) if str(number) not in output] == []


def test_nbest_lists_are_ranked_distinct_and_scored_by_their_features(
    run, text, tmp_path, translator
):
    output = run("translate", text, "--nbest", 20, "--nbest-file", tmp_path / "list")[1]
    lists = read_nbest(tmp_path / "list")
    assert output == run("translate", text)[1] == "".join(each[0].text + "\n" for each in lists)
    assert len(lists[2]) == 20
    weights = translator.model.manifest.weights
    for hypotheses in lists:
        scores = [each.score for each in hypotheses]
        assert scores == sorted(scores, reverse=True)
        assert len({each.text for each in hypotheses}) == len(hypotheses)
        sums = [
            sum(weights[name] * value for name, value in each.features.items())
            for each in hypotheses
        ]
        assert sums == pytest.approx(scores, abs=1e-4)


def test_output_does_not_depend_on_jobs(run, corpus, tmp_path):
    results = []
    for jobs in (1, 2):
        listed = ["--nbest", 5, "--nbest-file", tmp_path / "list"]
        output = run("translate", corpus / "train.de", "--jobs", jobs, *listed)[1]
        results.append((output, (tmp_path / "list").read_text()))
    assert results[0] == results[1]


def test_other_encodings_and_formats_give_the_same(run, text, tmp_path):
    expected = run("translate", text)[1]
    other = tmp_path / "other"
    other.write_bytes(gzip.compress(TEXT.replace("\n", "\r\n").encode("utf-16")))
    assert run("translate", other)[1] == expected
    other.write_text(run("parse", "--lang", "de", "--to", "conllu", text)[1], encoding="utf-8")
    assert run("translate", other, "--input-format", "conllu")[1] == expected
    other.write_bytes(TEXT.encode("cp1252"))
    assert run("translate", other, "--encoding", "cp1252")[1] == expected
    status, _, error = run("translate", other)
    assert status == 0 and "read as cp1252" in error


def test_parse_and_generate_in_a_pipe():
    text = "Has the bridge been repaired?\n\nMy sister doesn't like coffee. She drinks tea.\n"
    command = f"{sys.executable} -m fsmt"
    pipe = f"{command} parse --lang en | {command} generate --lang en"
    assert (
        subprocess.run(pipe, shell=True, input=text, capture_output=True, text=True).stdout == text
    )


@pytest.mark.parametrize("role", ["rules", "choices", "order", "surface_lm", "source_analyser"])
def test_a_damaged_model_is_refused(run, small_model, text, tmp_path, role):
    model = shutil.copytree(small_model, tmp_path / "model")
    (path,) = model.glob(f"{role}-*")
    path.write_bytes(path.read_bytes()[::-1])
    status, output, error = run("translate", "--model", model, text)
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert path.name in error and "damaged" in error


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--model nowhere", "nowhere: no such model"),
        ("--input-format conllu", "text.de, line 1: CoNLL-U needs 10"),
        ("--input-format fs --alignments a", "no words to align"),
        ("--glossary nowhere", "nowhere: no such file"),
        ("--beam 0", "--beam: '0' is not a whole number"),
        ("--k-option best", "shortest"),
        ("--nbest 3", "--nbest-file"),
    ],
)
def test_bad_input_exits_2_with_one_line(run, text, options, cause):
    status, _, error = run("translate", text, *options.split())
    assert (status, error.count("\n")) == (2, 1)
    assert cause in error


def test_quality_on_the_development_set(translator, data_folder):
    source, reference = (
        (data_folder / "tatoeba-de-en" / name).read_text(encoding="utf-8").splitlines()
        for name in ("dev.de", "dev.en")
    )
    assert corpus_bleu([translator.translate(line) for line in source], [reference]).value > 32
