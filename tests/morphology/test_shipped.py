from functools import cache

import pytest

from fsmt.morphology.lexicon import Morphology
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import parse_features


@cache
def shipped(language):
    return Morphology(GRAMMARS / language / "morphology.lexicon")


@pytest.mark.parametrize(
    "case",
    [
        "de Junge NOUN Case=Nom|Declension=Mixed|Number=Sing Junge",
        "de Beamte NOUN Case=Nom|Declension=Mixed|Number=Sing Beamter",
        "de Marsrovergaragendach NOUN Case=Dat|Number=Plur Marsrovergaragendächern",
        "de hoch ADJ Case=Dat|Declension=Strong|Gender=Neut|Number=Sing hohem",
        "de hoch ADJ Case=Dat|Declension=Weak|Gender=Neut|Number=Sing hohen",
        "de gut ADJ Degree=Cmp|Gender=Fem|Number=Sing besser",
        "de anrufen VERB Number=Sing|Person=3|Tense=Past anrief",
        "de anrufen VERB Tense=Past|VerbForm=Part angerufen",
        "de übersetzen VERB VerbForm=Part übersetzt",
        "de herumskaten VERB VerbForm=Part herumgeskatet",
        "de blorkieren VERB VerbForm=Part blorkiert",
        "de werden AUX VerbForm=Part worden",
        "de werden VERB VerbForm=Part geworden",
        "de der DET Case=Dat|Gender=Fem|Number=Plur den",
        "de der PRON Case=Dat|Number=Plur denen",
        "cs kočka NOUN Case=Dat|Number=Sing kočce",
        "cs člověk NOUN Case=Gen|Number=Plur lidí",
        "cs blorkista NOUN Case=Dat|Number=Plur blorkistům",
        "cs mladý ADJ Animacy=Anim|Case=Nom|Gender=Masc|Number=Plur mladí",
        "cs mladý ADJ Case=Acc|Degree=Sup|Gender=Fem|Number=Sing nejmladší",
        "cs mladý ADJ Gender=Fem|Number=Sing mladá",
        "cs blorkovat VERB Gender=Fem|Number=Plur|Polarity=Neg|Tense=Past neblorkovaly",
        "cs být AUX Number=Sing|Person=3|Polarity=Neg|Tense=Pres není",
        "cs se PRON Case=Dat|Variant=Short si",
    ],
)
def test_forms(case):
    language, lemma, upos, features, form = case.split()
    assert shipped(language).inflect(lemma, upos, parse_features(features))[0].text == form


def test_czech_has_no_simple_future_of_most_verbs():
    assert shipped("cs").inflect("dělat", "VERB", {"Tense": "Fut", "Person": "1"}) == []


def test_czech_readings_undo_the_negation():
    readings = shipped("cs").readings("nedělám")
    assert [(each.lemma, each.features["Polarity"]) for each in readings] == [("dělat", "Neg")]
