"""Which node of an f-structure wrote each token of a generated string."""

from fsmt.generation.phrases import Phrase
from fsmt.structures.fstructure import SET_OFF, FStructure, Node


def trace(root: Node, phrase: Phrase) -> list[Node]:
    """For each token of a string of `root`, the node that wrote it or carries the mark."""
    return _trace(root, phrase, [])


def _trace(node: Node, phrase: Phrase, taken: list[Node]) -> list[Node]:
    parts = phrase.parts()
    writers = [_claim(node, part.node, taken) if part.node else None for part in parts]
    traced: list[Node] = []
    for index, (part, writer) in enumerate(zip(parts, writers, strict=True)):
        if writer is not None:
            traced += _trace(writer, part, taken)
            continue
        text = " ".join(part.words())
        neighbours = writers[max(index - 1, 0) : index + 2]
        set_off = [each for each in neighbours if each and each.features.get(SET_OFF) == text]
        traced += [set_off[0] if set_off else node] * part.length
    return traced


def _claim(mother: Node, realised: Node, taken: list[Node]) -> Node:
    """The node under `mother` that `realised` stands for.

    Equal subtrees are realised once, and a fronted phrase is a copy that has left its mother.
    """
    alike = [
        node
        for node in sorted(mother.children, key=lambda child: child.position)
        + FStructure(mother).nodes[1:]
        if node.pred == realised.pred and node not in taken
    ]
    same = [node for node in alike if node.identity == realised.identity]
    similar = [node for node in alike if node.features.text == realised.features.text]
    taken.append((same or similar or alike or [mother])[0])
    return taken[-1]
