import pytest
from helpers import structure

from fsmt.errors import FsmtError
from fsmt.evaluation.triples import TripleScores, measure_triples, triples

REFERENCE = structure("enhance[TENSE=future|END=.](SUBJ proposal[CASE=nom], OBJ safety)")


def test_dependencies_and_features_are_triples_but_punctuation_is_not():
    assert set(triples([REFERENCE])) == {
        ("SUBJ", "enhance", "proposal"),
        ("OBJ", "enhance", "safety"),
        ("TENSE", "enhance", "future"),
        ("CASE", "proposal", "nom"),
    }


def test_a_shared_argument_counts_for_both_mothers():
    wants = structure("want(SUBJ dog, XCOMP sleep)")
    wants.root.child("XCOMP").shared = (("SUBJ", wants.root.child("SUBJ")),)
    assert triples([wants])["SUBJ", "sleep", "dog"] == triples([wants])["SUBJ", "want", "dog"] == 1


def triple_scores(hypotheses, references):
    measured = measure_triples(hypotheses, [references], signature="")
    return TripleScores(*(each.score().value for each in measured))


def test_another_word_loses_all_its_triples_and_lines_are_pooled():
    improve = structure("improve[TENSE=future](SUBJ proposal[CASE=nom])")
    scores = triple_scores([[improve], [], [REFERENCE] * 2], [[REFERENCE]] * 3)
    assert scores == TripleScores(500 / 11, 500 / 12, 1000 / 23)
    assert triple_scores([[]], [[]]) == TripleScores(0, 0, 0)


def test_each_line_takes_its_best_reference():
    other = structure("sleep(SUBJ dog)")
    references = [[[REFERENCE], [REFERENCE]], [[other], [other]]]
    measured = measure_triples([[REFERENCE], [other]], references, "")
    assert [each.score().value for each in measured] == [100, 100, 100]


def test_sides_of_different_lengths_are_refused():
    with pytest.raises(FsmtError, match="1 lines of f-structures against 2"):
        triple_scores([[]], [[], []])
