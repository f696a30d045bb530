"""Going on after a bad line of input, and reporting it with its file and line."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from fsmt.errors import FsmtError
from fsmt.files.text_files import input_name

logger = logging.getLogger(__name__)

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_WARNINGS = 100


def attempt(
    function: Callable[[Item], Result], numbered: tuple[int, Item | FsmtError]
) -> Result | FsmtError:
    """The result for an item that starts at a line of the input, or why there is none."""
    number, item = numbered
    if isinstance(item, FsmtError):
        return item.at(item.path, item.line or number)
    try:
        return function(item)
    except FsmtError as error:
        if error.path is not None:  # A file of the model is at fault, so every line would fail.
            raise
        cause = error.cause
    except RecursionError:
        cause = "a sentence is nested too deeply; split it"
    except Exception as error:
        cause = f"fsmt failed on this line ({error!r:.200}); please report it"
    return FsmtError(cause, None, number)


class Failures:
    """The first failure is the error that ends the run; the others are warnings."""

    def __init__(self, path: Path) -> None:
        self._name = input_name(path)
        self._may_never_end = not path.exists() or path.is_fifo()
        self._count = 0
        self._first: FsmtError | None = None

    def note(self, failure: FsmtError, number: int) -> None:
        """`number` is that of the output line, from 1."""
        failure = failure.at(failure.path or self._name, failure.line)
        self._count += 1
        # A file in another format fails on every line alike.
        is_repeat = self._first and self._first.cause == failure.cause and self._count == number
        if (self._first or self._may_never_end) and not is_repeat and self._count <= _MOST_WARNINGS:
            logger.warning("%s", failure)
        self._first = self._first or failure

    def check(self) -> None:
        if first := self._first:
            others = f" (the first of {self._count:,} bad lines)" if self._count > 1 else ""
            raise FsmtError(first.cause + others, first.path, first.line)
