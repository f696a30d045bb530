import math
import random
from itertools import combinations, permutations

import pytest

from fsmt.treelet.ordering import best_orders


@pytest.mark.parametrize("seed", range(20))
def test_the_best_order_that_keeps_the_fixed_units_equals_brute_force(seed):
    generator = random.Random(seed)
    table = [[0.0] * 4 for _ in range(4)]
    for one, other in combinations(range(4), 2):
        kept = generator.uniform(0.05, 0.95)
        table[one][other], table[other][one] = math.log(kept), math.log(1 - kept)
    fixed = generator.sample(range(4), 2)
    scores = {
        order: sum(table[one][other] for one, other in combinations(order, 2))
        for order in permutations(range(4))
        if order.index(fixed[0]) < order.index(fixed[1])
    }
    found = best_orders(table, list(range(4)), fixed)
    assert tuple(found[0].indices) == max(scores, key=scores.get)
    for order in found:
        assert order.score == pytest.approx(scores[tuple(order.indices)])
        assert order.swaps == sum(one > other for one, other in combinations(order.indices, 2))
