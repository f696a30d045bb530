"""Reading a glossary or a word list: a table of source term, target term and part of speech."""

import logging
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fsmt.corpora.columns import find_header
from fsmt.corpora.language_checks import is_reversed
from fsmt.corpora.parallel_text import counted, list_lines
from fsmt.corpora.spreadsheet import DELIMITERS, Row, Spreadsheet
from fsmt.corrections.entries import category_named, read_entry
from fsmt.errors import FsmtError
from fsmt.files.text_files import StrPath
from fsmt.text.languages import language_name, language_of
from fsmt.text.normalise import normalise

logger = logging.getLogger(__name__)

MAX_TERM_WORDS = 20

_CATEGORY_HEADING = re.compile("u?pos|part.of.speech|cat(egory)?|word.class|wortart")
_TERM_HEADINGS = ("term", "begriff", "word", "wort", "source", "quelle")
_TRANSLATION_HEADINGS = ("translation", "übersetzung", "target", "ziel")
_LAYOUT = "write a source term, a target term and perhaps a part of speech, between tabs or commas"
_HASHTAG_TERM = re.compile(rf"#\w+[{DELIMITERS}]\S")
_SAMPLE_ROWS = 100
_ODDS_OF_A_KNOWN_WORD = 4.0
_MOST_SINGLE_WARNINGS = 5


@dataclass(frozen=True)
class Term:
    """An entry, and where it was read. `cat` is a UD category, or empty."""

    source: str
    target: str
    cat: str
    origin: str


class _Columns(NamedTuple):
    source: int
    target: int
    cat: int | None


def read_glossary(
    path: StrPath,
    pair: tuple[str, str],
    encoding: str | None = None,
    keeps_all: bool = False,
    is_source_word: Callable[[str], bool] = lambda word: False,
) -> list[Term]:
    """The terms for a (source, target) pair of languages, whose names may head the columns.

    A glossary has one translation for each term, and a faulty row is an error. A word list, read
    with `keeps_all`, keeps every translation and skips such a row. Where there is no header,
    `is_source_word` helps to tell which column is in the source language.
    """
    table = Spreadsheet(path, encoding, _is_comment)
    rows = [row._replace(cells=list(map(_spelt, row.cells))) for row in table.rows()]
    columns, rows = _layout([row for row in rows if any(row.cells)], pair, path, is_source_word)
    terms: dict[tuple[str, str, str], Term] = {}
    skipped: defaultdict[str, list[int]] = defaultdict(list)
    notices = []
    for row in rows:
        if fault := _fault(row, columns, table.delimiter):
            if not keeps_all:
                raise FsmtError("; ".join(fault), path, row.line)
            skipped[fault[0]].append(row.line)
            continue
        origin = f"{path}, line {row.line}"
        source, target, name = (row.cell(column).replace("\n", " ") for column in columns)
        entry = read_entry(source, target, category_named(name), pair)
        if not keeps_all and (entry.had_remark or len(entry.targets) > 1):
            notices.append(f"{origin}: of {target!r}, only {entry.targets[0]!r} is used")
        for source in entry.sources:
            for target in entry.targets if keeps_all else entry.targets[:1]:
                key = source, entry.cat, target if keeps_all else ""
                kept = terms.setdefault(key, Term(source, target, entry.cat, origin))
                if kept.target != target:
                    notices.append(f"{origin}: ignored, as {source!r} is already {kept.target!r}")
    for cause, lines in skipped.items():
        logger.warning("%s: skipped, as %s: %s", path, cause, list_lines(lines))
    for notice in notices[:_MOST_SINGLE_WARNINGS]:
        logger.warning("%s", notice)
    if more := len(notices[_MOST_SINGLE_WARNINGS:]):
        logger.warning("%s: more than is used stands in %s", path, counted(more, "other row"))
    if not terms:
        logger.warning("%s: the glossary has no terms", path)
    return list(terms.values())


def report_matches(path: StrPath, terms: Sequence[Term], origins: Collection[str]) -> None:
    """Log how many of a glossary's rows applied. `origins` are those of the terms that did."""
    rows = {term.origin for term in terms}
    matched = len(rows.intersection(origins))
    level = logging.INFO if matched else logging.WARNING
    logger.log(level, "%s: %s read, %d matched", path, counted(len(rows), "term"), matched)


def _is_comment(line: str) -> bool:
    """A hashtag with a translation beside it is a term."""
    return line.startswith("#") and not _HASHTAG_TERM.match(line)


def _spelt(cell: str) -> str:
    return (
        cell if cell.isascii() and cell.isalpha() else "\n".join(map(normalise, cell.split("\n")))
    )


