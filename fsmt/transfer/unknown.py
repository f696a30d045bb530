"""Rewrites source words that no rule knows into words that some rule does."""

from fsmt.analysis.grammar import Grammar
from fsmt.structures.fstructure import MOD, Features, FStructure, Node, canonical_order
from fsmt.transfer.links import is_literal
from fsmt.transfer.matching import Matcher

_SHORTEST_PART = 3
_LONGEST_WORD = 60
_MODIFIER_FEATURES = Features({"NUM": "sing"})


class UnknownWords:
    def __init__(self, matcher: Matcher, grammar: Grammar) -> None:
        self._matcher = matcher
        self._grammar = grammar

    def resolve(self, structure: FStructure) -> FStructure:
        if all(self._count(node.pred) or is_literal(node) for node in structure.nodes):
            return structure
        return FStructure(self._rewrite(structure.root, structure.words), structure.words)

    def _rewrite(self, node: Node, words: list[str]) -> Node:
        children = [self._rewrite(child, words) for child in node.children]
        pred = node.pred
        if not (self._count(pred) or is_literal(node) or len(pred) > _LONGEST_WORD):
            *modifiers, pred = self._reading(node, words[node.position] if words else pred)
            children += [Node(word, "NOUN", _MODIFIER_FEATURES, MOD, []) for word in modifiers]
        return Node(
            pred, node.cat, node.features, node.function, canonical_order(children), node.position
        )

    def _count(self, pred: str) -> int:
        rules = self._matcher.core(pred).rules
        return rules[0].source_total if rules else 0

    def _reading(self, node: Node, word: str) -> list[str]:
        """The predicates of a modifier, if there is one, and of the head."""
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

    def _variant(self, word: str) -> str:
        """A known word that differs only in its ending or its capital."""
        for spelling in (word, word.swapcase()[:1] + word[1:]):
            for ending, replacement in [("", ""), *self._grammar.endings]:
                stem = spelling.removesuffix(ending)
                fits = spelling.endswith(ending) and len(stem) > _SHORTEST_PART
                if fits and self._count(stem + replacement):
                    return stem + replacement
        return ""

    def _split(self, word: str) -> list[str]:
        """The two known parts with the largest product of counts (Koehn and Knight 2003)."""
        modifier, hyphen, head = word.rpartition("-")
        if hyphen and modifier and self._grammar.compound_links and self._count(head):
            return [modifier, head]
        best, best_score = [], 0
        for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
            head = word[cut:].capitalize() if word[0].isupper() else word[cut:]
            if not self._count(head):
                continue
            for link in self._grammar.compound_links:
                stem = word[:cut].removesuffix(link)
                for modifier in (stem.capitalize(), stem.lower(), stem + "e", stem.lower() + "en"):
                    score = self._count(modifier) * self._count(head) * len(head) ** 3
                    if score > best_score and len(stem) >= _SHORTEST_PART:
                        best, best_score = [modifier, head], score
        return best
