"""N-gram counts over trees of words. A sentence is a tree without branches."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.ngram.vocabulary import BEGIN, END, UNKNOWN, escape_word

Integers = NDArray[np.int64]
# The words, and the position of each one's head, which is -1 for a root.
Tree = tuple[Sequence[str], Sequence[int]]

MARKERS: Final = (UNKNOWN, BEGIN, END)
UNKNOWN_ID: Final = MARKERS.index(UNKNOWN)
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
class Positions:
    """A text as arrays: the word id at each position, and the position before it, or -1."""

    words: Integers
    previous: Integers


class Vocabulary(dict[str, int]):
    """Word ids, given out as words are looked up. It starts from a model's ARPA spellings."""

    def __init__(self, spellings: Sequence[str] = MARKERS) -> None:
        self._ids = {spelling: number for number, spelling in enumerate(spellings)}

    def __missing__(self, word: str) -> int:
        number = self[word] = self._ids.setdefault(escape_word(word), len(self._ids))
        return number

    def __len__(self) -> int:
        return len(self._ids)

    def spellings(self) -> list[str]:
        return list(self._ids)


def count_positions(text: Positions, size: int, order: int) -> list[Ngrams]:
    """Count, in memory, the chains that end at each position. There are `size` words."""
    words, previous = text.words, text.previous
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
    return orders


def flatten(trees: Iterable[Tree], vocabulary: Vocabulary) -> Positions:
    """Each tree gets a begin marker above its roots, and an end marker below each leaf."""
    words, heads, starts = array("i"), array("i"), array("q")
    for tree_words, tree_heads in trees:
        starts.append(len(words))
        words.append(BEGIN_ID)
        words.fromlist(list(map(vocabulary.__getitem__, tree_words)))
        heads.append(0)
        heads.fromlist(list(tree_heads))
    begins = np.array(starts)
    previous = np.repeat(begins + 1, np.diff(begins, append=len(words))) + np.array(heads)
    previous[begins] = -1
    leaves = np.flatnonzero(np.bincount(previous + 1, minlength=len(words) + 1)[1:] == 0)
    return Positions(
        np.concatenate([words, np.full(len(leaves), END_ID)], dtype=np.int64),
        np.concatenate([previous, leaves]),
    )
