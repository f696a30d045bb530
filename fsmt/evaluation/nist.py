"""NIST (Doddington 2002) with the value of NLTK's `corpus_nist`, but from segment statistics.

A row holds the hypothesis and reference lengths, each summed over the orders; the information of
the matching n-grams of each order; and all n-grams of each order. Rows add up over a corpus.
"""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Final

MAX_ORDER: Final = 5
# Two thirds of the reference's length halve the score.
_BETA: Final = math.log(0.5) / math.log(1.5) ** 2

Tokens = Sequence[str]
_Ngrams = Counter[tuple[str, ...]]


def nist_statistics(
    hypotheses: Sequence[Tokens], references: Sequence[Sequence[Tokens]]
) -> list[list[float]]:
    """One row for each hypothesis. `references` holds each line's references."""
    information = _information([tokens for line in references for tokens in line])
    rows = []
    for hypothesis, alternatives in zip(hypotheses, references, strict=True):
        gains, totals, reference_length = [], [], 0
        for order in range(1, MAX_ORDER + 1):
            proposed = _ngrams(hypothesis, order)
            # NLTK chooses a reference for each order, and the longest among equals.
            gain, length = max(
                (_gain(proposed & _ngrams(tokens, order), information), len(tokens))
                for tokens in alternatives
            )
            gains.append(gain)
            totals.append(proposed.total())
            reference_length += length
        rows.append([MAX_ORDER * len(hypothesis), reference_length, *gains, *totals])
    return rows


def nist_from_statistics(row: Sequence[float]) -> float:
    """An order of which the hypotheses have no n-gram adds nothing; NLTK fails there."""
    length, reference_length = row[:2]
    if not length or not reference_length:
        return 0.0
    orders = zip(row[2 : 2 + MAX_ORDER], row[2 + MAX_ORDER :], strict=True)
    brevity = math.exp(_BETA * math.log(min(length / reference_length, 1)) ** 2)
    return brevity * sum(gain / total for gain, total in orders if total)


def _information(sentences: Sequence[Tokens]) -> dict[tuple[str, ...], float]:
    counts: _Ngrams = Counter({(): sum(map(len, sentences))})
    for tokens in sentences:
        for order in range(1, MAX_ORDER + 1):
            counts.update(_ngrams(tokens, order))
    return {ngram: math.log(counts[ngram[:-1]] / n, 2) for ngram, n in counts.items() if ngram}


def _gain(matches: _Ngrams, information: dict[tuple[str, ...], float]) -> float:
    return sum(information[ngram] * count for ngram, count in matches.items())


def _ngrams(tokens: Tokens, order: int) -> _Ngrams:
    return Counter(zip(*(tokens[start:] for start in range(order)), strict=False))
