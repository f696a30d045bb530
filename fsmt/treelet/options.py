"""Matching the table against a source tree, and scoring each translation apart from its order."""

import unicodedata
from math import log

from fsmt.search.forest import add
from fsmt.treelet.choices import ChoiceModel, WordChoices
from fsmt.treelet.source import SourceTree
from fsmt.treelet.treelets import DELETED, Treelet, TreeletPair, TreeletTable, bare_pair
from fsmt.treelet.weights import Weights


class Option:
    """A treelet pair at its place in a sentence."""

    def __init__(self, nodes: list[int], pair: TreeletPair, is_copy: bool) -> None:
        self.nodes = nodes
        self.pair = pair
        self.is_copy = is_copy
        self.context = 0.0
        self.score = 0.0

    def weigh(self, weights: Weights) -> None:
        pair = self.pair
        self.score = (
            weights.p_target * log(pair.count / pair.source_total)
            + weights.p_source * log(pair.count / pair.target_total)
            + weights.lex_target * pair.lex_target
            + weights.lex_source * pair.lex_source
            + weights.treelets
            + (weights.copies if self.is_copy else 0.0)
            + weights.context * self.context
            + weights.deletions * pair.cores.count(DELETED)
            + weights.rarity / pair.count
        )

    def add_features(self, features: dict[str, float]) -> None:
        pair = self.pair
        add(features, "p_target", log(pair.count / pair.source_total))
        add(features, "p_source", log(pair.count / pair.target_total))
        add(features, "lex_target", pair.lex_target)
        add(features, "lex_source", pair.lex_source)
        add(features, "treelets", 1.0)
        add(features, "copies", 1.0 if self.is_copy else 0.0)
        add(features, "context", self.context)
        add(features, "deletions", float(pair.cores.count(DELETED)))
        add(features, "rarity", 1 / pair.count)


class Matcher:
    """Finds and scores the treelet pairs that match one sentence.

    The options of one sentence. `choices` has an item for each word, or none at all.
    """

    def __init__(self, tree: SourceTree, table: TreeletTable, model: ChoiceModel | None) -> None:
        self._tree = tree
        self._table = table
        # An unknown form of a known word takes the translations of its lemma.
        self._words = [
            tree.lemmas[node] if _is_plain(tree, node) and not table.cores(word) else word
            for node, word in enumerate(tree.words)
        ]
        self.choices: list[WordChoices] = []
        if model is not None:
            self.choices = [model.of_word(tree, n, word) for n, word in enumerate(self._words)]

    def options(self, root: int, max_words: int) -> list[Option]:
        """The options of all treelets with this root. One of them gives the root alone words."""
        options: list[Option] = []
        waiting = [Treelet([root], self._words[root])]
        while waiting:
            treelet = waiting.pop()
            entry = self._table.entry(treelet.key, len(treelet.nodes))
            self._add(options, treelet.nodes, entry.pairs)
            if len(treelet.nodes) == 1:
                self._ensure_words(options, root)
            if entry.continues and len(treelet.nodes) < max_words:
                waiting.extend(treelet.extensions(self._tree))
        return options

    def _add(self, options: list[Option], nodes: list[int], pairs: list[TreeletPair]) -> None:
        kept = [slot for slot, node in enumerate(nodes) if self._tree.kept[node]]
        for pair in pairs:
            if all(_is_same(self._tree.forms[nodes[slot]], pair.cores[slot]) for slot in kept):
                options.append(self._option(nodes, pair, False))

    def _ensure_words(self, options: list[Option], node: int) -> None:
        """Fall back on what the word gave when tied to others, and then on a copy."""
        if not any(option.pair.slots for option in options):
            cores = self._table.cores(self._words[node])
            self._add(options, [node], [pair for pair in cores if pair.slots])
        if not any(option.pair.slots for option in options):
            options.append(self._option([node], bare_pair(self._tree.forms[node]), True))

    def _option(self, nodes: list[int], pair: TreeletPair, is_copy: bool) -> Option:
        option = Option(nodes, pair, is_copy)
        if self.choices:
            for slot, node in enumerate(nodes):
                option.context += self.choices[node].core(pair.cores[slot])
        return option


def _is_plain(tree: SourceTree, node: int) -> bool:
    """Whether it is neither a name nor a symbol, and has a lemma."""
    return tree.forms[node].islower() and not tree.kept[node] and tree.lemmas[node] != "_"


def _is_same(form: str, core: str) -> bool:
    """Full-width digits and signs are the same as plain ones."""
    return unicodedata.normalize("NFKC", form) == unicodedata.normalize("NFKC", core)
