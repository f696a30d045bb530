"""Learning from one correction, with the shipped model."""

import json

import pytest

import fsmt
from fsmt.corrections.corrector import Corrections


@pytest.fixture(scope="module")
def translator():
    return fsmt.Translator.load()


@pytest.mark.parametrize(
    ("sentence", "corrected", "term", "other", "expected"),
    [
        ("Der Hund schläft.", "The hound sleeps.", ("Hund", "hound"), "Ich mag Hunde.", " hounds"),
        (
            "Die Hunde schlafen.",
            "The hounds sleep.",
            ("Hund", "hound"),
            "Der Hund bellt.",
            " hound ",
        ),
        (
            "Er hat den Apfel gegessen.",
            "He devoured the apple.",
            ("essen", "devour"),
            "Er will den Kuchen essen.",
            " devour the",
        ),
        (
            "Der Fluxkompensator ist neu.",
            "The flux capacitor is new.",
            ("Fluxkompensator", "flux capacitor"),
            "Wir kaufen zwei Fluxkompensatoren.",
            " flux capacitors",
        ),
        (
            "Er zeigte eine Bestallung.",
            "He showed a letter of appointment.",
            ("Bestallung", "letter of appointment"),
            "Sie hat zwei Bestallungen.",
            " letters of appointment",
        ),
        (
            "Wir nehmen die Maschine in Betrieb.",
            "We commission the machine.",
            ("in Betrieb nehmen", "commission"),
            "Er nahm den Motor in Betrieb.",
            " commissioned the",
        ),
        (
            "Das <b>Haus</b> ist klein. Es ist alt.",
            "The <b>cottage</b> is small, it is old.",
            ("Haus", "cottage"),
            "Wir bauen Häuser.",
            " cottages",
        ),
    ],
)
def test_a_term_carries_over(translator, sentence, corrected, term, other, expected):
    proposal = fsmt.propose(translator, sentence, corrected)
    assert [each[:2] for each in proposal.terms] == [term] and not proposal.rules
    assert expected in proposal.applied_to(translator).translate(other)


def test_a_preposition_is_learned_only_with_its_verb(translator):
    proposal = fsmt.propose(translator, "Ich warte auf den Bus.", "I am waiting upon the bus.")
    assert not proposal.terms and proposal.rules[0].startswith("warten(")
    corrected = proposal.applied_to(translator)
    assert " upon " in corrected.translate("Wir haben auf den Zug gewartet.")
    assert " upon " not in corrected.translate("Das Buch liegt auf dem Tisch.")


def test_the_translator_stays_as_it_was(translator):
    text = "Der Hund schläft. Die Hunde bellen."
    before = translator.translate(text)
    proposal = fsmt.propose(translator, text, before.replace("dog", "proxy").replace("xys", "xies"))
    assert proposal.is_exact and proposal.before == before == translator.translate(text)


@pytest.mark.parametrize("change", [str, lambda text: "!!! 12", lambda text: text[:-1] + "!"])
def test_nothing_is_proposed_where_nothing_would_help(translator, change):
    before = translator.translate("Das Haus ist klein.")
    proposal = fsmt.propose(translator, "Das Haus ist klein.", change(before))
    assert (proposal.after, proposal.glossary_text, proposal.rules_text) == (before, "", "")


@pytest.mark.parametrize("corrected", [" ", "word " * 101])
def test_an_empty_or_long_correction_is_refused(translator, corrected):
    with pytest.raises(fsmt.FsmtError, match="give from 1 to 100"):
        fsmt.propose(translator, "Hallo.", corrected)


def test_the_commands_files_give_what_it_promised(run, tmp_path):
    sentence, terms, rules = "Der Hund wartet auf den Bus.", tmp_path / "g", tmp_path / "r"
    corrected = "The hound is waiting upon the bus."
    _, out, _ = run(
        "propose", sentence, corrected, "--json", "--new-glossary", terms, "--new-rules", rules
    )
    after = json.loads(out)["after"]
    assert "hound" in after and "upon" in after
    assert fsmt.Translator.load(glossary=terms, rules=rules).translate(sentence) == after


def test_a_forbidden_translation_is_in_no_hypothesis(translator, tmp_path):
    def words(each):
        return {
            word for best in each.nbest("Das Haus ist klein.", 20) for word in best.text.split()
        }

    (tmp_path / "r").write_text("never Haus -> house\nnever -> nie\n")
    never = Corrections.read(translator.model, None, tmp_path / "r")
    assert [rule.forbids for rule in never.rules] == [True, False]
    assert "house" in words(translator)
    assert words(translator.with_corrections(never)).isdisjoint({"house", "houses", "Haus"})
