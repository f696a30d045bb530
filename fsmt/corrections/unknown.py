"""Rewrites source words that no rule knows into words that some rule does."""

import math
from collections.abc import Collection

from fsmt.analysis.grammar import Grammar
from fsmt.rules.links import is_literal
from fsmt.rules.matching import Matcher
from fsmt.structures.fstructure import MOD, NO_FEATURES, FStructure, Node, canonical_order

_SHORTEST_PART = 3
_MOST_PARTS = 3
_LONGEST_WORD = 60
_COUNT_OF_GIVEN_WORDS = 100


class UnknownWords:
    def __init__(self, matcher: Matcher, grammar: Grammar, given: Collection[str] = ()) -> None:
        """The `given` words count as known: the user has said how to translate them."""
        self._given = given
        self._matcher = matcher
        self._grammar = grammar

    def resolve(self, structure: FStructure, kept: Collection[str] = ()) -> FStructure:
        """The structure with its unknown predicates rewritten, but for the `kept` ones."""
        if all(self._count(node.pred) or is_literal(node) for node in structure.nodes):
            return structure
        return FStructure(self._rewrite(structure.root, structure.words, kept), structure.words)

    def _rewrite(self, node: Node, words: list[str], kept: Collection[str]) -> Node:
        children = [self._rewrite(child, words, kept) for child in node.children]
        pred = node.pred
        if not (self._count(pred) or is_literal(node) or len(pred) > _LONGEST_WORD or pred in kept):
            *modifiers, pred = self._reading(node, words[node.position] if words else pred)
            chain: list[Node] = []
            for word in modifiers:
                cat, function = ("NOUN", MOD) if word[0].isupper() else ("ADJ", "ATTRIBUTE")
                chain = [Node(word, cat, NO_FEATURES, function, chain)]
            children += chain
        return Node(
            pred, node.cat, node.features, node.function, canonical_order(children), node.position
        )

    def _count(self, pred: str) -> int:
        rules = self._matcher.core(pred).rules
        return rules[0].source_total if rules else _COUNT_OF_GIVEN_WORDS * (pred in self._given)

    def _reading(self, node: Node, word: str) -> list[str]:
        """The predicates of any modifiers, then of the head."""
        if self._count(word):
            return [word]
        if node.cat == "PROPN":
            return [node.pred]
        known = self._variant(node.pred) or self._variant(word)
        if known:
            return [known]
        if node.cat == "VERB":
            for prefix in self._grammar.verb_prefixes:
                if node.pred.startswith(prefix) and self._count(node.pred[len(prefix) :]):
                    return [node.pred[len(prefix) :]]
        return self._split(node.pred) or self._split(word) or [node.pred]

    def _variant(self, word: str, keep_capital: bool = False) -> str:
        """A known word that differs only in its ending or its capital."""
        for spelling in [word] if keep_capital else [word, word.swapcase()[:1] + word[1:]]:
            for ending, replacement in [("", ""), *self._grammar.endings]:
                stem = spelling.removesuffix(ending)
                fits = spelling.endswith(ending) and len(stem) > _SHORTEST_PART
                if fits and self._count(stem + replacement):
                    return stem + replacement
        return ""

    def _split(self, word: str, parts: int = _MOST_PARTS) -> list[str]:
        """Known parts, chosen by their counts (Koehn and Knight 2003) and the head's length."""
        modifier, hyphen, head = word.rpartition("-")
        if hyphen and modifier and self._grammar.compound_links and self._count(head):
            return [modifier, head]
        best: list[str] = []
        best_score = 0.0
        for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
            head = word[cut:].capitalize() if word[0].isupper() else word[cut:]
            head = head if self._count(head) else self._variant(head, keep_capital=True)
            modifiers = self._modifiers(word[:cut], parts - 1) if head else []
            if modifiers:
                counts = [self._count(part) for part in [*modifiers, head]]
                score = (
                    math.prod(counts) ** (1 / len(counts)) * len(head) ** 2 / len(modifiers) ** 3
                )
                if score > best_score:
                    best, best_score = [*modifiers, head], score
        return best

    def _modifiers(self, start: str, parts: int) -> list[str]:
        """The known words that the start of a compound stands for."""
        stems = [start.removesuffix(link) for link in self._grammar.compound_links]
        stems = [stem for stem in stems if len(stem) >= _SHORTEST_PART]
        endings = ["", *(added for removed, added in self._grammar.endings if not removed)]
        for ending in endings:
            words = [
                spell(stem) + ending for stem in stems for spell in (str.capitalize, str.lower)
            ]
            if any(map(self._count, words)):
                return [max(words, key=self._count)]
        for stem in dict.fromkeys(stems) if parts > 1 else []:
            if found := self._split(stem, parts):
                return found
        return []
