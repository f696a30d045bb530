"""What all formats share: a document is passages of prose, and whatever stays between them.

A reader cuts its source into pieces of text and markup. A passage shows the translator a plain
line in which simple tags and placeholders stand in for the markup, and puts the markup back.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import count
from typing import NamedTuple, Protocol, TypeAlias

from fsmt.errors import FsmtError
from fsmt.text.normalise import normalise

LINE_END = re.compile(r"\r\n|\r|\n")


class Languages(NamedTuple):
    """The codes of the language that a document is in, and of the one that it is put into."""

    source: str
    target: str


class Document(Protocol):
    """A document, or any part of one, that can be written again with its passages translated."""

    @property
    def passages(self) -> Sequence["Passage"]: ...

    def write(self, drafts: "Drafts") -> str:
        """The text with each draft in place of its passage. One without a draft stays as it is."""


class Role(Enum):
    """What a piece of markup is to its sentence. The value is the form of its stand-in."""

    OPENING = "<{}>"
    CLOSING = "</{}>"
    WORD = "{{{}}}"  # fills a place in the sentence, as code or a variable does
    MARK = "<!--{}-->"  # follows the word before it, as a footnote's number does
    ANCHOR = "<!--{}_-->"  # is not seen, so it leaves a word whole; anchors keep their order
    BREAK = "<br id={}>"  # ends a line, and a sentence unless lower case follows
    DIVIDER = ""  # no sentence runs across it


@dataclass(frozen=True, slots=True)
class Text:
    """Prose as the file spells it, and as it reads: "&auml;" is "ä", and a line end a space."""

    written: str
    meaning: str


@dataclass(frozen=True, eq=False, slots=True)
class Markup:
    """Something among the prose that is not translated. An opening and its closing share a `name`.

    `inner` is the same stretch as a document, if it has prose of its own, such as an alt text.
    `rewritten` replaces `written` once the words around it have changed.
    """

    role: Role
    written: str
    name: str = ""
    inner: Document | None = None
    rewritten: str | None = None

    def write(self, drafts: "Drafts") -> str:
        return self.inner.write(drafts) if self.inner else self.written


Piece: TypeAlias = Text | Markup


@dataclass(frozen=True)
class Draft:
    """A passage's translation with its markup back in place, and what a reviewer should know."""

    pieces: list[Piece]
    is_changed: bool
    notes: tuple[str, ...] = ()


Drafts: TypeAlias = Mapping["Passage", Draft]
# Given a passage's pieces and those of its translation, it raises FsmtError if they cannot do.
Requirement: TypeAlias = Callable[[Sequence[Piece], Sequence[Piece]], None]


