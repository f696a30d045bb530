"""Node alignment of f-structures, by the three methods of Graham and van Genabith (2012).

SF-GDF, DS-INT and DS-GDF are defined in their section 2.1.
"""

from collections.abc import Sequence
from typing import Literal

from fsmt.alignment.words import align_words
from fsmt.analysis.derive import Analysis
from fsmt.structures.fstructure import FStructure

Links = list[tuple[int, int]]
# The words given to the aligner, and the node that each belongs to (-1 for punctuation).
View = tuple[list[str], list[int]]


def surface_view(analysis: Analysis) -> View:
    """The words of the sentence. A function word belongs to the node whose feature it is."""
    owners = [-1] * len(analysis.tokens)
    for index, node in enumerate(analysis.structure.nodes):
        # A part of a compound has no position, and a dropped subject has that of its verb.
        if node.position >= 0 and owners[node.position] < 0:
            owners[node.position] = index
        for _, position in analysis.function_words.get(node.position, []):
            owners[position] = index
    return [token.lower() for token in analysis.tokens], owners


def deep_view(structure: FStructure, in_word_order: bool) -> View:
    """The predicates, in the order of their words or else top down."""
    owners = list(range(len(structure.nodes)))
    if in_word_order:
        owners.sort(key=lambda index: _place(structure, index))
    return [structure.nodes[index].pred.lower() for index in owners], owners


def _place(structure: FStructure, index: int) -> tuple[int, int]:
    """The parts of a compound have no position, and stand before its head, the deepest first."""
    depth = 0
    while index and structure.nodes[index].position < 0:
        index, depth = structure.mothers[index], depth + 1
    return structure.nodes[index].position, -depth


def view(analysis: Analysis, method: str, in_word_order: bool) -> View:
    if method == "sf-gdf":
        return surface_view(analysis)
    return deep_view(analysis.structure, in_word_order)


def align_nodes(
    source: Sequence[View], target: Sequence[View], method: str, seed: int = 1, jobs: int = 1
) -> list[Links]:
    """For each sentence pair, links between node numbers."""
    symmetrisation: Literal["intersection", "grow-diag-final"]
    symmetrisation = "intersection" if method == "ds-int" else "grow-diag-final"
    word_links = align_words(
        [words for words, _ in source], [words for words, _ in target], symmetrisation, seed, jobs
    )
    aligned = []
    for (_, sources), (_, targets), links in zip(source, target, word_links, strict=True):
        pairs = {(sources[one], targets[other]) for one, other in links}
        aligned.append(sorted(pair for pair in pairs if min(pair) >= 0))
    return aligned
