"""Stored files: the header that names their format and version, and the report of damage."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fsmt.errors import FsmtError

# What decoding, and then taking apart, data of the wrong shape can raise.
_SIGNS_OF_DAMAGE = (
    ArithmeticError,
    AttributeError,
    LookupError,
    OSError,
    RecursionError,
    StopIteration,
    TypeError,
    ValueError,
    zlib.error,
)


def header(kind: str, version: int) -> dict[str, Any]:
    return {"format": f"fsmt {kind}", "version": version}


def check_header(record: Any, kind: str, version: int, path: Path) -> None:
    """Refuse a file of another kind, or of a version above `version`."""
    if not isinstance(record, dict) or record.get("format") != f"fsmt {kind}":
        raise FsmtError(f"not an fsmt {kind}", path)
    found = record.get("version")
    if type(found) is not int or found < 1:
        raise FsmtError(f"the {kind} is damaged (it has no version); copy it again", path)
    if found > version:
        raise FsmtError(
            f"{kind} of version {found}, but this fsmt reads {version}; upgrade it", path
        )


@contextmanager
def reporting_damage(kind: str, path: Path) -> Iterator[None]:
    """Turn what goes wrong in reading a stored file into one line that names it."""
    try:
        yield
    except _SIGNS_OF_DAMAGE as error:
        detail = " ".join(str(error).split())[:100] or "it is cut short"
        raise FsmtError(f"the {kind} is damaged ({detail}); copy it again", path) from None


def strings(value: Any) -> list[str]:
    """A stored list of strings; raises TypeError for anything else."""
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        raise TypeError("a list of strings is expected")
    return value
