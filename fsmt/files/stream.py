"""Reading lines as they arrive, where a line that cannot be read costs only itself."""

import codecs
import os
import select
import sys
from collections import deque
from collections.abc import Iterator
from itertools import chain

from fsmt.errors import FsmtError
from fsmt.files.decoding import ENCODING_BY_MARK, TextDecoder, decode_text, peek, remedy_for
from fsmt.files.limits import too_long
from fsmt.files.text_files import StrPath, input_name, read_blocks

_UNDECODABLE = "\udfff"
_OPENING_SIZE = 1_000
_HANDLER = "fsmt-mark-undecodable"


def _mark_undecodable(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return _UNDECODABLE, error.end


codecs.register_error(_HANDLER, _mark_undecodable)


class BadLine(FsmtError):
    """Stands for a line that cannot be read. Its `opening` shows what kind of line it was."""

    opening = ""


class LineStream:
    """The lines of `read_lines`, but with an error in place of each bad or over-long one."""

    def __init__(self, path: StrPath, encoding: str | None, limit: int) -> None:
        """`limit` is the most characters in a line."""
        self._path = path
        self._encoding = encoding
        self._limit = limit
        self._may_wait = not os.path.isfile(path)
        self._lines: deque[str | BadLine] = deque()
        self._steps = self._read()
        self._error: FsmtError | None = None
        self._unfinished = ""
        self._held: list[str] = []  # the blocks after it that end no line, not yet joined to it
        self._held_size = 0
        self._is_skipping = False
        self._line_end = ""
        self._sample = b""

    def __iter__(self) -> Iterator[str | BadLine]:
        while self._lines or self._step():
            while self._lines:
                yield self._lines.popleft()
        if self._error is not None:
            raise self._error

    def is_ready(self) -> bool:
        """Whether the next line, or the end, can be had without waiting for the writer."""
        while not self._lines:
            if self._may_wait and not self._has_arrived():
                return False
            if not self._step():
                break
        return True

    def _has_arrived(self) -> bool:
        try:
            return str(self._path) == "-" and bool(select.select([sys.stdin], [], [], 0)[0])
        except (OSError, TypeError, ValueError):  # Standard input is no real file.
            return False

    def _step(self) -> bool:
        try:
            return next(self._steps, False)
        except FsmtError as error:
            self._error = error
            return False

    def _read(self) -> Iterator[bool]:
        """Take one block at each step."""
        name = input_name(self._path)
        blocks = read_blocks(self._path)
        head = peek(blocks, ENCODING_BY_MARK)
        decoder = TextDecoder(head, self._encoding, name, _HANDLER)
        self._encoding = decoder.encoding
        self._refuse_wide_text(head, name)
        try:
            for block in chain([head], blocks):
                text = decoder.decode(block)
                self._sample, self._encoding = block, decoder.encoding
                self._hold(text)
                yield True
            self._finish(decoder.decode(b"", final=True))
        except UnicodeError:  # A codec such as punycode, which cannot go on after an error.
            raise FsmtError(f"not {self._encoding.upper()} text; check --encoding", name) from None
        yield True

    def _refuse_wide_text(self, head: bytes, name: str) -> None:
        """UTF-16 that is read as UTF-8 has no lines worth keeping apart."""
        if self._encoding == "utf-8" and head.count(0) > max(3, len(head) // 3):
            list(decode_text(iter([head]), self._encoding, name))

    def _hold(self, text: str) -> None:
        """Joining a long line at every block would take quadratic time."""
        self._held_size += len(text)
        is_too_long = len(self._unfinished) + self._held_size > self._limit
        if is_too_long or (self._line_end or "\n") in text:
            self._take(text)
        else:
            self._held.append(text)

    def _take(self, text: str) -> None:
        text = "".join([self._unfinished, *self._held, text])
        self._held, self._held_size = [], 0
        if not self._line_end and ("\n" in text or len(text) > self._limit):
            # A lone CR ends a line only in a file without LF.
            self._line_end = "\r" if "\r" in text[:-1] and "\n" not in text else "\n"
        *lines, self._unfinished = text.split(self._line_end or "\n")
        for line in lines:
            if not self._is_skipping:
                self._add(line)
            self._is_skipping = False
        if len(self._unfinished) > self._limit + 2 or self._is_skipping:
            if not self._is_skipping:
                self._add(self._unfinished)
            self._unfinished, self._is_skipping = "", True

    def _finish(self, text: str) -> None:
        self._line_end = self._line_end or "\r"
        self._take(text)
        if self._unfinished.lstrip("\ufeff"):
            self._add(self._unfinished)

    def _add(self, line: str) -> None:
        line = line.lstrip("\ufeff").rstrip("\r").replace("\r", " ")
        if len(line) > self._limit:
            bad = BadLine(too_long(self._limit).cause)
        elif _UNDECODABLE in line or "\0" in line:
            bad = self._undecodable(line)
        else:
            self._lines.append(line)
            return
        bad.opening = line[:_OPENING_SIZE]
        self._lines.append(bad)

    def _undecodable(self, line: str) -> BadLine:
        assert self._encoding is not None
        sample = b"\0" + b" " * 9 if "\0" in line else self._sample.replace(b"\0", b"") + b" "
        return BadLine(f"not {self._encoding.upper()} text; {remedy_for(sample, self._encoding)}")
