"""Lexical weights (Koehn et al. 2003): how well the words of a rule translate each other."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import log
from typing import Any, Final

# The probability of a link, or of a word being unaligned, that the corpus does not show.
UNSEEN: Final = 1e-7

_UNSEEN_PAIR: Final = (UNSEEN, UNSEEN)


class LexicalWeights:
    """Word translation probabilities in both directions, by relative frequency of links."""

    def __init__(
        self,
        pairs: dict[tuple[str, str], tuple[float, float]],
        source_given_null: dict[str, float],
        target_given_null: dict[str, float],
    ) -> None:
        self._pairs: Final = pairs
        self._source_given_null: Final = source_given_null
        self._target_given_null: Final = target_given_null

    @staticmethod
    def estimate(
        source: Iterable[Sequence[str]],
        target: Iterable[Sequence[str]],
        links: Iterable[Sequence[tuple[int, int]]],
    ) -> "LexicalWeights":
        """Count an aligned corpus. An unaligned word counts as linked to NULL."""
        counts = LinkCounts()
        for source_words, target_words, pair_links in zip(source, target, links, strict=True):
            counts.add(source_words, target_words, pair_links)
        return counts.weights()

    def score(
        self,
        source_words: Sequence[str],
        target_words: Sequence[str],
        links: Iterable[tuple[int, int]],
    ) -> tuple[float, float]:
        """The natural-log weights of target given source and of source given target.

        Links are positions in the two word lists.
        """
        source_sums = [0.0] * len(source_words)
        target_sums = [0.0] * len(target_words)
        source_links = [0] * len(source_words)
        target_links = [0] * len(target_words)
        for i, j in links:
            forward, backward = self._pairs.get((source_words[i], target_words[j]), _UNSEEN_PAIR)
            target_sums[j] += forward
            target_links[j] += 1
            source_sums[i] += backward
            source_links[i] += 1
        return (
            _log_weight(target_words, target_sums, target_links, self._target_given_null),
            _log_weight(source_words, source_sums, source_links, self._source_given_null),
        )


class LinkCounts:
    """How often each pair of words is linked, and each word is not. Shards' counts add up."""

    def __init__(self) -> None:
        self.linked: Counter[tuple[str, str]] = Counter()
        self.unaligned_source: Counter[str] = Counter()
        self.unaligned_target: Counter[str] = Counter()

    def add(
        self, source: Sequence[str], target: Sequence[str], links: Sequence[tuple[int, int]]
    ) -> None:
        self.linked.update([(source[i], target[j]) for i, j in links])
        self.unaligned_source.update(_unaligned(source, {i for i, _ in links}))
        self.unaligned_target.update(_unaligned(target, {j for _, j in links}))

    def tables(self) -> list[Counter[Any]]:
        """The counts as plain values, which can pass between processes."""
        return [self.linked, self.unaligned_source, self.unaligned_target]

    def merge(self, tables: list[Counter[Any]]) -> None:
        for own, other in zip(self.tables(), tables, strict=True):
            own.update(other)

    def weights(self) -> LexicalWeights:
        source_totals = self.unaligned_source.copy()
        target_totals = self.unaligned_target.copy()
        for (source_word, target_word), count in self.linked.items():
            source_totals[source_word] += count
            target_totals[target_word] += count
        pairs = {
            pair: (count / source_totals[pair[0]], count / target_totals[pair[1]])
            for pair, count in self.linked.items()
        }
        return LexicalWeights(
            pairs, _normalised(self.unaligned_source), _normalised(self.unaligned_target)
        )


def _log_weight(
    words: Sequence[str], sums: list[float], link_counts: list[int], given_null: dict[str, float]
) -> float:
    total = 0.0
    for position, count in enumerate(link_counts):
        total += log(sums[position] / count if count else given_null.get(words[position], UNSEEN))
    return total


def _unaligned(words: Sequence[str], aligned: set[int]) -> list[str]:
    return [word for position, word in enumerate(words) if position not in aligned]


def _normalised(counts: Counter[str]) -> dict[str, float]:
    total = counts.total()
    return {word: count / total for word, count in counts.items()}
