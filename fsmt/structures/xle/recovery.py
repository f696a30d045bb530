"""Going on after a broken fact, at the next line that opens an f-structure."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Final, NamedTuple

from fsmt.errors import FsmtError
from fsmt.files.stream import BadLine
from fsmt.structures.xle.prolog import Term, read_facts
from fsmt.structures.xle.writing import CONTINUED, VERSION

_OPENING: Final = "fstructure("
_SIGNS_OF_FACT: Final = ("cf(", VERSION)  # The fact of an empty line has no constraint.

_Line = tuple[int, str | BadLine]


class Broken(NamedTuple):
    """Skipped text. Its line of text `is_continued` by the next fact, also if it held no fact."""

    error: FsmtError
    is_continued: bool


def facts_or_broken(lines: Iterable[str | BadLine], name: str) -> Iterator[Term | Broken]:
    return _Recovery(lines, name).read()


class _Recovery:
    """Reads a file's facts, skipping each that is broken."""

    def __init__(self, lines: Iterable[str | BadLine], name: str) -> None:
        self._name = name
        self._source = enumerate(lines, 1)
        self._returned: deque[_Line] = deque()
        self._taken: list[_Line] = []  # since the last whole fact
        self._is_unreadable = False

    def read(self) -> Iterator[Term | Broken]:
        first = 1
        while True:
            try:
                for fact in read_facts(self._texts(), self._name, first):
                    self._taken.clear()
                    yield fact
                return
            except FsmtError as error:
                if self._is_unreadable:
                    raise
                yield Broken(error, self._skip(error.line or first))
            if not self._returned:
                return
            first = self._returned[0][0]

    def _next(self) -> _Line | None:
        if self._returned:
            return self._returned.popleft()
        try:
            return next(self._source, None)
        except FsmtError:
            self._is_unreadable = True
            raise

    def _texts(self) -> Iterator[str]:
        while numbered := self._next():
            self._taken.append(numbered)
            number, line = numbered
            if isinstance(line, BadLine):
                raise FsmtError(line.cause, self._name, number)
            yield line

    def _skip(self, fault: int) -> bool:
        """Pass over the broken fact, and say whether its line of text goes on."""
        # An open quotation swallows the facts after it, so they are read again.
        self._returned.extendleft(reversed(self._taken))
        self._taken.clear()
        is_fact = is_continued = False
        while numbered := self._next():
            number, line = numbered
            text = (line.opening if isinstance(line, BadLine) else line).lstrip()
            if text.startswith(_OPENING) and (is_fact or number > fault):
                self._returned.appendleft(numbered)
                break
            if not text.startswith("%"):
                has_sign = any(sign in text for sign in _SIGNS_OF_FACT)
                is_fact = is_fact or has_sign or text.startswith(_OPENING)
                is_continued = is_continued or CONTINUED in text
        return is_continued or not is_fact
