"""The compact tree notation of german_everyday.txt."""

import re
from collections.abc import Iterator
from pathlib import Path

from tree_editing import attach_punctuation

from fsmt.errors import FsmtError
from fsmt.files.text_files import read_lines
from fsmt.structures.tree import Token, Tree

LABELS = {
    "a": "advmod", "ac": "advcl", "acl": "acl", "ag": "obl:agent", "am": "amod", "ap": "appos",
    "c": "cop", "cc": "cc", "cj": "conj", "cm": "ccomp", "co": "compound", "cs": "csubj",
    "d": "det", "di": "discourse", "e": "expl", "fx": "fixed", "i": "obl:arg", "m": "mark",
    "n": "nmod", "np": "nmod:poss", "nu": "nummod", "o": "obj", "ob": "obl", "p": "case",
    "pa": "parataxis", "rc": "acl:relcl", "s": "nsubj", "sp": "nsubj:pass", "v": "compound:prt",
    "vo": "vocative", "x": "aux", "xc": "xcomp", "xp": "aux:pass",
}  # fmt: skip

_ITEM = re.compile(r"(\[)|\](\w+)|([^\s\[\]/=]+)(?:=(\w+))?(?:/(\w+))?")


def read_bracketed(path: Path) -> Iterator[Tree]:
    """Yield untagged trees. A word's `=Value` is left in its `xpos`."""
    for number, line in enumerate(read_lines(path), 1):
        if line and not line.startswith("#"):
            try:
                yield _parse(line)
            except (KeyError, ValueError, IndexError) as error:
                cause = "each phrase needs its brackets, a known label and exactly one head"
                raise FsmtError(cause, path, number) from error


def _parse(line: str) -> Tree:
    tokens: list[Token] = []
    phrases: list[list[Token]] = [[]]

    def close(deprel: str) -> Token:
        members = phrases.pop()
        (head,) = (token for token in members if token.deprel == "")
        position = next(index for index, token in enumerate(tokens) if token is head)
        for token in members:
            token.head = position
        head.head, head.deprel = -1, deprel
        return head

    for opening, phrase_label, form, value, label in _ITEM.findall(line):
        if opening:
            phrases.append([])
        elif phrase_label:
            head = close(LABELS[phrase_label])
            phrases[-1].append(head)
        elif not form[-1].isalnum():
            tokens.append(Token(form, deprel="punct"))
        else:
            tokens.append(Token(form, xpos=value or "_", deprel=LABELS[label] if label else ""))
            phrases[-1].append(tokens[-1])
    close("root")
    if phrases:
        raise ValueError(line)
    attach_punctuation(tokens)
    return Tree(tokens)
