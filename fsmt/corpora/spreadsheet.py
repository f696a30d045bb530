"""The one reader of tables: rows of cells, as spreadsheets and scripts write them."""

import re
from collections import Counter, deque
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Final, NamedTuple

from fsmt.errors import FsmtError
from fsmt.files.limits import MAX_LINE_CHARACTERS
from fsmt.files.text_files import StrPath, input_name, read_blocks, read_lines

DELIMITERS: Final = "\t;,|"
WORKBOOKS: Final = (".xlsx", ".xls", ".ods", ".numbers")

_WORKBOOK_OPENINGS: Final = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MAX_ROW_LINES: Final = 50
_SAMPLE_LINES: Final = 500
_DECLARATION: Final = re.compile(rf'"?sep=([{DELIMITERS}])"?[{DELIMITERS}]*')
_QUOTED: Final = r' *"((?:[^"]|"")*+)'
_OPEN_CELL: Final = re.compile(rf"{_QUOTED}\Z")
_CELLS: Final = {
    mark: re.compile(rf'{_QUOTED}" *(?=[{mark}]|\Z)|(?! *")([^{mark}\n]*+)(?=[{mark}]|\Z)')
    for mark in DELIMITERS
}


class Row(NamedTuple):
    """The number of a row's first line, and its cells without the white space round them."""

    line: int
    cells: list[str]
    has_stray_quote: bool = False  # a quotation mark that does not wrap a cell
    has_open_quote: bool = False  # one that begins a cell and is never closed

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Spreadsheet:
    """A table with tabs, semicolons, commas or bars between its cells, in any encoding.

    Python's `csv` would let one stray quotation mark swallow the rows after it. Here a line that
    breaks the rules of quoting is split at its delimiters, and costs no other line.
    """

    def __init__(
        self,
        path: StrPath,
        encoding: str | None = None,
        is_comment: Callable[[str], bool] = lambda line: False,
    ) -> None:
        self.name = input_name(path)
        self._path, self._encoding, self._is_comment = path, encoding, is_comment
        is_file = Path(path).is_file()
        opening = next(read_blocks(path), b"") if is_file else b""
        if Path(path).suffix.lower() in WORKBOOKS or opening.startswith(_WORKBOOK_OPENINGS):
            raise FsmtError("a workbook cannot be read; save it as CSV or tab-separated text", path)
        self._piped = None if is_file else list(read_lines(path, encoding))
        sample = list(islice(self._raw_lines(), _SAMPLE_LINES))
        declared = _DECLARATION.fullmatch(sample[0]) if sample else None
        self._first_line = 2 if declared else 1
        sample = [line for line in sample if line.strip() and not is_comment(line)]
        self.delimiter = declared[1] if declared else _delimiter(sample)
        self._is_quoted = self.delimiter != "\t" or self._quotes_wrap_cells()

    def rows(self) -> Iterator[Row]:
        """The rows that are not blank. Each call reads the file again."""
        for row in self._parsed_rows() if self._is_quoted else self._split_rows():
            if any(row.cells):
                yield row

    def _raw_lines(self) -> Iterator[str]:
        return read_lines(self._path, self._encoding) if self._piped is None else iter(self._piped)

    def _lines(self) -> Iterator[tuple[int, str]]:
        return islice(enumerate(self._raw_lines(), 1), self._first_line - 1, None)

    def _split(self, line: str) -> list[str]:
        return [cell.strip() for cell in line.split(self.delimiter)]

    def _split_rows(self) -> Iterator[Row]:
        for number, line in self._lines():
            if not self._is_comment(line):
                cells = self._split(line)
                is_open = any(cell.startswith('"') and cell.count('"') == 1 for cell in cells)
                yield Row(number, cells, '"' in line, is_open)

    def _quotes_wrap_cells(self) -> bool:
        """Scripts write tab-separated text without quoting, so its quotation marks are text."""
        doubled = stray = 0
        for row in self._parsed_rows():
            stray += row.has_stray_quote
            doubled += not row.has_stray_quote and '"' in "".join(row.cells)
        return doubled >= stray

    def _parsed_rows(self) -> Iterator[Row]:
        lines = self._lines()
        ahead: deque[tuple[int, str]] = deque()
        while first := ahead.popleft() if ahead else next(lines, None):
            number, line = first
            if self._is_comment(line):
                continue
            if '"' not in line:
                yield Row(number, self._split(line))
                continue
            text, taken = line, 0
            row = self._parse(number, text)
            begins_open = row.has_open_quote
            while (
                row.has_open_quote and taken < _MAX_ROW_LINES and len(text) <= MAX_LINE_CHARACTERS
            ):
                ahead.extend(islice(lines, taken == len(ahead)))
                if taken == len(ahead):
                    break
                text += "\n" + ahead[taken][1]
                taken += 1
                row = self._parse(number, text)
            # Two rows that stray marks have joined show in a cell with a tab and a line end.
            if not row.cells or any("\t" in cell and "\n" in cell for cell in row.cells):
                yield Row(number, self._split(line), True, begins_open)
                continue
            for _ in range(taken):
                ahead.popleft()
            yield row

    def _parse(self, number: int, text: str) -> Row:
        """The row has no cells if its quotation marks do not close where cells end."""
        cells, start, is_stray = [], 0, False
        while start <= len(text):
            match = _CELLS[self.delimiter].match(text, start)
            if match is None:
                return Row(number, [], True, bool(_OPEN_CELL.match(text, start)))
            is_stray = is_stray or '"' in (match[2] or "")
            cells.append((match[2] if match[1] is None else match[1].replace('""', '"')).strip())
            start = match.end() + 1
        return Row(number, cells, is_stray)


def _delimiter(lines: list[str]) -> str:
    """Text has no tabs of its own. Of the other marks, the one that splits most rows alike."""
    unquoted = re.sub(r'"[^"\t]*"', "_", "\n".join(lines)).split("\n")
    if 2 * sum("\t" in line.strip() for line in lines) >= len(unquoted):
        return "\t"

    def regularity(mark: str) -> int:
        counts = Counter(line.strip().count(mark) for line in unquoted if mark in line.strip())
        return counts.total() + max(counts.values(), default=0)

    return max(DELIMITERS, key=regularity)
