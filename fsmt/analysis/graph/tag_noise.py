"""Plausible tagging errors, so that a parser learns not to trust its tagger blindly.

A tagger is nearly always right on its own training text, and training others on parts of that
text would cost more than training the parser.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Sequence

from fsmt.structures.tree import Token, Tree

_RATE = 0.5
_RARE = 3
_SUFFIX = 2


def with_tag_noise(trees: Sequence[Tree], seed: int) -> list[Tree]:
    """Copies in which some words take the tags that their form has elsewhere.

    A rare word takes those of any rare word with the same ending and capitalisation.
    """
    counts = Counter(token.form.lower() for tree in trees for token in tree.tokens)

    def kind(token: Token) -> tuple[str, bool | None]:
        form = token.form.lower()
        return (form, None) if counts[form] >= _RARE else (form[-_SUFFIX:], token.form.istitle())

    alike = defaultdict(list)
    for tree in trees:
        for token in tree.tokens:
            alike[kind(token)].append(token)
    generator = random.Random(seed)

    def retag(token: Token) -> Token:
        if generator.random() >= _RATE:
            return token
        other = generator.choice(alike[kind(token)])
        return Token(token.form, token.lemma, other.upos, other.xpos, other.feats)

    return [Tree([retag(token) for token in tree.tokens]) for tree in trees]
