import json
import random

import pytest
from helpers import PRESENT, tree
from measure_facts import main as measure_facts

import fsmt
from fsmt.checks import surface
from fsmt.checks.confidence import ConfidenceModel
from fsmt.checks.parse import parse_doubts
from fsmt.explain.page import format_page
from fsmt.training.confidence import fit_confidence
from fsmt.training.corpus import TextFile
from fsmt.training.tuning import DevSet

KNOWN = "Der Mann kauft das Haus."
UNKNOWN = "Der Mann kauft das Haus. Die Frau sieht einen Knurpsel."


@pytest.fixture(scope="module")
def translator(small_model):
    return fsmt.Translator.load(small_model)


def test_a_warning_points_at_its_words_and_lowers_the_confidence(translator):
    sure, doubtful = translator.check(KNOWN), translator.check(UNKNOWN)
    assert not sure.warnings and 0 < doubtful.confidence < sure.confidence < 1
    (warning,) = doubtful.warnings
    assert warning.code == "unknown-word"
    assert [doubtful.text[a:b] for a, b in warning.spans] == ["Knurpsel"]
    assert [doubtful.source[a:b] for a, b in warning.source_spans] == ["Knurpsel"]
    assert doubtful.text == translator.translate(UNKNOWN)


@pytest.mark.parametrize(
    "source, code",
    [
        ("Der Mann kauft das Haus nicht.", "changed-negation"),  # The corpus has no negation.
        ("Der Mann kauft das Haus zurück.", "guessed-word"),
    ],
)
def test_what_is_lost_is_reported(translator, source, code):
    assert code in [warning.code for warning in translator.check(source).warnings]


def test_the_explanation_marks_doubtful_words(translator):
    explanation = translator.explain(UNKNOWN)
    assert explanation.confidence == translator.check(UNKNOWN).confidence
    assert json.loads(json.dumps(explanation.as_dict()))["warnings"][0]["code"] == "unknown-word"
    assert format_page(explanation).count("data-doubtful title") == 2


def test_the_file_has_a_record_for_each_line(run, small_model, tmp_path):
    source, checks = tmp_path / "in.de", tmp_path / "checks.jsonl"
    source.write_text(f"{KNOWN}\n\n{'x' * 100_001}\n{UNKNOWN}\n")
    status, _, _ = run("translate", "--model", small_model, "--checks", checks, source)
    records = [json.loads(line) for line in checks.read_text().splitlines()]
    codes = [[warning["code"] for warning in record["warnings"]] for record in records]
    assert status == 2 and codes == [[], [], ["untranslated"], ["unknown-word"]]
    assert [record["confidence"] for record in records[1:3]] == [1, 0]


def test_texts_without_a_trace_are_compared():
    source = tree("Preis Preis NOUN 0 root; 1.200,50 1.200,50 NUM 1 nummod; 7 7 NUM 1 nummod")
    words = ["The", "Preis", "isn't", "1,200.50"]
    assert [doubt.tokens for doubt in surface.changed_numbers(source, words)] == [[2]]
    assert [doubt.words for doubt in surface.copied_words(source, words)] == [[1]]
    assert surface.negative_words([*words, "keinen", "notes"], {"not", "kein"}) == [2, 4]


def test_a_tree_with_two_subjects_is_doubted():
    text = f"Er er PRON 2 nsubj; sieht sehen VERB 0 root {PRESENT}; sie sie PRON 2 "
    assert [doubt.tokens for doubt in parse_doubts(tree(text + "nsubj"))] == [[1]]
    assert not list(parse_doubts(tree(text + "obj")))


def test_fitting_finds_the_evidence_that_matters(tmp_path):
    chance = random.Random(1)
    lines = [
        {"lm": chance.uniform(-9, -3), "noise": chance.random(), "same": 1} for _ in range(999)
    ]
    ConfidenceModel.fit(lines, [(line["lm"] + 10) / 8 for line in lines]).save(tmp_path / "c.json")
    model = ConfidenceModel.read(tmp_path / "c.json")
    assert model.confidence({"lm": -4, "noise": 0.5}) == pytest.approx(0.75, abs=0.03)
    assert abs(model.weights["noise"]) < 0.05


def test_confidence_is_learned_from_a_development_set(translator, tmp_path):
    (tmp_path / "de").write_text(f"{KNOWN}\n\nEin Knurpsel schläft.\n" * 5, encoding="utf-8")
    (tmp_path / "en").write_text("The man buys the house.\n\nSome gadget is asleep.\n" * 5)
    dev = DevSet(TextFile(tmp_path / "de"), [TextFile(tmp_path / "en")])
    assert fit_confidence(translator, dev).weights["unknown-word"] < 0


def test_the_measuring_tool_scores_both_formats(small_model, tmp_path, capsys):
    rows = f"kind\tinput\tremark\tyes\tno\nnouns\t{KNOWN}\t\thouse\t\nnouns\t{KNOWN}\t\t\tman\n"
    (tmp_path / "rows.tsv").write_text(rows)
    item = {
        "category": "MWE",
        "source_sentence": KNOWN,
        "positive_tokens": [],
        "negative_tokens": [],
    }
    items = [item | {"positive_regex": each, "negative_regex": ""} for each in ("man", "")]
    (tmp_path / "items.json").write_text(json.dumps(items))
    files = [str(tmp_path / name) for name in ("rows.tsv", "items.json")]
    measure_facts([*files, "--model", str(small_model)])
    lines = capsys.readouterr().out.splitlines()
    assert "nouns\t1 of 2\t50.0%" in lines
    assert "others, development half\t1 of 1\t100.0%" in lines
    assert "others, held-out half\t0 of 1\t0.0%" in lines
