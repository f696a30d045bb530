"""Finding where the sentences of a CoNLL-U file begin, and which share a line of text.

Damage must not change the number of lines, so these functions also read broken sentences.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from os import PathLike
from typing import NamedTuple

from fsmt.errors import FsmtError
from fsmt.files.stream import BadLine

MAX_SENTENCE_ROWS = 10_000

Block = list[tuple[int, str]]  # the lines of a sentence, each with its number in the file

_LINE_COMMENT = re.compile(r"#\s*line\s*=\s*([0-9]{1,18})\s*")
_LINE_IN_ID = re.compile(r"# sent_id = ([0-9]{1,18})-[0-9]+\s*")
_SENTENCE_COMMENT = re.compile(r"#\s*(line|sent_id|text)\s*=")
_ROW = re.compile(r"([0-9]{1,9})(-[0-9]+)?(?:\t[^\t]*){9}")


class _Row(NamedTuple):
    """A row that has an id and ten columns."""

    place: int  # in its block
    word: int  # its id, or the first of its range
    is_range: bool
    text: str


def sentence_blocks(
    lines: Iterable[str | BadLine], name: str | PathLike[str], is_strict: bool
) -> Iterator[tuple[Block, FsmtError | None]]:
    """Comments that stand alone join the next sentence, unless they are of one without rows."""
    block: Block = []
    error: FsmtError | None = None
    has_rows = False
    keys: set[str] = set()
    last_blank = 0
    for number, line in enumerate(lines, 1):
        if isinstance(line, BadLine):
            error, line = error or FsmtError(line.cause, name, number), line.opening.strip() or "?"
        if not line.strip():
            last_blank = number
            if has_rows:
                yield block, error
                block, error, has_rows, keys = [], None, False, set()
            continue
        if key := _SENTENCE_COMMENT.match(line):
            if key[1] in keys and last_blank == number - 1:
                yield block, error
                block, error, keys = [], None, set()
            keys.add(key[1])
        has_rows = has_rows or line[0] != "#"
        if len(block) < MAX_SENTENCE_ROWS:
            block.append((number, line))
        elif error is None:
            cause = f"the sentence is over the limit of {MAX_SENTENCE_ROWS:,} rows; split it"
            error = FsmtError(cause, name, block[0][0])
        if error and is_strict:
            raise error
    if has_rows or error or keys:
        yield block, error


def part_sentences(block: Block) -> Iterator[Block]:
    """The sentences of a broken block, which may have lost its blank lines."""
    rows = _rows(block)
    start = 0
    for number, (last, row) in enumerate(pairwise(rows)):
        following = rows[number + 2].word if number + 2 < len(rows) else 1
        restarts = following <= 2 and not last.is_range and last.text != row.text
        if row.word == 1 and (restarts or _has_comment(block[last.place : row.place])):
            yield block[start : last.place + 1]
            start = last.place + 1
    yield block[start:]


def shares_line(
    previous: Block, line: int | None, block: Block, stated: int | None, is_broken: bool
) -> bool:
    """Whether a block that has `stated` its line belongs to the `line` of the one before it."""
    if stated is not None:
        return stated == (_number(_LINE_IN_ID, previous) if line is None else line)
    if _has_comment(block):
        # The id that fsmt writes stands in for one lost `# line` comment.
        return line is not None and line == _number(_LINE_IN_ID, block)
    if is_broken and line is not None:  # A new sentence would have its comments.
        return True
    return (is_broken or _ends_in_range(previous)) and _continues(previous, block)


def stated_line(block: Block) -> int | None:
    return _number(_LINE_COMMENT, block)


def _continues(previous: Block, block: Block) -> bool:
    """Whether a stray blank line has parted these rows from the start of their sentence."""
    before, after = _rows(previous), _rows(block)
    # A row that was torn in two leaves a piece on both sides.
    if not after or (_is_whole(previous[-1][1]) and not _is_whole(block[0][1])):
        return False
    last_word = before[-1].word - before[-1].is_range if before else 1
    return after[0].word > last_word


def _is_whole(line: str) -> bool:
    return line[0].isdigit() and line.count("\t") == 9


def _ends_in_range(block: Block) -> bool:
    return any(row.is_range for row in _rows(block[-1:]))


def _rows(block: Block) -> list[_Row]:
    return [
        _Row(place, int(found[1]), bool(found[2]), line)
        for place, (_, line) in enumerate(block)
        if (found := _ROW.fullmatch(line))
    ]


def _has_comment(block: Block) -> bool:
    return any(line[0] == "#" for _, line in block)


def _number(comment: re.Pattern[str], block: Block) -> int | None:
    return next((int(found[1]) for _, line in block if (found := comment.fullmatch(line))), None)
