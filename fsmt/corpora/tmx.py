"""Reading translation memories in TMX, as a stream. No entity is expanded and nothing fetched."""

import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Final, NoReturn
from xml.parsers import expat

from fsmt.errors import FsmtError
from fsmt.files.decoding import decode_text
from fsmt.files.limits import MAX_LINE_CHARACTERS
from fsmt.files.text_files import read_blocks

MAX_ELEMENT_DEPTH: Final = 100

_OPENING: Final = re.compile(rb"[\s\xef\xbb\xbf\xfe\xff]*<(\?xml\s|!DOCTYPE\s|!--|tmx[\s>])")
_DECLARED: Final = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
# These hold the original document's formatting, not its text.
_PAIRED_CODES: Final = ("bpt", "ept", "it")
_LONE_CODES: Final = ("ph", "ut", "x")
# XML forbids control characters and halves of surrogate pairs, yet tools write both.
_FORBIDDEN: Final = re.compile(
    r"&#x(D[89AB][0-9A-F]{2});&#x(D[C-F][0-9A-F]{2});"
    r"|&#(?:x0{0,3}1?[0-9A-F]|0{0,3}(?:[12]?[0-9]|3[01]));"
    r"|[\x01-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]",
    re.IGNORECASE,
)
_OPEN_REFERENCE: Final = re.compile(r"(?:&#xD[89AB]\w\w;)?(?:&#?\w{0,6})?\Z", re.IGNORECASE)
# What a lone code may hold: a program's variable, or a mark of a shortcut key or a soft hyphen.
_VARIABLE: Final = re.compile(r"%[^\s\\<]+|[$%]?\{[^\s\\<]*\}|\$\w+|&(?!nbsp;|shy;)[a-zA-Z][\w.]+;")
_INSIDE_WORD: Final = ("&", "&amp;", "_", "~", "\u00ad", "&shy;", "\\-", "<wbr>", "<wbr/>")
_LONGEST_CODE: Final = 60
_BREAK: Final = "\0"
_AMPERSAND: Final = "\x01"  # a word between spaces, and elsewhere the mark of a shortcut key
_BREAK_BEFORE_WORD: Final = re.compile(r"(?<=[\w.,;:!?])\0(?=\w)")


def looks_like_tmx(path: Path) -> bool:
    opening = next(read_blocks(path), b"")
    return bool(_OPENING.match(opening.replace(b"\0", b""))) or ".tmx" in path.name.lower()[-7:]


def read_tmx(
    path: Path, languages: tuple[str, str], encoding: str | None = None
) -> Iterator[tuple[str, str]]:
    """Yield the two texts of each translation unit; a language that it lacks gives ""."""
    reader = _Reader(path, languages)
    for text in _well_formed(_text(path, encoding)):
        yield from reader.feed(text)
    yield from reader.feed("", is_last=True)
    for language, is_found in zip(languages, reader.has_language, strict=True):
        if not is_found:
            held = ", ".join(sorted(reader.tags)) or "no text"
            raise FsmtError(f"no unit is in {language!r}; it has {held}; check --pair", path)


def _text(path: Path, requested: str | None) -> Iterator[str]:
    blocks = read_blocks(path)
    opening = next(blocks, b"")
    match = _DECLARED.match(opening)
    # A declaration that reads as ASCII is not in UTF-16: an editor saved the file again.
    declared = None if not match or match[1].lower().startswith(b"utf") else match[1].decode()
    return decode_text(chain([opening], blocks), requested or declared, str(path))


def _well_formed(texts: Iterator[str]) -> Iterator[str]:
    held, has_begun = "", False
    for text in texts:
        text = held + text if has_begun else text.lstrip("\ufeff \t\r\n")
        has_begun = has_begun or bool(text)
        open_reference = _OPEN_REFERENCE.search(text, max(0, len(text) - 20))
        end = open_reference.start() if open_reference else len(text)
        held = text[end:]
        yield _FORBIDDEN.sub(_replacement, text[:end])
    yield held


def _replacement(match: re.Match[str]) -> str:
    if match[1]:
        return bytes.fromhex(match[1] + match[2]).decode("utf-16-be")
    return " "


def _closeness(tag: str, language: str) -> int:
    """2 for the same tag, 1 if one is a variety of the other (en-US and en), else 0."""
    one, other = (code.strip().lower().replace("_", "-") + "-" for code in (tag, language))
    return 2 if one == other else int(one.startswith(other) or other.startswith(one))


