"""A back-off model as sorted arrays: the form in which models are built, mixed and pruned."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.ngram.counts import Integers

Floats = NDArray[np.float32]

WORD_BITS: Final = 32
WORD_MASK: Final = (1 << WORD_BITS) - 1


@dataclass(frozen=True)
class Level:
    """The n-grams of one order, with their log10 probabilities and back-off weights.

    A key is the row of the n-gram's context in the level below, shifted by WORD_BITS, plus its
    last word. Keys ascend. The keys of unigrams are the words, and so are their rows.
    """

    keys: Integers
    probability: Floats
    backoff: Floats


@dataclass(frozen=True)
class BackoffModel:
    """The ARPA spelling of each word, beginning with `counts.MARKERS`, and a level an order."""

    vocabulary: list[str]
    levels: list[Level]


def find_rows(keys: Integers, wanted: Integers) -> Integers:
    """The row of each wanted key, or -1."""
    if not len(keys):
        return np.full_like(wanted, -1)
    rows = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[rows] == wanted, rows, -1)


def suffix_rows(keys: Sequence[Integers]) -> list[Integers]:
    """For each level, the row below of each n-gram without its first word, or -1."""
    suffixes = [np.zeros_like(keys[0])]
    for n in range(1, len(keys)):
        wanted = suffixes[-1][keys[n] >> WORD_BITS] << WORD_BITS | keys[n] & WORD_MASK
        suffixes.append(wanted if n == 1 else find_rows(keys[n - 1], wanted))
    return suffixes


def add_level(levels: list[Level], words: NDArray[np.integer], weights: Floats) -> None:
    """Add n-grams given as rows of words and of two weights. Of equal ones, the first counts."""
    contexts = np.zeros(len(words), dtype=np.int64)
    for place, level in enumerate(levels):
        contexts = find_rows(level.keys, contexts << WORD_BITS | words[:, place])
    if (contexts < 0).any():
        raise ValueError(f"the context of a {len(levels) + 1}-gram is missing")
    keys, first = np.unique(contexts << WORD_BITS | words[:, -1], return_index=True)
    levels.append(Level(keys, weights[first, 0], weights[first, 1]))


def with_suffixes(model: BackoffModel) -> BackoffModel:
    """The same distribution, with every n-gram's suffix listed. SRILM's pruning drops some."""
    if all((rows >= 0).all() for rows in suffix_rows([level.keys for level in model.levels])):
        return model
    words = [model.levels[0].keys[:, None]]
    for level in model.levels[1:]:
        words.append(np.column_stack([words[-1][level.keys >> WORD_BITS], level.keys & WORD_MASK]))
    levels: list[Level] = []
    for n, level in enumerate(model.levels, 1):
        listed = np.concatenate([longer[:, -n:] for longer in words[n - 1 :]])
        weights = np.tile(np.array([np.nan, 0], dtype=np.float32), (len(listed), 1))
        weights[: len(level.keys)] = np.column_stack([level.probability, level.backoff])
        add_level(levels, listed, weights)
    suffixes = suffix_rows([level.keys for level in levels])
    for lower, level, suffix in zip(levels, levels[1:], suffixes[1:], strict=False):
        backed_off = lower.backoff[level.keys >> WORD_BITS] + lower.probability[suffix]
        np.copyto(level.probability, backed_off, where=np.isnan(level.probability))
    return BackoffModel(model.vocabulary, levels)


def score_positions(levels: Sequence[Level], words: Integers, previous: Integers) -> Floats:
    """The log10 probability of each word, given the chain of positions before it (-1: none)."""
    rows, scores = words, levels[0].probability[words]
    for lower, level in itertools.pairwise(levels):
        contexts = np.where(previous >= 0, rows[previous], -1)
        rows = find_rows(level.keys, contexts << WORD_BITS | words)
        scores[contexts >= 0] += lower.backoff[contexts[contexts >= 0]]
        scores[rows >= 0] = level.probability[rows[rows >= 0]]
    return scores
