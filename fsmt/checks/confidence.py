"""The confidence of a translation: a logistic regression on what the search knew about it.

It estimates how close a line comes to a human translation, as in Specia et al. (2009).
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from fsmt.files.versioned import read_json, reporting_damage, write_json

ROLE = "confidence"
BIAS = "bias"
LENGTH = "log length"

_FORMAT = "confidence model"
_VERSION = 1
_RIDGE = 8.0  # on standardised features; a development set has a few hundred lines
_NEWTON_STEPS = 12
_LARGEST_LOGIT = 30.0

# For a model that was trained without a development set. A warning's value is a share of the words.
_DEFAULT_WEIGHTS = {
    BIAS: 1.6,
    LENGTH: -0.3,
    "context": 0.5,
    "rarity": -1.0,
    "lm": 0.08,
    "unknown-word": -3.0,
    "guessed-word": -2.0,
    "dropped-word": -2.0,
    "added-word": -2.0,
    "changed-number": -4.0,
    "changed-negation": -4.0,
    "fragment": -2.0,
    "doubtful-parse": -2.0,
}

Evidence = Mapping[str, float]


@dataclass(frozen=True)
class ConfidenceModel:
    """Weights by the names of a line's evidence. Evidence without a weight is ignored."""

    weights: Mapping[str, float]

    @classmethod
    def default(cls) -> Self:
        return cls(_DEFAULT_WEIGHTS)

    @classmethod
    def read(cls, path: Path) -> Self:
        with reporting_damage(_FORMAT, path):
            stored = read_json(path, _FORMAT, _VERSION)["weights"]
            weights = {str(name): float(weight) for name, weight in stored.items()}
            if not all(map(math.isfinite, weights.values())):
                raise ValueError("a weight is not a finite number")
        return cls(weights)

    def save(self, path: Path) -> None:
        write_json(path, _FORMAT, _VERSION, {"weights": dict(self.weights)})

    def confidence(self, evidence: Evidence) -> float:
        logit = self.weights.get(BIAS, 0.0)
        logit += sum(self.weights.get(name, 0.0) * value for name, value in evidence.items())
        return 1 / (1 + math.exp(-max(logit, -_LARGEST_LOGIT)))

    @classmethod
    def fit(cls, lines: Sequence[Evidence], qualities: Sequence[float]) -> Self:
        """Minimise the cross-entropy to qualities from 0 to 1, by Newton's method."""
        import numpy as np

        names = sorted({name for line in lines for name in line})
        values = np.array([[line.get(name, 0.0) for name in names] for line in lines])
        mean, spread = values.mean(axis=0), values.std(axis=0)
        spread[spread < 1e-9] = 1.0
        design = np.column_stack([np.ones(len(lines)), (values - mean) / spread])
        penalty = np.diag([1e-3] + [_RIDGE] * len(names))
        weights = np.zeros(len(names) + 1)
        for _ in range(_NEWTON_STEPS):
            predicted = 1 / (1 + np.exp(-design @ weights))
            gradient = design.T @ (predicted - np.array(qualities)) + penalty @ weights
            curvature = (design.T * (predicted * (1 - predicted))) @ design + penalty
            weights -= np.linalg.solve(curvature, gradient)
        slopes = weights[1:] / spread
        fitted = {BIAS: weights[0] - slopes @ mean, **dict(zip(names, slopes, strict=True))}
        return cls({name: round(float(weight), 5) for name, weight in fitted.items()})
