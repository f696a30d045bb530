"""SHA-256 digests of files and of JSON values."""

import hashlib
import json
from pathlib import Path

from fsmt.errors import FsmtError


def file_digest(path: Path) -> str:
    try:
        if path.exists() and not path.is_file():
            raise FsmtError("not a regular file; save the input to a file first", path)
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except FileNotFoundError:
        raise FsmtError("no such file; check the path", path) from None
    except OSError as error:
        raise FsmtError(f"cannot be read: {error.strerror}", path) from None


def value_digest(value: object) -> str:
    """The order of a dictionary's keys does not count."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
