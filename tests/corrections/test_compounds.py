import pytest

from fsmt.analysis.grammar import Grammar, grammar_path
from fsmt.corrections.compounds import CompoundReader, Part

WORDS = {
    "NOUN": "Arbeit Zeit Anlage Schule Hof Wasser Kraft Werk Kraftwerk Bahnhof Schaft Freund "
    "Umwelt Saison Span Lage Pflicht Kind Buch",
    "VERB": "waschen umkommen",
    "ADJ": "freundlich haupt- schnell",
    "ADP": "um an",
}
KNOWN = {word: Part(word, cat, 50) for cat, words in WORDS.items() for word in words.split()}
KNOWN["Span"] = Part("Span", "NOUN", 1)
READER = CompoundReader(lambda w: KNOWN.get(w, Part(w, "", 0)), Grammar(grammar_path("de")))


@pytest.mark.parametrize(
    ("word", "parts"),
    [
        ("Arbeitszeit", "Arbeit Zeit"),
        ("Kinderbuch", "Kind Buch"),
        ("Schulhof", "Schule Hof"),
        ("Waschanlage", "waschen Anlage"),
        ("Hauptbahnhof", "haupt- Bahnhof"),
        ("umweltfreundlich", "Umwelt freundlich"),
        ("Wasserkraftwerk", "Wasser Kraftwerk"),
        ("Schulhofanlage", "Schule Hof Anlage"),
        ("F1-Saison", "F1 Saison"),
        ("Umwelt-Arbeitszeit", "Umwelt Arbeit Zeit"),
    ],
)
def test_a_compound_is_read_in_the_fewest_known_parts(word, parts):
    assert [part.pred for part in READER.parts(word)] == parts.split()


@pytest.mark.parametrize("word", ["Umspannanlage", "Freundschaft", "Knurpsel", "Arbeit-Knurpsel"])
def test_chance_parts_and_suffixes_make_no_compound(word):
    assert READER.parts(word) == []
