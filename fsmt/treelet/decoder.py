"""The treelet decoder: match, order, search, and rescore the best strings with the tree LM.

The system is that of Quirk and Corston-Oliver (2006).
"""

from fsmt.ngram.model import LanguageModel, State
from fsmt.search.forest import Derivation, Vertex
from fsmt.treelet.choices import ChoiceModel
from fsmt.treelet.options import Matcher
from fsmt.treelet.ordering import OrderModel
from fsmt.treelet.productions import Builder, Limits
from fsmt.treelet.projection import Piece, target_heads
from fsmt.treelet.search import BeamSearch, Move
from fsmt.treelet.source import SourceTree
from fsmt.treelet.treelets import TreeletTable
from fsmt.treelet.weights import Weights


class Translation:
    """A string of target words, with the tree that the source tree projects onto it."""

    def __init__(self, tree: SourceTree, derivation: Derivation) -> None:
        self._moves: list[Move] = []
        step = derivation
        while step.children:
            assert isinstance(step.edge, Move)
            self._moves.append(step.edge)
            step = step.children[0]
        self._moves.reverse()
        self.words: list[str] = []
        self.lm = 0.0
        pieces: list[Piece] = []
        for move in self._moves:
            self.lm += move.lm
            if move.emission is not None:
                self.words.extend(move.emission.words)
                pieces.append(move.emission.piece)
        self.heads = target_heads(tree, pieces[1:], len(pieces[0].suffix))
        self.score = derivation.score
        self.tree_lm = 0.0

    def features(self) -> dict[str, float]:
        features = {"tree_lm": self.tree_lm}
        for move in self._moves:
            move.add_features(features)
        return features


class Decoder:
    """Translates a source dependency tree into its best target strings."""

    def __init__(
        self,
        table: TreeletTable,
        choices: ChoiceModel | None,
        order: OrderModel,
        surface_lm: LanguageModel,
        tree_lm: LanguageModel,
    ) -> None:
        self._table = table
        self._choices = choices
        self._order = order
        self._surface_lm = surface_lm
        self._tree_lm = tree_lm

    def decode(
        self, tree: SourceTree, weights: Weights, limits: Limits, count: int
    ) -> list[Translation]:
        """From one to `count` distinct strings, best first. None of them is empty."""
        self._surface_lm.trim()
        self._tree_lm.trim()
        matcher = Matcher(tree, self._table, self._choices)
        goal = self._search(tree, matcher, weights, limits, root_speaks=False)
        if not goal.edges:
            goal = self._search(tree, matcher, weights, limits, root_speaks=True)
        translations = []
        for rank in range(count):
            derivation = goal.derivation(rank)
            if derivation is None:
                break
            translation = Translation(tree, derivation)
            translation.tree_lm = score_tree(self._tree_lm, translation.words, translation.heads)
            translation.score += weights.tree_lm * translation.tree_lm
            translations.append(translation)
        translations.sort(key=_cost)
        return translations

    def _search(
        self,
        tree: SourceTree,
        matcher: Matcher,
        weights: Weights,
        limits: Limits,
        root_speaks: bool,
    ) -> Vertex:
        builder = Builder(tree, matcher, self._order, self._surface_lm, weights, limits)
        root = builder.build(root_speaks)
        search = BeamSearch(builder.forks, matcher.choices, self._surface_lm, weights, limits)
        return search.run(root)


def score_tree(model: LanguageModel, words: list[str], heads: list[int]) -> float:
    """The log probability of each word given its chain of heads, and of each chain's end."""
    states: list[State | None] = [None] * len(words)
    total = 0.0
    path: list[int] = []
    for position in range(len(words)):
        above = position
        while above >= 0 and states[above] is None:
            path.append(above)
            above = heads[above]
        state = (states[above] if above >= 0 else None) or model.begin
        while path:
            below = path.pop()
            step = model.step(state, words[below])
            total += step.score
            states[below] = state = step.state
    for head in heads:
        if head >= 0:
            states[head] = None
    for leaf in states:
        if leaf is not None:
            total += model.end(leaf)
    return total


def _cost(translation: Translation) -> float:
    return -translation.score
