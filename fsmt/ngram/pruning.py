"""Pruning a back-off model to a size by relative entropy (Stolcke 1998)."""

from collections.abc import Sequence
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.ngram.backoff import WORD_BITS, WORD_MASK, BackoffModel, Floats, Level
from fsmt.ngram.counts import BEGIN_ID, MARKERS, Integers

# Rounding can leave a context that has seen nearly every word with no probability for the rest.
_LEAST_LEFT: Final = 1e-6


def normalised_levels(
    keys: Sequence[Integers], probabilities: Sequence[Floats], suffixes: Sequence[Integers]
) -> list[Level]:
    """Levels with these probabilities, and the back-off weights that make each context sum to 1."""
    levels = []
    for n, own in enumerate(probabilities):
        backoff = np.zeros_like(own)
        if n + 1 < len(keys):
            contexts, lower = keys[n + 1] >> WORD_BITS, own[suffixes[n + 1]]
            left, left_below = _leftovers(contexts, probabilities[n + 1], lower, len(own))
            backoff[:] = np.log10(left / left_below)
        levels.append(Level(keys[n], np.log10(own), backoff))
    return levels


def prune(
    vocabulary: list[str],
    keys: Sequence[Integers],
    probabilities: Sequence[Floats],
    suffixes: Sequence[Integers],
    histories: Sequence[Floats],
    max_ngrams: int | None,
    max_words: int | None,
) -> BackoffModel:
    """Keep the `max_words` commonest words, and of their n-grams those that matter most.

    `histories` says how often each n-gram is the context of a word. Stolcke takes that from the
    model, but the lower orders of Kneser-Ney do not estimate it (Chelba et al. 2010).
    """
    is_word = np.zeros(len(vocabulary), dtype=np.bool_)
    is_word[np.argsort(-histories[0], kind="stable")[:max_words]] = True
    is_word[: len(MARKERS)] = True
    allowed = [is_word]
    worth = [np.where(is_word, np.inf, -np.inf).astype(np.float32)]
    for n in range(1, len(keys)):
        contexts = keys[n] >> WORD_BITS
        allowed.append(allowed[-1][contexts] & is_word[keys[n] & WORD_MASK])
        loss = _loss(
            contexts, probabilities[n], probabilities[n - 1][suffixes[n]], histories[n - 1]
        )
        worth.append(np.where(allowed[n], loss, -np.inf))
    # An n-gram needs its context and its suffix, so they are worth at least as much as it is.
    for n in range(len(keys) - 1, 1, -1):
        np.maximum.at(worth[n - 1], keys[n] >> WORD_BITS, worth[n])
        np.maximum.at(worth[n - 1], suffixes[n], worth[n])
    threshold = -np.inf
    if max_ngrams is not None and max_ngrams < sum(map(len, worth)):
        threshold = -np.partition(-np.concatenate(worth), max_ngrams)[max_ngrams]
    kept = [is_word, *(each > threshold for each in worth[1:])]
    return _select(vocabulary, keys, probabilities, suffixes, kept)


def _leftovers(
    contexts: Integers, own: Floats, lower: Floats, count: int
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """For each context, the probability of the words it has not seen: here, and an order down."""
    left, left_below = (1.0 - np.bincount(contexts, each, count) for each in (own, lower))
    return np.maximum(left, _LEAST_LEFT), np.maximum(left_below, _LEAST_LEFT)


def _loss(contexts: Integers, own: Floats, lower: Floats, history: Floats) -> Floats:
    """The relative entropy that dropping each n-gram alone would add (Stolcke, section 3)."""
    left, left_below = (
        each.astype(np.float32)[contexts] for each in _leftovers(contexts, own, lower, len(history))
    )
    change = np.log1p(own / left) - np.log1p(lower / left_below)
    backed_off = np.log(lower * left / (own * left_below)) + change
    loss: Floats = -history[contexts] * (own * backed_off + left * change)
    return loss


def _select(
    vocabulary: list[str],
    keys: Sequence[Integers],
    probabilities: Sequence[Floats],
    suffixes: Sequence[Integers],
    kept: Sequence[NDArray[np.bool_]],
) -> BackoffModel:
    rows = [np.cumsum(each) - 1 for each in kept]
    new_keys, new_suffixes = [rows[0][kept[0]]], [suffixes[0][kept[0]]]
    for n in range(1, len(keys)):
        old = keys[n][kept[n]]
        new_keys.append(rows[n - 1][old >> WORD_BITS] << WORD_BITS | rows[0][old & WORD_MASK])
        new_suffixes.append(rows[n - 1][suffixes[n][kept[n]]])
    remaining = [each[mask] for each, mask in zip(probabilities, kept, strict=True)]
    remaining[0][BEGIN_ID] = 0
    remaining[0] /= remaining[0].sum()
    remaining[0][BEGIN_ID] = 1
    words = [vocabulary[word] for word in np.flatnonzero(kept[0]).tolist()]
    return BackoffModel(words, normalised_levels(new_keys, remaining, new_suffixes))