def _fault(row: Row, columns: _Columns, delimiter: str) -> tuple[str, str] | None:
    """What is wrong with a row, and the remedy."""
    source, target, name = map(row.cell, columns)
    if row.has_open_quote or delimiter in source.partition("\n")[2]:
        return "a quotation mark is not closed", "close or remove it"
    if not (source and target):
        return f"the {'target' if source else 'source'} term is missing", _LAYOUT
    if max(source.count(" "), target.count(" ")) >= MAX_TERM_WORDS:
        return f"a term has over {MAX_TERM_WORDS} words", "shorten it"
    if name.strip("-_") and not category_named(name):
        return f"{name!r} is no part of speech", (
            "write noun, name, verb, adjective, adverb or a UD tag, or add a header row "
            "(source, target) so that other columns are ignored"
        )
    return None


def _layout(
    rows: list[Row], pair: tuple[str, str], path: StrPath, is_source_word: Callable[[str], bool]
) -> tuple[_Columns, list[Row]]:
    """The columns to read, and the rows under any title and header."""
    if tagged := _rows_with_languages(rows, pair, path):
        return _Columns(0, 1, None), tagged
    if header := find_header(rows, pair):
        columns = _Columns(*header.columns, _category_column(header.row))
        return columns, [row for row in rows if row.line > header.row.line]
    top = next((at for at, row in enumerate(rows) if _filled(row) > 1 or row.has_open_quote), 0)
    if top:
        logger.warning("%s: skipped as a title: %s", path, list_lines([r.line for r in rows[:top]]))
    if not (rows := rows[top:]):
        return _Columns(0, 1, None), []
    # A sheet may begin in column B, or number its rows.
    width = max(len(row.cells) for row in rows[:_SAMPLE_ROWS])
    worded = [at for at in range(width) if any(re.search(r"[^\d\s.]", r.cell(at)) for r in rows)]
    source, target, *others = worded if len(worded) > 1 else range(2)
    first, cat = rows[0], _category_column(rows[0])
    headings = {first.cell(source).casefold(), first.cell(target).casefold()}
    if cat in (source, target) and headings & {*_TERM_HEADINGS, *_TRANSLATION_HEADINGS}:
        raise FsmtError(f"a column is missing; {_LAYOUT}", path, first.line)
    if cat in others or (
        first.cell(source).casefold() in _TERM_HEADINGS
        and first.cell(target).casefold() in _TRANSLATION_HEADINGS
    ):
        rows = rows[1:]
    else:
        cat = _unnamed_category_column(rows, others, path)
    sides = [[row.cell(at) for row in rows] for at in (source, target)]
    if _is_target_first(sides, pair, is_source_word):
        _warn_of_reversal(path, pair)
        source, target = target, source
    return _Columns(source, target, cat), rows


def _warn_of_reversal(path: StrPath, pair: tuple[str, str]) -> None:
    first = language_name(pair[1])
    logger.warning("%s: %s comes first, so it is read the other way round", path, first)


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _category_column(header: Row) -> int | None:
    headings = [cell.casefold() for cell in header.cells]
    return next((at for at, cell in enumerate(headings) if _CATEGORY_HEADING.fullmatch(cell)), None)


def _unnamed_category_column(rows: list[Row], others: list[int], path: StrPath) -> int | None:
    """The column that mostly holds parts of speech. Others hold notes."""
    for column in others:
        cells = [cell for row in rows[:_SAMPLE_ROWS] if (cell := row.cell(column)).strip("-_")]
        if not cells or 2 * sum(bool(category_named(cell)) for cell in cells) > len(cells):
            return column
    if others:
        logger.warning("%s: column %d is ignored: it holds no parts of speech", path, others[0] + 1)
    return None


def _rows_with_languages(rows: list[Row], pair: tuple[str, str], path: StrPath) -> list[Row]:
    """If each row names its two languages, as in DeepL's `Hund,hound,de,en`: the pair's rows."""
    by_pair: defaultdict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in rows:
        for terms, tags in ((row.cells[:2], row.cells[2:4]), (row.cells[2:4], row.cells[:2])):
            codes = tuple(language_of(tag) for tag in tags if len(tag) <= len("de-DE"))
            if len(codes) == 2 and all(codes):
                by_pair[codes].append(row._replace(cells=terms))
                break
        else:
            if by_pair and _filled(row) > 1:  # Then the row with the codes was a header.
                return []
    if by_pair.get(pair) or not by_pair:
        return by_pair.get(pair, [])
    if backward := by_pair.get(pair[::-1]):
        _warn_of_reversal(path, pair)
        return [row._replace(cells=row.cells[::-1]) for row in backward]
    held = ", ".join("-".join(each) for each in by_pair)
    raise FsmtError(f"no row is for {'-'.join(pair)}; it has {held}", path)


def _is_target_first(
    sides: list[list[str]], pair: tuple[str, str], is_source_word: Callable[[str], bool]
) -> bool:
    """Most glossaries are settled by the words that the model knows, which is quicker."""
    first, second = (sum(map(is_source_word, side[:_SAMPLE_ROWS])) for side in sides)
    if first > 2 * second:
        return False
    odds = _ODDS_OF_A_KNOWN_WORD ** max(-3, min(3, second - first))
    return is_reversed(sides[0], sides[1], pair, odds)
