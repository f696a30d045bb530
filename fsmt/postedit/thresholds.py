"""How sure a valency model must be before Deepfix makes a change."""

from collections.abc import Mapping
from typing import Any

from fsmt.errors import ModelError

# By kind of change and model. None: never.
Thresholds = Mapping[str, float | None]

# Table 4 of Rosa et al. (2013).
PAPER_THRESHOLDS: Thresholds = {
    "case 1": 0.55,
    "case 2": 0.78,
    "switch 1": 0.90,
    "switch 2": 0.84,
    "add 1": None,
    "add 2": 0.86,
    "remove 1": None,
    "remove 2": None,
}


def checked_thresholds(given: Any) -> Thresholds:
    """The paper's thresholds, with those of a model's settings in their place."""
    if not isinstance(given, dict):
        raise ModelError("'thresholds' must be an object; correct it")
    for name, value in given.items():
        if name not in PAPER_THRESHOLDS:
            raise ModelError(f"no threshold {name!r}; choose from {', '.join(PAPER_THRESHOLDS)}")
        if value is not None and (type(value) not in (int, float) or not 0 <= value <= 1):
            raise ModelError(f"the threshold {name!r} must be null or a number from 0 to 1")
    return {**PAPER_THRESHOLDS, **given}
