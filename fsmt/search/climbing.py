"""Hill climbing in a forest, for a score that does not decompose over its edges.

The m best derivations of a long sentence differ from the best in one or two places, so a score
that is applied afterwards, such as the surface language model's, can mend only one or two words.
Climbing tries the alternatives of each place in turn and keeps every change that helps.
"""

from collections.abc import Callable
from typing import Final

from fsmt.search.forest import Derivation, Edge, Vertex

_MAX_ALTERNATIVES: Final = 6  # of one vertex


class Climber:
    """One pass from the root down. It calls `score` once for each distinct value that it tries.

    It tries at most `limit` values, and no edge that costs more than `margin` in the forest.
    """

    def __init__(self, score: Callable[[Derivation], float], limit: int, margin: float) -> None:
        self._score = score
        self._limit = limit
        self._margin = margin
        self._tried: set[int] = set()
        self._best_score = 0.0
        self._bests: dict[Vertex, Derivation] = {}

    def climb(self, root: Vertex) -> Derivation:
        """The best derivation found, which scores no less than the forest's best."""
        best = self._best(root)
        self._tried = {best.identity}
        self._best_score = self._score(best)
        self._share_out_limit(root, best)
        waiting: list[tuple[Vertex, list[int]]] = [(root, [])]
        for vertex, path in waiting:
            best = self._improve(best, vertex, path)
            for place, tail in enumerate(_at(best, path).edge.tails):
                waiting.append((tail, [*path, place]))
        return best

    def _share_out_limit(self, root: Vertex, best: Derivation) -> None:
        """Narrow the margin so that the first vertices leave some tries for the last."""
        vertices = [root, *[tail for step in best.steps() for tail in step.edge.tails]]
        losses = [loss for vertex in vertices for loss, _ in self._alternatives(vertex)]
        if len(losses) >= self._limit > 1:
            self._margin = sorted(losses)[self._limit - 2]  # The best derivation took one try.

    def _alternatives(self, vertex: Vertex) -> list[tuple[float, Edge]]:
        """The edges besides the best one, each with what it costs, cheapest first."""
        found: list[tuple[float, Edge]] = []
        if len(vertex.edges) > 1:
            best = vertex.best_edge()
            for edge in vertex.edges:
                loss = vertex.best_score() - edge.score
                for tail in edge.tails:
                    loss -= tail.best_score()
                if loss <= self._margin and edge is not best:
                    found.append((loss, edge))
            found.sort(key=_loss)
        return found[:_MAX_ALTERNATIVES]

    def _best(self, vertex: Vertex) -> Derivation:
        best = self._bests.get(vertex)
        if best is None:
            edge = vertex.best_edge()
            best = self._bests[vertex] = _built(edge, [self._best(tail) for tail in edge.tails])
        return best

    def _improve(self, best: Derivation, vertex: Vertex, path: list[int]) -> Derivation:
        for _, edge in self._alternatives(vertex):
            if len(self._tried) >= self._limit:
                break
            trial = _replaced(
                best, path, 0, _built(edge, [self._best(tail) for tail in edge.tails])
            )
            if trial.identity not in self._tried:
                self._tried.add(trial.identity)
                score = self._score(trial)
                if score > self._best_score:
                    best, self._best_score = trial, score
        return best


def _loss(alternative: tuple[float, Edge]) -> float:
    return alternative[0]


def _at(derivation: Derivation, path: list[int]) -> Derivation:
    for place in path:
        derivation = derivation.children[place]
    return derivation


def _replaced(outer: Derivation, path: list[int], depth: int, inner: Derivation) -> Derivation:
    """A copy of `outer` with `inner` at the end of the path."""
    if depth == len(path):
        return inner
    children = outer.children.copy()
    children[path[depth]] = _replaced(children[path[depth]], path, depth + 1, inner)
    return _built(outer.edge, children)


def _built(edge: Edge, children: list[Derivation]) -> Derivation:
    derivation = Derivation(edge, [], 0, edge.score)
    derivation.children = children
    for child in children:
        derivation.score += child.score
    edge.build(derivation)
    return derivation