class Passage:
    """Sentences that are translated together. Its openings and closings must pair and nest.

    `text` is the line for the translator, and `line` is where it starts in the file, if known.
    """

    def __init__(
        self, pieces: Sequence[Piece], line: int | None, requirement: Requirement | None = None
    ) -> None:
        self.pieces = pieces
        self.line = line
        self._requirement = requirement
        self._markup: dict[str, Markup] = {}
        self._key = _unused_key(pieces)
        self.text = " ".join(filter(None, re.split(r"[ \t\r\n]+", self._with_stand_ins())))

    def _with_stand_ins(self) -> str:
        parts: list[str] = []
        opened: list[str] = []
        anchors = ""  # those that wait for the end of a word
        for piece in self.pieces:
            if isinstance(piece, Text):
                head, space, rest = piece.meaning.partition(" ")
                parts += [head, anchors, space, rest] if space else [head]
                anchors = "" if space else anchors
                continue
            name = opened.pop() if piece.role is Role.CLOSING else f"{self._key}{len(self._markup)}"
            if piece.role is Role.OPENING:
                opened.append(name)
            stand_in = piece.role.value.format(name)
            self._markup[stand_in] = piece
            if piece.role is Role.ANCHOR:
                anchors += stand_in
            else:
                parts.append(stand_in)
        return "".join(parts) + anchors

    def draft(self, translation: str, notes: Iterable[str] = ()) -> Draft:
        """Put the markup back into a translation of `text`. Raises if it has spoilt the markup."""
        notes = tuple(map(self.readable, notes))
        if translation == self.text:
            return Draft(list(self.pieces), False, notes)
        if not translation.strip():
            raise FsmtError("its translation is empty")
        parts = self._split(translation)
        self._check_nesting(parts[1::2])
        anchors = (each for each in self._markup.values() if each.role is Role.ANCHOR)
        pieces: list[Piece] = []
        for at, part in enumerate(parts):
            if at % 2:
                markup = self._markup[part]
                pieces.append(next(anchors) if markup.role is Role.ANCHOR else markup)
            elif part:
                pieces.append(Text(part, part))
        if self._requirement:
            self._requirement(self.pieces, pieces)
        return Draft(pieces, True, notes)

    def readable(self, text: str) -> str:
        """A text without this passage's stand-ins, for messages. One for a word shows as "…"."""
        parts = self._split(text)
        parts[1::2] = ["…" * stand_in.startswith("{") for stand_in in parts[1::2]]
        return "".join(parts)

    def _split(self, text: str) -> list[str]:
        """Text and stand-ins in turn."""
        if not self._markup:
            return [text]
        return re.split(rf"((?:<!--|<br id=|</?|\{{){self._key}\d+_?(?:-->|[>}}]))", text)

    def _check_nesting(self, stand_ins: list[str]) -> None:
        if sorted(stand_ins) != sorted(self._markup):
            raise FsmtError("its translation lost or repeated some markup")
        opened: list[str] = []
        for stand_in in stand_ins:
            role = self._markup[stand_in].role
            if role is Role.OPENING:
                opened.append(stand_in.replace("<", "</"))
            elif role is Role.CLOSING and not (opened and opened.pop() == stand_in):
                raise FsmtError("its translation crossed two pairs of tags")


def _unused_key(pieces: Sequence[Piece]) -> str:
    """What the stand-ins' names begin with, so that text that looks like one stays text."""
    if all(isinstance(piece, Text) for piece in pieces):
        return ""
    taken = set(re.findall(r"m\d+_", normalise(prose(pieces))))
    return next(key for number in count() if (key := f"m{number}_") not in taken)


def prose(pieces: Iterable[Piece]) -> str:
    """What the pieces say, without their markup."""
    return "".join(piece.meaning for piece in pieces if isinstance(piece, Text))


def has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


def changes(document: Document, drafts: Drafts) -> bool:
    """Whether the translator changed any passage. If not, the document is written as it came."""
    return any(drafts[each].is_changed for each in document.passages if each in drafts)


def notes_on(document: Document, drafts: Drafts) -> list[str]:
    """The notes on all the passages of a document, each once."""
    notes = (note for each in document.passages if each in drafts for note in drafts[each].notes)
    return list(dict.fromkeys(notes))


class Patched:
    """A source in which some stretches, given as (start, end, document), are documents."""

    def __init__(self, source: str, patches: Iterable[tuple[int, int, Document]]) -> None:
        self._source = source
        self._patches = list(patches)
        self.passages = [each for _, _, part in self._patches for each in part.passages]

    def write(self, drafts: Drafts) -> str:
        return splice(self._source, ((a, b, part.write(drafts)) for a, b, part in self._patches))


def splice(source: str, edits: Iterable[tuple[int, int, str]]) -> str:
    """The source with each (start, end, text) applied. The stretches must not overlap."""
    parts, position = [], 0
    for start, end, text in sorted(edits, key=lambda edit: edit[:2]):
        parts += [source[position:start], text]
        position = end
    return "".join([*parts, source[position:]])


class Lines:
    """The lines of a source, without their ends, and the offset at which each starts."""

    def __init__(self, source: str) -> None:
        ends = list(LINE_END.finditer(source))
        self.starts = [0, *(end.end() for end in ends)]
        self.texts = LINE_END.split(source)
        self.end = ends[0][0] if ends else "\n"  # for new lines

    def number(self, offset: int) -> int:
        """The number, from 1, of the line that holds an offset."""
        return bisect_right(self.starts, offset)

    def stop(self, index: int) -> int:
        """The offset at which the line with this index ends, before its line end."""
        return self.starts[index] + len(self.texts[index])


def primary_language(tag: str) -> str:
    """The language of a tag such as "de-AT", "de_DE.UTF-8" or "en@quot"."""
    return re.split(r"[-_.@]", tag.strip().lower())[0]
