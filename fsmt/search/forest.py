"""A packed forest with lazy, unique k-best extraction (Huang and Chiang 2005, algorithm 3)."""

from heapq import heapify, heappop, heappush
from typing import Final

NO_SCORE: Final = -1e30


class Edge:
    """One way to derive a vertex from its tails. Subclasses say what is built."""

    def __init__(self, tails: list["Vertex"], score: float) -> None:
        self.tails = tails
        self.score = score

    def build(self, derivation: "Derivation") -> None:
        """Set the derivation's `value` and `identity` from those of its children."""
        raise NotImplementedError

    def add_features(self, features: dict[str, float]) -> None:
        """Add the feature values that `score` is the weighted sum of."""
        raise NotImplementedError


class Derivation:
    """An edge with one derivation of each tail. Equal identities mean equal values."""

    def __init__(self, edge: Edge, ranks: list[int], pivot: int, score: float) -> None:
        self.edge = edge
        self.ranks = ranks
        self.pivot = pivot  # only ranks from here on grow, so each combination arises once
        self.score = score
        self.children: list[Derivation] = []
        self.value: object = None
        self.identity = 0

    def steps(self) -> list["Derivation"]:
        """This derivation and all inside it, top down."""
        found = [self]
        for child in self.children:
            found.extend(child.steps())
        return found

    def features(self) -> dict[str, float]:
        features: dict[str, float] = {}
        for step in self.steps():
            step.edge.add_features(features)
        return features


_NONE_FOUND: Final[list[Derivation]] = []
_NONE_QUEUED: Final[list[tuple[float, int, Derivation]]] = []


class Vertex:
    """A node of the forest. It finds its derivations on demand, best first."""

    def __init__(self) -> None:
        self.edges: list[Edge] = []
        self._best_score = NO_SCORE
        self._best_edge = 0
        # Most vertices are never asked for a derivation, so these get their own lists only then.
        self._found: list[Derivation] = _NONE_FOUND
        self._identities: set[int] | None = None
        self._queue: list[tuple[float, int, Derivation]] = _NONE_QUEUED
        self._unexpanded: Derivation | None = None
        self._queued = 0

    def best_score(self) -> float:
        if self._best_score == NO_SCORE:
            for rank, edge in enumerate(self.edges):
                score = _best_through(edge)
                if score > self._best_score:
                    self._best_score, self._best_edge = score, rank
        return self._best_score

    def best_edge(self) -> Edge:
        """The edge of the best derivation, found without building any."""
        self.best_score()
        return self.edges[self._best_edge]

    def derivation(self, rank: int) -> Derivation | None:
        """The best derivation of the rank-th best distinct value, counted from 0."""
        if rank < len(self._found):
            return self._found[rank]
        identities = self._identities
        if identities is None:
            identities = self._identities = set()
            self._start()
        while rank >= len(self._found):
            if self._unexpanded is not None:
                self._queue_neighbours(self._unexpanded)
                self._unexpanded = None
            if not self._queue:
                return None
            derivation = heappop(self._queue)[2]
            for index, tail in enumerate(derivation.edge.tails):
                child = tail.derivation(derivation.ranks[index])
                assert child is not None
                derivation.children.append(child)
            derivation.edge.build(derivation)
            self._unexpanded = derivation
            if derivation.identity not in identities:
                identities.add(derivation.identity)
                self._found.append(derivation)
        return self._found[rank]

    def _start(self) -> None:
        self._found, self._queue = [], []
        for edge in self.edges:
            first = Derivation(edge, [0] * len(edge.tails), 0, _best_through(edge))
            self._queued += 1
            self._queue.append((-first.score, self._queued, first))
        heapify(self._queue)

    def _queue_neighbours(self, derivation: Derivation) -> None:
        edge = derivation.edge
        for index in range(derivation.pivot, len(edge.tails)):
            child = edge.tails[index].derivation(derivation.ranks[index] + 1)
            if child is not None:
                ranks = derivation.ranks.copy()
                ranks[index] += 1
                score = derivation.score - derivation.children[index].score + child.score
                self._queued += 1
                heappush(self._queue, (-score, self._queued, Derivation(edge, ranks, index, score)))


def _best_through(edge: Edge) -> float:
    score = edge.score
    for tail in edge.tails:
        score += tail.best_score()
    return score


def add(features: dict[str, float], name: str, value: float) -> None:
    features[name] = features.get(name, 0.0) + value
