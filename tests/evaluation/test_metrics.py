import math
import random
import re

import pytest
import sacrebleu
from nltk.translate import nist_score

from fsmt.errors import FsmtError
from fsmt.evaluation.metrics import corpus_bleu, corpus_chrf, corpus_nist, corpus_per, measure_ribes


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


def noisy_lines(seed):
    """Lines of unequal lengths over few words, so that n-grams repeat and references tie."""
    generator = random.Random(seed)
    words = ["The", "the", "dog", "sees", "a", "cat,", "too."]
    return [" ".join(generator.choices(words, k=generator.randrange(12))) for _ in range(60)]


@pytest.mark.parametrize("lowercase", [False, True])
@pytest.mark.parametrize("count", [1, 3])
def test_scores_equal_those_of_sacrebleu_and_nltk(count, lowercase):
    hypotheses, *references = (noisy_lines(seed) for seed in range(count + 1))
    bleu = sacrebleu.corpus_bleu(hypotheses, references, lowercase=lowercase)
    assert corpus_bleu(hypotheses, references, lowercase=lowercase).value == bleu.score
    chrf = sacrebleu.CHRF(lowercase=lowercase).corpus_score(hypotheses, references)
    assert corpus_chrf(hypotheses, references, lowercase).value == chrf.score

    def tokens(lines):
        return [re.findall(r"\w+|\S", line.lower() if lowercase else line) for line in lines]

    by_line = [tokens(lines) for lines in zip(*references, strict=True)]
    expected = nist_score.corpus_nist(by_line, tokens(hypotheses))
    found = corpus_nist(hypotheses, references, lowercase=lowercase)
    assert found.value == pytest.approx(expected, abs=1e-12)
    assert found.signature.startswith(f"nrefs:{count}|case:{'lc' if lowercase else 'mixed'}|")


def test_nist_scores_lines_that_are_too_short_for_nltk():
    assert corpus_nist(["good night"], [["good night"]]).value == 1  # Each word is worth a bit.
    assert corpus_nist([""], [["good night"]]).value == 0
    assert corpus_nist(["good"], [[""]]).value == 0


def test_per_ignores_order_and_counts_missing_and_extra_words():
    assert corpus_per(["c b a"], [["a b c"]]).value == 0
    assert corpus_per(["a x", "a b b b"], [["a b c d", "a b"]]).value == pytest.approx(500 / 6)
    assert corpus_per(["a x"], [["a b c d"], ["x y"]]).value == 50


def test_ribes_is_the_share_of_word_pairs_in_order():
    references = [["a b c d", "", "e f"]]
    assert measure_ribes(["a b d c", "", ""], references, "none", False).score().value == (
        pytest.approx(100 * (5 / 6 + 0) / 2)
    )
