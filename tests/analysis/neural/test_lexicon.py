"""Looking words up, and choosing their lemmas."""

import pytest

from fsmt.analysis.neural.lemmas import lemma_of
from fsmt.analysis.neural.lexicon import FormLexicon, Source


def test_every_form_is_found_whatever_its_block():
    entries = {f"{letter}{n}en": [(n % 7, f"{letter}{n}")] for letter in "aZß" for n in range(400)}
    lexicon = FormLexicon.pack(entries)
    assert {form: lexicon.listed(form) for form in entries} == entries
    for absent in ("", "!", "a1", "a1e", "1en", "a1enn", "ü", "a1en\t0", "\ud800"):
        assert lexicon.listed(absent) == []


@pytest.mark.parametrize(
    ("form", "lemmas", "source"),
    [
        ("Häuser", ["Haus"], Source.LISTED),
        ("häuser", ["Haus"], Source.OTHER_CASE),
        ("HÄUSER", ["Haus"], Source.OTHER_CASE),
        ("Umspannanlagen", ["Umspannanlage"], Source.LAST_PART),
        ("Anlagenhaus", ["Anlagenhaus"], Source.LAST_PART),
        ("US-Häuser", ["US-Haus"], Source.LAST_PART),
        ("Schröder", [], None),
    ],
)
def test_candidates(model, form, lemmas, source):
    found = model.lexicon.candidates(form, model.tags)
    assert [(c.lemma, c.source) for c in found] == [(lemma, source) for lemma in lemmas]


@pytest.mark.parametrize(
    ("form", "tag", "lemma"),
    [
        ("gefallen", 3, "fallen"),
        ("gefallen", 4, "gefallen"),
        ("Häuser", 0, "Haus"),  # A wrong number need not cost the lemma.
        ("Essen", 5, "Essen"),
        ("Kochs", 2, "Koch"),
        ("gegoogelt", 3, "googeln"),
        ("Xylaren", 1, "Xylaren"),
    ],
)
def test_lemmas(model, form, tag, lemma):
    candidates = model.lexicon.candidates(form, model.tags)
    assert lemma_of(form, model.tags[tag], candidates, model.tags, model.endings) == lemma
