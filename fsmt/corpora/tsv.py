"""Reading sentence pairs from tab-separated columns, as scripts and spreadsheets write them."""

import logging
import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Final

from fsmt.corpora.parallel_text import list_lines
from fsmt.errors import FsmtError
from fsmt.files.limits import MAX_LINE_CHARACTERS
from fsmt.files.text_files import read_lines

logger = logging.getLogger(__name__)

_WORKBOOKS: Final = (".xlsx", ".xls", ".ods", ".numbers")
_MAX_ROW_LINES: Final = 50
_HEADER_ROWS: Final = 10
_SAMPLE_ROWS: Final = 1000
_CELL: Final = re.compile(r' *"((?:[^"]|"")*+)" *(?=\t|\Z)|([^"\t\n]*+)(?=\t|\Z)')
_OPEN_CELL: Final = re.compile(r' *"(?:[^"]|"")*+\Z')
_SIDE_NAMES: Final = (("source", "src", "original"), ("target", "tgt", "trg", "translation"))
_LANGUAGE_NAMES: Final = {
    "en": ("eng", "english", "englisch", "angličtina", "anglicky"),
    "de": ("deu", "ger", "german", "deutsch", "němčina", "německy"),
    "cs": ("ces", "cze", "cz", "czech", "tschechisch", "čeština", "česky"),
}
_FILLER_WORDS: Final = ("text", "sentence", "segment")
# ManyThings' files have English, another language, and this.
_ATTRIBUTION: Final = "CC-BY 2.0"

# The number of a row's first line, and its cells.
_Row = tuple[int, list[str]]


def read_tsv(
    path: Path,
    languages: tuple[str, str],
    encoding: str | None = None,
    columns: tuple[int, int] | None = None,
) -> Iterator[tuple[str, str]]:
    """Yield a pair for each line up to the last row; ("", "") where the line begins no pair.

    `columns` are those of the source and the target, from 1. The file is read more than once.
    """
    if path.suffix.lower() in _WORKBOOKS:
        raise FsmtError("a workbook cannot be read; save it as tab-separated text", path)
    is_quoted = _is_quoted(path, encoding)
    sample = list(islice(_rows(path, encoding, is_quoted), _SAMPLE_ROWS))
    widths = Counter(len(cells) for _, cells in sample if len(cells) > 1)
    if not widths:
        raise FsmtError("no line has a tab; save the pairs as tab-separated text, or TMX", path)
    width = min(widths, key=lambda each: (-widths[each], each))
    header_line, named = _header(sample, languages)
    width = max([width, *(len(cells) for line, cells in sample if line == header_line)])
    body = [cells for line, cells in sample if line > header_line and len(cells) == width]
    if columns and max(columns) > width:
        raise FsmtError(f"its rows have {width} columns; check --columns", path)
    places = (columns[0] - 1, columns[1] - 1) if columns else named or _guess(body, languages)

    done, unclear = 0, []
    for line, cells in _rows(path, encoding, is_quoted):
        if line <= header_line:
            continue
        if len(cells) > width:
            cells = _without_stray_tabs(cells, width)
        if len(cells) > width:
            unclear.append(line)
            continue
        yield from [("", "")] * (line - done - 1)
        source, target = (" ".join(cells[p].split()) if p < len(cells) else "" for p in places)
        yield source, target
        done = line
    if unclear:
        logger.warning("%s: left out rows with a tab too many: %s", path, list_lines(unclear))


def _is_quoted(path: Path, encoding: str | None) -> bool:
    """Whether quotation marks wrap cells, as spreadsheets write them, or are just text."""
    doubled = stray = 0
    for _, cells, is_well_quoted in _parsed_rows(path, encoding):
        stray += not is_well_quoted
        doubled += is_well_quoted and '"' in "".join(cells)
    return doubled >= stray


