"""Progress reports on standard error."""

import logging
import sys
from collections.abc import Iterable, Iterator, Sized
from time import monotonic
from typing import TypeVar

Item = TypeVar("Item")

_SECONDS_BEFORE_BAR = 1.0
_SECONDS_BETWEEN_LINES = 30.0


def progress(items: Iterable[Item], description: str, total: int | None = None) -> Iterator[Item]:
    """Yield `items`, showing a bar on a terminal and an occasional plain line elsewhere."""
    if not logging.getLogger("fsmt").isEnabledFor(logging.INFO):
        return iter(items)
    if total is None and isinstance(items, Sized):
        total = len(items)
    report = _with_bar if sys.stderr.isatty() else _with_lines
    return report(items, description, total)


def _with_bar(items: Iterable[Item], description: str, total: int | None) -> Iterator[Item]:
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # Its monitor is a thread, and forking beside threads is unsafe.
    yield from tqdm(items, description, total, unit="", miniters=1, delay=_SECONDS_BEFORE_BAR)


def _with_lines(items: Iterable[Item], description: str, total: int | None) -> Iterator[Item]:
    start = reported = monotonic()
    for count, item in enumerate(items, 1):
        yield item
        now = monotonic()
        if now - reported >= _SECONDS_BETWEEN_LINES:
            reported = now
            done = f"{count}/{total}" if total else str(count)
            print(f"{description}: {done} in {now - start:.0f} s", file=sys.stderr, flush=True)
