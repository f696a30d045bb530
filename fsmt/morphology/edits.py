"""How a lemma becomes one of its forms. Edits are in lower case, so compounds share them."""

from collections.abc import Iterable
from typing import NamedTuple


class Edit(NamedTuple):
    """Put `insertion` after the lemma's separable prefix, if any, and replace `cut` by `ending`."""

    insertion: str
    cut: str
    ending: str

    def fits(self, lemma: str, split: int) -> bool:
        return len(self.cut) <= len(lemma) - split and fold(lemma).endswith(self.cut)

    def apply(self, lemma: str, split: int) -> str:
        """`split` is the length of the separable prefix."""
        kept = lemma[: len(lemma) - len(self.cut)]
        form = kept[:split] + self.insertion + kept[split:] + self.ending
        if lemma[:1].isupper() and (not kept or (self.insertion and not split)):
            return form.capitalize()
        return form


def fold(word: str) -> str:
    """Lower case, where that keeps the length."""
    lower = word.lower()
    return lower if len(lower) == len(word) else word


def shared_length(one: str, other: str) -> int:
    length = 0
    for letter, rival in zip(one, other, strict=False):
        if letter != rival:
            break
        length += 1
    return length


def find_edit(lemma: str, form: str, split: int, insertions: Iterable[str]) -> Edit:
    """The edit that explains most of the form by the lemma and one of the `insertions`."""
    lemma, form = fold(lemma), fold(form)
    explained = shared_length(lemma, form)
    best = Edit("", lemma[explained:], form[explained:])
    if explained >= split:
        for insertion in insertions:
            if form.startswith(insertion, split):
                rest = form[split + len(insertion) :]
                kept = shared_length(lemma[split:], rest)
                if kept and split + len(insertion) + kept > explained:
                    explained = split + len(insertion) + kept
                    best = Edit(insertion, lemma[split + kept :], rest[kept:])
    return best
