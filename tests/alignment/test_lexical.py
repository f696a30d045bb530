from math import log

import pytest

from fsmt.alignment.lexical import UNSEEN, LexicalWeights

WEIGHTS = LexicalWeights.estimate(
    [["das", "Haus"], ["das", "Haus", "ja"], ["Haustür"], ["das", "doch"]],
    [["the", "house"], ["the", "home"], ["house", "door"], ["that", "is"]],
    [[(0, 0), (1, 1)], [(0, 0), (1, 1)], [(0, 0), (0, 1)], [(0, 0)]],
)


def test_one_to_one_links_multiply():
    score = WEIGHTS.score(["das", "Haus"], ["the", "house"], [(0, 0), (1, 1)])
    assert score == pytest.approx((log(2 / 3 * 1 / 2), log(1 * 1 / 2)))


def test_several_links_of_a_word_are_averaged():
    score = WEIGHTS.score(["Haustür"], ["house", "door"], [(0, 0), (0, 1)])
    assert score == pytest.approx((log(1 / 2 * 1 / 2), log((1 / 2 + 1) / 2)))


def test_unaligned_words_come_from_null():
    score = WEIGHTS.score(["das", "doch"], ["that", "is"], [(0, 0)])
    assert score == pytest.approx((log(1 / 3 * 1), log(1 * 1 / 2)))


def test_unseen_events_get_the_floor():
    score = WEIGHTS.score(["Hund"], ["dog", "the"], [(0, 0)])
    assert score == pytest.approx((2 * log(UNSEEN), log(UNSEEN)))
