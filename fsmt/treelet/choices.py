"""The choice model: each source word's translation in context, and the free words after it."""

import math
from heapq import heappop, heappush
from typing import Final

from fsmt.learning.examples import NOT_ALTERED, CandidateSet, Examples
from fsmt.learning.scoring import Candidates, Context, Network
from fsmt.treelet.context import (
    core_parts,
    history_features,
    other_core_parts,
    suffix_features,
    word_features,
)
from fsmt.treelet.projection import ProjectedPair
from fsmt.treelet.source import SourceTree
from fsmt.treelet.treelets import ABSORBED, DELETED, TreeletPair, TreeletTable

_MAX_SUFFIXES: Final = 8
_MAX_SUFFIX_STEPS: Final = 20
_SUFFIX_MARGIN: Final = 5.0
_CACHED_WORDS: Final = 5_000


def _core_candidates(word: str, cores: list[TreeletPair]) -> list[list[str]]:
    parts = [core_parts(word, pair) for pair in cores]
    return [*parts, other_core_parts(cores[0].source_total if cores else 0)]


def _suffix_candidates(free: list[str]) -> list[list[str]]:
    """Each free word, and last the end of the suffix."""
    return [*[["free=" + word] for word in free], ["stop"]]


def _ranks(cores: list[TreeletPair]) -> dict[str, int]:
    return {pair.cores[0]: rank for rank, pair in enumerate(cores)}


class ChoiceExamples:
    """Collects the choice model's training examples. Each is judged by counts that leave it out."""

    def __init__(self, table: TreeletTable, free: list[str]) -> None:
        self.examples = Examples()
        self._table = table
        self._free = {word: number for number, word in enumerate(free)}
        self._free_words = self.examples.register(_suffix_candidates(free))
        self._known: dict[str, tuple[CandidateSet, dict[str, int]]] = {}

    def add(self, pair: ProjectedPair) -> None:
        written = ["", "", *pair.opening]
        histories = []
        for piece in pair.pieces:
            histories.append(history_features(written[-2], written[-1]))
            written += piece.words + piece.suffix
        for node, own in enumerate(pair.own):
            self.examples.begin_group(word_features(pair.source, node))
            if node == 0:
                self._add_suffix([], pair.opening)
            if not pair.is_regular(node):
                continue
            pieces = [pair.pieces[number] for number in own]
            core = "\t".join([" ".join(piece.words) for piece in pieces])
            views: list[list[str]] = [[], histories[own[0]]] if own else [[]]
            word = pair.source.words[node]
            self._add_core(word, ABSORBED if pair.is_absorbed(node) else core, views)
            for piece in pieces:
                self._add_suffix(piece.words, piece.suffix)

    def _add_core(self, word: str, core: str, views: list[list[str]]) -> None:
        cores = self._table.cores(word)
        if word not in self._known:
            self._known[word] = self.examples.register(_core_candidates(word, cores)), _ranks(cores)
        candidates, ranks = self._known[word]
        altered = ranks.get(core, NOT_ALTERED)
        gold, stand_in = len(cores), None
        if altered != NOT_ALTERED and cores[altered].count > 1:
            gold, stand_in = altered, core_parts(word, cores[altered], 1)
        if cores[0].source_total > 1:
            for features in views:
                self.examples.add_choice(features, candidates, gold, altered, stand_in)

    def _add_suffix(self, words: list[str], suffix: list[str]) -> None:
        for length in range(len(suffix) + 1):
            gold = self._free[suffix[length]] if length < len(suffix) else len(self._free)
            features = suffix_features(words, suffix[:length])
            self.examples.add_choice(features, self._free_words, gold)


class Suffix:
    """The free words that may follow a translation, with their log probability."""

    def __init__(self, words: list[str], log_probability: float) -> None:
        self.words = words
        self.log_probability = log_probability


class ChoiceModel:
    """Asks the choice network about the translations of each source word."""

    def __init__(self, network: Network, table: TreeletTable, free: list[str]) -> None:
        self.network = network
        self.free = free
        self.free_words = network.candidates(_suffix_candidates(free))
        self._table = table
        self._known: dict[str, tuple[Candidates, dict[str, int]]] = {}

    def of_word(self, tree: SourceTree, node: int, word: str) -> "WordChoices":
        """The choices at a node, which the table knows as `word`."""
        if word not in self._known:
            if len(self._known) >= _CACHED_WORDS:
                self._known = {}
            cores = self._table.cores(word)
            self._known[word] = (
                self.network.candidates(_core_candidates(word, cores)),
                _ranks(cores),
            )
        candidates, ranks = self._known[word]
        return WordChoices(self, self.network.context(word_features(tree, node)), candidates, ranks)


class WordChoices:
    """Log probabilities for one word of one sentence."""

    def __init__(
        self, model: ChoiceModel, context: Context, cores: Candidates, ranks: dict[str, int]
    ) -> None:
        self._model = model
        self._network = model.network
        self._context = context
        self._cores = cores
        self._ranks = ranks
        self._scores = self._network.log_probabilities(cores, [context])
        silent = [math.exp(self._scores[ranks[c]]) for c in (DELETED, ABSORBED) if c in ranks]
        self._spoken = math.log(max(1 - math.fsum(silent), 1e-9))
        self._by_history: dict[str, list[float]] = {}

    def core(self, core: str) -> float:
        return self._scores[self._ranks.get(core, -1)]

    def history_gain(self, core: str, before: str, last: str) -> float:
        """How much likelier the last two target words make a core that has words."""
        key = f"{before} {last}"
        scores = self._by_history.get(key)
        if scores is None:
            scores = self._given(self._cores, history_features(before, last))
            self._by_history[key] = scores
        rank = self._ranks.get(core, -1)
        return scores[rank] - self._scores[rank] + self._spoken

    def suffix(self, words: list[str], suffix: list[str]) -> Suffix:
        free = self._model.free
        total = 0.0
        for length in range(len(suffix) + 1):
            scores = self._next_free(words, suffix[:length])
            total += scores[free.index(suffix[length]) if length < len(suffix) else -1]
        return Suffix(suffix, total)

    def suffixes(self, words: list[str]) -> list[Suffix]:
        """The likeliest suffixes of a piece, found best first. The empty one is always there."""
        free = self._model.free
        found: list[Suffix] = []
        queue: list[tuple[float, list[str]]] = [(0.0, [])]
        floor = -1e30
        for _ in range(_MAX_SUFFIX_STEPS):
            if not queue or -queue[0][0] < floor:
                break
            cost, suffix = heappop(queue)
            scores = self._next_free(words, suffix)
            found.append(Suffix(suffix, scores[-1] - cost))
            floor = max(floor, scores[-1] - cost - _SUFFIX_MARGIN)
            for number in range(len(free)):
                if scores[number] - cost > floor:
                    heappush(queue, (cost - scores[number], [*suffix, free[number]]))
        others = [each for each in found[1:] if each.log_probability >= floor]
        others.sort(key=_cost)
        return found[:1] + others[:_MAX_SUFFIXES]

    def _next_free(self, words: list[str], suffix: list[str]) -> list[float]:
        return self._given(self._model.free_words, suffix_features(words, suffix))

    def _given(self, candidates: Candidates, features: list[str]) -> list[float]:
        context = self._network.context(features, self._context)
        return self._network.log_probabilities(candidates, [context])


def _cost(suffix: Suffix) -> float:
    return -suffix.log_probability