def _rows(path: Path, encoding: str | None, is_quoted: bool) -> Iterator[_Row]:
    """The rows that are not blank."""
    if is_quoted:
        rows = ((line, cells) for line, cells, _ in _parsed_rows(path, encoding))
    else:
        rows = ((n, line.split("\t")) for n, line in enumerate(read_lines(path, encoding), 1))
    return (row for row in rows if any(cell.strip() for cell in row[1]))


def _parsed_rows(path: Path, encoding: str | None) -> Iterator[tuple[int, list[str], bool]]:
    """Each row, and whether it obeys CSV's quoting. A line that does not is split at its tabs."""
    lines = enumerate(read_lines(path, encoding), 1)
    ahead: deque[tuple[int, str]] = deque()
    while first := ahead.popleft() if ahead else next(lines, None):
        number, line = first
        if '"' not in line:
            yield number, line.split("\t"), True
            continue
        text, taken = line, 0
        cells, is_open = _cells(text)
        while is_open and taken < _MAX_ROW_LINES and len(text) <= MAX_LINE_CHARACTERS:
            ahead.extend(islice(lines, taken == len(ahead)))
            if taken == len(ahead):
                break
            text += "\n" + ahead[taken][1]
            taken += 1
            cells, is_open = _cells(text)
        # Two rows that a stray pair of marks has joined show in a cell with a tab and a line end.
        if cells is None or any("\t" in cell and "\n" in cell for cell in cells):
            yield number, line.split("\t"), False
            continue
        for _ in range(taken):
            ahead.popleft()
        yield number, cells, True


def _cells(text: str) -> tuple[list[str] | None, bool]:
    """The cells of a well-quoted row; else None, and whether its last cell is merely open."""
    cells, start = [], 0
    while start <= len(text):
        match = _CELL.match(text, start)
        if match is None:
            return None, bool(_OPEN_CELL.match(text, start))
        cells.append(match[2] if match[1] is None else match[1].replace('""', '"'))
        start = match.end() + 1
    return cells, False


def _without_stray_tabs(cells: list[str], width: int) -> list[str]:
    """Tabs that end a row, or that leave just enough cells with text, do no harm."""
    if not "".join(cells[width:]).strip():
        return cells[:width]
    filled = [cell for cell in cells if cell.strip()]
    return filled if len(filled) == width else cells


def _header(rows: Sequence[_Row], languages: tuple[str, str]) -> tuple[int, tuple[int, int] | None]:
    """The line of a header that names both columns, and those columns; or 0 and None."""
    by_language = [(code.lower(), *_LANGUAGE_NAMES.get(code, ())) for code in languages]
    for line, cells in rows[:_HEADER_ROWS]:
        titles = [_title(cell) for cell in cells]
        for names in (by_language, _SIDE_NAMES):
            source, target = (
                next((n for n, title in enumerate(titles) if set(title) & set(each)), None)
                for each in names
            )
            if source is not None and target is not None and source != target:
                return line, (source, target)
    return 0, None


def _title(cell: str) -> list[str]:
    """The words of a cell such as "de", "en-US" or "Source text"; none of a sentence."""
    cell = cell.strip().lower()
    if region := re.fullmatch(r"([a-z]{2,3})[-_][a-z]{2}", cell):
        return [region[1], cell.replace("-", "_")]
    words = [word for word in re.split(r"[\s_():]+", cell) if word and word not in _FILLER_WORDS]
    is_title = len(words) == 1 or (len(words) == 2 and cell.endswith(")"))
    return words if is_title else []


def _guess(rows: list[list[str]], languages: tuple[str, str]) -> tuple[int, int]:
    """The first two columns of text, source first, unless the file is one of ManyThings'."""
    if rows and languages[1] == "en" and rows[-1][-1].strip().startswith(_ATTRIBUTION):
        return 1, 0
    texts = [
        place
        for place, cells in enumerate(zip(*rows, strict=True))
        if 2 * sum(any(map(str.isalpha, cell)) for cell in cells) > len(cells)
    ]
    return (texts[0], texts[1]) if len(texts) > 1 else (0, 1)
