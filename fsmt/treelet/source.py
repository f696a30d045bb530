"""The source tree, as the treelet models see it."""

from typing import Final

from fsmt.analysis.punctuation import find_marks
from fsmt.structures.tree import Token
from fsmt.text.detokenise import TIGHT_HYPHEN, TIGHT_SLASH, is_sentence_end
from fsmt.text.normalise import normalise
from fsmt.text.protect import protected_spans

# Treelets and orders are combinations of sisters, so their number is bounded on each side.
MAX_SISTERS: Final = 6

_TIGHT: Final = (TIGHT_HYPHEN, TIGHT_SLASH)
# Marks that a translation may change or drop.
_ORDINARY_MARKS: Final = ".?!…,;:-–—'"


class SourceTree:
    """A source dependency tree as arrays.

    Nodes are numbered by position. `words` are in lower case; `forms` are what a copy writes.

    Further roots, heads outside the tokens and final punctuation hang on the first root. `offset`
    is the position of the first token in the tree that its head refers to.
    """

    def __init__(self, tokens: list[Token], offset: int = 0) -> None:
        self.forms = [
            token.form if token.form.isalpha() else normalise(token.form) or "_" for token in tokens
        ]
        self.words = [form.lower() for form in self.forms]
        for position, mark in find_marks(tokens).items():
            self.words[position] = mark
            if mark not in _TIGHT:
                self.forms[position] = mark
        self.kept = [_is_kept(form) for form in self.forms]
        self.lemmas = [token.lemma.lower() for token in tokens]
        self.tags = [token.upos if token.xpos == "_" else token.xpos for token in tokens]
        self.relations = [token.deprel for token in tokens]

        heads = [token.head - offset for token in tokens]
        roots = [node for node, head in enumerate(heads) if not 0 <= head < len(heads)]
        self.root = roots[0]
        for node in roots:
            heads[node] = self.root
        if is_sentence_end(self.words[-1]):
            heads[-1] = self.root
        heads[self.root] = -1
        self.heads = _narrowed(heads)
        self.dependents = _dependents(self.heads)

        self.top_down = [self.root]
        self.depths = [0] * len(heads)
        for index in range(len(heads)):
            node = self.top_down[index]
            for dependent in self.dependents[node]:
                self.depths[dependent] = self.depths[node] + 1
                self.top_down.append(dependent)
        self.firsts = list(range(len(heads)))
        self.lasts = list(range(len(heads)))
        for node in self.top_down[:0:-1]:
            head = self.heads[node]
            self.firsts[head] = min(self.firsts[head], self.firsts[node])
            self.lasts[head] = max(self.lasts[head], self.lasts[node])


def _is_kept(form: str) -> bool:
    """Whether it is a symbol or a protected span, which must reach the translation."""
    if form.isalpha() or not form.strip(_ORDINARY_MARKS):
        return False
    return not any(map(str.isalnum, form)) or next(protected_spans(form), None) is not None


def _dependents(heads: list[int]) -> list[list[int]]:
    dependents: list[list[int]] = [[] for _ in heads]
    for node, head in enumerate(heads):
        if head >= 0:
            dependents[head].append(node)
    return dependents


def _narrowed(heads: list[int]) -> list[int]:
    """Hang the far sisters of a very wide head on each other. The outermost one stays."""
    for head, dependents in enumerate(_dependents(heads)):
        if len(dependents) > MAX_SISTERS:
            left = [node for node in dependents[::-1] if node < head]
            for outwards in (left, dependents[len(left) :]):
                for index in range(MAX_SISTERS - 1, len(outwards) - 1):
                    heads[outwards[index]] = outwards[index - 1]
    return heads
