"""Taking over an ARPA file that a user made, with the line of any fault named."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from fsmt.errors import FsmtError
from fsmt.files.text_files import atomic_text, read_lines
from fsmt.ngram.vocabulary import BEGIN, END, UNKNOWN

MAX_ORDER = 6  # what kenlm's wheels are built for

_COUNT = re.compile(r"ngram +([0-9]{1,3}) *= *([0-9]{1,15})")
_BLANKS = re.compile(r"[ \t]+")
_LINES_PER_WRITE = 10_000


def import_arpa(path: Path, copy: Path) -> None:
    """Check an ARPA file, and write it to `copy` with the spacing that kenlm insists on."""
    reader = _Reader(path)
    with atomic_text(copy) as file:
        block: list[str] = []
        for line in reader.checked_lines():
            block.append(line + "\n")
            if len(block) == _LINES_PER_WRITE:
                file.write("".join(block))
                block.clear()
        file.write("".join(block))


class _Reader:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._lines = enumerate(read_lines(path), 1)
        self._number = 0
        self._vocabulary: set[str] = set()

    def checked_lines(self) -> Iterator[str]:
        line = self._next()
        while line != "\\data\\":  # Tools write comments before it.
            if not line:
                cause = "no line says \\data\\, so this is not an ARPA file; run `fsmt train-lm`"
                raise FsmtError(cause, self._path)
            line = self._next()
        yield line
        counts: list[int] = []
        while (match := _COUNT.fullmatch(line := self._next())) or not counts:
            if not match or int(match[1]) != len(counts) + 1:
                raise self._expected(f"'ngram {len(counts) + 1}=COUNT'", line)
            counts.append(int(match[2]))
            yield f"ngram {len(counts)}={counts[-1]}"
        if not 2 <= len(counts) <= MAX_ORDER:
            cause = f"the model's order is {len(counts)}; give one of 2 to {MAX_ORDER}"
            raise FsmtError(cause, self._path)
        for order, count in enumerate(counts, 1):
            if line != f"\\{order}-grams:":
                raise self._expected(f"\\{order}-grams:", line)
            yield "\n" + line
            found = 0
            while (line := self._next()) and not line.startswith("\\"):
                found += 1
                yield self._entry(line, order, order == len(counts))
            if found != count:
                raise self._fault(f"{found} {order}-grams end here, but the header says {count}")
        if line != "\\end\\":
            raise self._expected("\\end\\", line)
        for marker in {BEGIN, END} - self._vocabulary:
            raise FsmtError(f"the 1-grams lack {marker}; train with sentence marks", self._path)
        yield "\n" + line

    def _next(self) -> str:
        """The next line that is not blank, or "" at the end."""
        for self._number, line in self._lines:  # noqa: B020 - the number outlasts the loop
            if stripped := line.strip(" \t"):
                return stripped
        return ""

    def _entry(self, line: str, order: int, is_highest: bool) -> str:
        probability, *fields = _BLANKS.split(line)
        words, backoff = fields[:order], fields[order:]
        if len(words) < order or len(backoff) > 1:
            raise self._expected(f"a log probability and {order} word(s)", line)
        if self._weight(probability) > 0:
            raise self._fault(f"the log probability {probability} is above 0")
        if backoff and self._weight(backoff[0]) and is_highest:
            raise self._fault("an n-gram of the highest order takes no back-off weight")
        if order == 1:
            self._vocabulary.add(words[0])
        elif not self._vocabulary.issuperset(words):
            for word in set(words) - self._vocabulary - {UNKNOWN}:
                raise self._fault(f"{word!r} is not among the 1-grams")
        return "\t".join([probability, " ".join(words), *backoff])

    def _weight(self, text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self._fault(f"{text!r} is not a number")
        return value

    def _expected(self, what: str, line: str) -> FsmtError:
        found = repr(line[:60]) if line else "the end of the file"
        return self._fault(f"expected {what} but found {found}")

    def _fault(self, cause: str) -> FsmtError:
        return FsmtError(cause, self._path, self._number)
