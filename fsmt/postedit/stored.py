"""The files of counts in a post-editing model: compressed JSON under a versioned header."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from fsmt.errors import FsmtError
from fsmt.text.versioned import read_json, write_json

_VERSION = 1

Stored = TypeVar("Stored")


def write_record(path: Path, kind: str, record: dict[str, Any]) -> None:
    write_json(path, kind, _VERSION, record)


def read_record(path: Path, kind: str, build: Callable[[Any], Stored]) -> Stored:
    try:
        return build(read_json(path, kind, _VERSION))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise FsmtError(f"this {kind} is damaged; copy or train it again", path) from None
