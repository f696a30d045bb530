import pytest
from helpers import INFINITIVE, PRESENT, analysis, shape

from fsmt.analysis.grammar import Grammar, grammar_path
from fsmt.analysis.target_view import target_view
from fsmt.engines.realiser import Realiser
from fsmt.models.settings import Search

POLITE = "Sie Sie PRON {} nsubj Case=Nom|Person=2"
ME = "mich ich PRON {} obj Case=Acc|Number=Sing|Person=1"
CALL = f"Rufen rufen VERB 0 root {PRESENT}; {POLITE.format(1)}; an an ADP 1 compound:prt"
HURRY = (
    f"Ich ich PRON 4 nsubj Number=Sing|Person=1; muss müssen AUX 4 aux {PRESENT}; {ME.format(4)}; "
    f"beeilen beeilen VERB 0 root {INFINITIVE}; . . PUNCT 4 punct"
)


def test_a_polite_command_is_an_imperative_without_a_subject():
    root = analysis("de", CALL + "; ! ! PUNCT 1 punct").structure.root
    assert shape(root) == "anrufen"
    assert root.features.matches({"MOOD": "imp", "PERS": "3", "TENSE": ""})


@pytest.mark.parametrize(
    "sentence",
    [
        CALL + "; ? ? PUNCT 1 punct",
        f"Dann dann ADV 2 advmod; warten warten VERB 0 root {PRESENT}; {POLITE.format(2)}",
        f"Wissen wissen VERB 0 root {PRESENT}; {POLITE.format(1)}",
    ],
)
def test_questions_and_statements_keep_the_polite_subject(sentence):
    root = analysis("de", sentence).structure.root
    assert root.child("SUBJ").pred == "Sie" and not root.features.get("MOOD")


def test_only_an_object_that_repeats_the_subject_is_reflexive():
    assert shape(analysis("de", HURRY).structure.root) == (
        "müssen(SUBJ ich, XCOMP beeilen(OBJ sich))"
    )
    seen = f"Er er PRON 2 nsubj; sieht sehen VERB 0 root {PRESENT}; {ME.format(2)}|Reflex=Yes"
    assert shape(analysis("de", seen).structure.root) == "sehen(OBJ ich, SUBJ er)"


@pytest.fixture(scope="module")
def generator():
    return Realiser.load("de").generator(Search())


@pytest.mark.parametrize(
    "sentence, text",
    [
        (CALL + "; ! ! PUNCT 1 punct", "rufen Sie an !"),
        (HURRY, "ich muss mich beeilen ."),
        (f"{POLITE.format(2)}; warten warten VERB 0 root {PRESENT}", "Sie warten"),
    ],
)
def test_the_generator_restores_the_person(generator, sentence, text):
    view = target_view(analysis("de", sentence), Grammar(grammar_path("de")).concord)
    assert " ".join(generator.generate(view.structure.root).phrases[0].words()) == text
