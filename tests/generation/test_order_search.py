import random
from array import array
from itertools import combinations, permutations

import pytest

from fsmt.generation.order_search import best_orders
from fsmt.learning.scoring import Network

UNITS = range(5)


def search(seed, width, margin, seconds=0, counting=0):
    """What the search finds under a random network, and the score of every order."""
    generator = random.Random(seed)
    names = [f"{side}{unit}" for side in "ab" for unit in UNITS]
    rows = memoryview(generator.randbytes(16 * 12)).cast("b")
    network = Network(names, ["first", "second"], 16, rows, array("f", [0.004] * 12))
    precedence, nothing = network.candidates([["first"], ["second"]]), network.context([])
    ones, others = ([network.context([f"{side}{unit}"]) for unit in UNITS] for side in "ab")
    table, pairs = {}, []
    for one, other in combinations(UNITS, 2):
        scores = network.log_probabilities(precedence, [ones[one], others[other]])
        table[one, other], table[other, one] = scores
        pairs += [one, other, 0]
    found = best_orders(
        network,
        precedence,
        [],
        ones,
        others,
        [nothing],
        pairs,
        [],
        seconds,
        counting,
        width,
        margin,
    )
    every = {order: sum(map(table.get, combinations(order, 2))) for order in permutations(UNITS)}
    return {tuple(order): score for order, score in found}, every


@pytest.mark.parametrize("seed", range(3))
def test_a_wide_beam_is_exhaustive(seed):
    found, every = search(seed, 120, 1e9)
    assert found == pytest.approx(every)
    assert list(found.values()) == sorted(found.values(), reverse=True)


def test_a_narrow_beam_keeps_to_its_width_and_margin():
    found, every = search(1, 4, 0.5)
    assert 1 <= len(found) <= 4
    assert found == pytest.approx({order: every[order] for order in found})
    assert max(found.values()) - min(found.values()) < 0.5


def test_a_unit_of_second_place_is_free_only_after_exactly_one_that_counts():
    found, every = search(1, 120, 1e9, seconds=0b00001, counting=0b01110)
    for order, score in found.items():
        counted = [unit for unit in order if unit != 4]
        assert score == pytest.approx(every[order] - 3 * (counted[1] != 0))
