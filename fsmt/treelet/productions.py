"""Everything a source tree may become, built bottom up before the surface LM sees it in context.

A production is an option with an order: a sequence of pieces and of subtrees that are still to be
translated. The productions of a subtree are kept as a prefix tree, so that the search need not
choose among those that begin alike.
"""

from typing import Final

from fsmt.ngram.model import LanguageModel
from fsmt.search.forest import add
from fsmt.treelet.options import Matcher, Option
from fsmt.treelet.ordering import Level, OrderModel
from fsmt.treelet.source import SourceTree
from fsmt.treelet.weights import Weights

# Words are likelier in their context than alone.
LM_ESTIMATE: Final = 0.85

_LAYOUTS: Final = 8


class Symbol:
    """One item on the right-hand side of a production, with its expected score."""

    def __init__(self, number: int, estimate: float) -> None:
        self.number = number
        self.estimate = estimate


class Terminal(Symbol):
    """A piece of `core`. Its suffix is the treelet's, or if that is empty, the search's choice."""

    def __init__(self, number: int, node: int, core: str, index: int, suffix: str) -> None:
        super().__init__(number, 0.0)
        self.node = node
        self.core = core
        self.index = index
        self.words = core.split("\t")[index].split()
        self.suffix = suffix.split()


class Subtree(Symbol):
    """A dependent that is still to be translated. It is silent if its best translation is empty."""

    def __init__(self, number: int, fork: "Fork", is_silent: bool) -> None:
        super().__init__(number, fork.estimate)
        self.fork = fork
        self.is_silent = is_silent


class Layout:
    """A sequence of symbols, with the order model's log probability and count of swaps."""

    def __init__(self, symbols: list[Symbol], order: float, swaps: int) -> None:
        self.symbols = symbols
        self.order = order
        self.swaps = swaps


class Production:
    """A treelet pair with one layout of its words and open dependents."""

    def __init__(self, option: Option, layout: Layout, weights: Weights) -> None:
        self.option = option
        self.layout = layout
        self.score = option.score + weights.order * layout.order + weights.swaps * layout.swaps
        self.estimate = self.score
        for symbol in layout.symbols:
            self.estimate += symbol.estimate

    def add_features(self, features: dict[str, float]) -> None:
        self.option.add_features(features)
        add(features, "order", self.layout.order)
        add(features, "swaps", float(self.layout.swaps))


class Arc:
    """An edge of the prefix tree: a symbol, then the fork that follows it.

    Either may be absent. The first arc that only one production takes carries that production.
    """

    def __init__(
        self, production: Production | None, symbol: Symbol | None, fork: "Fork | None"
    ) -> None:
        self.production = production
        self.symbol = symbol
        self.fork = fork
        self.estimate: float = (
            (0.0 if production is None else production.score)
            + (0.0 if symbol is None else symbol.estimate)
            + (0.0 if fork is None else fork.estimate)
        )


class Fork:
    """A node of the prefix tree: the productions, best first, that share `depth` symbols."""

    def __init__(self, number: int, productions: list[Production], depth: int) -> None:
        self.number = number
        self.productions = productions
        self.depth = depth
        self.arcs: list[Arc] = []
        self.estimate: float = 0.0
        if productions:
            self.estimate = productions[0].estimate
            for symbol in productions[0].layout.symbols[:depth]:
                self.estimate -= symbol.estimate


class Forks:
    """Grows prefix trees on demand. Productions that end alike share their ends."""

    def __init__(self) -> None:
        self._count = 0
        self._chains: dict[int, Fork] = {}

    def new(self, productions: list[Production], depth: int) -> Fork:
        self._count += 1
        return Fork(self._count, productions, depth)

    def arcs(self, fork: Fork) -> list[Arc]:
        """The edges that leave a fork, best first."""
        if not fork.arcs:
            groups: dict[int, list[Production]] = {}
            for production in fork.productions:
                symbols = production.layout.symbols
                number = symbols[fork.depth].number if fork.depth < len(symbols) else -1
                groups.setdefault(number, []).append(production)
            fork.arcs = [self._arc(group, fork.depth) for group in groups.values()]
        return fork.arcs

    def _arc(self, group: list[Production], depth: int) -> Arc:
        symbols = group[0].layout.symbols
        if depth == len(symbols):
            return Arc(group[0], None, None)
        if len(group) == 1:
            return Arc(group[0], symbols[depth], self.chain(symbols[depth + 1 :]))
        return Arc(None, symbols[depth], self.new(group, depth + 1))

    def chain(self, symbols: list[Symbol]) -> Fork | None:
        rest: Fork | None = None
        for symbol in reversed(symbols):
            key = symbol.number << 28 | (0 if rest is None else rest.number)
            fork = self._chains.get(key)
            if fork is None:
                fork = self._chains[key] = self.new([], 0)
                fork.arcs = [Arc(None, symbol, rest)]
                fork.estimate = fork.arcs[0].estimate
            rest = fork
        return rest


class Limits:
    """How much of the search space is looked at. Margins are differences of weighted scores."""

    def __init__(self, beam: int, max_words: int) -> None:
        self.max_words = max_words
        self.options = 3 * beam
        self.productions = 6 * beam
        self.extensions = 15 * beam
        self.margin = 2.5 + beam / 4


