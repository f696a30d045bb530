"""Negation, which a translation must neither lose nor gain."""

from fsmt.analysis.grammar import Grammar
from fsmt.rules.rule import UNALIGNED, TargetNode
from fsmt.structures.fstructure import FStructure, Node


class Polarity:
    """Tells which source and target words negate, so that both sides can be compared."""

    def __init__(self, source: Grammar, target: Grammar) -> None:
        self._source_words = source.negative_words
        self._target_words = target.negative_words
        self._target_negation = target.negation

    def negative_nodes(self, source: FStructure) -> list[int]:
        return [index for index, node in enumerate(source.nodes) if node.pred in self._source_words]

    def is_target_negative(self, node: Node) -> bool:
        return node.pred in self._target_words

    def has_negative_word(self, nodes: list[TargetNode]) -> bool:
        return any(node.pred in self._target_words for node in nodes)

    def adds_negation(self, nodes: list[TargetNode], site: int) -> bool:
        """Whether a rule adds a negation of its own at this target node or above it."""
        for node in nodes:
            if node.source == UNALIGNED and node.pred in self._target_negation:
                above = site
                while above > node.mother:
                    above = nodes[above].mother
                if above == node.mother:
                    return True
        return False
