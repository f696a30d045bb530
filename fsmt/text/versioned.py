"""The header by which a stored file names its format and version."""

from pathlib import Path
from typing import Any

from fsmt.errors import FsmtError


def header(kind: str, version: int) -> dict[str, Any]:
    return {"format": f"fsmt {kind}", "version": version}


def check_header(record: Any, kind: str, version: int, path: Path) -> None:
    """Refuse a file of another kind, or of a version above `version`."""
    if not isinstance(record, dict) or record.get("format") != f"fsmt {kind}":
        raise FsmtError(f"not an fsmt {kind}", path)
    found = record.get("version")
    if not isinstance(found, int) or found > version:
        raise FsmtError(
            f"{kind} of version {found}, but this fsmt reads {version}; upgrade it", path
        )
