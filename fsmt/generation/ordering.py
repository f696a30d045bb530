"""The order model: which of two units of a phrase comes first.

A unit is the head word, a function word or a whole dependent. An order's score is the sum, over
all pairs of units, of the log probability that they stand that way round.
"""

from typing import Final

from fsmt.caches import capacity
from fsmt.learning.scoring import Context, Network

PRECEDENCE: Final = [["first"], ["second"]]
UNKNOWN_SIDE: Final = 0

# In a phrase whose head has the first of these traits, units with the second follow exactly one
# other unit. Those with the third do not count. Pairs cannot say that.
HAS_SECOND_PLACE: Final = "has-second-place"
SECOND: Final = "second"
UNCOUNTED: Final = "uncounted"
_OUT_OF_PLACE: Final = -3.0

_SEARCH_WIDTH: Final = 4
_MARGIN: Final = 4.5  # orders this much less likely (in nats) than the best are not tried
_CACHE_LIMIT: Final = 100_000


class Order:
    """One order of a phrase's units, with its score."""

    def __init__(self, units: list[int], score: float) -> None:
        self.units = units
        self.score = score


def unit_features(description: str, prefix: str) -> list[str]:
    return [prefix + trait for trait in description.split("\t")]


def source_ranks(positions: list[int]) -> list[int]:
    """Each unit's rank by source position, from 1; 0 where the position is not known."""
    ranks = []
    for position in positions:
        rank = UNKNOWN_SIDE
        if position >= 0:
            rank = 1
            for other in positions:
                if 0 <= other < position:
                    rank += 1
        ranks.append(rank)
    return ranks


def source_relation(one: int, other: int, head: int) -> int:
    """How two units stood in the source, given their ranks and the head's, as a number below 64."""
    return 16 * _compare(one, other) + 4 * _side(one, head) + _side(other, head)


def _compare(one: int, other: int) -> int:
    if one in (UNKNOWN_SIDE, other) or other == UNKNOWN_SIDE:
        return 0
    return 1 if one < other else 2


def _side(rank: int, head: int) -> int:
    return 3 if rank == 1 else _compare(rank, head)


def relation_features(relation: int) -> list[str]:
    return [f"source={relation // 16}", f"a-side={relation // 4 % 4}", f"b-side={relation % 4}"]


class _Described:
    """A description, with the network's view of it in each place of a pair."""

    def __init__(self, description: str, number: int, network: Network) -> None:
        self.description = description
        self.number = number
        traits = description.split("\t")
        self.has_second_place = HAS_SECOND_PLACE in traits
        self.is_second = SECOND in traits
        self.counts = not self.is_second and UNCOUNTED not in traits
        self.as_head: Context = network.context(unit_features(description, "h:"))
        self.as_one: Context = network.context(unit_features(description, "a:"))
        self.as_other: Context = network.context(unit_features(description, "b:"))


class OrderModel:
    """Finds the most likely orders of a phrase's units."""

    def __init__(self, network: Network, uses_source_order: bool) -> None:
        self._network = network
        self._uses_source_order = uses_source_order
        self._precedence = network.candidates(PRECEDENCE)
        self._relations = [network.context(relation_features(code)) for code in range(64)]
        self._described: dict[str, _Described] = {}
        self._pairs: dict[int, list[float]] = {}
        self._orders: dict[tuple[int, ...], list[Order]] = {}

    def trim(self) -> None:
        if len(self._orders) + len(self._pairs) + 4 * len(self._described) > capacity(_CACHE_LIMIT):
            self._described, self._pairs, self._orders = {}, {}, {}

    def orders(self, head: str, units: list[str], positions: list[int], own: int) -> list[Order]:
        """The likely orders, best first. `own` is the index of the head word among the units."""
        ranks = source_ranks(positions) if self._uses_source_order else [UNKNOWN_SIDE] * len(units)
        context = self._describe(head)
        described = [self._describe(unit) for unit in units]
        numbers = [unit.number * 64 + ranks[index] for index, unit in enumerate(described)]
        numbers.append(context.number)
        key = tuple(numbers)
        orders = self._orders.get(key)
        if orders is None:
            table = self._table(context, described, ranks, own)
            orders = _search(table, described if context.has_second_place else [])
            self._orders[key] = orders
        return orders

    def _describe(self, description: str) -> _Described:
        described = self._described.get(description)
        if described is None:
            described = _Described(description, len(self._described), self._network)
            self._described[description] = described
        return described

    def _table(
        self, head: _Described, units: list[_Described], ranks: list[int], own: int
    ) -> list[list[float]]:
        """The log probability that the row's unit precedes the column's."""
        table = [[0.0] * len(units) for _ in units]
        for later in range(len(units)):
            for earlier in range(later):
                one, other = earlier, later
                if units[later].description < units[earlier].description:
                    one, other = later, earlier
                relation = source_relation(ranks[one], ranks[other], ranks[own])
                key = (((head.number << 18 | units[one].number) << 18) | units[other].number) << 6
                scores = self._pairs.get(key | relation)
                if scores is None:
                    contexts = [
                        head.as_head,
                        units[one].as_one,
                        units[other].as_other,
                        self._relations[relation],
                    ]
                    scores = self._network.log_probabilities(self._precedence, contexts)
                    self._pairs[key | relation] = scores
                table[one][other], table[other][one] = scores[0], scores[1]
        return table


def _misplacement(
    placed: list[int], unit: int, units: list[_Described], waiting: list[int]
) -> float:
    """The cost of placing a unit next, where some units belong in second place."""
    before = 0
    for other in placed:
        before += units[other].counts
    if units[unit].is_second:
        return _OUT_OF_PLACE if before == 0 else 0.0
    if units[unit].counts and before == 1:
        for other in waiting:
            if units[other].is_second:
                return _OUT_OF_PLACE
    return 0.0


def _search(table: list[list[float]], constrained: list[_Described]) -> list[Order]:
    """Beam search from the left: placing a unit settles its pairs with all that are left."""
    beam = [Order([], 0.0)]
    for _ in table:
        extended: list[Order] = []
        floor = -1e30
        for order in beam:
            waiting = [unit for unit in range(len(table)) if unit not in order.units]
            for unit in waiting:
                row = table[unit]
                score = order.score
                for other in waiting:
                    score += row[other]
                if constrained:
                    score += _misplacement(order.units, unit, constrained, waiting)
                if score > floor:
                    floor = max(floor, score - _MARGIN)
                    place = len(extended)
                    while place and extended[place - 1].score < score:
                        place -= 1
                    extended.insert(place, Order([*order.units, unit], score))
        beam = [order for order in extended[:_SEARCH_WIDTH] if order.score > floor]
    return beam
