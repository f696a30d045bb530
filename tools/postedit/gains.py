"""Differences in BLEU, with 95% intervals by paired bootstrap resampling of the lines."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fsmt.evaluation.metrics import measure_bleu
from fsmt.evaluation.significance import RESAMPLES, SEED

Rows = NDArray[np.float64]


class Scorer:
    """Scores many translations of one text, most of whose lines it has seen before."""

    def __init__(self, references: Sequence[str]) -> None:
        self._references = references
        self._known: dict[tuple[int, str], Sequence[float]] = {}
        self._value_of = measure_bleu(references[:1], [references[:1]], "13a", False).value_of
        size, generator = len(references), np.random.default_rng(SEED)
        self._draws = generator.multinomial(size, np.full(size, 1 / size), RESAMPLES).astype(float)

    def rows(self, lines: Sequence[str]) -> Rows:
        """BLEU's statistics for each line."""
        if new := [key for key in enumerate(lines) if key not in self._known]:
            references = [self._references[number] for number, _ in new]
            measured = measure_bleu([line for _, line in new], [references], "13a", False)
            self._known.update(zip(new, measured.rows, strict=True))
        return np.array([self._known[key] for key in enumerate(lines)], dtype=float)

    def bleu(self, rows: Rows) -> float:
        return self._value_of(rows.sum(axis=0).tolist())

    def gain(self, before: Sequence[Rows], after: Sequence[Rows], digits: int = 2) -> str:
        """The mean gain of some systems, and its interval."""
        pairs = list(zip(before, after, strict=True))
        mean = np.mean([self.bleu(new) - self.bleu(old) for old, new in pairs])
        samples = np.mean([self._samples(new) - self._samples(old) for old, new in pairs], axis=0)
        low, high = np.percentile(samples, (2.5, 97.5))
        return f"{mean:+.{digits}f} ({low:+.{digits}f}, {high:+.{digits}f})"

    def _samples(self, rows: Rows) -> Rows:
        return np.array([self._value_of(totals) for totals in (self._draws @ rows).tolist()])
