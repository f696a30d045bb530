"""The files of counts in a post-editing model: compressed JSON under a versioned header."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from fsmt.files.versioned import read_json, reporting_damage, write_json

_VERSION = 1

Stored = TypeVar("Stored")


def write_record(path: Path, kind: str, record: dict[str, Any]) -> None:
    write_json(path, kind, _VERSION, record)


def read_record(path: Path, kind: str, build: Callable[[Any], Stored]) -> Stored:
    with reporting_damage(kind, path):
        return build(read_json(path, kind, _VERSION))


def stored_counts(table: Any) -> dict[str, dict[str, int]]:
    """A stored table of counts by row and column; raises ValueError for any other value in it."""
    if not all(type(n) is int and n > 0 for row in table.values() for n in row.values()):
        raise ValueError("a count is not a whole number above 0")
    return dict(table)
