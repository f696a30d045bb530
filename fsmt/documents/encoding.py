"""A document's bytes as text, and its translation as bytes in the same encoding."""

import codecs
import logging
import re
from dataclasses import dataclass
from typing import Literal

from fsmt.errors import FsmtError
from fsmt.files.decoding import guess_encoding

logger = logging.getLogger(__name__)

# How a format says which encoding it is in.
Declaration = Literal["xml", "html", "po", "none"]

_XML = r"""\A\s*<\?xml[^>]*encoding\s*=\s*["']"""
_DECLARATIONS = {
    "xml": re.compile(rf"{_XML}([\w.:-]+)"),
    "html": re.compile(rf"""(?:{_XML}|<meta\s[^>]*charset\s*=\s*["']?)([\w.:-]+)""", re.I),
    "po": re.compile(r"Content-Type:[^\n]*charset=([\w.:-]+)"),
}
_OPENING = 20_000  # bytes in which a declaration is sought; a catalogue's credits come before it


@dataclass(frozen=True)
class Decoded:
    """A file's text without its byte-order `mark`, and how it was encoded."""

    text: str
    encoding: str
    mark: str
    declaration: Declaration

    def encode(self, text: str) -> bytes:
        """A text in this encoding. What it lacks is written by number, or else all is UTF-8."""
        if self.declaration in ("xml", "html"):
            return (self.mark + text).encode(self.encoding, "xmlcharrefreplace")
        if self.encoding.startswith("utf"):
            # Half a surrogate pair can only have come from an escape of JSON.
            return (self.mark + text).encode(self.encoding, "backslashreplace")
        declared = (
            _DECLARATIONS["po"].search(text, 0, _OPENING) if self.declaration == "po" else None
        )
        if declared and declared[1].upper() == "UTF-8" and text != self.text:
            return text.encode()
        try:
            return text.encode(self.encoding)
        except UnicodeEncodeError:
            logger.warning("%s lacks a character of the translation, which is UTF-8", self.encoding)
        if declared:
            text = f"{text[: declared.start(1)]}UTF-8{text[declared.end(1) :]}"
        return text.encode(errors="backslashreplace")


def decode(
    data: bytes, name: str, declaration: Declaration, requested: str | None = None
) -> Decoded:
    """The encoding is the evident one, or the `requested` one, or the declared one, or guessed."""
    stated = requested or _declared(data, declaration)
    encoding = guess_encoding(data, stated, name)
    if data.isascii() and 0 not in data:
        # A browser takes a page that declares nothing for Windows-1252.
        encoding = stated or ("ascii" if declaration == "html" else "utf-8")
        encoding = codecs.lookup(encoding).name
        encoding = "utf-8" if encoding.startswith("utf") else encoding
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"not {encoding.upper()} text throughout; save it as UTF-8, or check --encoding"
        raise FsmtError(cause, line=line) from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise FsmtError("not text: it holds NUL bytes; check the file and its format", line=line)
    body = text.removeprefix("\ufeff")
    return Decoded(body, encoding, text[: len(text) - len(body)], declaration)


def _declared(data: bytes, declaration: Declaration) -> str | None:
    pattern = _DECLARATIONS.get(declaration)
    found = pattern.search(data[:_OPENING].decode("latin-1")) if pattern else None
    try:
        name = codecs.lookup(found[1]).name if found else None
    except LookupError:  # as a template's "CHARSET"
        return None
    if name and name.startswith("utf"):  # If it can be read as ASCII, it is not in UTF-16.
        return "utf-8"
    # Browsers read Latin-1 as Windows-1252, and pages rely on it.
    return "cp1252" if (declaration, name) == ("html", "iso8859-1") else name
