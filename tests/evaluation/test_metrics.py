import math

import pytest

from fsmt.errors import FsmtError
from fsmt.evaluation.metrics import corpus_bleu, corpus_chrf


def test_bleu_of_a_worked_example():
    score = corpus_bleu(["The old dog sleeps here."], [["The old dog sleeps over there."]])
    precision = (5 / 6 * 3 / 5 * 2 / 4 * 1 / 3) ** 0.25
    assert score.value == pytest.approx(100 * math.exp(1 - 7 / 6) * precision)
    assert str(score).startswith("BLEU 45.48 nrefs:1|case:mixed|eff:no|tok:13a|")


def test_any_reference_may_match():
    hypotheses = ["We are going home now.", "It is cold out there."]
    references = [[hypotheses[0], "Brr."], ["Off we go.", hypotheses[1]]]
    for score in corpus_bleu(hypotheses, references), corpus_chrf(hypotheses, references):
        assert score.value == pytest.approx(100)
        assert "nrefs:2" in score.signature


def test_tokenisation_can_be_turned_off():
    hypotheses, references = ["We are going home ."], [["We are going home."]]
    assert corpus_bleu(hypotheses, references).value == pytest.approx(100)
    assert corpus_bleu(hypotheses, references, tokenize="none").value < 50


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((["a"], [["a"], ["a", "b"]]), "reference 2 has 2 lines where 1"),
        ((["a"], []), "no reference"),
        (([], [[]]), "nothing to score"),
        ((["a"], [["a"]], "spm"), "choose one of 13a"),
    ],
)
def test_bad_input_is_refused(arguments, cause):
    with pytest.raises(FsmtError, match=cause):
        corpus_bleu(*arguments)
