"""Opening a file through a quicker form of it, which is made once and kept in the cache."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from fsmt.errors import FsmtError
from fsmt.files import cache
from fsmt.files.checksums import file_digest
from fsmt.files.versioned import reporting_damage

Opened = TypeVar("Opened")


def open_converted(
    path: Path, form: str, convert: Callable[[], bytes], read: Callable[[memoryview], Opened]
) -> Opened:
    """`read` what `convert` makes of the file. `form` names that format and its version."""
    if path.stat().st_size < cache.MIN_CACHED_SIZE:
        return read(memoryview(convert()))
    key = f"{form}-{file_digest(path)}"
    known = cache.recall(key)
    if known is not None:
        # A damaged entry is made again.
        with suppress(FsmtError), reporting_damage(form, path):
            return read(known)
    data = convert()
    stored = cache.recall(key) if cache.store(key, data) else None
    return read(stored or memoryview(data))
