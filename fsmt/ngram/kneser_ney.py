"""Interpolated modified Kneser-Ney estimation (Chen and Goodman 1998), as lmplz does it."""

import logging
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.errors import FsmtError, UsageError
from fsmt.ngram.arpa import Estimates, write_arpa
from fsmt.ngram.counts import BEGIN_ID, MARKERS, Integers, Ngrams, Tree, count_ngrams

# The orders that KenLM reads too.
MIN_ORDER: Final = 2
MAX_ORDER: Final = 6

# For counts of 0, 1, 2, and 3 or more.
_FALLBACK_DISCOUNTS: Final = (0.0, 0.5, 1.0, 1.5)

_logger = logging.getLogger(__name__)


def train_model(
    trees: Iterable[Tree],
    path: str | Path,
    order: int,
    prune: Sequence[int],
) -> None:
    """Write an ARPA model of each word given its chain of heads.

    N-grams seen at most `prune[n - 1]` times are dropped, and their probability goes to the
    back-off weight. The last threshold also holds for all higher orders.
    """
    thresholds = _thresholds(order, prune)
    counts = count_ngrams(trees, order)
    if len(counts.vocabulary) == len(MARKERS):
        raise FsmtError("no words to train a language model on; give a text that is not empty")
    write_arpa(path, counts, estimate(counts.orders, thresholds))


def check_order(order: int) -> None:
    if not MIN_ORDER <= order <= MAX_ORDER:
        raise UsageError(f"language model order {order}; choose {MIN_ORDER} to {MAX_ORDER}")


def _thresholds(order: int, prune: Sequence[int]) -> list[int]:
    check_order(order)
    if len(prune) > order or any(low > high for low, high in pairwise([0, *prune])):
        raise FsmtError(
            f"pruning thresholds {list(prune)}; give at most {order} counts that start at 0 or "
            "more and never decrease, such as 0 1"
        )
    thresholds = list(prune) or [0]
    return thresholds + thresholds[-1:] * (order - len(thresholds))


def estimate(orders: list[Ngrams], thresholds: list[int]) -> list[Estimates]:
    """The probability and back-off weight of each n-gram that is seen more than its threshold."""
    kept_by_order = _survivors(orders, thresholds)
    # Below the unigrams lies the uniform distribution over all words but <s>.
    lower = np.array([1 / (kept_by_order[0].sum() - 1)])
    probabilities, backoffs, fallback_orders = [], [], []
    for n, (ngrams, count, kept) in enumerate(
        zip(orders, _adjusted_counts(orders), kept_by_order, strict=True), 1
    ):
        discounts = _discounts(count)
        if discounts is None:
            fallback_orders.append(n)
        discount = np.array(discounts or _FALLBACK_DISCOUNTS)[np.minimum(count, 3)]
        own = np.where(kept, count - discount, 0.0)
        total = np.maximum(np.bincount(ngrams.context, count, len(lower)), 1)
        backoff = 1 - np.bincount(ngrams.context, own, len(lower)) / total
        lower = own / total[ngrams.context] + backoff[ngrams.context] * lower[ngrams.suffix]
        probabilities.append(lower)
        backoffs.append(backoff)
    if fallback_orders:
        _logger.warning(
            "too little or too repetitive text to estimate the discounts of order %s; "
            "using the fallback discounts 0.5, 1 and 1.5",
            ", ".join(map(str, fallback_orders)),
        )
    probabilities[0][BEGIN_ID] = 1.0
    # A back-off weight belongs to the context, one order down.
    backoffs = [*backoffs[1:], np.ones(len(lower))]
    return [
        Estimates(*columns) for columns in zip(kept_by_order, probabilities, backoffs, strict=True)
    ]


def _adjusted_counts(orders: list[Ngrams]) -> list[Integers]:
    """Below the top order, an n-gram counts the different words seen before it."""
    adjusted = []
    for ngrams, longer in pairwise(orders):
        extensions = np.bincount(longer.suffix, minlength=len(ngrams.count))
        # Only n-grams that start with <s> have none; they keep their own count.
        adjusted.append(np.where(extensions > 0, extensions, ngrams.count))
    adjusted[0][BEGIN_ID] = 0
    return [*adjusted, orders[-1].count]


def _discounts(count: Integers) -> list[float] | None:
    """Chen and Goodman's equation 26, or None where the counts do not support it."""
    having = np.bincount(np.minimum(count, 5), minlength=6).tolist()
    if not all(having[1:4]):
        return None
    ratio = having[1] / (having[1] + 2 * having[2])
    discounts = [k - (k + 1) * ratio * having[k + 1] / having[k] for k in (1, 2, 3)]
    return [0.0, *discounts] if min(discounts) > 0 else None


def _survivors(orders: list[Ngrams], thresholds: list[int]) -> list[NDArray[np.bool_]]:
    kept = [ngrams.count > thresholds[n] for n, ngrams in enumerate(orders)]
    kept[0][: len(MARKERS)] = True
    # A vocabulary that is shared with other texts has words that this one lacks.
    kept[0] |= thresholds[0] == 0
    # In a tree, a context may be rarer than its extension, which still needs it.
    for n in range(len(orders) - 1 if any(thresholds) else 0, 0, -1):
        kept[n - 1][orders[n].context[kept[n]]] = True
        kept[n - 1][orders[n].suffix[kept[n]]] = True
    return kept
