"""Minimum error rate training (Och 2003): exact line searches on corpus BLEU."""

from functools import partial
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fsmt.evaluation.bleu_statistics import bleu_from_statistics
from fsmt.parallel import ordered_map
from fsmt.tuning.envelope import upper_envelopes, weighted_sum
from fsmt.tuning.pool import Candidates, Vector

# Steps are measured against weights and directions whose L1 norm is 1.
STEP_LIMIT: Final = 4.0
# How far a step goes into a wide interval: further gains nothing, and risks wild weights.
_MARGIN: Final = 0.05
# Narrower intervals come from ties and rounding, and no decoder would reproduce them.
_MIN_WIDTH: Final = 1e-6

_RANDOM_DIRECTIONS: Final = 10
_MAX_ROUNDS: Final = 20
# In BLEU points: a round of line searches that gains less is the last.
_MIN_ROUND_GAIN: Final = 0.02


class _Direction(NamedTuple):
    """A direction in weight space, with the slope of each hypothesis's score along it."""

    weights: Vector
    slopes: NDArray[np.float32]


def mert(
    candidates: Candidates,
    weights: Vector,
    restarts: int,
    generator: np.random.Generator,
    jobs: int = 1,
) -> Vector:
    """The best weights reached from the given ones and from `restarts` random points."""
    size = len(weights)
    directions = list(map(_Direction, np.eye(size), candidates.features))
    for vector in map(_unit, generator.normal(size=(_RANDOM_DIRECTIONS, size))):
        slopes = weighted_sum(candidates.features, vector).astype(np.float32)
        directions.append(_Direction(vector, slopes))
    # Restarts range from near the given weights to almost independent of them.
    starts = [_unit(weights)] + [
        _unit(_unit(weights) + distance * _unit(generator.uniform(-1, 1, size)))
        for distance in np.geomspace(0.5, 4, restarts)
    ]
    ends = ordered_map(partial(_climb, candidates, directions), starts, jobs, 1)
    return max([starts[0], *ends], key=candidates.bleu)


def line_search(
    candidates: Candidates, scores: Vector, slopes: NDArray[np.float32]
) -> tuple[float, float]:
    """The step within STEP_LIMIT for which scores + step * slopes has the best BLEU, and that BLEU.

    Of equally good steps, a short one is chosen.
    """
    statistics = candidates.statistics
    first, steps, before, after = upper_envelopes(candidates.offsets, scores, slopes, STEP_LIMIT)
    changes = statistics[after] - statistics[before]
    order = np.flatnonzero(changes.any(axis=1))
    order = order[np.argsort(steps[order])]
    totals = np.vstack([statistics[first].sum(axis=0), changes[order]]).cumsum(axis=0)
    edges = np.concatenate([[-STEP_LIMIT], steps[order], [STEP_LIMIT]])
    widths = np.diff(edges)
    bleu = np.where(widths > _MIN_WIDTH, bleu_from_statistics(totals), -1.0)
    best = np.flatnonzero(bleu == bleu.max())
    margins = np.minimum(widths[best] / 2, _MARGIN)
    choices = np.clip(0.0, edges[best] + margins, edges[best + 1] - margins)
    return float(choices[np.abs(choices).argmin()]), float(bleu[best[0]])


def _climb(candidates: Candidates, directions: list[_Direction], weights: Vector) -> Vector:
    bleu = candidates.bleu(weights)
    for _ in range(_MAX_ROUNDS):
        bleu_before = bleu
        scores = weighted_sum(candidates.features, weights)
        for direction in directions:
            step, reached = line_search(candidates, scores, direction.slopes)
            if reached > bleu:
                bleu = reached
                weights = weights + step * direction.weights
                scores += np.float64(step) * direction.slopes
        weights = _unit(weights)
        if bleu - bleu_before < _MIN_ROUND_GAIN:
            break
    return weights


def _unit(vector: Vector) -> Vector:
    return vector / (float(np.abs(vector).sum()) or 1.0)
