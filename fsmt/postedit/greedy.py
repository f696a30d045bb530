"""The monolingual greedy aligner of Rosa et al. (2012), for a translation and its reference."""

from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import JaroWinkler
from rapidfuzz.process import cdist

from fsmt.structures.tree import Token

_SPELLING, _TAG, _POSITION, _NEIGHBOUR = 8.0, 2.0, 2.0, 1.0
_THRESHOLD = 9.0


def align_greedily(first: Sequence[Token], second: Sequence[Token]) -> list[tuple[int, int]]:
    """One-to-one links. The best is taken first, and makes those beside it likelier."""
    if not first or not second:
        return []
    spellings = ([_spelling(token) for token in side] for side in (first, second))
    places = [(np.arange(len(side)) + 0.5) / len(side) for side in (first, second)]
    first_tags, second_tags = ([_tag(token) for token in side] for side in (first, second))
    scores = (
        _SPELLING * cdist(*spellings, scorer=JaroWinkler.similarity, dtype=np.float64)
        + _TAG * np.array([[len(a & b) / len(a | b) for b in second_tags] for a in first_tags])
        + _POSITION * (1 - np.abs(places[0][:, None] - places[1]))
    )
    links: list[tuple[int, int]] = []
    while True:
        i, j = divmod(int(scores.argmax()), len(second))
        if scores[i, j] <= _THRESHOLD:
            return sorted(links)
        links.append((i, j))
        scores[i, :] = scores[:, j] = -np.inf
        for step in (-1, 1):
            if 0 <= i + step < len(first) and 0 <= j + step < len(second):
                scores[i + step, j + step] += _NEIGHBOUR


def _spelling(token: Token) -> str:
    return (token.form if token.lemma == "_" else token.lemma).lower()


def _tag(token: Token) -> set[object]:
    return {token.upos, *token.feats.items()}
