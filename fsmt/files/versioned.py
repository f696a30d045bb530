"""Stored files: the header that names their format and version, and the report of damage."""

import json
import lzma
import re
import tomllib
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fsmt.errors import ModelError, VersionError
from fsmt.files.text_files import atomic_text, read_document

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
    re.error,
    lzma.LZMAError,
    zlib.error,
)


def header(kind: str, version: int) -> dict[str, Any]:
    return {"format": f"fsmt {kind}", "version": version}


def check_header(record: Any, kind: str, version: int, path: Path) -> None:
    """Refuse a file of another kind, or of a version above `version`."""
    if not isinstance(record, dict) or record.get("format") != f"fsmt {kind}":
        raise ModelError(f"not an fsmt {kind}", path)
    found = record.get("version")
    if type(found) is not int or found < 1:
        raise ModelError(f"the {kind} is damaged (it has no version); copy it again", path)
    check_version(found, version, kind, path)


def check_version(found: int, newest: int, kind: str, path: Path | None = None) -> None:
    """Refuse a file whose format version is above the newest that this release reads."""
    if found > newest:
        cause = f"{kind} format version {found} is newer than this fsmt, which reads {newest}"
        raise VersionError(f"{cause}; upgrade fsmt", path)


def write_json(path: Path, kind: str, version: int, content: Mapping[str, Any]) -> None:
    """One compact JSON object: the header and the content."""
    with atomic_text(path) as file:
        record = {**header(kind, version), **content}
        json.dump(record, file, ensure_ascii=False, sort_keys=True, separators=(",", ":"))


def read_json(path: Path, kind: str, version: int) -> Any:
    """A JSON object whose header has been checked. The caller reports any damage."""
    record = json.loads(read_document(path))
    check_header(record, kind, version, path)
    return record


def read_toml(path: Path, kind: str, version: int) -> dict[str, Any]:
    """A hand-written table, whose `version` key has been checked."""
    with reporting_damage(kind, path):
        tables = tomllib.loads(read_document(path))
    if type(tables.get("version")) is not int:
        raise ModelError(f"the {kind} has no version; add `version = {version}`", path)
    check_version(tables["version"], version, kind, path)
    return tables


@contextmanager
def reporting_damage(kind: str, path: Path) -> Iterator[None]:
    """Turn what goes wrong in reading a stored file into one line that names it."""
    try:
        yield
    except _SIGNS_OF_DAMAGE as error:
        detail = " ".join(str(error).split())[:100] or "it is cut short"
        raise ModelError(f"the {kind} is damaged ({detail}); copy it again", path) from None


def strings(value: Any) -> list[str]:
    """A stored list of strings; raises TypeError for anything else."""
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        raise TypeError("a list of strings is expected")
    return value
