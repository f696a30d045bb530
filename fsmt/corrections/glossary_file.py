"""Reading a glossary: a TSV or CSV file of source term, target term and part of speech."""

import csv
import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass

from fsmt.errors import FsmtError
from fsmt.files.text_files import StrPath, read_lines
from fsmt.text.normalise import normalise

logger = logging.getLogger(__name__)

MAX_TERM_WORDS = 20

_CATEGORY_NAMES = {
    "NOUN": "n nn substantive substantiv subst nomen",
    "PROPN": "name propername propernoun eigenname",
    "VERB": "v vb",
    "ADJ": "a adjective adjektiv",
    "ADV": "adverb",
    "ADP": "prep preposition präposition",
    "PRON": "pronoun",
    "DET": "determiner article",
    "NUM": "number numeral",
    "INTJ": "interjection",
    "CCONJ": "conj conjunction",
    "SCONJ": "",
    "PART": "particle",
    "AUX": "auxiliary",
    "X": "other phrase",
}
CATEGORIES = tuple(_CATEGORY_NAMES)
_CATEGORIES = {
    name: cat for cat, names in _CATEGORY_NAMES.items() for name in (cat.lower(), *names.split())
}
_LANGUAGE_NAMES = {
    "de": "german deutsch němčina",
    "en": "english englisch angličtina",
    "cs": "czech tschechisch čeština",
}
_SOURCE_HEADING = "source|src|quell(e|begriff|sprache|text)|ausgangs(begriff|sprache|text)"
_TARGET_HEADING = "target|tgt|trg|translation|ziel(begriff|sprache|text)?|übersetzung"
_CATEGORY_HEADING = re.compile("u?pos|part.of.speech|cat(egory)?|word.class|wortart")
_DELIMITERS = "\t;,|"
_LAYOUT = "write a source term, a target term and perhaps a part of speech, between tabs or commas"

_Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Term:
    """An entry, and where it was read. `cat` is a UD category, or empty."""

    source: str
    target: str
    cat: str
    origin: str


def read_edited_lines(path: StrPath, encoding: str | None) -> list[str]:
    """A file that people edit is often UTF-8 even when the text to translate is not."""
    try:
        return list(read_lines(path))
    except FsmtError as error:
        if error.line is None:
            raise
        if encoding is None:
            raise FsmtError(f"{error.cause}, or save it as UTF-8", path, error.line) from None
    return list(read_lines(path, encoding))


def read_glossary(
    path: StrPath, pair: tuple[str, str], encoding: str | None = None, keeps_all: bool = False
) -> list[Term]:
    """The terms for a (source, target) pair of languages, whose names may head the columns.

    A source term has its first translation only, unless `keeps_all`.
    """
    rows = _rows(read_edited_lines(path, encoding), path)
    columns: tuple[int, int, int | None] = (0, 1, 2)
    first = next((place for place, (_, cells) in enumerate(rows) if all(_cells(cells, 2))), 0)
    if rows and (headed := _columns(rows[first][1], pair)):
        if headed[2] in headed[:2]:
            raise FsmtError(f"a column is missing; {_LAYOUT}", path, rows[first][0])
        columns, rows = headed, rows[first + 1 :]  # Any rows above a header are its title.
    terms: dict[tuple[str, str, str], Term] = {}
    for line, cells in rows:
        try:
            term = _term(cells, columns, f"{path}, line {line}")
        except FsmtError as error:
            raise FsmtError(error.cause, path, line) from None
        kept = terms.setdefault((term.source, term.cat, term.target if keeps_all else ""), term)
        if kept.target != term.target:
            logger.warning(
                "%s: ignored, as %r is already %r", term.origin, kept.source, kept.target
            )
    if not terms:
        logger.warning("%s: the glossary has no terms", path)
    return list(terms.values())


def _cells(cells: list[str], count: int) -> list[str]:
    """The first cells that hold something, padded with empty ones."""
    return [*filter(None, cells), *[""] * count][:count]


def _rows(lines: list[str], path: StrPath) -> list[_Row]:
    if lines and (declared := re.fullmatch('"?sep=(.)"?', lines[0])):
        lines, delimiter = ["", *lines[1:]], declared[1]
    else:
        sample = [line for line in lines[:200] if not _is_comment(line)]
        unquoted = [re.sub('"[^"]*"', "_", line).strip() for line in sample]
        delimiter = max(_DELIMITERS, key=lambda mark: sum(mark in line for line in unquoted))
    rows = list(_split(lines, delimiter, path))
    while rows and not any(cells[0] for _, cells in rows):  # A sheet that starts in column B.
        rows = [(line, cells[1:]) for line, cells in rows]
    return rows


def _is_comment(line: str) -> bool:
    """A hashtag with a translation beside it is a term."""
    return line.startswith("#") and not re.match(rf"#\w+[{_DELIMITERS}]\S", line)


def _split(lines: list[str], delimiter: str, path: StrPath) -> Iterator[_Row]:
    texts = ("\n" if _is_comment(line) else line + "\n" for line in lines)
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for row in reader:
            if any(delimiter in cell.partition("\n")[2] for cell in row[:2]):
                raise FsmtError("a quotation mark is not closed; close or remove it", path, start)
            if any(cells := [normalise(cell) for cell in row]):
                yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise FsmtError(f"not a table ({error}); {_LAYOUT}", path, start) from None


def _columns(cells: list[str], pair: tuple[str, str]) -> tuple[int, int, int | None] | None:
    """The columns of source, target and category, if this row is a header."""
    headings = [cell.casefold() for cell in cells]

    def find(words: str, language: str) -> int | None:
        names = "|".join([words, re.escape(language), *_LANGUAGE_NAMES.get(language, "").split()])
        pattern = re.compile(rf"(term\W+)?({names})([\W_].*|term|text)?")
        return next((at for at, cell in enumerate(headings) if pattern.fullmatch(cell)), None)

    source, target = find(_SOURCE_HEADING, pair[0]), find(_TARGET_HEADING, pair[1])
    cat = next((at for at, cell in enumerate(headings) if _CATEGORY_HEADING.fullmatch(cell)), None)
    if source is None and headings[0] in ("term", "begriff", "word", "wort"):
        source = 0
    if source is None or target is None or source == target:
        return (0, 1, cat) if cat is not None and (cat >= 2 or source == 0 or target == 0) else None
    return source, target, cat


def _term(cells: list[str], columns: tuple[int, int, int | None], origin: str) -> Term:
    source, target, name = (
        cells[at] if at is not None and at < len(cells) else "" for at in columns
    )
    if not (source and target):
        raise FsmtError(f"the {'target' if source else 'source'} term is missing; {_LAYOUT}")
    if max(source.count(" "), target.count(" ")) >= MAX_TERM_WORDS:
        raise FsmtError(f"a term has over {MAX_TERM_WORDS} words; shorten it")
    cat = _CATEGORIES.get(re.sub(r"[\W_]", "", name.casefold()), "")
    if name.strip("-_") and not cat:
        raise FsmtError(
            f"{name!r} is no part of speech; write noun, name, verb, adjective, adverb or a UD "
            "tag, or add a header row (source, target) so that other columns are ignored"
        )
    return Term(source, target, cat, origin)