class _Reader:
    def __init__(self, path: Path, languages: tuple[str, str]) -> None:
        self.tags: set[str] = set()
        self.has_language = [False, False]
        self._path, self._languages = path, languages
        self._units: list[tuple[str, str]] = []
        self._best = [(0, ""), (0, "")]
        self._tag = ""
        self._pieces: list[str] = []
        self._code = ""  # the content of the last lone code
        self._segment_size = self._unreported_size = 0
        # For each open element, whether its characters are a segment's text.
        self._is_text: list[bool] = []
        parser = self._parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._entity

    def feed(self, text: str, is_last: bool = False) -> list[tuple[str, str]]:
        """The units that this piece of the file completes."""
        if self._unreported_size > MAX_LINE_CHARACTERS:
            self._refuse(
                f"a tag or comment is over the limit of {MAX_LINE_CHARACTERS:,} characters"
            )
        self._unreported_size += len(text)
        try:
            self._parser.Parse(text, is_last)
        except expat.ExpatError as error:
            fault = "it is cut short" if is_last else expat.ErrorString(error.code)
            cause = f"not well-formed XML ({fault}); export the memory again"
            raise FsmtError(cause, self._path, error.lineno) from None
        units, self._units = self._units, []
        return units

    def _refuse(self, cause: str) -> NoReturn:
        raise FsmtError(cause, self._path, self._parser.CurrentLineNumber)

    def _entity(self, name: str, *_: object) -> None:
        self._refuse(f"the entity &{name[:30]}; is not expanded; write its text in its place")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._unreported_size = 0
        name = name.rpartition(":")[2].lower()
        if not self._is_text and name != "tmx":
            self._refuse(f"<{name[:30]}> is not TMX; export the memory as TMX or TSV")
        if len(self._is_text) == MAX_ELEMENT_DEPTH:
            self._refuse(f"elements are nested more than {MAX_ELEMENT_DEPTH} deep")
        is_in_text = bool(self._is_text) and self._is_text[-1]
        if name == "tu":
            self._best = [(0, ""), (0, "")]
        elif name == "tuv":
            self._tag = attributes.get("xml:lang") or attributes.get("lang", "")
            self._pieces, self._segment_size = [], 0
        elif is_in_text and name in _LONE_CODES:
            self._code = attributes.get("equiv-text", "")
        is_code = name in _PAIRED_CODES or name in _LONE_CODES
        self._is_text.append(name == "seg" or (is_in_text and not is_code))

    def _characters(self, text: str) -> None:
        self._unreported_size = 0
        if self._is_text[-1]:
            self._pieces.append(text)
            self._segment_size += len(text)
            if self._segment_size > MAX_LINE_CHARACTERS:
                self._refuse(f"a segment is over the limit of {MAX_LINE_CHARACTERS:,} characters")
        else:
            self._code = (self._code + text)[:_LONGEST_CODE]

    def _end(self, name: str) -> None:
        self._is_text.pop()
        name = name.rpartition(":")[2].lower()
        if name in _LONE_CODES and self._is_text[-1]:
            self._take_code(self._code.strip())
        elif name == "tuv":
            self._take_variant()
        elif name == "tu":
            self._units.append((self._best[0][1], self._best[1][1]))

    def _take_code(self, code: str) -> None:
        last = self._pieces[-1][-1:] if self._pieces else ""
        # Some tools number their formatting as {1}; that clings to a word, as no variable does.
        if _VARIABLE.fullmatch(code) and not (last.isalnum() and code.strip("{}").isdecimal()):
            self._pieces.append(code)
        elif code in _INSIDE_WORD:
            self._pieces.append(_AMPERSAND if code in ("&", "&amp;") else "")
        elif last != _BREAK:
            self._pieces.append(_BREAK)

    def _take_variant(self) -> None:
        # A lone code between two words is a line break, a tab or a picture.
        text = _BREAK_BEFORE_WORD.sub(" ", "".join(self._pieces)).replace(_BREAK, "")
        text = text.replace(f" {_AMPERSAND} ", " & ").replace(_AMPERSAND, "")
        if not (text := " ".join(text.split())):
            return
        if len(self.tags) < 20:
            self.tags.add(repr(self._tag[:20]))
        closeness = [_closeness(self._tag, language) for language in self._languages]
        for side in (0, 1):
            if closeness[side] == max(closeness) > self._best[side][0]:
                self._best[side] = closeness[side], text
                self.has_language[side] = True
