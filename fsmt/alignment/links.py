"""Alignment files in the Pharaoh format: a line of 0-based `source-target` links for each pair."""

import re
from collections.abc import Iterable
from pathlib import Path

from fsmt.errors import FsmtError
from fsmt.files.text_files import read_lines

Link = tuple[int, int]

_LINK = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")


def format_links(links: Iterable[Link]) -> str:
    """One line of an alignment file, without its line break."""
    return " ".join(f"{source}-{target}" for source, target in sorted(links))


def read_links(path: str | Path, encoding: str | None = None) -> list[list[Link]]:
    """The sorted links of each line. An empty line is a pair without links."""
    lines = enumerate(read_lines(path, encoding), 1)
    return [parse_links(line, path, number) for number, line in lines]


def parse_links(line: str, path: str | Path, number: int) -> list[Link]:
    """The sorted links of line `number` of a file."""
    links = set()
    for field in line.split():
        match = _LINK.fullmatch(field)
        if match is None:
            cause = f"{field!r} is not a link; write 0-based positions as in '0-0 1-2'"
            raise FsmtError(cause, path, number)
        links.add((int(match[1]), int(match[2])))
    return sorted(links)
