"""Parallel corpora: files whose line N belongs together."""

import logging
from collections.abc import Sequence
from pathlib import Path

from fsmt.errors import FsmtError
from fsmt.files.text_files import input_name, read_lines

logger = logging.getLogger(__name__)

_LINE_NUMBERS_SHOWN = 20


def read_parallel(paths: Sequence[Path], encoding: str | None = None) -> list[list[str]]:
    """Read one list of lines per file, refusing files of different lengths."""
    sides = [list(read_lines(path, encoding)) for path in paths]
    sides = without_surplus_blanks(sides)
    check_lengths(paths, sides)
    return sides


def without_surplus_blanks(sides: Sequence[list[str]]) -> list[list[str]]:
    """The files without the blank lines that make some of them longer than the shortest."""
    shortest = min(map(len, sides), default=0)
    if any(line.strip() for lines in sides for line in lines[shortest:]):
        return list(sides)
    return [lines[:shortest] for lines in sides]


def check_lengths(paths: Sequence[Path], sides: Sequence[Sequence[object]]) -> None:
    for path, lines in zip(paths, sides, strict=True):
        if len(lines) != len(sides[0]):
            raise FsmtError(
                f"has {counted(len(lines), 'line')} but {input_name(paths[0])} has "
                f"{len(sides[0])}; parallel files need the same number of lines",
                input_name(path),
            )


def usable_pairs(
    source: Sequence[str], target: Sequence[str], max_words: int, has_gaps: bool = False
) -> list[int]:
    """The indices of the pairs with 1 to `max_words` words on each side; warns of the rest.

    With `has_gaps`, two empty sides are a line that held no pair, such as a table's header.
    """
    usable: list[int] = []
    skipped_lines: list[int] = []
    for index, pair in enumerate(zip(source, target, strict=True)):
        if all(0 < len(side.split()) <= max_words for side in pair):
            usable.append(index)
        elif any(pair) or not has_gaps:
            skipped_lines.append(index + 1)
    if skipped_lines:
        logger.warning(
            "skipped %s with a side that is empty or over %d words: %s",
            counted(len(skipped_lines), "pair"),
            max_words,
            list_lines(skipped_lines),
        )
    return usable


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def list_lines(numbers: Sequence[int]) -> str:
    shown = ", ".join(map(str, numbers[:_LINE_NUMBERS_SHOWN]))
    if len(numbers) > _LINE_NUMBERS_SHOWN:
        shown += f" and {len(numbers) - _LINE_NUMBERS_SHOWN} more"
    return f"line {shown}" if len(numbers) == 1 else f"lines {shown}"
