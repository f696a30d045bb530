"""Pairs up the sentences of a line and its translation, also where their numbers differ."""

from fsmt.analysis.derive import Analysis
from fsmt.structures.fstructure import FStructure, Node


def pair_sentences(
    sources: list[Analysis], targets: list[Analysis]
) -> list[tuple[Analysis, Analysis]]:
    """One to one if the numbers agree. Otherwise each side becomes a single sentence."""
    if len(sources) == len(targets):
        return list(zip(sources, targets, strict=True))
    return [(_joined(sources), _joined(targets))] if sources and targets else []


def _joined(sentences: list[Analysis]) -> Analysis:
    """The later sentences hang from the first, so the nodes keep their numbers in the line."""
    roots: list[Node] = []
    words: list[str] = []
    joined = Analysis(sentences[0].structure, [], {})
    for sentence in sentences:
        offset = len(words)
        roots.append(_shifted(sentence.structure.root, offset))
        for position, found in sentence.function_words.items():
            joined.function_words[position + offset] = [(word, at + offset) for word, at in found]
        joined.derived.update({at + offset: text for at, text in sentence.derived.items()})
        joined.tokens += sentence.tokens
        words += sentence.structure.words
    later = [root.with_function("PARATAXIS") for root in roots[1:]]
    joined.structure = FStructure(roots[0].with_children(roots[0].children + later), words)
    return joined


def _shifted(node: Node, offset: int) -> Node:
    children = [_shifted(child, offset) for child in node.children]
    position = node.position + offset if node.position >= 0 else -1
    return Node(node.pred, node.cat, node.features, node.function, children, position)
