import pytest
from helpers import tree

from fsmt.analysis.grammar import Grammar, grammar_path
from fsmt.structures.conllu import parse_features
from fsmt.twostep.lemmas import enriched_lemma, target_words


@pytest.mark.parametrize(
    "case",
    [
        "žena NOUN Case=Ins|Gender=Fem|Number=Plur žena·Plur",
        "žena NOUN Case=Acc|Gender=Fem|Number=Sing žena",
        "mladý ADJ Case=Gen|Degree=Cmp|Gender=Fem|Number=Plur|Polarity=Pos mladý·Cmp",
        "spát VERB Gender=Fem|Number=Sing|Polarity=Neg|Tense=Past|VerbForm=Part spát·Neg·Part·Past",
        "der DET Case=Dat|Number=Plur|PronType=Art der",
        "der PRON Case=Dat|Number=Plur|PronType=Rel der·Pron",
        "on PRON Case=Dat|Gender=Fem|Number=Sing|PronType=Prs on·Fem·Dat",
    ],
)
def test_agreement_is_left_to_step_two(case):
    lemma, upos, features, expected = case.split()
    assert enriched_lemma(lemma, upos, parse_features(features)) == expected


def test_only_contractions_that_spelling_restores_are_split():
    sentence = tree(
        "In in ADP 3 case; dem der DET 3 det; Jahr Jahr NOUN 0 root; 2,5 2.5 NUM 3 nummod;"
        "hinter hinter ADP 3 case; den der DET 3 det"
    )
    sentence.multiwords = [(0, 1, "Im"), (4, 5, "hintern")]
    [words] = target_words([[sentence]], Grammar(grammar_path("de")).spelling)
    assert [word.form for word in words] == ["in", "dem@", "Jahr", "2,5", "hintern"]
    assert [word.lemma for word in words] == ["in", "der", "Jahr", "2,5", "hintern"]
    [words] = target_words([[sentence]], None)
    assert [word.form for word in words] == ["Im", "Jahr", "2,5", "hintern"]
