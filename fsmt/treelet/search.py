"""Beam search through the productions from left to right, after Huang and Mi (2010).

Each round extends the hypotheses by one piece, trying the most promising ways first. The surface
LM and the choice model thus see the true preceding words. The search graph is a `Vertex` forest.
"""

from heapq import heappop, heappush
from typing import Final
from zlib import crc32

from fsmt.ngram.model import LanguageModel, State
from fsmt.search.forest import NO_SCORE, Derivation, Edge, Vertex, add
from fsmt.treelet.choices import Suffix, WordChoices
from fsmt.treelet.productions import (
    LM_ESTIMATE,
    Fork,
    Forks,
    Limits,
    Production,
    Subtree,
    Terminal,
)
from fsmt.treelet.projection import Piece
from fsmt.treelet.weights import Weights

_NO_SUFFIX: Final = Suffix([], 0.0)


class Emission:
    """A piece with one of its suffixes. `score` is what they add in any context."""

    def __init__(self, terminal: Terminal, suffix: Suffix, weights: Weights) -> None:
        self.piece = Piece(terminal.node, terminal.words, suffix.words)
        self.words = terminal.words + suffix.words
        self.text = "".join([word + " " for word in self.words]).encode()
        self.log_probability = suffix.log_probability
        self.insertions = 0 if terminal.suffix else len(suffix.words)
        self.score = (
            weights.suffixes * suffix.log_probability
            + weights.insertions * self.insertions
            + weights.words * len(self.words)
        )
        self.estimate = self.score


class Move(Edge):
    """An extension by one emission, or the end of the sentence, with the productions it settles."""

    def __init__(
        self, tails: list[Vertex], settled: list[Production], emission: Emission | None
    ) -> None:
        super().__init__(tails, 0.0)
        self.settled = settled
        self.emission = emission
        self.lm = 0.0
        self.history = 0.0

    def build(self, derivation: Derivation) -> None:
        # A checksum is the same however the text was cut into pieces.
        identity = derivation.children[0].identity if derivation.children else 0
        emission = self.emission
        derivation.identity = identity if emission is None else crc32(emission.text, identity)

    def add_features(self, features: dict[str, float]) -> None:
        for production in self.settled:
            production.add_features(features)
        add(features, "lm", self.lm)
        emission = self.emission
        if emission is not None:
            add(features, "history", self.history)
            add(features, "suffixes", emission.log_probability)
            add(features, "insertions", float(emission.insertions))
            add(features, "words", float(len(emission.words)))


class _Place:
    """What remains to be translated: a fork, then an outer place. The outermost has neither."""

    def __init__(self, number: int, fork: Fork | None, outer: "_Place | None") -> None:
        self.number = number
        self.fork = fork
        self.outer = outer
        self.estimate: float = 0.0
        if fork is not None and outer is not None:
            self.estimate = fork.estimate + outer.estimate


class _Item(Vertex):
    """The hypotheses that have reached one place with one LM state."""

    def __init__(self, place: _Place, state: State) -> None:
        super().__init__()
        self.place = place
        self.state = state
        self.score = NO_SCORE
        self.before = ""
        self.last = ""


class _Attempt:
    """A way to extend an item: by arc `rank` of a place, or by emission `rank` of a terminal."""

    def __init__(
        self,
        item: _Item,
        settled: list[Production],
        place: _Place,
        terminal: Terminal | None,
        rank: int,
    ) -> None:
        self.item = item
        self.settled = settled
        self.place = place
        self.terminal = terminal
        self.rank = rank


