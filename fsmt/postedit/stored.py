"""The files of counts in a post-editing model: compressed JSON under a versioned header."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from fsmt.errors import FsmtError
from fsmt.text.files import atomic_text, read_document
from fsmt.text.versioned import check_header, header

_VERSION = 1

Stored = TypeVar("Stored")


def write_record(path: Path, kind: str, record: dict[str, Any]) -> None:
    with atomic_text(path) as file:
        content = header(kind, _VERSION) | record
        json.dump(content, file, ensure_ascii=False, sort_keys=True, separators=(",", ":"))


def read_record(path: Path, kind: str, build: Callable[[Any], Stored]) -> Stored:
    try:
        record = json.loads(read_document(path))
        check_header(record, kind, _VERSION, path)
        return build(record)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise FsmtError(f"this {kind} is damaged; copy or train it again", path) from None
