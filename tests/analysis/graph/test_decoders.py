import random
from array import array
from functools import cache
from itertools import product

import pytest

from fsmt.analysis.graph.decoders import chu_liu_edmonds, eisner


def ancestors(heads, word):
    chain = []
    while word >= 0 and len(chain) <= len(heads):
        chain.append(word)
        word = heads[word]
    return chain


def is_tree(heads):
    return heads.count(-1) == 1 and all(
        len(ancestors(heads, word)) <= len(heads) for word in range(len(heads))
    )


def is_projective(heads):
    return all(
        head in ancestors(heads, between)
        for word, head in enumerate(heads)
        if head >= 0
        for between in range(min(head, word) + 1, max(head, word))
    )


@cache
def all_trees(words, projective):
    trees = filter(is_tree, product(range(-1, words), repeat=words))
    return [list(heads) for heads in trees if not projective or is_projective(heads)]


def total(scores, heads):
    return sum(scores[(head + 1) * (len(heads) + 1) + node] for node, head in enumerate(heads, 1))


def test_the_enumeration_has_the_known_sizes():
    assert [len(all_trees(words, False)) for words in range(1, 6)] == [1, 2, 9, 64, 625]
    assert [len(all_trees(words, True)) for words in range(1, 6)] == [1, 2, 7, 30, 143]


@pytest.mark.parametrize(("decode", "projective"), [(eisner, True), (chu_liu_edmonds, False)])
@pytest.mark.parametrize("words", range(1, 7))
def test_a_decoder_equals_brute_force(decode, projective, words):
    generator = random.Random(words)
    trees = all_trees(words, projective)
    for trial in range(12 if words == 6 else 60):
        spread = (1, 1000)[trial % 2]  # A narrow spread makes ties.
        scores = array("d", (generator.randint(-spread, spread) for _ in range((words + 1) ** 2)))
        if trial % 3 == 0:  # Every word would rather be a root.
            for node in range(words + 1):
                scores[node] += 5 * spread
        heads = decode(scores, words)
        assert heads in trees
        assert total(scores, heads) == max(total(scores, tree) for tree in trees)


def test_long_sentences_give_trees_and_crossing_edges_never_cost():
    generator = random.Random(1)
    scores = array("d", (generator.gauss(0, 1) for _ in range(121**2)))
    projective, free = eisner(scores, 120), chu_liu_edmonds(scores, 120)
    assert is_tree(projective) and is_projective(projective) and is_tree(free)
    assert total(scores, free) > total(scores, projective)


@pytest.mark.parametrize("decode", [eisner, chu_liu_edmonds])
def test_a_table_of_the_wrong_size_is_refused(decode):
    with pytest.raises(ValueError, match="square"):
        decode(array("d", [0.0] * 8), 2)
