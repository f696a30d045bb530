"""N-gram counts on disk, in shards that can each be counted and estimated alone.

An n-gram belongs to the shard of its last word but one. So do its suffixes down to the bigram,
the n-grams that extend it to the left, and all others of its context: all that Kneser-Ney needs
besides the unigrams. What one shard learns about another's n-grams, it leaves there as a note.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.ngram.counts import Integers, Tree, Vocabulary, flatten

# A row for each n-gram, with its word ids in order.
Words = NDArray[np.int32]

SHARD_WORDS: Final = 2_000_000
UNIGRAMS: Final = -1  # The number of the shard that the unigrams would have.

_BUCKETS: Final = 256
_MIXER: Final = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Order:
    """The distinct n-grams of one order in a shard.

    `suffix` is a row of the order below. N-grams with the same context have the same `context`.
    """

    words: Words
    suffix: Integers
    context: Integers
    count: Integers


class Shards:
    """A text's n-grams in a scratch folder. It can be pickled, and used where that is shared."""

    def __init__(self, trees: Iterable[Tree], order: int, folder: Path) -> None:
        self.order, self.folder = order, folder
        vocabulary = Vocabulary()
        self.word_counts = np.zeros(0, dtype=np.int64)
        sizes = np.zeros(_BUCKETS, dtype=np.int64)
        for batch in _batches(trees):
            text = flatten(batch, vocabulary)
            counts = np.bincount(text.words, minlength=len(vocabulary))
            counts[: len(self.word_counts)] += self.word_counts
            self.word_counts = counts
            sizes += self._spill(text.words, text.previous)
        self.vocabulary = vocabulary.spellings()
        # Neighbouring buckets are joined into shards of about the same size.
        self._shard_of = np.unique((np.cumsum(sizes) - sizes) // SHARD_WORDS, return_inverse=True)[
            1
        ]
        self.numbers = range(int(self._shard_of[-1]) + 1)

    def _spill(self, words: Integers, previous: Integers) -> Integers:
        """Add each word with those before it, last first, to the file of its bucket."""
        at = np.flatnonzero(previous >= 0)
        buckets = (words[previous[at]] % _BUCKETS).astype(np.uint8)
        at = at[np.argsort(buckets, kind="stable")]
        records = np.empty((len(at), self.order), dtype=np.int32)
        for column in records.T:
            column[:] = np.where(at >= 0, words[at], -1)
            at = np.where(at >= 0, previous[at], -1)
        sizes = np.bincount(buckets, minlength=_BUCKETS)
        for bucket, part in enumerate(np.split(records, np.cumsum(sizes)[:-1])):
            if len(part):
                with (self.folder / f"bucket-{bucket}").open("ab") as file:
                    file.write(part.tobytes())
        return sizes

    def count(self, shard: int) -> list[Order]:
        """Count a shard's n-grams of order 2 and up, and keep them for `orders`."""
        paths = [self.folder / f"bucket-{each}" for each in np.flatnonzero(self._shard_of == shard)]
        data = b"".join(path.read_bytes() for path in paths if path.exists())
        records = np.frombuffer(data, dtype=np.int32).reshape(-1, self.order)
        size = len(self.vocabulary)
        rows = records[:, 0].astype(np.int64)
        words, context = self.unigrams(), np.zeros(size, dtype=np.int64)
        orders = []
        for n in range(1, self.order):
            is_long = records[:, n] >= 0
            records = records[is_long]
            keys, rows, count = np.unique(
                rows[is_long] * size + records[:, n], return_inverse=True, return_counts=True
            )
            suffix, first = np.divmod(keys, size)
            words = np.column_stack([first.astype(np.int32), words[suffix]])
            context = np.unique(context[suffix] * size + first, return_inverse=True)[1]
            orders.append(Order(words, suffix, context, count))
        arrays = [array for order in orders for array in vars(order).values()]
        np.savez(self.folder / f"counts-{shard}.npz", *arrays)
        return orders

    def orders(self, shard: int) -> list[Order]:
        with np.load(self.folder / f"counts-{shard}.npz") as file:
            arrays = [file[f"arr_{number}"] for number in range(len(file))]
        return [Order(*arrays[start : start + 4]) for start in range(0, len(arrays), 4)]

    def unigrams(self) -> Words:
        return np.arange(len(self.vocabulary), dtype=np.int32)[:, None]

    def leave_notes(
        self, topic: str, shard: int, words: Words, values: NDArray[np.float64]
    ) -> None:
        """Record a value for each of these n-grams, all of one order, whoever holds them."""
        readers = np.full(len(words), UNIGRAMS)
        if words.shape[1] > 1:
            readers = self._shard_of[words[:, -2] % _BUCKETS]
        hashes = _hashes(words)
        for reader in np.unique(readers).tolist():
            path = self.folder / f"{topic}-{words.shape[1]}-for-{reader}-from-{shard}.npz"
            np.savez(path, hashes=hashes[readers == reader], values=values[readers == reader])

    def read_notes(self, topic: str, shard: int, words: Words, usual: float) -> NDArray[np.float64]:
        """The value that was left for each of a shard's n-grams, or `usual`."""
        found = np.full(len(words), usual)
        paths = sorted(self.folder.glob(f"{topic}-{words.shape[1]}-for-{shard}-from-*.npz"))
        if paths:
            hashes = _hashes(words)
            rows = np.argsort(hashes)
            hashes = hashes[rows]
            for path in paths:
                with np.load(path) as notes:
                    found[rows[np.searchsorted(hashes, notes["hashes"])]] = notes["values"]
        return found


def _batches(trees: Iterable[Tree]) -> Iterator[Iterator[Tree]]:
    """Runs of trees with about a shard's words. Each must be used up before the next."""
    remaining = iter(trees)

    def batch(first: Tree) -> Iterator[Tree]:
        yield first
        size = len(first[0])
        for tree in remaining:
            yield tree
            if (size := size + len(tree[0]) + 1) >= SHARD_WORDS:
                return

    return map(batch, remaining)


def _hashes(words: Words) -> NDArray[np.uint64]:
    hashes = np.zeros(len(words), dtype=np.uint64)
    for column in words.T:
        hashes = (hashes + column.astype(np.uint64) + np.uint64(1)) * _MIXER
        hashes ^= hashes >> np.uint64(29)
    return hashes
