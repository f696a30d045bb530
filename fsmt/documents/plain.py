"""Plain text, whose paragraphs may be wrapped, indented, quoted or listed."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from fsmt.documents.inline import Inline, Style, text_pieces
from fsmt.documents.passages import (
    Languages,
    Lines,
    Markup,
    Patched,
    Piece,
    Role,
    Text,
)
from fsmt.documents.wrapping import ends_sentence

_MARGIN = re.compile(
    r"(?P<quote>\s*(?:>[ >]*)?)"
    r"(?P<bullet>(?:[-*+•◦▪‣·–]|\(?(?:[a-z]|\d{1,3})\)|\d{1,3}\.(?:\d{1,3}\.?)*)\s+)?"
)
# A tab or a wide gap parts columns. Two spaces after a sentence or in justified text do not.
_COLUMN_GAP = re.compile(r"\s{3,}|\s?\t\s?")
_OPTION = r"-(?:-[a-z%][\w%=-]*|[A-Za-z]\b)"
_LITERAL = re.compile(rf"(<(?:\w+://|[\w.+-]+@)[^\s<>]+>|(?<![^\s„“\"'»«(]){_OPTION})")
_COMMAND = re.compile(r"\s*\$ [a-z./]")
# After these, a hyphen at a line's end stands for a shared part, as in "Ein- und Ausgang".
_CONJUNCTION = re.compile(r"(?:und|oder|bzw|sowie|bis|and|or|to)\b")
# A line is full if the next word would have taken it past this share of the paragraph's width.
_FULL = 0.8
_LEAST_WIDTH = 30
_GREATEST_WIDTH = 160  # Nobody wraps text wider, so a longer line is a paragraph of its own.

Reader = Callable[[str], Iterable[Piece]]


def read_plain(source: str, languages: Languages) -> Patched:
    return read_paragraphs(source, languages, Style(), plain_pieces)


def plain_pieces(text: str) -> Iterator[Piece]:
    """Text in which an address in angle brackets, or a program's option, is a word as it is."""
    for at, part in enumerate(_LITERAL.split(text)):
        yield from [Markup(Role.WORD, part)] if at % 2 else text_pieces(part)


def read_paragraphs(
    source: str, languages: Languages, style: Style, read: Reader, line: int | None = None
) -> Patched:
    """`read` cuts a line's text into pieces. `line` is that of a message inside another file.

    A message is not filled to a width, so there a line that ends with a sign ends on purpose.
    """
    lines = Lines(source)
    rows = [_Row.of(index, text) for index, text in enumerate(lines.texts)]
    patches = []
    for is_prose, block in groupby(rows, lambda row: row.is_prose):
        for paragraph in _paragraphs(list(block), is_filled=line is None) if is_prose else []:
            start = lines.starts[paragraph[0].index] + paragraph[0].start
            end = lines.starts[paragraph[-1].index] + paragraph[-1].end
            pieces = list(_pieces(source, lines, paragraph, languages, read))
            patches.append((start, end, Inline(pieces, line or paragraph[0].index + 1, style)))
    return Patched(source, patches)


@dataclass(frozen=True)
class _Row:
    """A line. Its own text runs from `start` to `end`; `indent` is its margin without a bullet."""

    index: int
    text: str
    indent: int
    start: int
    end: int

    @classmethod
    def of(cls, index: int, text: str) -> "_Row":
        margin = _MARGIN.match(text)
        assert margin is not None
        end = len(text.rstrip())
        return cls(index, text, margin.end("quote"), min(margin.end(), end), end)

    @property
    def body(self) -> str:
        return self.text[self.indent : self.end]

    @property
    def is_prose(self) -> bool:
        is_rule = not any(map(str.isalnum, self.text))
        return not (is_rule or _COMMAND.match(self.text))


def _paragraphs(block: list[_Row], is_filled: bool) -> Iterator[list[_Row]]:
    """Lines are joined where they were broken for want of room, and not on purpose."""
    width = max([_LEAST_WIDTH, *(row.end for row in block if row.end <= _GREATEST_WIDTH)])
    paragraph = [block[0]]
    for row, following in pairwise(block):
        may_be_wrapped = is_filled or row.body[-1] not in ".!?:>"
        if (
            may_be_wrapped
            and _may_continue(paragraph, following)
            and (_is_full(row, following, width) or _runs_on(row, following))
        ):
            paragraph.append(following)
        else:
            yield from _if_wrapped(paragraph)
            paragraph = [following]
    yield from _if_wrapped(paragraph)


def _may_continue(paragraph: list[_Row], following: _Row) -> bool:
    row = paragraph[-1]
    if max(row.end, following.end) > _GREATEST_WIDTH:
        return False
    if row.text.count(">", 0, row.indent) != following.text.count(">", 0, following.indent):
        return False
    gaps = list(_COLUMN_GAP.finditer(row.text, row.start, row.end))
    if _COLUMN_GAP.search(following.text, following.start, following.end):
        return False
    if gaps:  # Only its last column goes on.
        return following.indent >= gaps[-1].end() - 2
    if following.start > following.indent:
        # A dash or "3." may begin a line by chance, as in "am" / "3. Mai".
        in_list = paragraph[0].start > paragraph[0].indent
        is_sign = following.body[0] in "–0123456789" and following.indent == row.indent
        return is_sign and not in_list and row.body[-1].isalpha() and row.end >= _LEAST_WIDTH
    if re.match(_OPTION, following.body):
        return False
    return len(paragraph) == 1 or following.indent == row.indent


def _is_full(row: _Row, following: _Row, width: int) -> bool:
    return row.end + 1 + len(following.body.split()[0]) > _FULL * width


def _runs_on(row: _Row, following: _Row) -> bool:
    is_phrase = " " in row.body and (row.body[-1].isalnum() or row.body[-1] == "-")
    return is_phrase and following.body[0].islower()


def _if_wrapped(rows: list[_Row]) -> list[list[_Row]]:
    """Lines of like length may be a list of titles. Prose ends a sentence, or goes on in one."""
    goes_on = any(following.body[0].islower() for following in rows[1:])
    return [rows] if goes_on or ends_sentence(rows[-1].body) else [[row] for row in rows]


def _pieces(
    source: str, lines: Lines, rows: list[_Row], languages: Languages, read: Reader
) -> Iterator[Piece]:
    text = rows[0].text[rows[0].start : rows[0].end]
    for row, following in pairwise(rows):
        start, end = lines.starts[row.index] + row.end, lines.starts[following.index]
        is_split = text[-2:-1].isalpha() and text.endswith(("-", "\u2010", "\u00ad"))
        is_split = is_split and not _CONJUNCTION.match(following.body)
        # English writes many compounds with a hyphen, so there it is more likely the word's own.
        is_own = languages.source == "en" and text.endswith("-")
        if is_split and following.body[0].islower() and not is_own:
            yield from _columns(text[:-1], read)
            yield Text(text[-1], "")
        else:
            yield from _columns(text, read)
        yield Text(source[start : end + following.indent], "" if is_split else " ")
        text = following.body
    yield from _columns(text, read)


def _columns(text: str, read: Reader) -> Iterator[Piece]:
    position = 0
    for gap in _COLUMN_GAP.finditer(text):
        yield from _cell(text[position : gap.start()], read)
        yield Markup(Role.DIVIDER, gap[0])
        position = gap.end()
    yield from _cell(text[position:], read) if position else read(text)


def _cell(text: str, read: Reader) -> Iterable[Piece]:
    """A column that lists a program's options is not prose."""
    return [Markup(Role.DIVIDER, text)] if re.match(_OPTION, text) else read(text)
