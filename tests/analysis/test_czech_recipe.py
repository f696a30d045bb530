"""The paradigms and the agreement rules behind the Czech analyser."""

import importlib
from pathlib import Path

import pytest

from fsmt.structures.tree import Token


@pytest.fixture
def load(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "tools" / "analysers")
    return importlib.import_module


@pytest.mark.parametrize(
    ("lemma", "gender", "slot", "form"),
    [
        ("matka", "F", "s3", "matce"),
        ("matka", "F", "p2", "matek"),
        ("vlna", "F", "p2", "vln"),
        ("moucha", "F", "s6", "mouše"),
        ("dlaň", "F", "s2", "dlaně"),
        ("mrkev", "F", "s2", "mrkve"),
        ("voják", "M", "p1", "vojáci"),
        ("učitel", "M", "p1", "učitelé"),
        ("chlapec", "M", "s5", "chlapče"),
        ("dárek", "I", "p6", "dárcích"),
        ("muzeum", "N", "p2", "muzeí"),
    ],
)
def test_declension(load, lemma, gender, slot, form):
    paradigms = load("czech_paradigms")
    table = paradigms.decline_noun(lemma, paradigms.noun_class(lemma, gender))
    assert table[slot].split("/")[0] == form


@pytest.mark.parametrize(
    ("infinitive", "parts"),
    [
        ("vrátit", ["vrátí", "vrátil", "vrať", "vrácen"]),
        ("připravit", ["připraví", "připravil", "připrav", "připraven"]),
        ("kupovat", ["kupuje", "kupoval", "kupuj", "kupován"]),
        ("házet", ["hází", "házel", "házej", "házen"]),
        ("zvednout", ["zvedne", "zvedl", "zvedni", "zvednut"]),
    ],
)
def test_principal_parts(load, infinitive, parts):
    verb = load("czech_paradigms").regular_verb(infinitive)
    assert [part.split("/")[0] for part in verb[1:5]] == parts


def test_a_preposition_settles_the_case_of_its_phrase(load):
    agreement, reading = load("czech_agreement"), load("czech_lexicon").Reading

    def options(lemma, upos, *cases):
        return {reading(lemma, upos, f"Case={case}"): cost for cost, case in enumerate(cases)}

    tokens = [
        Token("k", head=2, deprel="case"),
        Token("nové", head=2, deprel="amod"),
        Token("škole", deprel="root"),
    ]
    phrase = [options("nový", "ADJ", "Gen", "Loc", "Dat"), options("škola", "NOUN", "Loc", "Dat")]
    constraints = agreement.Constraints(tokens)
    assert constraints.resolve([options("k", "ADP", "Dat"), *phrase]) < agreement.FAULT
    assert [token.feats["Case"] for token in tokens] == ["Dat"] * 3
    assert constraints.resolve([options("s", "ADP", "Ins"), *phrase]) >= agreement.FAULT
