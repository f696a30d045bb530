import pytest
from helpers import PRESENT, analysis, shape

from fsmt.analysis.grammar import Grammar, grammar_path
from fsmt.meaning.implied import with_implied_words

GERMAN = Grammar(grammar_path("de"))
FIRST = f"{PRESENT}|Number=Sing|Person=1"
MAIN = f"~, , PUNCT 1 punct; bleiben bleiben VERB 0 root {PRESENT}; wir wir PRON 4 nsubj"


def implied(text):
    return shape(with_implied_words(analysis("de", text), GERMAN).structure.root)


def test_a_condition_that_opens_with_its_verb_gains_its_conjunction():
    text = f"Regnet regnen VERB 4 advcl {PRESENT}; es es PRON 1 nsubj; {MAIN}"
    assert implied(text) == "bleiben(ADV-CLAUSE regnen(MARK wenn, SUBJ es), SUBJ wir)"


def test_a_clause_that_opens_with_its_subject_is_no_condition():
    text = f"Es es PRON 2 nsubj; regnet regnen VERB 4 ccomp {PRESENT}; {MAIN}"
    assert "wenn" not in implied(text)


@pytest.mark.parametrize(
    ("features", "mark", "expected"),
    [
        (FIRST, ".", "brauchen(OBJ Hilfe, SUBJ ich)"),
        (FIRST, "?", "brauchen(OBJ Hilfe)"),
        ("Mood=Imp|Number=Sing|Person=2|VerbForm=Fin", ".", "brauchen(OBJ Hilfe)"),
    ],
)
def test_only_a_statement_gains_its_subject(features, mark, expected):
    text = f"Brauche brauchen VERB 0 root {features}; Hilfe Hilfe NOUN 1 obj"
    assert implied(f"{text}; ~{mark} {mark} PUNCT 1 punct") == expected


def test_a_relative_clause_without_a_pronoun_gains_one():
    text = f"books book NOUN 0 root; I I PRON 3 nsubj; read read VERB 1 acl:relcl {PRESENT}"
    found = with_implied_words(analysis("en", text), Grammar(grammar_path("en")))
    assert shape(found.structure.root) == "book(REL-CLAUSE read(OBJ that, SUBJ I))"
