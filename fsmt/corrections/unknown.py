"""Rewrites source words that no rule knows into words that some rule does."""

from collections.abc import Collection

from fsmt.analysis.grammar import Grammar
from fsmt.corrections.compounds import CompoundReader, Part, modifier_chain
from fsmt.rules.links import is_literal
from fsmt.rules.matching import Matcher
from fsmt.structures.fstructure import FStructure, Node, canonical_order

_SHORTEST_PART = 3
_LONGEST_WORD = 60
_COUNT_OF_GIVEN_WORDS = 100


class UnknownWords:
    """Replaces each word that has no rule by known words, where it can."""

    def __init__(self, matcher: Matcher, grammar: Grammar, given: Collection[str] = ()) -> None:
        """The `given` words count as known: the user has said how to translate them."""
        self._given = given
        self._matcher = matcher
        self._grammar = grammar
        self._compounds = CompoundReader(self._part, grammar)

    def resolve(self, structure: FStructure, kept: Collection[str] = ()) -> FStructure:
        """The structure with its unknown predicates rewritten, but for the `kept` ones."""
        if all(self._count(node.pred) or is_literal(node) for node in structure.nodes):
            return structure
        return FStructure(self._rewrite(structure.root, structure.words, kept), structure.words)

    def _rewrite(self, node: Node, words: list[str], kept: Collection[str]) -> Node:
        children = [self._rewrite(child, words, kept) for child in node.children]
        pred = node.pred
        if not (self._count(pred) or is_literal(node) or len(pred) > _LONGEST_WORD or pred in kept):
            word = words[node.position] if words else pred
            if known := self._known_word(node, word):
                pred = known
            elif parts := self._compounds.parts(pred) or self._compounds.parts(word):
                pred = parts[-1].pred
                children += modifier_chain(parts[:-1])
        return Node(
            pred, node.cat, node.features, node.function, canonical_order(children), node.position
        )

    def _count(self, pred: str) -> int:
        rules = self._matcher.core(pred).rules
        return rules[0].source_total if rules else _COUNT_OF_GIVEN_WORDS * (pred in self._given)

    def _part(self, pred: str) -> Part:
        """A word's category is taken to be that of its commonest translation."""
        rules = self._matcher.core(pred).rules
        cat = rules[0].nodes[0].cat if rules else "ADJ"
        if pred[:1].isupper():
            cat = "PROPN" if cat == "PROPN" and rules[0].nodes[0].pred == pred else "NOUN"
        return Part(pred, cat, self._count(pred))

    def _known_word(self, node: Node, word: str) -> str:
        """The one word to translate in the node's place, or "" if there is none."""
        if self._count(word):
            return word
        if node.cat == "PROPN":
            return node.pred
        if known := self._variant(node.pred) or self._variant(word):
            return known
        for prefix in self._grammar.verb_prefixes if node.cat == "VERB" else []:
            if node.pred.startswith(prefix) and self._count(node.pred[len(prefix) :]):
                return node.pred[len(prefix) :]
        return ""

    def _variant(self, word: str) -> str:
        """A known word that differs only in its ending or its capitals."""
        for spelling in (word, word.swapcase()[:1] + word[1:], word.upper()):
            for ending, replacement in [("", ""), *self._grammar.endings]:
                stem = spelling.removesuffix(ending)
                fits = spelling.endswith(ending) and len(stem) > _SHORTEST_PART
                if fits and self._count(stem + replacement):
                    return stem + replacement
        return ""
