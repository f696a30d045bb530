"""The judges' sheet: written for spreadsheets, and read however they save it."""

import csv
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Final

from fsmt.corpora.spreadsheet import WORKBOOKS, Row, Spreadsheet
from fsmt.errors import FsmtError
from fsmt.evaluation.judging import SIDES
from fsmt.files.text_files import atomic_text, input_name
from fsmt.text.normalise import normalise

ITEM: Final = "item"
BETTER: Final = "better"
_QUESTION: Final = f"{BETTER} (A/B/same)"
_ANSWERS: Final = {side.lower(): side for side in SIDES} | dict.fromkeys(
    ("same", "equal", "tie", "both", "neither", "indefinite", "=", "?")
)
_ITEM_NAME: Final = re.compile(r"[a-z]{5}-[0-9]+")
_QUOTES: Final = "'\"‘’‚“”„ "
_FORMULA: Final = re.compile(r"[=+\-@＝＋－＠]")
# A formula, an error or truth value, or a number, date or time, which has at most one word.
_NOT_READ_AS_TEXT: Final = re.compile(
    r"[=+\-@#'＝＋－＠]|(true|false)$|(?=.*\d)[\W\d]*+[^\W\d]*+[\W\d]*+$", re.IGNORECASE
)


def write_sheet(path: Path, rows: Mapping[str, Mapping[str, str]]) -> None:
    """One row of texts by column for each item. A .tsv file has tabs, any other commas."""
    if path.suffix.lower() in WORKBOOKS:
        raise FsmtError("the sheet is CSV or TSV; end its name in .csv or .tsv", path)
    delimiter = "\t" if path.suffix.lower() == ".tsv" else ","
    with atomic_text(path) as file:
        file.write("\ufeff")  # Excel reads a file without it in the local code page.
        writer = csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_ALL)
        writer.writerow([ITEM, *next(iter(rows.values())), _QUESTION])
        writer.writerows([name, *map(as_text, row.values()), ""] for name, row in rows.items())


def as_text(text: str, is_label: bool = False) -> str:
    """A cell that no spreadsheet takes for a formula nor, unless `is_label`, for a number."""
    text = " ".join(text.split())
    # Where the list separator is a semicolon, Excel would start a cell after each one.
    text = re.sub(r";(?=[\"=+\-@])", "; ", text)
    return "'" + text if (_FORMULA if is_label else _NOT_READ_AS_TEXT).match(text) else text


def read_sheet(path: Path, items: Collection[str], encoding: str | None) -> dict[str, str | None]:
    """The better side of each item that was judged; None where neither is."""
    name = input_name(path)
    answers: dict[str, str | None] = {}
    for line, item, answer in _answer_rows(_open(path, encoding)):
        if item not in items:
            if _ITEM_NAME.fullmatch(item):
                raise FsmtError(f"no item {item!r} in the key; give this sheet's key", name, line)
            if answer in _ANSWERS:
                raise FsmtError(f"an answer for no item; restore the {ITEM} column", name, line)
        elif answer:
            if answer not in _ANSWERS:
                raise FsmtError(f"{answer[:30]!r} is no answer; write A, B or same", name, line)
            if answers.setdefault(item, _ANSWERS[answer]) != _ANSWERS[answer]:
                cause = f"a second, different answer for {item}; give each judge a file"
                raise FsmtError(cause, name, line)
    if not answers:
        raise FsmtError(f"no answers; write A, B or same in the column {BETTER!r}", name)
    return answers


def _answer_rows(table: Spreadsheet) -> Iterator[tuple[int, str, str]]:
    """The line, item and answer of each row under the header."""
    rows = table.rows()
    columns = _header(rows, table.name)
    for row in rows:
        later_lines = (part for cell in row.cells for part in cell.split("\n")[1:])
        if row.has_open_quote or any(_ITEM_NAME.match(_plain(part)) for part in later_lines):
            raise FsmtError("a quotation runs on into the next row; close it", table.name, row.line)
        item, answer = (_plain(row.cell(column)) for column in columns)
        yield row.line, item, answer.rstrip(".")


def _header(rows: Iterator[Row], name: str) -> tuple[int, int]:
    """Read up to the header, and return the columns of items and answers."""
    for row in rows:
        cells = [_plain(cell) for cell in row.cells]
        answers = [column for column, cell in enumerate(cells) if cell.startswith(BETTER)]
        if ITEM in cells and answers:
            if len(answers) > 1:
                cause = f"several columns are called {BETTER!r}; give each judge a file"
                raise FsmtError(cause, name, row.line)
            return cells.index(ITEM), answers[0]
    raise FsmtError(f"no header with the columns {ITEM!r} and {BETTER!r}; restore it", name)


def _open(path: Path, encoding: str | None) -> Spreadsheet:
    """Items and answers are ASCII, so any code page will do, and none needs guessing."""
    return Spreadsheet(path, encoding or "latin-1")


def _plain(cell: str) -> str:
    return normalise(cell).lower().strip(_QUOTES)
