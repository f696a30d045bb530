"""Pairs of f-structures with aligned nodes, and the node pairs at which rules can be rooted."""

from fsmt.rules.links import is_entity
from fsmt.structures.fstructure import FStructure


class Side:
    """One f-structure of a pair. A node that was cut loose has no mother here."""

    def __init__(self, structure: FStructure) -> None:
        self.structure = structure
        self.nodes = structure.nodes
        self.mothers = list(structure.mothers)
        self.daughters = [list(daughters) for daughters in structure.daughters]
        self.partners: list[list[int]] = [[] for _ in structure.nodes]

    def cut(self, index: int) -> None:
        mother = self.mothers[index]
        if mother >= 0:
            self.daughters[mother].remove(index)
            self.mothers[index] = -1

    def governor(self, index: int) -> int:
        """The nearest aligned ancestor, or -1."""
        index = self.mothers[index]
        while index >= 0 and not self.partners[index]:
            index = self.mothers[index]
        return index

    def dominates(self, upper: int, lower: int) -> bool:
        while lower > upper:
            lower = self.mothers[lower]
        return lower == upper

    def wrapper(self, index: int) -> int:
        """The node's mother, if that is an unaligned preposition with nothing else under it."""
        mother = self.mothers[index]
        if mother < 0 or self.partners[mother] or self.mothers[mother] < 0:
            return -1
        only_child = len(self.daughters[mother]) == 1
        return mother if only_child and self.nodes[mother].cat == "ADP" else -1

    def top(self, index: int) -> int:
        """The node's wrapper if it has one, else the node."""
        wrapper = self.wrapper(index)
        return index if wrapper < 0 else wrapper


class AlignedPair:
    """A source and a target f-structure, with the links between their nodes."""

    def __init__(
        self, source: FStructure, target: FStructure, links: list[tuple[int, int]]
    ) -> None:
        self.source = Side(source)
        self.target = Side(target)
        self.has_entities = False
        for node in source.nodes + target.nodes:
            self.has_entities = self.has_entities or is_entity(node)
        for one, other in links:
            self.link(one, other)

    def link(self, source: int, target: int) -> None:
        if target not in self.source.partners[source]:
            self.source.partners[source].append(target)
            self.target.partners[target].append(source)

    def unlink(self, source: int, target: int) -> None:
        self.source.partners[source].remove(target)
        self.target.partners[target].remove(source)

    def links(self) -> list[tuple[int, int]]:
        return [(one, other) for one, found in enumerate(self.source.partners) for other in found]

    def source_positions(self) -> dict[int, int]:
        """The source position that the decoder would give each target node, by its own position."""
        positions: dict[int, int] = {}
        for index, partners in enumerate(self.target.partners):
            if partners:
                position = self.source.nodes[min(partners)].position
                positions.setdefault(self.target.nodes[index].position, position)
                if self.target.wrapper(index) >= 0:
                    positions[self.target.nodes[self.target.wrapper(index)].position] = position
        return positions

    def coverage(self) -> tuple[list[int], list[int]]:
        """For each node of each side, the links in its subtree, as a set of bits."""
        source, target = [0] * len(self.source.nodes), [0] * len(self.target.nodes)
        bit = 1
        for one, other in self.links():
            source[one] |= bit
            target[other] |= bit
            bit <<= 1
        _gather(source, self.source.mothers)
        _gather(target, self.target.mothers)
        return source, target

    def frontier(self) -> dict[int, int]:
        """The aligned pairs whose descendants align only to each other: source -> target."""
        source, target = self.coverage()
        return {one: other for one, other in self.links() if source[one] == target[other]}


def _gather(bits: list[int], mothers: list[int]) -> None:
    for index in range(len(bits) - 1, 0, -1):
        if mothers[index] >= 0:
            bits[mothers[index]] |= bits[index]
