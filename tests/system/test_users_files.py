"""Files as people keep them, given to the commands."""

import os
import unicodedata

import pytest

from fsmt.training.bitext import usable_lines
from fsmt.training.inputs import Inputs

TEXT = "Der Mann sieht das Haus.\nDas Kind kauft die Bücher.\n"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.de").write_text(TEXT, encoding="utf-8")


@pytest.mark.parametrize(
    ("glossary", "options"),
    [
        ("Haus,cottage\nBuch,tome\nTür,gate\n".encode(), []),
        ("Häuser,cottages\nBücher,tomes\nTür,gate\n".encode(), []),
        ("cottage,Haus\ntome,Buch\ngate,Tür\n".encode(), []),
        ("Haus,cottage\nBuch,tome\nTür,gate\n".encode("cp1252"), []),
        ("Haus,cottage\nBuch,tome\nTür,gate\n".encode("cp1252"), ["--encoding", "cp1252"]),
    ],
)
def test_a_glossary_applies_and_says_so(run, small_model, tmp_path, glossary, options):
    (tmp_path / "g").write_bytes(glossary)
    status, out, err = run("translate", "--model", small_model, "--glossary", "g", "t.de", *options)
    assert status == 0 and " cottage." in out and " tomes." in out
    assert "g: 3 terms read, 2 matched" in err


def test_a_plural_target_is_not_inflected_again(run, small_model, tmp_path):
    (tmp_path / "g").write_text("Buch,hounds\n")
    assert " hounds." in run("translate", "--model", small_model, "--glossary", "g", "t.de")[1]


def test_a_reference_scores_alike_however_it_was_saved(run, tmp_path):
    (tmp_path / "saved").write_text(unicodedata.normalize("NFD", TEXT) + "\n", encoding="utf-8")
    scores = [run("evaluate", "--reference", name, "t.de")[:2] for name in ("t.de", "saved")]
    assert scores[0] == scores[1] and "100.00" in scores[0][1]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("translate --alignments t.de t.de", "also an input"),
        ("translate --nbest 2 --nbest-file link t.de", "also an input"),
        ("translate --alignments ./t.de --glossary t.de absent", "also an input"),
        ("translate --nbest 2 --nbest-file x --alignments x t.de", "two outputs"),
        ("train-lm --lang de --out t.de t.de", "also an input"),
        ("judge export t.de t.de --sheet s.csv --key t.de", "also an input"),
        ("train-lm --lang de --out t.de/lm absent", "cannot be written"),
        ("train-lm --lang de --out . absent", "this is a folder"),
        ("mert --dev absent --out t.de/weights", "cannot be written"),
        ("train-generator --lang de --out t.de/model absent", "cannot be written"),
    ],
)
def test_outputs_are_checked_before_the_work(run, tmp_path, command, cause):
    os.symlink("t.de", "link")
    status, out, err = run(*command.split())
    assert (status, out) == (2, "") and cause in err
    assert (tmp_path / "t.de").read_text(encoding="utf-8") == TEXT


@pytest.mark.parametrize(
    ("source", "target", "pair", "cause"),
    [
        ("en", "de", "de-en", "the source side is English and the target side German; swap"),
        ("de", "de", "de-en", "the target side is German, not English"),
        ("de", "en", "cs-en", "the source side is German, not Czech"),
    ],
)
def test_sides_in_other_languages_are_refused_before_training(
    run, corpus, tmp_path, source, target, pair, cause
):
    files = {"--source": "train." + source, "--target": "train." + target}
    files |= {"--dev-source": "dev." + source, "--dev-target": "dev." + target}
    named = [each for option, name in files.items() for each in (option, corpus / name)]
    status, _, err = run("train", "--pair", pair, *named, "--out", "model")
    assert status == 2 and cause in err and not (tmp_path / "model").exists()


def test_only_real_pairs_are_reported_as_skipped(tmp_path, caplog):
    text = 'ID, English, German\n1,"Hello,\nyou.",Hallo.\n2,Thanks.,\n3,Yes.,Ja.\n'
    (tmp_path / "pairs.csv").write_text(text)
    with Inputs(("de", "en")) as inputs:
        assert usable_lines(*inputs.sides(None, None, "pairs.csv"), 80) == {1, 4}
    assert "skipped 1 pair with a side that is empty or over 80 words: line 4" in caplog.text


def test_one_side_may_end_in_a_blank_line(tmp_path):
    (tmp_path / "t.en").write_text("The man sees the house.\nThe child buys the books.\n\n")
    with Inputs(("de", "en")) as inputs:
        assert usable_lines(*inputs.sides("t.de", "t.en", None), 80) == {0, 1}
