"""A bad line of any format costs its own output line, and no other."""

import pytest

from fsmt.translation.translator import Translator

TEXT = "Die Tür ist grün.\nIch bin müde. Ich bin hier.\nDer Hund schläft.\n"
FIRST, LAST = "The door is green.", "The dog is sleeping."


@pytest.fixture
def parsed(run, tmp_path):
    def parsed(kind):
        (tmp_path / "text").write_text(TEXT, encoding="utf-8")
        return run("parse", "--lang", "de", "--to", kind, tmp_path / "text")[1].encode()

    return parsed


def spoil(data, old, new):
    """The data with one change, and the line of that."""
    return data.replace(old, new, 1), data[: data.index(old)].count(b"\n") + 1


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("conllu", b"2\tbin\t", b"2 bin\t"),
        ("conllu", "3\tmüde".encode(), b"3\tm\xfcde"),
        ("conllu", b"3\thier", b"\n3\thier"),
        ("xle", "fstructure('Ich bin müde".encode(), b"fstructure('Ich bin m\xfcde"),
        ("xle", b"fstructure('Ich bin hier.',", b"fstructure('Ich bin hier.,"),
        ("conllu", b"3\thier", b"3\thi\n\ner"),
        ("xle", b"semform('hier'", b"semform(('hier'"),
        ("xle", "fstructure('Ich bin müde".encode(), b"?'Ich bin"),
    ],
)
def test_translate_goes_on_after_a_broken_sentence(run, parsed, tmp_path, kind, old, new):
    data, line = spoil(parsed(kind), old, new)
    (tmp_path / "in").write_bytes(data)
    status, output, error = run("translate", "--input-format", kind, tmp_path / "in")
    assert (status, output.split("\n")) == (2, [FIRST, "", LAST, ""])
    assert error.startswith(f"fsmt: {tmp_path / 'in'}, line ") and error.count("\n") == 1
    assert line - 2 <= int(error.split(", line ")[1].split(":")[0]) <= line + 3


def test_a_broken_fact_of_an_empty_line_shifts_nothing(run, tmp_path):
    (tmp_path / "text").write_text("\nDer Hund schläft.\n", encoding="utf-8")
    facts = run("parse", "--lang", "de", "--to", "xle", tmp_path / "text")[1]
    (tmp_path / "in").write_text(facts.replace("fstructure('',", "?"), encoding="utf-8")
    assert run("translate", "--input-format", "xle", tmp_path / "in")[:2] == (2, f"\n{LAST}\n")


def test_a_lost_blank_line_shifts_nothing(run, tmp_path):
    sentence = (
        "1\tTom\tTom\tPROPN\t_\t_\t2\tnsubj\t_\t_\n2\tlacht\tlachen\tVERB\t_\t_\t0\troot\t_\t_\n"
    )
    (tmp_path / "in").write_text(f"{sentence}{sentence}\n{sentence}\n")
    status, output, _ = run("parse", "--lang", "de", "--input-format", "conllu", tmp_path / "in")
    assert (status, ["lachen" in line for line in output.splitlines()]) == (2, [False, False, True])


@pytest.mark.parametrize("command", [["translate"], ["parse", "--lang", "de"]])
def test_a_deep_chain_is_refused_with_its_place(run, parsed, tmp_path, command):
    good = parsed("conllu")
    chain = "".join(f"{n + 1}\tHaus\tHaus\tNOUN\t_\t_\t{n}\tnmod\t_\t_\n" for n in range(9_000))
    (tmp_path / "in").write_bytes(good + chain.encode() + b"\n" + good)
    status, output, error = run(*command, "--input-format", "conllu", tmp_path / "in")
    lines = output.splitlines()
    assert status == 2 and len(lines) == 7 and lines[:3] == lines[4:]
    assert f"in, line {len(good.splitlines()) + 1}: a sentence" in error


@pytest.mark.parametrize("jobs", [1, 2])
def test_parse_and_generate_go_on(run, tmp_path, jobs):
    (tmp_path / "in").write_bytes(b"A caf\xe9.\nThe dog sleeps.\n")
    parse = ["parse", "--lang", "en", "--jobs", jobs, tmp_path / "in"]
    status, structures, error = run(*parse)
    assert status == 0 and "café" in structures and "read as cp1252" in error
    # In a file of UTF-8, the same byte is damage.
    (tmp_path / "in").write_bytes("A naïve résumé in a caf".encode() + b"\xe9.\nThe dog sleeps.\n")
    status, structures, error = run(*parse)
    assert status == 2 and "in, line 1: not UTF-8" in error
    (tmp_path / "fs").write_text("{\n" + structures, encoding="utf-8")
    status, output, error = run("generate", "--lang", "en", "--jobs", jobs, tmp_path / "fs")
    assert (status, output) == (2, "\n\nThe dog sleeps.\n") and "fs, line 1: not JSON" in error


def test_junk_is_refused_before_it_is_parsed(run, tmp_path, monkeypatch):
    monkeypatch.setattr("fsmt.models.languages.Language.analyse", None)
    (tmp_path / "in").write_text("1 " * 5_001 + "\n" + "Ja. " * 12_501 + "\n")
    status, output, error = run("translate", tmp_path / "in")
    assert (status, output) == (2, "\n\n")
    assert "line 1: the line is over the limit of 5,000 tokens" in error
    assert "line 2: the line is over the limit of 25,000 tokens" in error


def test_a_shipped_model_joins_split_clitics():
    assert Translator.load().source.tokeniser_rules.split_word("im") == ("in", "dem")
