import random

import pytest

from fsmt.alignment.words import MAX_SENTENCE_LENGTH, align_words, symmetrise
from fsmt.errors import FsmtError


def cipher_corpus(pairs, noise=0):
    """Each word translates as its capitals, and the first two swap."""
    generator = random.Random(0)
    words = [f"w{number}" for number in range(30)]
    source = [generator.sample(words, generator.randint(3, 6)) for _ in range(pairs)]
    target = [
        [word.upper() for word in [s[1], s[0], *s[2:], *generator.sample(words, noise)]]
        for s in source
    ]
    return source, target


@pytest.mark.parametrize("method", ["intersection", "grow-diag-final", "grow-diag-final-and"])
def test_a_cipher_is_recovered_silently(method, capfd):
    source, target = cipher_corpus(150)
    expected = [[(0, 1), (1, 0), *((i, i) for i in range(2, len(s)))] for s in source]
    assert align_words(source, target, method) == expected
    assert capfd.readouterr() == ("", "")


def test_links_depend_on_the_seed_and_not_on_jobs():
    source, target = cipher_corpus(30, noise=3)
    links = align_words(source, target, "grow-diag-final", seed=5)
    assert align_words(source, target, "grow-diag-final", seed=5, jobs=2) == links
    assert align_words(source, target, "grow-diag-final", seed=6) != links


def test_spelling_does_not_matter():
    source, target = cipher_corpus(40)
    awkward = {"w0": "NULL", "w1": "", "w2": "a b", "w3": "UNKNOWN_WORD", "w4": "\0\n"}
    respelled = [[awkward.get(word, word) for word in sentence] for sentence in source]
    links = align_words(source, target, "intersection")
    assert align_words(respelled, target, "intersection") == links


def test_empty_and_long_pairs_leave_the_others_in_place(caplog):
    source, target = cipher_corpus(4)
    links = align_words(source, target, "grow-diag-final")
    long = ["w1"] * (MAX_SENTENCE_LENGTH + 1)
    padded = align_words(
        [[], long, *source, ["w2"]], [["W1"], long, *target, []], "grow-diag-final"
    )
    assert any(links)
    assert padded == [[], [], *links, []]
    assert "the first is pair 2" in caplog.text
    assert align_words([[]], [[]], "intersection") == [[]]


def test_symmetrisations_differ_as_defined():
    # 1-2 touches the shared 1-1. 3-4 joins two free words; 0-5 has only one free word.
    source_of, target_of = [0, 1, 1, -1, -1, 0], [0, 1, -1, 4]
    shared = [(0, 0), (1, 1)]
    grown = [*shared, (1, 2), (3, 4)]
    assert symmetrise(source_of, target_of, "intersection") == shared
    assert symmetrise(source_of, target_of, "grow-diag-final-and") == grown
    assert symmetrise(source_of, target_of, "grow-diag-final") == sorted([*grown, (0, 5)])


def test_bad_arguments_are_refused():
    with pytest.raises(FsmtError, match="2 source and 1 target"):
        align_words([["a"], ["b"]], [["a"]], "intersection")
    with pytest.raises(FsmtError, match="choose one of intersection"):
        align_words([["a"]], [["a"]], "union")
