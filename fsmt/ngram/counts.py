"""N-gram counts over trees of words. A sentence is a tree without branches."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.ngram.vocabulary import BEGIN, END, UNKNOWN, escape_word

Integers = NDArray[np.int64]

MARKERS: Final = (UNKNOWN, BEGIN, END)
BEGIN_ID: Final = MARKERS.index(BEGIN)
END_ID: Final = MARKERS.index(END)


@dataclass(frozen=True)
class Ngrams:
    """The distinct n-grams of one order, as parallel arrays.

    `context` (all words but the last) and `suffix` (all but the first) are rows of the order
    below. Unigram rows are word ids, and their context and suffix are 0, the empty n-gram.
    """

    word: Integers
    context: Integers
    suffix: Integers
    count: Integers


@dataclass(frozen=True)
class Counts:
    """The ARPA spelling of each word id, and the n-grams of order 1, 2 and so on."""

    vocabulary: list[str]
    orders: list[Ngrams]


def count_ngrams(trees: Iterable[tuple[Sequence[str], Sequence[int]]], order: int) -> Counts:
    """Count, once for each word and for the end marker below each leaf, the chains it ends."""
    vocabulary, words, previous = _flatten(trees)
    size = len(vocabulary)
    zeros = np.zeros(size, dtype=np.int64)
    orders = [Ngrams(np.arange(size), zeros, zeros, np.bincount(words, minlength=size))]
    # The row of the n-gram that ends at each position; -1 where the history is too short.
    rows = words
    for _ in range(1, order):
        positions = np.flatnonzero((previous >= 0) & (rows[previous] >= 0))
        keys, new_rows, count = np.unique(
            rows[previous[positions]] * size + words[positions],
            return_inverse=True,
            return_counts=True,
        )
        if not len(keys):
            break
        suffix = np.empty_like(keys)
        suffix[new_rows] = rows[positions]
        orders.append(Ngrams(keys % size, keys // size, suffix, count))
        rows = np.full_like(words, -1)
        rows[positions] = new_rows
    return Counts(vocabulary, orders)


def _flatten(
    trees: Iterable[tuple[Sequence[str], Sequence[int]]],
) -> tuple[list[str], Integers, Integers]:
    """The vocabulary, and for each position its word id and the position before it, or -1."""
    ids: dict[str, int] = {}
    words, previous = array("q"), array("q")
    for tree_words, heads in trees:
        first = len(words) + 1
        words.append(BEGIN_ID)
        previous.append(-1)
        words.extend([ids.setdefault(word, len(ids) + len(MARKERS)) for word in tree_words])
        previous.extend([first + head for head in heads])
    leaves = np.flatnonzero(~np.isin(np.arange(len(words)), previous, kind="table"))
    return (
        [*MARKERS, *map(escape_word, ids)],
        np.concatenate([words, np.full(len(leaves), END_ID)]),
        np.concatenate([previous, leaves]),
    )
