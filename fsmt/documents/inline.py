"""A paragraph, heading or cell: text with inline markup, cut into passages and written again."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from fsmt.documents.passages import (
    LINE_END,
    Drafts,
    Markup,
    Passage,
    Piece,
    Requirement,
    Role,
    Text,
    has_letters,
    prose,
)
from fsmt.documents.wrapping import ends_sentence, fill, is_line_end, split_words

_BLANKS = re.compile(r"\s+")
_BLANKS_OR_REFERENCES = re.compile(r"(?:\s|&(?:nbsp|#160|#x[aA]0|#1[03]|#x[aAdD]);)+")
_LOOSE = (Role.MARK, Role.ANCHOR, Role.BREAK)


@dataclass(frozen=True)
class Style:
    """How a format writes translated text.

    A word that matches `opens_block` would be markup at the start of a line. No line is broken
    before it, and where it comes first the pattern's end shows where a backslash disarms it.
    `respell` replaces markup that would not be read as such where the translation has put it.
    """

    escape: Callable[[str], str] = str
    wraps: bool = True
    opens_block: re.Pattern[str] | None = None
    requirement: Requirement | None = None
    respell: Callable[[list[Piece]], list[Piece]] = list


def text_pieces(written: str, unescape: Callable[[str], str] | None = None) -> Iterator[Text]:
    """Text in pieces, with line ends and the white space at its edges apart from the words."""
    read, position = unescape or str, 0
    for blank in (_BLANKS_OR_REFERENCES if unescape else _BLANKS).finditer(written):
        if blank.start() == 0 or blank.end() == len(written) or LINE_END.search(blank[0]):
            if words := written[position : blank.start()]:
                yield Text(words, read(words))
            yield Text(blank[0], read(blank[0]))
            position = blank.end()
    if words := written[position:]:
        yield Text(words, read(words))


class Inline:
    """A run of pieces as a document. Its passages end at dividers and at unpaired tags."""

    def __init__(self, pieces: Sequence[Piece], line: int | None, style: Style) -> None:
        self._style = style
        self._items: list[Piece | Passage] = []
        partners = pair_up(pieces)
        start = 0
        for stop in [*_dividers(pieces, partners), len(pieces)]:
            first, last = trimmed(pieces, partners, start, stop)
            if has_letters(prose(pieces[first:last])):
                passage = Passage(pieces[first:last], line, style.requirement)
                self._items += [*pieces[start:first], passage, *pieces[last : stop + 1]]
            else:
                self._items += pieces[start : stop + 1]
            if line is not None:
                line += sum(each.written.count("\n") for each in pieces[start : stop + 1])
            start = stop + 1
        self.passages = [item for item in self._items if isinstance(item, Passage)]
        for piece in pieces:
            if isinstance(piece, Markup) and piece.inner:
                self.passages += piece.inner.passages

    def pieces(self, drafts: Drafts) -> Iterator[Piece]:
        """All the pieces after translation, for a format that writes them in its own way."""
        for item in self._items:
            if isinstance(item, Passage):
                yield from drafts[item].pieces if item in drafts else item.pieces
            else:
                yield item

    def write(self, drafts: Drafts) -> str:
        parts = []
        is_changed = False  # whether the words before a closing that is outside them have changed
        for item in self._items:
            if isinstance(item, Passage) and item in drafts and drafts[item].is_changed:
                parts.append(self._translated(item, drafts))
                is_changed = True
            elif isinstance(item, Markup) and item.rewritten and is_changed:
                parts.append(item.rewritten)
            else:
                pieces = item.pieces if isinstance(item, Passage) else [item]
                parts += [p.written if isinstance(p, Text) else p.write(drafts) for p in pieces]
        return "".join(parts)

    def _translated(self, passage: Passage, drafts: Drafts) -> str:
        style = self._style
        pieces = style.respell(drafts[passage].pieces)
        words = [write_pieces(word, style.escape, drafts) for word in split_words(pieces)]
        opening = style.opens_block.match(words[0]) if style.opens_block else None
        is_new = opening and not opening.re.match(passage.pieces[0].written)
        if opening and is_new and isinstance(pieces[0], Text):
            words[0] = f"{opening[0]}\\{words[0][opening.end() :]}"
        return fill(words, passage.pieces, style.opens_block) if style.wraps else " ".join(words)


def write_pieces(pieces: Sequence[Piece], escape: Callable[[str], str], drafts: Drafts) -> str:
    """The pieces of a translation, as the file spells them."""
    return "".join(
        escape(piece.meaning) if isinstance(piece, Text) else piece.rewritten or piece.write(drafts)
        for piece in pieces
    )


def pair_up(pieces: Sequence[Piece]) -> dict[int, int]:
    """The place of each opening's closing, and the reverse. No pair crosses one, or a divider."""
    partners: dict[int, int] = {}
    opened: list[tuple[int, str]] = []
    for at, piece in enumerate(pieces):
        if isinstance(piece, Text):
            continue
        if piece.role is Role.OPENING:
            opened.append((at, piece.name))
        elif piece.role is Role.CLOSING and opened and opened[-1][1] == piece.name:
            partners[at] = opened.pop()[0]
            partners[partners[at]] = at
        elif piece.role in (Role.CLOSING, Role.DIVIDER):
            opened.clear()
    return partners


def trimmed(
    pieces: Sequence[Piece], partners: dict[int, int], start: int, stop: int
) -> tuple[int, int]:
    """A stretch without the white space and marks at its edges, and the pairs around all of it."""
    while start < stop:
        if _is_loose(pieces[start]):
            start += 1
        elif _is_loose(pieces[stop - 1]):
            stop -= 1
        elif partners.get(start) == stop - 1:
            start, stop = start + 1, stop - 1
        elif partners.get(start) == start + 1:
            start += 2
        elif partners.get(stop - 1) == stop - 2:
            stop -= 2
        else:
            break
    return start, stop


def _is_loose(piece: Piece) -> bool:
    return not piece.meaning.strip() if isinstance(piece, Text) else piece.role in _LOOSE


def _dividers(pieces: Sequence[Piece], partners: dict[int, int]) -> list[int]:
    """Where passages end. Text that has each sentence on a line of its own stays so."""
    dividers: list[int] = []
    line_ends: list[int] = []
    is_wrapped, depth, before = False, 0, ""
    for at, piece in enumerate(pieces):
        if isinstance(piece, Text):
            if not is_line_end(piece):
                before = piece.meaning.strip() or before
            elif before and not ends_sentence(before, prose(pieces[at + 1 : at + 4])):
                is_wrapped = is_wrapped or bool(prose(pieces[at + 1 : at + 4]).strip())
            elif depth == 0:
                line_ends.append(at)
        elif at in partners:
            depth += 1 if piece.role is Role.OPENING else -1
        elif piece.role in (Role.OPENING, Role.CLOSING, Role.DIVIDER):
            dividers.append(at)
            before = ""
        elif piece.role is Role.WORD:
            before = "word"
    return dividers if is_wrapped else sorted(dividers + line_ends)