class BeamSearch:
    """Searches one sentence. `choices` has an item for each source word, or none at all."""

    def __init__(
        self,
        forks: Forks,
        choices: list[WordChoices],
        lm: LanguageModel,
        weights: Weights,
        limits: Limits,
    ) -> None:
        self._forks = forks
        self._choices = choices
        self._lm = lm
        self._weights = weights
        self._limits = limits
        self._end = _Place(0, None, None)
        self._goal = _Item(self._end, lm.empty)
        self._places: dict[int, _Place] = {}
        self._emissions: dict[int, list[Emission]] = {}
        self._reached: dict[int, _Item] = {}
        self._queue: list[tuple[float, int, _Attempt]] = []
        self._queued = 0

    def run(self, root: Subtree) -> Vertex:
        """The vertex of all translations that have a piece. Each begins with an opening."""
        start = _Item(self._enter(root.fork, self._end), self._lm.begin)
        start.score = 0.0
        start.edges.append(Move([], [], None))
        opening = Terminal(-1, 0, "", 0, "")
        self._push(_Attempt(start, [], start.place, opening, 0), 0.0)
        self._round(may_end=False)
        may_end = False
        while self._reached:
            for item in self._reached.values():
                self._push(
                    _Attempt(item, [], item.place, None, 0), item.score + item.place.estimate
                )
            self._round(may_end)
            may_end = True
        return self._goal

    def _round(self, may_end: bool) -> None:
        self._reached = {}
        floor = max(-self._queue[0][0], self._goal.score) - self._limits.margin
        for _ in range(self._limits.extensions):
            if not self._queue or -self._queue[0][0] < floor:
                break
            cost, _, attempt = heappop(self._queue)
            if attempt.terminal is None:
                self._descend(attempt, -cost)
            if attempt.terminal is not None:
                self._emit(attempt, attempt.terminal, -cost)
            elif may_end:
                self._finish(attempt)
        self._queue = []

    def _push(self, attempt: _Attempt, hope: float) -> None:
        self._queued += 1
        heappush(self._queue, (-hope, self._queued, attempt))

    def _enter(self, fork: Fork | None, outer: _Place) -> _Place:
        if fork is None:
            return outer
        key = fork.number << 28 | outer.number
        place = self._places.get(key)
        if place is None:
            place = self._places[key] = _Place(len(self._places) + 1, fork, outer)
        return place

    def _descend(self, attempt: _Attempt, hope: float) -> None:
        """Follow the best arcs to a terminal or the end, and queue the next best on the way."""
        while attempt.terminal is None:
            place, rank = attempt.place, attempt.rank
            if place.fork is None or place.outer is None:
                return
            arcs = self._forks.arcs(place.fork)
            arc = arcs[rank]
            if rank + 1 < len(arcs):
                rival = _Attempt(attempt.item, attempt.settled, place, None, rank + 1)
                self._push(rival, hope - arc.estimate + arcs[rank + 1].estimate)
            if arc.production is not None:
                attempt.settled = [*attempt.settled, arc.production]
            attempt.place, attempt.rank = self._enter(arc.fork, place.outer), 0
            symbol = arc.symbol
            if isinstance(symbol, Subtree):
                attempt.place = self._enter(symbol.fork, attempt.place)
            elif isinstance(symbol, Terminal):
                attempt.terminal = symbol

    def _emit(self, attempt: _Attempt, terminal: Terminal, hope: float) -> None:
        item, rank = attempt.item, attempt.rank
        emissions = self._emissions_of(terminal)
        emission = emissions[rank]
        if rank + 1 < len(emissions):
            rival = _Attempt(item, attempt.settled, attempt.place, terminal, rank + 1)
            self._push(rival, hope - emission.estimate + emissions[rank + 1].estimate)

        move = Move([item], attempt.settled, emission)
        state, before, last = item.state, item.before, item.last
        if self._choices and terminal.words and terminal.index == 0:
            move.history = self._choices[terminal.node].history_gain(terminal.core, before, last)
        for word in emission.words:
            step = self._lm.step(state, word)
            move.lm += step.score
            state, before, last = step.state, last, word
        move.score = emission.score + self._weights.history * move.history

        key = state.number << 24 | attempt.place.number
        reached = self._reached.get(key)
        if reached is None:
            reached = self._reached[key] = _Item(attempt.place, state)
        if self._connect(item, move, reached):
            reached.before, reached.last = before, last

    def _finish(self, attempt: _Attempt) -> None:
        move = Move([attempt.item], attempt.settled, None)
        move.lm = self._lm.end(attempt.item.state)
        self._connect(attempt.item, move, self._goal)

    def _connect(self, item: _Item, move: Move, reached: _Item) -> bool:
        """Complete the move's score, and say whether it is the best way to `reached` so far."""
        move.score += self._weights.lm * move.lm
        for production in move.settled:
            move.score += production.score
        reached.edges.append(move)
        if item.score + move.score <= reached.score:
            return False
        reached.score = item.score + move.score
        return True

    def _emissions_of(self, terminal: Terminal) -> list[Emission]:
        emissions = self._emissions.get(terminal.number)
        if emissions is None:
            if not self._choices:
                suffixes = [_NO_SUFFIX]
            elif terminal.suffix:
                suffixes = [self._choices[terminal.node].suffix(terminal.words, terminal.suffix)]
            else:
                suffixes = self._choices[terminal.node].suffixes(terminal.words)
            emissions = [Emission(terminal, suffix, self._weights) for suffix in suffixes]
            if len(emissions) > 1:
                self._rank(emissions, terminal)
            self._emissions[terminal.number] = emissions
        return emissions

    def _rank(self, emissions: list[Emission], terminal: Terminal) -> None:
        for emission in emissions:
            state = self._lm.empty if terminal.words else self._lm.begin
            for word in emission.words:
                step = self._lm.step(state, word)
                state = step.state
                emission.estimate += LM_ESTIMATE * self._weights.lm * step.score
        emissions.sort(key=_cost)


def _cost(emission: Emission) -> float:
    return -emission.estimate
