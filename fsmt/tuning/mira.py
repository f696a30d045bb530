"""K-best batch MIRA (Cherry and Foster 2012)."""

from typing import Final

import numpy as np

from fsmt.evaluation.bleu_statistics import ROW_LENGTH
from fsmt.tuning.hope_fear import run_epoch
from fsmt.tuning.pool import Candidates, Vector

_EPOCHS: Final = 60
# The paper's C and gamma.
_MAX_STEP: Final = 0.01
_BACKGROUND_DECAY: Final = 0.999


def mira(candidates: Candidates, weights: Vector, generator: np.random.Generator) -> Vector:
    """The averaged weights of the epoch after which they give the best BLEU."""
    # The scale of the given weights is arbitrary, and small steps could not undo large ones.
    current = weights / (float(np.abs(weights).sum()) or 1.0)
    background = np.ones(ROW_LENGTH)
    total = np.zeros_like(weights)
    averages = []
    for epoch in range(1, _EPOCHS + 1):
        total += run_epoch(
            candidates.offsets,
            candidates.features,
            candidates.statistics,
            generator.permutation(len(candidates.offsets) - 1),
            current,
            background,
            _MAX_STEP,
            _BACKGROUND_DECAY,
        )
        averages.append(total / epoch)
    return max(averages, key=candidates.bleu)
