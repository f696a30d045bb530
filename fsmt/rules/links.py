"""Links: how a dependent that a rule leaves open is attached on the target side."""

import re
from typing import Final

from fsmt.structures.fstructure import CLOSE, END, OPEN, SET_OFF, Node

DELETE: Final = "-"
_ORDINAL: Final = re.compile(r"\d+\.")
_UNWRAP: Final = "^"
_DISPENSABLE: Final = {"DET", "PRON", "PART", "ADV", "ADP", "SCONJ", "CCONJ", "INTJ"}


class Link:
    """How a translated dependent hangs from its target mother.

    Written "FUNCTION", "FUNCTION preposition INNER" if it adds a preposition, or "-".

    A leading "^" drops the source preposition and translates what stands under it.
    """

    def __init__(self, label: str) -> None:
        self.label = label
        self.deletes = label == DELETE
        self.unwraps = label.startswith(_UNWRAP)
        self.function, _, rest = label.removeprefix(_UNWRAP).partition(" ")
        self.preposition, _, inner = rest.rpartition(" ")
        self.inner_function = inner or self.function


def link_label(unwraps: bool, function: str, preposition: Node | None) -> str:
    label = (
        function if preposition is None else f"{preposition.function} {preposition.pred} {function}"
    )
    return _UNWRAP + label if unwraps else label


def carries_marks(node: Node) -> bool:
    """Whether the node has punctuation that would be lost if no rule were rooted at it."""
    values = node.features.values
    return OPEN in values or CLOSE in values or END in values or values.get(SET_OFF, ",") != ","


def is_literal(node: Node) -> bool:
    """Symbols, addresses and numbers in digits are always copied."""
    pred = node.pred
    is_reference = pred[-1] == ";" and pred[0] == "&"
    return (
        node.cat == "SYM"
        or is_reference
        or not (pred.upper() != pred.lower() or pred[-1].isalpha() or _ORDINAL.fullmatch(pred))
    )


def is_entity(node: Node) -> bool:
    """Whether the node is a class such as ⟨date⟩, whose value is written after the search."""
    return node.pred[0] == "⟨" and len(node.pred) > 1


def can_delete(node: Node) -> bool:
    is_function_word = node.cat in _DISPENSABLE and not node.children
    return is_function_word and not carries_marks(node) and not is_literal(node)


def can_unwrap(node: Node) -> bool:
    return node.cat == "ADP" and len(node.children) == 1 and not carries_marks(node)
