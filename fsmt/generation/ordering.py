"""The order model: which of two units of a phrase comes first.

A unit is the head word, a function word or a whole dependent. An order's score is the sum, over
all pairs of units, of the log probability that they stand that way round.
"""

from typing import Final

from fsmt.caches import capacity
from fsmt.generation.order_search import best_orders
from fsmt.learning.scoring import Context, Network

PRECEDENCE: Final = [["first"], ["second"]]
UNKNOWN_SIDE: Final = 0

# In a phrase whose head has the first of these traits, units with the second follow exactly one
# other unit. Those with the third do not count. Pairs cannot say that.
HAS_SECOND_PLACE: Final = "has-second-place"
SECOND: Final = "second"
UNCOUNTED: Final = "uncounted"

# What two units pay, in nats, for changing places: as a rule, and if one is a name or a conjunct.
_SWAP: Final = 0.7
_CHAIN_SWAP: Final = 6.0

# The score for missing second place. A verb that does so turns a statement into a question.
_OUT_OF_PLACE: Final = -3.0
_VERB_OUT_OF_PLACE: Final = -15.0

_SEARCH_WIDTH: Final = 4
_MARGIN: Final = 4.5  # orders this much less likely (in nats) than the best are not tried
_CACHE_LIMIT: Final = 40_000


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
        self.is_verb = traits[0] in ("VERB", "AUX")  # of a head
        self.is_conjunct = traits[0] == "CONJ"
        self.is_chained = traits[0] in ("NAME", "CONJ")  # of a dependent
        self.is_second = SECOND in traits
        self.counts = not self.is_second and UNCOUNTED not in traits
        self._network = network
        self._views: dict[str, Context] = {}

    def view(self, prefix: str) -> Context:
        context = self._views.get(prefix)
        if context is None:
            context = self._network.context(unit_features(self.description, prefix))
            self._views[prefix] = context
        return context


class OrderModel:
    """Finds the most likely orders of a phrase's units."""

    def __init__(
        self,
        network: Network,
        uses_source_order: bool,
        follows_source: bool = False,
        is_verb_second: bool = False,
    ) -> None:
        """With `follows_source`, units pay for leaving their source order, besides their score.

        That keeps a parser's error from scrambling a phrase.
        """
        self._follows_source = follows_source
        self._out_of_place = _VERB_OUT_OF_PLACE if is_verb_second else _OUT_OF_PLACE
        self._network = network
        self._uses_source_order = uses_source_order
        self._precedence = network.candidates(PRECEDENCE)
        self._relations = [network.context(relation_features(code)) for code in range(64)]
        self._described: dict[str, _Described] = {}
        self._orders: dict[tuple[int, ...], list[Order]] = {}

    def trim(self) -> None:
        if len(self._orders) + 4 * len(self._described) > capacity(_CACHE_LIMIT):
            self._described, self._orders = {}, {}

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
            orders = self._orders[key] = self._search(context, described, ranks, own)
        return orders

    def _describe(self, description: str) -> _Described:
        described = self._described.get(description)
        if described is None:
            described = _Described(description, len(self._described), self._network)
            self._described[description] = described
        return described

    def _bonus(
        self,
        head: _Described,
        units: list[_Described],
        ranks: list[int],
        one: int,
        other: int,
        own: int,
    ) -> float:
        """How strongly the source order speaks for `one` first. A verb is free to move."""
        side = _compare(ranks[one], ranks[other])
        if own in (one, other) and (units[one].is_conjunct or units[other].is_conjunct):
            side = 1 if one == own else 2  # wherever the source had its head
        is_chained = units[one].is_chained or units[other].is_chained
        is_free = head.is_verb and own in (one, other) and not is_chained
        if side == 0 or is_free or not self._follows_source:
            return 0.0
        cost = _CHAIN_SWAP if is_chained else _SWAP
        return cost if side == 1 else -cost

    def _search(
        self, head: _Described, units: list[_Described], ranks: list[int], own: int
    ) -> list[Order]:
        pairs: list[int] = []
        bonuses: list[float] = []
        seconds = counting = 0
        for later, unit in enumerate(units):
            if head.has_second_place:
                seconds |= int(unit.is_second) << later
                counting |= int(unit.counts) << later
            for earlier in range(later):
                one, other = earlier, later
                if unit.description < units[earlier].description:
                    one, other = later, earlier
                pairs.append(one)
                pairs.append(other)
                pairs.append(source_relation(ranks[one], ranks[other], ranks[own]))
                bonuses.append(self._bonus(head, units, ranks, one, other, own))
        found = best_orders(
            self._network,
            self._precedence,
            [head.view("h:")],
            [unit.view("a:") for unit in units],
            [unit.view("b:") for unit in units],
            self._relations,
            pairs,
            bonuses,
            seconds,
            counting,
            _SEARCH_WIDTH,
            _MARGIN,
            self._out_of_place,
        )
        return [Order(order, score) for order, score in found]
