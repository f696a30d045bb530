"""BLEU's per-segment statistics and their aggregation, fast enough for tuning.

A row of statistics has sacreBLEU's layout: the hypothesis length, the reference length, the
matching n-grams of orders 1 to 4, and all n-grams of orders 1 to 4. Rows add up over a corpus.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fsmt.evaluation.metrics import bleu_metric, check_references, composed

MAX_ORDER: Final = 4
ROW_LENGTH: Final = 2 + 2 * MAX_ORDER

_Ngram = tuple[str, ...]


class BleuReferences:
    """The references of a corpus, one list of lines a file, with their n-grams counted once."""

    def __init__(self, references: Sequence[Sequence[str]], tokenize: str = "13a") -> None:
        check_references(references, len(references[0]) if references else 0)
        self._tokenizer = bleu_metric(tokenize).tokenizer
        # 13a never looks across white space, and hypotheses repeat the same few words.
        self._by_word = tokenize == "13a"
        self._word_tokens = lru_cache(maxsize=1 << 17)(self._line_tokens)
        self._lengths: list[list[int]] = []
        self._ngrams: list[Counter[_Ngram]] = []
        for lines in zip(*references, strict=True):
            sentences = [self._tokens(line) for line in composed(lines)]
            most: Counter[_Ngram] = Counter()
            for tokens in sentences:
                most |= Counter(ngram for order in _ngrams_by_order(tokens) for ngram in order)
            self._lengths.append(sorted(map(len, sentences)))
            self._ngrams.append(most)

    def __len__(self) -> int:
        return len(self._lengths)

    def statistics(self, segment: int, hypothesis: str) -> list[int]:
        """The row of one translation of the segment with this 0-based number."""
        tokens = self._tokens(hypothesis)
        length = len(tokens)
        allowed = self._ngrams[segment]
        matches = [0] * MAX_ORDER
        for order, ngrams in enumerate(_ngrams_by_order(tokens)):
            found = list(filter(allowed.__contains__, ngrams))
            if not found:
                break
            distinct = set(found)
            if len(distinct) == len(found):
                matches[order] = len(found)
            else:
                matches[order] = sum([min(found.count(each), allowed[each]) for each in distinct])
        closest = min(self._lengths[segment], key=lambda other: abs(other - length))
        return [length, closest, *matches, *[max(length - n, 0) for n in range(MAX_ORDER)]]

    def _tokens(self, line: str) -> list[str]:
        if self._by_word and "\n" not in line:
            return [token for tokens in map(self._word_tokens, line.split()) for token in tokens]
        return self._line_tokens(line)

    def _line_tokens(self, line: str) -> list[str]:
        tokenised: str = self._tokenizer(line.rstrip())
        return tokenised.split()


def bleu_from_statistics(statistics: ArrayLike) -> NDArray[np.float64]:
    """BLEU, from 0 to 100, of each row of summed statistics, with sacreBLEU's smoothing."""
    rows = np.asarray(statistics, dtype=np.float64)
    matches, totals = rows[..., 2 : 2 + MAX_ORDER], rows[..., 2 + MAX_ORDER :]
    if not matches.all():
        # The first order without a match counts half a match, the next a quarter, and so on.
        matches = np.where(matches > 0, matches, 0.5 ** np.cumsum(matches == 0, axis=-1))
    precision = (matches / np.maximum(totals, 1)).prod(axis=-1) ** (1 / MAX_ORDER)
    brevity = np.exp(np.minimum(0, 1 - rows[..., 1] / np.maximum(rows[..., 0], 1)))
    return np.where((rows[..., 2] > 0) & (rows[..., -1] > 0), 100 * brevity * precision, 0.0)


def _ngrams_by_order(tokens: list[str]) -> "tuple[zip[_Ngram], ...]":
    second, third, fourth = tokens[1:], tokens[2:], tokens[3:]
    return (
        zip(tokens, strict=False),
        zip(tokens, second, strict=False),
        zip(tokens, second, third, strict=False),
        zip(tokens, second, third, fourth, strict=False),
    )
