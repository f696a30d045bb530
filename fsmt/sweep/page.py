"""Putting a sweep's tables into a Markdown page, between two marker lines."""

from pathlib import Path

from fsmt.errors import FsmtError
from fsmt.files.text_files import atomic_text, read_document

BEGIN, END = "<!-- sweep: begin -->", "<!-- sweep: end -->"


def split_page(path: Path) -> tuple[list[str], list[str]]:
    """The page's lines up to the first marker, and those from the second on."""
    lines = read_document(path).split("\n")
    marks = [line.strip() for line in lines]
    if marks.count(BEGIN) != 1 or marks.count(END) != 1 or marks.index(END) < marks.index(BEGIN):
        raise FsmtError(f"say where the tables go with one line {BEGIN} and one {END}", path)
    return lines[: marks.index(BEGIN) + 1], lines[marks.index(END) :]


def update_page(path: Path, tables: str) -> None:
    """Replace what stands between the markers."""
    before, after = split_page(path)
    with atomic_text(path) as file:
        file.write("\n".join([*before, "", tables, *after]).rstrip("\n") + "\n")
