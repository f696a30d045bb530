"""Interpolated modified Kneser-Ney estimation (Chen and Goodman 1998), as lmplz does it."""

import logging
from collections.abc import Iterator, Sequence
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.errors import UsageError
from fsmt.ngram.counts import BEGIN_ID, Integers, Ngrams

Probabilities = NDArray[np.float64]

# The orders that KenLM reads too.
MIN_ORDER: Final = 2
MAX_ORDER: Final = 6

# For counts of 0, 1, 2, and 3 or more.
_FALLBACK_DISCOUNTS: Final = [0.0, 0.5, 1.0, 1.5]

_logger = logging.getLogger(__name__)


def check_order(order: int) -> None:
    if not MIN_ORDER <= order <= MAX_ORDER:
        raise UsageError(f"language model order {order}; choose {MIN_ORDER} to {MAX_ORDER}")


def estimate(orders: list[Ngrams]) -> Iterator[tuple[Probabilities, Probabilities]]:
    """For each order, the probability and the back-off weight of every n-gram."""
    counts = adjusted_counts([each.count for each in orders], [each.suffix for each in orders])
    counts[0][BEGIN_ID] = 0
    discounts = discounts_of([counts_of_counts(count) for count in counts])
    # Below the unigrams lies the uniform distribution over all words but <s>.
    lower = np.array([1 / (len(counts[0]) - 1)])
    for n, (ngrams, count) in enumerate(zip(orders, counts, strict=True)):
        kept = np.ones(len(count), dtype=np.bool_)
        own, backoff = interpolate(
            count, kept, ngrams.context, len(lower), lower[ngrams.suffix], discounts[n]
        )
        if n:  # A back-off weight belongs to the context, one order down.
            yield lower, backoff
        else:
            own[BEGIN_ID] = 1.0
        lower = own
    yield lower, np.ones(len(lower))


def interpolate(
    count: Integers,
    kept: NDArray[np.bool_],
    context: Integers,
    context_count: int,
    lower: Probabilities,
    discounts: list[float],
) -> tuple[Probabilities, Probabilities]:
    """Each n-gram's probability, given its suffix's, and each context's back-off weight."""
    own = np.where(kept, count - np.array(discounts)[np.minimum(count, 3)], 0.0)
    total = np.maximum(np.bincount(context, count, context_count), 1)
    backoff = 1.0 - np.bincount(context, own, context_count) / total
    return own / total[context] + backoff[context] * lower, backoff


def adjusted_counts(counts: Sequence[Integers], suffixes: Sequence[Integers]) -> list[Integers]:
    """Below the top order, an n-gram counts the different words seen before it."""
    adjusted = []
    for count, longer in zip(counts, suffixes[1:], strict=False):
        extensions = np.bincount(longer, minlength=len(count))
        # Only n-grams that start with <s> have none; they keep their own count.
        adjusted.append(np.where(extensions > 0, extensions, count))
    return [*adjusted, counts[-1]]


def counts_of_counts(count: Integers) -> Integers:
    """How many n-grams have each count from 0 to 4, and how many more."""
    return np.bincount(np.minimum(count, 5), minlength=6)


def discounts_of(orders: Sequence[Integers]) -> list[list[float]]:
    """Each order's discounts, from its counts of counts."""
    found = [_discounts(having.tolist()) for having in orders]
    if None in found:
        _logger.warning(
            "too little or too repetitive text to estimate the discounts of order %s; "
            "using the fallback discounts 0.5, 1 and 1.5",
            ", ".join(str(n) for n, discounts in enumerate(found, 1) if discounts is None),
        )
    return [discounts or _FALLBACK_DISCOUNTS for discounts in found]


def _discounts(having: list[int]) -> list[float] | None:
    """Chen and Goodman's equation 26, or None where the counts do not support it."""
    if not all(having[1:4]):
        return None
    ratio = having[1] / (having[1] + 2 * having[2])
    discounts = [k - (k + 1) * ratio * having[k + 1] / having[k] for k in (1, 2, 3)]
    return [0.0, *discounts] if min(discounts) > 0 else None
