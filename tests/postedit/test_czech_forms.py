import pytest

from fsmt.postedit.czech import agreeing
from fsmt.postedit.czech.cells import PLURAL, SINGULAR, as_features, cells, of_features
from fsmt.postedit.czech.prepositions import spelt_before
from fsmt.postedit.czech.verbs import in_number
from fsmt.postedit.sentence import Word


def paradigms(editor, form, lemma):
    return editor.knowledge.lexicon.paradigms(Word(form, lemma, "NOUN", {}, "dep", form))


@pytest.mark.parametrize(
    ("lemma", "cell", "form"),
    [
        ("dům", "I S2", "domu"),
        ("matka", "F S3", "matce"),
        ("matka", "F P2", "matek"),
        ("člověk", "M P1", "lidé"),
        ("předseda", "M S7", "předsedou"),
        ("konec", "I S7", "koncem"),
        ("město", "N P6", "městech"),
        ("možnost", "F P7", "možnostmi"),
    ],
)
def test_nouns_are_declined(editor, lemma, cell, form):
    assert paradigms(editor, lemma, lemma)[0].form(cells(cell)) == form


def test_a_form_has_the_readings_of_its_homonyms(editor):
    readings = [noun.readings("politiky") for noun in paradigms(editor, "politiky", "politik")]
    assert cells("M P47") in readings
    assert cells("F S2, F P14") in readings


@pytest.mark.parametrize(
    ("form", "lemma", "cell", "wanted"),
    [
        ("český", "český", "M P1", "čeští"),
        ("čeští", "český", "F S4", "českou"),
        ("první", "první", "N S2", "prvního"),
        ("větší", "velký", "M S3", "většímu"),
        ("nedobří", "dobrý", "F S1", "nedobrá"),
        ("otcův", "otcův", "F S4", "otcovu"),
    ],
)
def test_adjectives_are_declined(form, lemma, cell, wanted):
    assert agreeing.adjective(form, lemma).form(cells(cell)) == wanted


def test_cells_with_different_forms_give_none():
    assert agreeing.determiner("tato").form(cells("F S26")) == "této"
    assert agreeing.determiner("tato").form(cells("F S24")) is None


def test_participles():
    assert agreeing.participle("přišla").form(cells("I S")) == "přišel"
    assert agreeing.participle("poslán").readings("poslána") == cells("F S, N P")


def test_verbs_change_number_only_where_the_form_is_sure():
    assert in_number("dělá", PLURAL, ()) == "dělají"
    assert in_number("nejsou", SINGULAR, ()) == "není"
    assert in_number("nese", PLURAL, ["nesou"]) == "nesou"
    assert in_number("nese", PLURAL, ()) is None
    assert in_number("mluví", PLURAL, ()) is None


@pytest.mark.parametrize(
    "phrase", ["ve vodě", "v praze", "ke komu", "se sestrou", "s sebou", "z domu"]
)
def test_prepositions_are_vocalised(phrase):
    preposition, word = phrase.split()
    assert spelt_before(preposition[0], word) == preposition


def test_cells_and_features():
    features = {"Case": "Gen", "Number": "Plur", "Gender": "Masc", "Animacy": "Inan"}
    assert of_features(features) == cells("I P2")
    assert as_features(cells("I P2")) == features
