"""The order model: whether two units of a head keep their source order or swap.

A unit is a piece of the head's translation, or a whole dependent (see `unit_features`). An order's
score is the sum, over all pairs of units, of the log probability that they stand that way round.
"""

from typing import Final

from fsmt.learning.examples import Examples
from fsmt.learning.scoring import Candidates, Context, Network
from fsmt.treelet.context import (
    level_features,
    pair_features,
    translation_features,
    unit_features,
)
from fsmt.treelet.projection import MAX_PIECES, ProjectedPair
from fsmt.treelet.source import SourceTree

_OUTCOMES: Final = [["kept"], ["swapped"]]
_WIDTH: Final = 8
_MARGIN: Final = 6.0  # in nats


class OrderExamples:
    """Collects the order model's training examples from projected trees."""

    def __init__(self) -> None:
        self.examples = Examples()
        self._outcomes = self.examples.register(_OUTCOMES)

    def add(self, pair: ProjectedPair) -> None:
        """A dependent stands where its middle piece does, which mends crossing projections."""
        tree = pair.source
        below = [own.copy() for own in pair.own]
        for head in tree.top_down[::-1]:
            own = pair.own[head][:MAX_PIECES]
            places = {2 * head + index: number for index, number in enumerate(own)}
            for node in tree.dependents[head]:
                if below[node]:
                    places[2 * node] = sorted(below[node])[len(below[node]) // 2]
                    below[head] += below[node]
            if len(places) > max(len(own), 1):
                core = "\t".join([" ".join(pair.pieces[number].words) for number in own])
                self._add_level(tree, head, core, places)

    def _add_level(self, tree: SourceTree, head: int, core: str, places: dict[int, int]) -> None:
        self.examples.begin_group(level_features(tree, head))
        units = sorted(places)
        ones = [unit_features(tree, head, unit, "a:") for unit in units]
        for later in range(1, len(units)):
            other = units[later]
            seconds = unit_features(tree, head, other, "b:")
            for earlier in range(later):
                one = units[earlier]
                if one // 2 == other // 2:
                    continue
                features = ones[earlier] + seconds + pair_features(tree, head, one, other)
                if head in (one // 2, other // 2):
                    features += translation_features(core)
                swapped = places[one] > places[other]
                self.examples.add_choice(features, self._outcomes, int(swapped))


class Order:
    """Indices of units in target order, with a log probability and a count of swapped pairs."""

    def __init__(self, indices: list[int], score: float, swaps: int) -> None:
        self.indices = indices
        self.score = score
        self.swaps = swaps


class OrderModel:
    """The trained network that orders a head's units."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.outcomes = network.candidates(_OUTCOMES)


class Level:
    """Orders the units of one head of one sentence."""

    def __init__(self, model: OrderModel, tree: SourceTree, head: int) -> None:
        self._network = model.network
        self._outcomes: Candidates = model.outcomes
        self._tree = tree
        self._head = head
        self._context = self._network.context(level_features(tree, head))
        self._pairs: dict[int, Context] = {}
        self._scores: dict[str, dict[int, list[float]]] = {"": {}}
        self._orders: dict[tuple[object, ...], list[Order]] = {}

    def orders(
        self, core: str, units: list[int], fixed: list[int], silent: list[int]
    ) -> list[Order]:
        """The likely orders of `units`, which are ascending, best first.

        The indices in `fixed` keep that sequence. Those in `silent` will probably have no words,
        so they only take their best place, at no cost.
        """
        key = (core, tuple(units), tuple(fixed), tuple(silent))
        orders = self._orders.get(key)
        if orders is None:
            table = [[0.0] * len(units) for _ in units]
            for later in range(len(units)):
                for earlier in range(later):
                    if units[earlier] // 2 != units[later] // 2:
                        scores = self._pair_scores(core, units[earlier], units[later])
                        table[earlier][later], table[later][earlier] = scores[0], scores[1]
            spoken = [index for index in range(len(units)) if index not in silent]
            orders = self._orders[key] = best_orders(table, spoken, fixed)
            for order in orders:
                for index in silent:
                    _insert_at_best(order.indices, index, table)
        return orders

    def _pair_scores(self, core: str, one: int, other: int) -> list[float]:
        tree, head = self._tree, self._head
        if head != one // 2 and head != other // 2:
            core = ""
        known = self._scores.get(core)
        if known is None:
            known = self._scores[core] = {}
        key = one * 2 * len(tree.words) + other
        scores = known.get(key)
        if scores is None:
            context = self._pairs.get(key)
            if context is None:
                features = unit_features(tree, head, one, "a:")
                features += unit_features(tree, head, other, "b:")
                features += pair_features(tree, head, one, other)
                context = self._pairs[key] = self._network.context(features, self._context)
            if core:
                context = self._network.context(translation_features(core), context)
            scores = known[key] = self._network.log_probabilities(self._outcomes, [context])
        return scores


def best_orders(table: list[list[float]], indices: list[int], fixed: list[int]) -> list[Order]:
    """Beam search from the left. `table` scores the row's unit standing before the column's."""
    beam = [Order([], 0.0, 0)]
    for _ in indices:
        extended: list[Order] = []
        floor = -1e30
        for order in beam:
            waiting = [index for index in indices if index not in order.indices]
            held_back = [index for index in fixed if index in waiting][1:]
            for passed, index in enumerate(waiting):
                if index in held_back:
                    continue
                score, row = order.score, table[index]
                for other in waiting:
                    score += row[other]
                if score > floor:
                    floor = max(floor, score - _MARGIN)
                    extended.append(Order([*order.indices, index], score, order.swaps + passed))
        extended.sort(key=_cost)
        beam = [order for order in extended[:_WIDTH] if order.score > floor]
    return beam


def _cost(order: Order) -> float:
    return -order.score


def _insert_at_best(indices: list[int], index: int, table: list[list[float]]) -> None:
    best_place, best, score = 0, 0.0, 0.0
    for place, other in enumerate(indices, 1):
        score += table[other][index] - table[index][other]
        if score > best:
            best_place, best = place, score
    indices.insert(best_place, index)
