"""SHA-256 digests of files and of JSON values."""

import hashlib
import json
import re
import time
from functools import lru_cache
from pathlib import Path
from typing import Final

from fsmt.errors import FsmtError
from fsmt.files import cache

# File times are coarse, so a file this new may change again without a change to its times.
_SETTLING_SECONDS: Final = 2.0


def file_digest(path: Path) -> str:
    """A large file is read once: its digest is cached under its place, size and times."""
    try:
        if path.exists() and not path.is_file():
            raise FsmtError("not a regular file; save the input to a file first", path)
        status = path.stat()
        is_new = time.time() - status.st_ctime < _SETTLING_SECONDS
        if is_new or status.st_size < cache.MIN_CACHED_SIZE:
            return _read_digest(path)
        stamp = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        return _cached_digest(path.resolve(), stamp)
    except FileNotFoundError:
        raise FsmtError("no such file; check the path", path) from None
    except OSError as error:
        raise FsmtError(f"cannot be read: {error.strerror}", path) from None


def value_digest(value: object) -> str:
    """The order of a dictionary's keys does not count."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


@lru_cache(maxsize=256)
def _cached_digest(path: Path, stamp: tuple[int, ...]) -> str:
    key = "digest-" + value_digest([str(path), stamp])
    known = cache.recall(key)
    if known is not None and re.fullmatch(rb"[0-9a-f]{64}", known):
        return str(known, "ascii")
    digest = _read_digest(path)
    cache.store(key, digest.encode())
    return digest


def _read_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
