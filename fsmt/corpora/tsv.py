"""Reading sentence pairs from the columns of a table."""

import logging
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Final

from fsmt.corpora.columns import choose_columns, find_header
from fsmt.corpora.parallel_text import list_lines
from fsmt.corpora.spreadsheet import Row, Spreadsheet
from fsmt.errors import FsmtError

logger = logging.getLogger(__name__)

_SAMPLE_ROWS: Final = 1000
_DELIMITER_NAMES: Final = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar"}
# Below this share of rows of one width, commas and the like are only the text's punctuation.
_LEAST_REGULAR_SHARE: Final = 0.6


def read_tsv(
    path: Path,
    languages: tuple[str, str],
    encoding: str | None = None,
    columns: tuple[int, int] | None = None,
) -> Iterator[tuple[str, str]]:
    """Yield a pair for each line up to the last row; ("", "") where the line begins no pair.

    `columns` are those of the source and the target, from 1. The file is read more than once.
    """
    table = Spreadsheet(path, encoding)
    sample = list(islice(table.rows(), _SAMPLE_ROWS))
    if not sample:
        raise FsmtError("the file is empty", path)
    header = find_header(sample, languages)
    width = len(header.row.cells) if header and table.delimiter != "\t" else _width(sample, table)
    width = max(width, len(header.row.cells) if header else 0)
    if columns and max(columns) > width:
        raise FsmtError(f"its rows have {width} columns; check --columns", path)
    if columns:
        places = columns[0] - 1, columns[1] - 1
    elif header:
        places = header.columns
    else:
        whole = [row for row in sample if len(row.cells) == width]
        places = choose_columns(whole, languages, table.name)

    # Rows of one cell above the first pair are a title.
    titles = (row.line - 1 for row in sample if sum(map(bool, row.cells)) > 1)
    top = header.row.line if header else next(titles, 0)
    done, unclear = 0, []
    for row in table.rows():
        if row.line <= top:
            continue
        if len(row.cells) > width:
            row = row._replace(cells=_without_stray_cells(row.cells, width))
        if len(row.cells) > width:
            unclear.append(row.line)
            continue
        yield from [("", "")] * (row.line - done - 1)
        source, target = (" ".join(row.cell(place).split()) for place in places)
        yield source, target
        done = row.line
    if unclear:
        mark = _DELIMITER_NAMES[table.delimiter]
        logger.warning("%s: left out rows with a %s too many: %s", path, mark, list_lines(unclear))


def _width(rows: list[Row], table: Spreadsheet) -> int:
    """The usual number of cells in a row."""
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    width = min(widths, key=lambda each: (-widths[each], each), default=0)
    if not width or (table.delimiter != "\t" and widths[width] < _LEAST_REGULAR_SHARE * len(rows)):
        raise FsmtError(
            "its lines do not split into columns at tabs, semicolons or commas; save the pairs "
            "from a spreadsheet, or as TMX",
            table.name,
        )
    return width


def _without_stray_cells(cells: list[str], width: int) -> list[str]:
    """Delimiters that end a row, or that leave just enough cells with text, do no harm."""
    if not any(cells[width:]):
        return cells[:width]
    filled = list(filter(None, cells))
    return filled if len(filled) == width else cells
