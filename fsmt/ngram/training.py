"""Training an ARPA model by Kneser-Ney, a shard at a time, so that memory stays the same."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from fsmt.errors import FsmtError, UsageError
from fsmt.files.scratch import scratch_folder
from fsmt.ngram.arpa import write_arpa, write_lines
from fsmt.ngram.counts import BEGIN_ID, MARKERS, Integers, Tree
from fsmt.ngram.kneser_ney import (
    Probabilities,
    adjusted_counts,
    check_order,
    counts_of_counts,
    discounts_of,
    interpolate,
)
from fsmt.ngram.shards import UNIGRAMS, Order, Shards, Words
from fsmt.parallel import Executor, ordered_map

Result = TypeVar("Result")


def train_model(
    trees: Iterable[Tree],
    path: str | Path,
    order: int,
    prune: Sequence[int],
    jobs: Executor = 1,
    scratch: Path | None = None,
) -> None:
    """Write an ARPA model of each word given its chain of heads.

    N-grams seen at most `prune[n - 1]` times are dropped, and their probability goes to the
    back-off weight. The last threshold also holds for all higher orders. The counts are kept
    under `scratch`, which a cluster must share, or else in the temporary folder.
    """
    thresholds = _thresholds(order, prune)
    with scratch_folder(scratch) as folder:
        shards = Shards(trees, order, folder)
        if len(shards.vocabulary) == len(MARKERS):
            raise FsmtError("no words to train a language model on; give a text that is not empty")

        def on_shards(work: Callable[[int], Result]) -> Iterable[Result]:
            return ordered_map(work, shards.numbers, jobs if len(shards.numbers) > 1 else 1, 1)

        extensions = np.zeros(len(shards.vocabulary), dtype=np.int64)
        having = np.zeros((order, 6), dtype=np.int64)
        for own_extensions, own_having in on_shards(partial(_count, shards, thresholds)):
            extensions += own_extensions
            having[1:] += own_having
        count = np.where(extensions > 0, extensions, shards.word_counts)
        count[BEGIN_ID] = 0
        having[0] = counts_of_counts(count)
        # The text may have no n-grams of the highest orders.
        discounts = discounts_of([each for each in having if each.any()])

        words = shards.unigrams()
        kept = _kept(shards, UNIGRAMS, words, shards.word_counts, thresholds)
        kept[: len(MARKERS)] = True
        # Below the unigrams lies the uniform distribution over all words but <s>.
        uniform = np.full(len(words), 1 / (kept.sum() - 1))
        unigrams = interpolate(count, kept, np.zeros_like(count), 1, uniform, discounts[0])[0]
        for _ in on_shards(partial(_estimate, shards, thresholds, discounts, unigrams)):
            pass
        unigrams[BEGIN_ID] = 1.0
        sizes = [_write_order(shards, UNIGRAMS, words, kept, unigrams)]
        sizes += np.sum(list(on_shards(partial(_write, shards, len(discounts)))), axis=0).tolist()
        parts = [[_lines(shards, UNIGRAMS, 1)]]
        parts += [[_lines(shards, s, n) for s in shards.numbers] for n in range(2, len(sizes) + 1)]
        write_arpa(path, sizes, parts)


def _thresholds(order: int, prune: Sequence[int]) -> list[int]:
    check_order(order)
    if len(prune) > order or any(low > high for low, high in pairwise([0, *prune])):
        raise UsageError(
            f"pruning thresholds {list(prune)}; give at most {order} counts that start at 0 or "
            "more and never decrease, such as 0 1"
        )
    thresholds = list(prune) or [0]
    return thresholds + thresholds[-1:] * (order - len(thresholds))


def _adjusted(orders: list[Order]) -> list[Integers]:
    return adjusted_counts([each.count for each in orders], [each.suffix for each in orders])


def _count(shards: Shards, thresholds: list[int], shard: int) -> tuple[Integers, Integers]:
    """How many different words precede each word, and each order's counts of counts."""
    orders = shards.count(shard)
    # In a tree, a context may be rarer than its extension, which still needs it.
    for length in range(1, shards.order):
        if thresholds[length - 1]:
            needed = np.concatenate(
                [
                    each.words[each.count > threshold, :length]
                    for each, threshold in zip(
                        orders[length - 1 :], thresholds[length:], strict=True
                    )
                ]
            )
            shards.leave_notes("needed", shard, needed, np.ones(len(needed)))
    extensions = np.bincount(orders[0].suffix, minlength=len(shards.vocabulary))
    return extensions, np.array([counts_of_counts(count) for count in _adjusted(orders)])


def _kept(
    shards: Shards, shard: int, words: Words, count: Integers, thresholds: list[int]
) -> NDArray[np.bool_]:
    kept: NDArray[np.bool_] = count > thresholds[words.shape[1] - 1]
    kept[shards.read_notes("needed", shard, words, 0.0) > 0] = True
    return kept


def _estimate(
    shards: Shards,
    thresholds: list[int],
    discounts: list[list[float]],
    lower: Probabilities,
    shard: int,
) -> None:
    """Store the probabilities, 0 where pruned, and leave each context its back-off weight."""
    orders, stored = shards.orders(shard), []
    for order, count, own in zip(orders, _adjusted(orders), discounts[1:], strict=False):
        kept = _kept(shards, shard, order.words, order.count, thresholds)
        contexts = int(order.context.max(initial=-1)) + 1
        lower, backoff = interpolate(count, kept, order.context, contexts, lower[order.suffix], own)
        examples = np.empty(contexts, dtype=np.int64)
        examples[order.context] = np.arange(len(count))
        shards.leave_notes("backoff", shard, order.words[examples, :-1], backoff)
        stored.append(np.where(kept, lower, 0.0))
    np.savez(shards.folder / f"probabilities-{shard}.npz", *stored)


def _write(shards: Shards, top: int, shard: int) -> list[int]:
    sizes = []
    with np.load(shards.folder / f"probabilities-{shard}.npz") as file:
        for number, order in enumerate(shards.orders(shard)[: top - 1]):
            probability = file[f"arr_{number}"]
            sizes.append(_write_order(shards, shard, order.words, probability > 0, probability))
    return sizes


def _write_order(
    shards: Shards, shard: int, words: Words, kept: NDArray[np.bool_], probability: Probabilities
) -> int:
    backoff = shards.read_notes("backoff", shard, words, 1.0)
    path = _lines(shards, shard, words.shape[1])
    write_lines(path, shards.vocabulary, words[kept], probability[kept], backoff[kept])
    return int(kept.sum())


def _lines(shards: Shards, shard: int, order: int) -> Path:
    return shards.folder / f"lines-{order}-of-{shard}"
