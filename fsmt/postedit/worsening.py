"""Giving a treebank the inflection errors of machine translation (Rosa et al. 2012)."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Self

from fsmt.postedit.greedy import align_greedily
from fsmt.structures.tree import Token, Tree

Tag = tuple[str, tuple[tuple[str, str], ...]]
# The form of a lemma with a part of speech and features, if it has one.
Inflect = Callable[[str, str, Mapping[str, str]], str | None]


class TagErrors:
    """For each tag of a reference word, the tags that its lemma had in the machine's output."""

    def __init__(self, counts: Mapping[Tag, Counter[Tag]]) -> None:
        self.counts = counts

    @classmethod
    def estimate(cls, pairs: Iterable[tuple[Sequence[Token], Sequence[Token]]]) -> Self:
        """From tagged (reference, output) pairs."""
        counts: dict[Tag, Counter[Tag]] = defaultdict(Counter)
        for reference, output in pairs:
            for i, j in align_greedily(reference, output):
                right, found = reference[i], output[j]
                if (right.lemma, right.upos) == (found.lemma, found.upos):
                    counts[tag_of(right)][tag_of(found)] += 1
        return cls(dict(counts))

    def worsen(self, trees: Iterable[Tree], inflect: Inflect, seed: int) -> list[Tree]:
        """Copies with the same lemmas and edges, whose tags are drawn from the errors."""
        generator = random.Random(seed)

        def worsened(token: Token) -> Token:
            if not (found := self.counts.get(tag_of(token))):
                return token
            (tag,) = generator.choices(list(found), list(found.values()))
            if tag == tag_of(token) or not (form := inflect(token.lemma, tag[0], dict(tag[1]))):
                return token
            form = form[:1].upper() + form[1:] if token.form[:1].isupper() else form
            return replace(token, form=form, feats=dict(tag[1]))

        return [Tree([worsened(token) for token in tree.tokens]) for tree in trees]


def tag_of(token: Token) -> Tag:
    return token.upos, tuple(sorted(token.feats.items()))
