"""Feature weights in a JSON file: {"version": 1, "weights": {name: weight, ...}}."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Final

from fsmt.errors import FsmtError
from fsmt.files.text_files import atomic_text, read_document
from fsmt.files.versioned import check_version

VERSION: Final = 1

_LAYOUT: Final = f'write {{"version": {VERSION}, "weights": {{"name": 0.5, ...}}}}'


def write_weights(path: str | Path, weights: Mapping[str, float]) -> None:
    """Write the weights, sorted by name."""
    document = {
        "version": VERSION,
        "weights": {name: float(weights[name]) for name in sorted(weights)},
    }
    with atomic_text(path) as file:
        file.write(json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False) + "\n")


def read_weights(path: str | Path) -> dict[str, float]:
    """The weight of each feature named in the file."""
    try:
        document = json.loads(read_document(path), parse_int=float)
    except json.JSONDecodeError as error:
        raise FsmtError(f"not JSON ({error.msg}); {_LAYOUT}", path, error.lineno) from None
    except RecursionError:
        raise FsmtError(f"nested too deeply; {_LAYOUT}", path) from None
    version = document.get("version") if isinstance(document, dict) else None
    if isinstance(version, float) and version.is_integer():
        check_version(int(version), VERSION, "weights", Path(path))
    if version != VERSION or not isinstance(document.get("weights"), dict):
        raise FsmtError(f"not a weights file; {_LAYOUT}", path)
    weights: dict[str, float] = document["weights"]
    for name, weight in weights.items():
        if not isinstance(weight, float) or not math.isfinite(weight):
            raise FsmtError(f"the weight of {name!r} is {weight!r}; give a finite number", path)
    return weights
