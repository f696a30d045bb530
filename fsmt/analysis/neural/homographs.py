"""Verb forms that two verbs share, and that the tree tells apart: "hat" or "ist gefallen"."""

from collections.abc import Iterable
from typing import NamedTuple

from fsmt.structures.tree import Token


class Homograph(NamedTuple):
    """`form` with this XPOS has `lemma` if it has one of `cues`, and none of `bars`.

    Both are lists with spaces, of the dependents that count: a relation ("obj"), or a relation
    with the dependent's lemma or preposition ("aux=haben", "obl=zu"). No cues means always.
    """

    form: str
    xpos: str
    lemma: str
    cues: str = ""
    bars: str = ""


class Homographs:
    """Applies rules. The first one that fits a word gives its lemma."""

    def __init__(self, rules: Iterable[Homograph]) -> None:
        self._rules: dict[str, list[Homograph]] = {}
        for rule in rules:
            for form in dict.fromkeys((rule.form, rule.form.capitalize())):
                self._rules.setdefault(form, []).append(rule)

    def settle(self, tokens: list[Token]) -> None:
        for index, token in enumerate(tokens):
            if token.form not in self._rules:
                continue
            found = _dependents(tokens, index)
            for _, xpos, lemma, cues, bars in self._rules[token.form]:
                is_cued = not cues or not found.isdisjoint(cues.split())
                if xpos == token.xpos and is_cued and found.isdisjoint(bars.split()):
                    token.lemma = lemma
                    break


def _dependents(tokens: list[Token], verb: int) -> set[str]:
    found = set()
    for token in tokens:
        if token.head == verb:
            found |= {token.deprel, f"{token.deprel}={token.lemma}"}
        elif token.deprel == "case" and token.head >= 0 and tokens[token.head].head == verb:
            found.add(f"{tokens[token.head].deprel}={token.lemma}")
    return found
