"""Paired bootstrap resampling (Koehn 2004) of any metric, by sacreBLEU's method."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.evaluation.metrics import Lines, Measurement, measure_bleu

# sacreBLEU's, so that both draw the same resamples.
RESAMPLES: Final = 1000
SEED: Final = 12345


@dataclass(frozen=True)
class Estimate:
    """A score, its 95% interval, and the p-value of its difference from a baseline's."""

    value: float
    low: float
    high: float
    p_value: float | None


@dataclass(frozen=True)
class Comparison:
    """A system's BLEU, half its 95% interval, and the p-value of its difference from another's."""

    bleu: float
    margin: float
    p_value: float


def bootstrap(
    systems: Sequence[Measurement], resamples: int = RESAMPLES, seed: int = SEED
) -> list[Estimate]:
    """Estimates for one metric's measurements of one text. The first system is the baseline."""
    values = [system.score().value for system in systems]
    samples = _resampled_scores(systems, resamples, seed)
    tail = resamples // 40
    estimates = []
    for number, (value, scores) in enumerate(zip(values, samples, strict=True)):
        p_value = _p_value(value - values[0], scores - samples[0]) if number else None
        ordered = np.sort(scores)
        estimates.append(Estimate(value, float(ordered[tail]), float(ordered[-1 - tail]), p_value))
    return estimates


def paired_bootstrap(
    baseline: Lines, system: Lines, references: Sequence[Lines], tokenize: str = "13a"
) -> Comparison:
    """Compare the BLEU of two translations of one text."""
    measured = [measure_bleu(lines, references, tokenize, False) for lines in (baseline, system)]
    after = bootstrap(measured)[1]
    assert after.p_value is not None
    return Comparison(after.value, (after.high - after.low) / 2, after.p_value)


def _resampled_scores(
    systems: Sequence[Measurement], resamples: int, seed: int
) -> NDArray[np.float64]:
    tables = [np.array(system.rows, dtype=np.float64) for system in systems]
    segments = len(tables[0])
    generator = np.random.default_rng(seed % 2**64)
    scores = np.empty((len(systems), resamples))
    for sample in range(resamples):
        times_drawn = np.bincount(generator.choice(segments, segments), minlength=segments)
        for number, (system, table) in enumerate(zip(systems, tables, strict=True)):
            scores[number, sample] = system.value_of((times_drawn @ table).tolist())
    return scores


def _p_value(observed: float, resampled: NDArray[np.float64]) -> float:
    # Counting resamples that differ by more would call no difference at all significant.
    if not observed:
        return 1.0
    differences = np.abs(resampled)
    larger = np.count_nonzero(differences - differences.mean() > abs(observed))
    return (int(larger) + 1) / (len(resampled) + 1)
