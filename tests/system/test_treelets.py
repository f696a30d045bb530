import os
import subprocess
import sys
from itertools import product

import pytest
from helpers import read_nbest

from fsmt.cli.main import main
from fsmt.engines.weights import PAPER_TREELET_WEIGHTS
from fsmt.models.folder import ModelFolder
from fsmt.ngram.model import LanguageModel
from fsmt.training import treelet_stages

SUBJECTS = {"he": "彼", "she": "彼女", "the teacher": "先生", "the boy": "少年"}
VERBS = {"bought": "買 っ た", "sold": "売 っ た", "found": "見つけ た", "saw": "見 た"}
THINGS = {"a book": "本", "a red car": "赤 い 車", "a red book": "赤 い 本", "the house": "家"}


def training(folder, source, target, *options):
    files = {"--source": f"train.{source}", "--target": f"train.{target}"}
    files |= {"--dev-source": f"dev.{source}", "--dev-target": f"dev.{target}"}
    named = [text for option, name in files.items() for text in (option, str(folder / name))]
    pair = ["--pair", f"{source}-{target}"]
    return ["train", "--engine", "treelet", *pair, "--iterations", "1", *named, *options]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.fixture(scope="module")
def japanese(tmp_path_factory):
    folder = tmp_path_factory.mktemp("japanese")
    # Sentences that are all alike do not show the aligner which word is which.
    glossary = SUBJECTS | VERBS | THINGS | {".": "。", "red": "赤 い", "car": "車", "book": "本"}
    for who, did in product(SUBJECTS, VERBS):
        glossary[f"{who} {did} ."] = f"{SUBJECTS[who]} は {VERBS[did]} 。"
    for did, what in product(VERBS, THINGS):
        glossary[f"{did} {what}"] = f"{THINGS[what]} を {VERBS[did]}"
    parts = {"train": list(glossary.items()) * 2, "dev": [], "test": []}
    for number, (who, did, what) in enumerate(product(SUBJECTS, VERBS, THINGS)):
        pair = f"{who} {did} {what} .", f"{SUBJECTS[who]} は {THINGS[what]} を {VERBS[did]} 。"
        parts[{3: "dev", 7: "test"}.get(number % 9, "train")].append(pair)
    for part, pairs in parts.items():
        for language, lines in zip(("en", "ja"), zip(*pairs, strict=True), strict=True):
            (folder / f"{part}.{language}").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def german_model(corpus, tmp_path_factory):
    folder = tmp_path_factory.mktemp("treelets")
    assert main(training(corpus, "en", "de", "--out", str(folder))) == 0
    return folder


@pytest.fixture
def translate(run, german_model, tmp_path):
    def translate(lines, *options):
        (tmp_path / "input").write_text("".join(line + "\n" for line in lines), encoding="utf-8")
        status, output, _ = run("translate", "--model", german_model, tmp_path / "input", *options)
        assert status == 0
        return output.split("\n")[:-1]

    return translate


def test_unseen_sentences_are_reordered_cased_and_detokenised(translate, corpus):
    expected = (corpus / "test.de").read_text().splitlines()
    assert translate((corpus / "test.en").read_text().splitlines()) == expected


@pytest.mark.parametrize("options", ["", "--input-format tokens", "--preset paper"])
def test_a_target_without_a_grammar_is_written_as_tokens(run, japanese, tmp_path, options):
    assert run(*training(japanese, "en", "ja", *options.split()), "--out", tmp_path)[0] == 0
    output = run("translate", "--model", tmp_path, japanese / "test.en", "--input-format", "tokens")
    assert output[1] == (japanese / "test.ja").read_text()
    weights = ModelFolder.open(tmp_path).manifest.weights
    assert (weights.keys() == PAPER_TREELET_WEIGHTS.keys()) == ("paper" in options)


