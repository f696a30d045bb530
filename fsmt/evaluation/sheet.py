"""The judges' sheet: written for spreadsheets, and read however they save it."""

import csv
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Final

from fsmt.errors import FsmtError
from fsmt.evaluation.judging import SIDES
from fsmt.files.text_files import atomic_text, input_name, read_lines
from fsmt.text.normalise import normalise

ITEM: Final = "item"
BETTER: Final = "better"
_QUESTION: Final = f"{BETTER} (A/B/same)"
_ANSWERS: Final = {side.lower(): side for side in SIDES} | dict.fromkeys(
    ("same", "equal", "tie", "both", "neither", "indefinite", "=", "?")
)
_DELIMITERS: Final = ",\t;|"
_WORKBOOKS: Final = (".xlsx", ".xls", ".ods", ".numbers")
_ITEM_NAME: Final = re.compile(r"[a-z]{5}-[0-9]+")
_QUOTES: Final = "'\"‘’‚“”„ "
_FORMULA: Final = re.compile(r"[=+\-@＝＋－＠]")
# A formula, an error or truth value, or a number, date or time, which has at most one word.
_NOT_READ_AS_TEXT: Final = re.compile(
    r"[=+\-@#'＝＋－＠]|(true|false)$|(?=.*\d)[\W\d]*+[^\W\d]*+[\W\d]*+$", re.IGNORECASE
)


def write_sheet(path: Path, rows: Mapping[str, Mapping[str, str]]) -> None:
    """One row of texts by column for each item. A .tsv file has tabs, any other commas."""
    if path.suffix.lower() in _WORKBOOKS:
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
    for line, item, answer in _rows(_lines(path, encoding), name):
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


def _lines(path: Path, encoding: str | None) -> list[str]:
    if path.suffix.lower() in _WORKBOOKS:
        raise FsmtError("a workbook cannot be read; save the sheet as CSV", path)
    try:
        return list(read_lines(path, encoding))
    except FsmtError as error:
        if encoding or not path.is_file():
            raise
        try:
            # Names and answers are ASCII, so it does not matter which code page this is.
            return list(read_lines(path, "latin-1"))
        except FsmtError:
            raise error from None


def _rows(lines: list[str], name: str) -> Iterator[tuple[int, str, str]]:
    """The line, item and answer of each row under the header."""
    start, delimiter, columns = _header(lines, name)
    reader = csv.reader(
        (line + "\n" for line in lines[start:]), delimiter=delimiter, skipinitialspace=True
    )
    line = start + 1
    try:
        for cells in reader:
            if any(_ITEM_NAME.match(_plain(part)) for c in cells for part in c.split("\n")[1:]):
                raise FsmtError("a quotation runs on into the next row; close it", name, line)
            item, answer = (_plain(cells[c]) if c < len(cells) else "" for c in columns)
            yield line, item, answer.rstrip(".")
            line = start + reader.line_num + 1
    except csv.Error as error:
        raise FsmtError(f"not CSV ({error}); save the sheet again", name, line) from None


def _header(lines: list[str], name: str) -> tuple[int, str, tuple[int, int]]:
    """Its line, its delimiter, and the columns of items and answers."""
    for number, line in enumerate(lines, 1):
        for delimiter in _DELIMITERS:
            cells = [_plain(cell) for cell in line.split(delimiter)]
            answers = [column for column, cell in enumerate(cells) if cell.startswith(BETTER)]
            if ITEM in cells and answers:
                if len(answers) > 1:
                    cause = f"several columns are called {BETTER!r}; give each judge a file"
                    raise FsmtError(cause, name, number)
                return number, delimiter, (cells.index(ITEM), answers[0])
    raise FsmtError(f"no header with the columns {ITEM!r} and {BETTER!r}; restore it", name)


def _plain(cell: str) -> str:
    return normalise(cell).lower().strip(_QUOTES)
