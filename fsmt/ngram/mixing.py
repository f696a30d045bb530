"""One back-off model from several texts, by linear interpolation (Jelinek and Mercer 1980).

Each n-gram that any part lists gets the weighted sum of the parts' probabilities, and the back-off
weights are worked out anew, as in SRILM (Stolcke 2002). A text is an iterable of trees;
`surface.chains` makes trees of sentences.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Final

import numpy as np

from fsmt.errors import FsmtError
from fsmt.ngram.backoff import (
    WORD_BITS,
    WORD_MASK,
    BackoffModel,
    Floats,
    Level,
    score_positions,
    suffix_rows,
    with_suffixes,
)
from fsmt.ngram.counts import (
    BEGIN_ID,
    MARKERS,
    UNKNOWN_ID,
    Integers,
    Positions,
    Tree,
    Vocabulary,
    count_positions,
    flatten,
)
from fsmt.ngram.kneser_ney import check_order, estimate
from fsmt.ngram.packing import read_model, write_model
from fsmt.ngram.pruning import normalised_levels, prune

_EM_ROUNDS: Final = 60
# A text that the dev text has no use for still brings its words.
_LEAST_WEIGHT: Final = 0.002
_NEVER: Final = -30.0
# What is seen c times comes about c - 0.75 times in as much new text (Church and Gale 1991).
_HISTORY_DISCOUNT: Final = 0.75


@dataclass(frozen=True)
class Mixture:
    """What was written: each part's weight, and the number of n-grams of each order.

    `perplexity` is on the dev text, over the words that the model knows.
    """

    weights: list[float]
    counts: list[int]
    perplexity: float | None


@dataclass(frozen=True)
class _Part:
    """A model, and how often each of its n-grams is a context, for each word of its text."""

    levels: list[Level]
    histories: list[Floats]


def train_mixture(
    texts: Sequence[Iterable[Tree]],
    path: str | Path,
    order: int,
    *,
    dev: Iterable[Tree] | None = None,
    weights: Sequence[float] | None = None,
    max_ngrams: int | None = None,
    max_words: int | None = None,
) -> Mixture:
    """Write a binary model that mixes a Kneser-Ney model of each text, pruned to size.

    The weights are those given, else those that fit `dev` best, else the texts' shares of words.
    """
    check_order(order)
    vocabulary = Vocabulary()
    flattened = [flatten(text, vocabulary) for text in texts]
    _require_words(flattened)
    sizes = [float(len(text.words)) for text in flattened]
    parts = [_estimate(text, len(vocabulary), order) for text in flattened]
    del flattened
    held_out = None if dev is None else list(dev)
    shares = _weights(parts, vocabulary, held_out, weights, sizes)
    keys, probabilities, suffixes, histories = _interpolate(parts, shares)
    del parts
    model = prune(
        vocabulary.spellings(), keys, probabilities, suffixes, histories, max_ngrams, max_words
    )
    return _write(model, path, shares, held_out)


def adapt_model(
    base: str | Path,
    text: Iterable[Tree],
    path: str | Path,
    *,
    weight: float | None = None,
    dev: Iterable[Tree] | None = None,
) -> Mixture:
    """Write a binary model that mixes a binary or ARPA model with a model of a new text.

    The new text has `weight`, else the weight that fits `dev` best, else half. Nothing is pruned.
    """
    old = with_suffixes(read_model(base))
    vocabulary = Vocabulary(old.vocabulary)
    flattened = flatten(text, vocabulary)
    _require_words([flattened])
    # The old model gives the new words nothing; its unknown word keeps its probability.
    unigrams, added = old.levels[0], (0, len(vocabulary) - len(old.vocabulary))
    widened = Level(
        np.arange(len(vocabulary)),
        np.pad(unigrams.probability, added, constant_values=_NEVER),
        np.pad(unigrams.backoff, added),
    )
    parts = [
        _Part([widened, *old.levels[1:]], []),
        _estimate(flattened, len(vocabulary), max(len(old.levels), 2)),
    ]
    held_out = None if dev is None else list(dev)
    given = None if weight is None else [1 - weight, weight]
    shares = _weights(parts, vocabulary, held_out, given, [1.0, 1.0])
    keys, probabilities, suffixes, _ = _interpolate(parts, shares)
    model = BackoffModel(vocabulary.spellings(), normalised_levels(keys, probabilities, suffixes))
    return _write(model, path, shares, held_out)


def _require_words(texts: Sequence[Positions]) -> None:
    if not texts or not all((text.words >= len(MARKERS)).any() for text in texts):
        raise FsmtError("no words to train a language model on; give a text that is not empty")


def _estimate(text: Positions, word_count: int, order: int) -> _Part:
    orders = count_positions(text, word_count, order)
    levels = [
        Level(
            ngrams.context << WORD_BITS | ngrams.word,
            np.log10(probability, dtype=np.float32),
            np.log10(backoff, dtype=np.float32),
        )
        for ngrams, (probability, backoff) in zip(orders, estimate(orders), strict=True)
    ]
    histories = []
    for ngrams, longer in itertools.pairwise(orders):
        uses = np.bincount(longer.context, longer.count, len(ngrams.word)) - _HISTORY_DISCOUNT
        histories.append((np.maximum(uses, 0) / len(text.words)).astype(np.float32))
    return _Part(levels, histories)


def _weights(
    parts: Sequence[_Part],
    vocabulary: Vocabulary,
    dev: list[Tree] | None,
    given: Sequence[float] | None,
    usual: Sequence[float],
) -> list[float]:
    weights = np.array(usual if given is None else given, dtype=np.float64)
    if len(weights) != len(parts) or not (weights >= 0).all() or not 0 < weights.sum() < math.inf:
        raise FsmtError(f"weights {weights.tolist()}; give each text one, and none below 0")
    if given is None and dev:
        scores = _dev_scores([part.levels for part in parts], vocabulary, dev)
        likelihoods = 10.0 ** scores.astype(np.float64)
        weights = np.ones(len(parts))
        for _ in range(_EM_ROUNDS):
            weights *= (likelihoods / (weights @ likelihoods)).mean(axis=1)
        weights = np.maximum(weights, _LEAST_WEIGHT)
    return [float(weight) for weight in weights / weights.sum()]


def _dev_scores(models: Sequence[list[Level]], vocabulary: Vocabulary, dev: list[Tree]) -> Floats:
    """A row for each model: the log10 probabilities of the known words and the end markers."""
    known = len(vocabulary)
    text = flatten(dev, Vocabulary(vocabulary.spellings()))
    words = np.where(text.words < known, text.words, UNKNOWN_ID)
    scores = np.array([score_positions(levels, words, text.previous) for levels in models])
    return scores[:, (words != UNKNOWN_ID) & (words != BEGIN_ID)]


def _interpolate(
    parts: Sequence[_Part], weights: Sequence[float]
) -> tuple[list[Integers], list[Floats], list[Integers], list[Floats]]:
    """The keys of all n-grams, their probabilities, their suffixes, and their uses as contexts."""
    keys, places = _unite(parts)
    suffixes = suffix_rows(keys)
    contexts = [each >> WORD_BITS for each in keys]
    probabilities = [np.zeros(len(each), dtype=np.float32) for each in keys]
    histories = [np.zeros(len(each), dtype=np.float32) for each in keys[:-1]]
    for part, rows, weight in zip(parts, places, weights, strict=True):
        own = _power(part.levels[0].probability) * np.float32(weight)
        probabilities[0] += own
        for n in range(1, len(keys)):
            backoff = np.ones_like(own)
            if n < len(part.levels):
                backoff[rows[n - 1]] = _power(part.levels[n - 1].backoff)
            own = backoff[contexts[n]] * own[suffixes[n]]
            if n < len(part.levels):
                own[rows[n]] = _power(part.levels[n].probability) * np.float32(weight)
            probabilities[n] += own
        for total, place, uses in zip(histories, rows, part.histories, strict=False):
            total[place] += np.float32(weight) * uses
    for each in probabilities:
        np.clip(each, 10**_NEVER, 1, out=each)
    return keys, probabilities, suffixes, histories


def _unite(parts: Sequence[_Part]) -> tuple[list[Integers], list[list[Integers]]]:
    """The keys of the union at each level, and for each part and level its rows there."""
    keys = [parts[0].levels[0].keys]
    places = [[keys[0]] for _ in parts]
    for n in range(1, max(len(part.levels) for part in parts)):
        pieces = []
        for part, rows in zip(parts, places, strict=True):
            own = part.levels[n].keys if n < len(part.levels) else keys[0][:0]
            pieces.append(rows[-1][own >> WORD_BITS] << WORD_BITS | own & WORD_MASK)
        # The pieces are sorted already, so a stable sort only has to merge them.
        merged = np.sort(np.concatenate(pieces), kind="stable")
        keys.append(merged[np.diff(merged, prepend=-1) != 0])
        for piece, rows in zip(pieces, places, strict=True):
            rows.append(np.searchsorted(keys[-1], piece))
    return keys, places


def _power(logarithms: Floats) -> Floats:
    powers: Floats = np.exp(logarithms * np.float32(math.log(10)))
    return powers


def _write(
    model: BackoffModel, path: str | Path, weights: list[float], dev: list[Tree] | None
) -> Mixture:
    write_model(model, path)
    perplexity = None
    if dev:
        scores = _dev_scores([model.levels], Vocabulary(model.vocabulary), dev)
        perplexity = 10 ** -float(scores.mean())
    return Mixture(weights, [len(level.keys) for level in model.levels], perplexity)