def test_scores_are_the_weighted_features_of_distinct_strings(translate, german_model, tmp_path):
    translate(["The child bought the books."], "--nbest", 20, "--nbest-file", tmp_path / "list")
    (hypotheses,) = read_nbest(tmp_path / "list")
    model = ModelFolder.open(german_model)
    surface = LanguageModel(model.file("surface_lm"))
    assert len({each.text for each in hypotheses}) == len(hypotheses) > 1
    assert hypotheses == sorted(hypotheses, key=lambda each: -each.score)
    for each in hypotheses:
        total = sum(model.manifest.weights[name] * each.features[name] for name in each.features)
        assert each.score == pytest.approx(total, abs=1e-4)
    words = ["das", "Kind", "hat", "die", "Bücher", "gekauft", "."]
    assert hypotheses[0].features["words"] == len(words)
    assert hypotheses[0].features["lm"] == pytest.approx(surface.score(words), abs=1e-4)


def test_unknown_words_symbols_and_protected_spans_are_copied(translate):
    kept = ["Zbigniew", "https://example.org/a?b=1", "3.50", "€", "😀", "<b>", "|||", "(", ")"]
    outputs = translate([f"The man buys {each} a book." for each in kept])
    assert all(each in output for each, output in zip(kept, outputs, strict=True))


def test_only_a_blank_line_gives_a_blank_line(translate):
    lines = ["", "the", "a", "?!", " ", "The man buys a book. " * 3, "the house , " * 120]
    outputs = translate(lines, "--beam", 1)
    assert [bool(output) for output in outputs] == [bool(line.strip()) for line in lines]
    assert outputs[5].count("Buch") == 3


def test_a_deep_tree_of_any_length_is_translated(translate):
    rows = [f"{n + 1}\tZ{n}\t_\tX\t_\t_\t{n}\tdep\t_\t_" for n in range(700)]
    (output,) = translate(rows, "--input-format", "conllu", "--beam", 1, "--m", 2)
    assert sorted(output.split()) == sorted(f"Z{n}" for n in range(700))


def test_f_structures_are_refused(run, german_model, corpus, tmp_path):
    (tmp_path / "fs").write_text(run("parse", "--lang", "en", corpus / "test.en")[1])
    options = ["--model", german_model, tmp_path / "fs", "--input-format", "fs"]
    status, _, errors = run("translate", *options)
    assert status == 2
    assert "give text or CoNLL-U" in errors


def test_the_model_is_the_same_for_any_jobs_and_hash_seed(corpus, german_model, tmp_path):
    arguments = training(corpus, "en", "de", "--jobs", "2", "--out", str(tmp_path))
    environment = os.environ | {"PYTHONHASHSEED": "77"}
    subprocess.run([sys.executable, "-m", "fsmt", *arguments], check=True, env=environment)
    assert contents(tmp_path) == contents(german_model)


def test_four_lines_train_and_other_trees_reuse_their_alignment(run, tmp_path, monkeypatch):
    monkeypatch.setattr(treelet_stages, "_LINES_IN_MEMORY", 0)
    (tmp_path / "train.de").write_text("der Hund\nder Mann\nein Hund\nein Mann\n")
    (tmp_path / "dev.de").write_text((tmp_path / "train.de").read_text())
    for heads in ((2, 0), (0, 1)):
        trees = "".join(
            f"1\t{one}\t_\tX\t_\t_\t{heads[0]}\tdep\t_\t_\n"
            f"2\t{other}\t_\tX\t_\t_\t{heads[1]}\tdep\t_\t_\n\n"
            for one, other in product(("the", "a"), ("dog", "man"))
        )
        for part in ("train", "dev"):
            (tmp_path / f"{part}.en").write_text(trees)
        options = ["--input-format", "conllu", "--work", tmp_path / "work"]
        options_and_out = [*options, "--out", tmp_path / "model"]
        status, _, error = run(*training(tmp_path, "en", "de", *options_and_out))
        assert status == 0, error
    output = run("translate", "--model", tmp_path / "model", tmp_path / "dev.en", *options[:2])[1]
    assert output == "Der Hund\nDer Mann\nEin Hund\nEin Mann\n"
    assert len(list((tmp_path / "work").glob("align-words-*"))) == 1
    assert len(list((tmp_path / "work").glob("treelets-*"))) == 2