class Builder:
    """Builds the subtrees of one sentence."""

    def __init__(
        self,
        tree: SourceTree,
        matcher: Matcher,
        order: OrderModel,
        lm: LanguageModel,
        weights: Weights,
        limits: Limits,
    ) -> None:
        self.forks = Forks()
        self._tree = tree
        self._matcher = matcher
        self._order = order
        self._lm = lm
        self._weights = weights
        self._limits = limits
        self._levels: dict[int, Level] = {}
        self._subtrees: dict[int, Subtree] = {}
        self._terminals: dict[str, Terminal] = {}

    def build(self, root_speaks: bool) -> Subtree:
        """The whole tree. If `root_speaks`, the treelet at the root must have words."""
        for node in self._tree.top_down[::-1]:
            options = self._matcher.options(node, self._limits.max_words)
            if root_speaks and node == self._tree.root:
                options = [option for option in options if option.pair.slots]
            productions = self._productions(options)
            is_silent = not productions[0].layout.symbols
            self._subtrees[node] = Subtree(node, self.forks.new(productions, 0), is_silent)
        return self._subtrees[self._tree.root]

    def _productions(self, options: list[Option]) -> list[Production]:
        limits = self._limits
        hopes: list[tuple[float, int]] = []
        terminals = [self._terminals_of(option) for option in options]
        for number, option in enumerate(options):
            option.weigh(self._weights)
            hopes.append((-self._hope(option, terminals[number]), number))
        hopes.sort()
        productions: list[Production] = []
        floor = -1e30
        for cost, number in hopes[: limits.options]:
            if -cost < floor:
                break
            for layout in self._layouts(options[number], terminals[number], 0):
                production = Production(options[number], layout, self._weights)
                floor = max(floor, production.estimate - limits.margin)
                productions.append(production)
        productions.sort(key=_production_cost)
        distinct: dict[tuple[int, ...], Production] = {}
        for production in productions:
            if production.estimate < floor or len(distinct) == limits.productions:
                break
            numbers = [symbol.number for symbol in production.layout.symbols]
            distinct.setdefault(tuple(numbers), production)
        return list(distinct.values())

    def _hope(self, option: Option, terminals: list[Terminal]) -> float:
        """An option's estimate, before it is ordered."""
        hope = option.score
        for terminal in terminals:
            hope += terminal.estimate
        for head in option.nodes:
            for node in self._tree.dependents[head]:
                if node not in option.nodes:
                    hope += self._subtrees[node].estimate
        return hope

    def _terminals_of(self, option: Option) -> list[Terminal]:
        pair = option.pair
        terminals = []
        for place, slot in enumerate(pair.slots):
            node, core, suffix = option.nodes[slot], pair.cores[slot], pair.suffixes[place]
            index = 0 if pair.slots.index(slot) == place else 1
            key = f"{node} {index} {core}\n{suffix}"
            terminal = self._terminals.get(key)
            if terminal is None:
                number = len(self._tree.words) + len(self._terminals)
                terminal = self._terminals[key] = Terminal(number, node, core, index, suffix)
                state = self._lm.empty
                for word in terminal.words:
                    step = self._lm.step(state, word)
                    state = step.state
                    terminal.estimate += LM_ESTIMATE * self._weights.lm * step.score
                    terminal.estimate += self._weights.words
            terminals.append(terminal)
        return terminals

    def _layouts(self, option: Option, terminals: list[Terminal], slot: int) -> list[Layout]:
        """The likely orders of all that is below a slot, best first. They keep the treelet's."""
        head = option.nodes[slot]
        units: list[int] = []
        fillers: list[list[Layout]] = []
        places: list[tuple[int, int]] = []
        silent: list[int] = []
        for node in sorted([head, *self._tree.dependents[head]]):
            if node == head:
                for place, terminal in enumerate(terminals):
                    if terminal.node == head:
                        places.append((place, len(units)))
                        units.append(2 * head + terminal.index)
                        fillers.append([Layout([terminal], 0.0, 0)])
                continue
            if node in option.nodes:
                layouts = self._layouts(option, terminals, option.nodes.index(node))
                if not layouts[0].symbols:
                    continue
                for place, terminal in enumerate(terminals):
                    if terminal in layouts[0].symbols:
                        places.append((place, len(units)))
                        break
            else:
                layouts = [Layout([self._subtrees[node]], 0.0, 0)]
                if self._subtrees[node].is_silent:
                    silent.append(len(units))
            units.append(2 * node)
            fillers.append(layouts)
        if len(units) < 2:
            return fillers[0] if fillers else [Layout([], 0.0, 0)]

        level = self._levels.get(head)
        if level is None:
            level = self._levels[head] = Level(self._order, self._tree, head)
        fixed = [index for _, index in sorted(places)]
        layouts = []
        for order in level.orders(option.pair.cores[slot], units, fixed, silent):
            partial = [Layout([], order.score, order.swaps)]
            for index in order.indices:
                partial = _joined(partial, fillers[index])
            layouts.extend(partial)
        layouts.sort(key=_layout_cost)
        return layouts[:_LAYOUTS]


def _joined(lefts: list[Layout], rights: list[Layout]) -> list[Layout]:
    joined = [
        Layout(left.symbols + right.symbols, left.order + right.order, left.swaps + right.swaps)
        for left in lefts
        for right in rights
    ]
    if len(joined) > _LAYOUTS:
        joined.sort(key=_layout_cost)
        return joined[:_LAYOUTS]
    return joined


def _layout_cost(layout: Layout) -> float:
    return -layout.order


def _production_cost(production: Production) -> float:
    return -production.estimate
