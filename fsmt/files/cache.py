"""The user's cache folder: what fsmt has worked out from large files, and can work out again.

Nothing depends on it. Where it is read-only or full, the work is done again in memory.
"""

import logging
import os
from contextlib import suppress
from pathlib import Path
from typing import Final

from fsmt.errors import FsmtError
from fsmt.files.mapped import map_file
from fsmt.files.text_files import atomic_binary

# Smaller files take less time to read than to look up.
MIN_CACHED_SIZE: Final = 200_000

_MAX_BYTES: Final = 2_000_000_000
_MAX_FILES: Final = 2_000
_SUFFIX: Final = ".cached"

_logger = logging.getLogger(__name__)


def cache_folder() -> Path | None:
    if named := os.environ.get("FSMT_CACHE"):
        return Path(named)
    base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(base, "fsmt") if os.path.isabs(base) else None


def recall(key: str) -> memoryview | None:
    """What was stored under a key, mapped."""
    if folder := cache_folder():
        with suppress(OSError):
            return map_file(folder / (key + _SUFFIX))
    return None


def store(key: str, data: bytes) -> bool:
    """Keep the data if that can be done, and say whether it was. The oldest entries make room."""
    folder = cache_folder()
    if folder is None:
        return False
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        _make_room(folder, len(data))
        with atomic_binary(folder / (key + _SUFFIX)) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except (OSError, FsmtError) as error:
        _logger.debug("nothing is cached in %s: %s", folder, error)
        return False
    return True


def _make_room(folder: Path, size: int) -> None:
    entries = []
    for path in folder.glob("*" + _SUFFIX):
        with suppress(FileNotFoundError):  # Another process may be making room too.
            status = path.stat()
            entries.append((max(status.st_atime, status.st_mtime), status.st_size, path))
    for count, (_, own_size, path) in enumerate(sorted(entries, reverse=True), 1):
        size += own_size
        if size > _MAX_BYTES or count >= _MAX_FILES:
            path.unlink(missing_ok=True)
