import math

import numpy as np
import pytest

from fsmt.errors import FsmtError
from fsmt.search.nbest import Hypothesis
from fsmt.tuning.pool import Pool


def test_only_new_texts_or_features_are_added():
    pool = Pool([["a b"]], ["lm"])
    first = Hypothesis("a", {"lm": 1.0}, 0.0)
    assert pool.add([[first, first]]) == 1
    assert pool.add([[Hypothesis("a", {"lm": 1.0, "other": 2.0}, 5.0)]]) == 0
    assert pool.add([[Hypothesis("a", {}, 0.0), Hypothesis("b", {"lm": 1.0}, 0.0), first]]) == 2


def test_a_sentence_without_hypotheses_counts_as_an_empty_line():
    pool = Pool([["a b c d", "e f g h"]], ["lm"])
    lists = [[Hypothesis("x", {"lm": -2.0}, 0), Hypothesis("a b c d", {"lm": -1.0}, 0)], []]
    pool.add(lists)
    assert pool.candidates().bleu(np.ones(1)) == pytest.approx(100 * math.exp(1 - 8 / 4))
    assert pool.first_best_bleu(lists) == 0


def test_bad_lists_are_refused():
    pool = Pool([["a"]], ["lm", "tm"])
    with pytest.raises(FsmtError, match="has 1 lines where 2"):
        pool.add([[], []])
    with pytest.raises(FsmtError, match="'tm' of sentence 1 is not a finite"):
        pool.add([[Hypothesis("a", {"tm": -math.inf}, 0.0)]])
