"""The table of formats, telling them apart, and opening a file in one of them."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path, PurePath
from typing import Protocol

from fsmt.documents.encoding import Declaration, Decoded, decode
from fsmt.documents.passages import Document, Drafts, Languages, Passage
from fsmt.errors import FsmtError
from fsmt.files.limits import MAX_FILE_BYTES
from fsmt.files.text_files import input_name, read_blocks


@dataclass(frozen=True)
class Format:
    """`reader` is a module of this package and a name in it. `opening` is plain evidence of it."""

    title: str
    suffixes: tuple[str, ...]
    reader: str
    opening: str = ""
    declaration: Declaration = "none"


_PROLOGUE = r"\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)*+"
FORMATS = {
    "srt": Format("SRT", (".srt",), "srt.read_srt", r"\s*\d+\s+\d+:\d\d:\d\d[,.]\d+ *--> "),
    "vtt": Format("WebVTT", (".vtt",), "webvtt.WebVtt", r"WEBVTT\b"),
    "po": Format(
        "gettext PO",
        (".po", ".pot"),
        "po.Catalogue",
        r'(?:\s*#[^\n]*+\n)*+\s*msg(?:id|ctxt) "',
        "po",
    ),
    "xliff": Format(
        "XLIFF",
        (".xlf", ".xliff"),
        "xliff.Xliff",
        rf"{_PROLOGUE}(?:<!DOCTYPE[^>]*>\s*)?<(?:\w+:)?xliff\b",
        "xml",
    ),
    "html": Format(
        "HTML",
        (".html", ".htm", ".xhtml"),
        "html.Html",
        rf"{_PROLOGUE}(?i:<!doctype\s+html|<html[\s>])",
        "html",
    ),
    "json": Format(
        "JSON", (".json", ".arb"), "json_catalogue.JsonCatalogue", r'[\s\[]*\{\s*"[^"\n]*"\s*:'
    ),
    "markdown": Format(
        "Markdown",
        (".md", ".markdown"),
        "markdown.read_markdown",
        r".*?(?:^```\w*\r?$|^\|? *:?-{3,}:? *\| *:?-{3,})",
    ),
    "docx": Format("Word", (".docx",), "docx.Docx", r"PK\x03\x04.*(?:word/|\[Content_Types\])"),
    "text": Format("plain text", (".txt", ".text"), "plain.read_plain"),
}
SUFFIXES = [suffix for each in FORMATS.values() for suffix in each.suffixes]

_OPENING_BYTES = 20_000
_PACKED = (".gz", ".xz")
# Programs' files have short suffixes too, so text is known only by those of fsmt's languages.
_LANGUAGE_SUFFIX = re.compile(r"(?:\.(?:cs|de|en|ja))?")
_OTHER_OPENINGS = {b"%PDF-": "PDF", b"{\\rtf": "RTF", b"PK\x03\x04": "a ZIP archive"}


class File(Protocol):
    """A whole document, which is written as bytes."""

    @property
    def passages(self) -> Sequence[Passage]: ...

    def write(self, drafts: Drafts) -> bytes: ...


class _TextFile:
    def __init__(self, decoded: Decoded, document: Document) -> None:
        self._decoded, self._document, self.passages = decoded, document, document.passages

    def write(self, drafts: Drafts) -> bytes:
        return self._decoded.encode(self._document.write(drafts))


def read_file(path: Path) -> bytes:
    """The bytes of a document, which may be packed with gzip or xz."""
    data = bytearray()
    for block in read_blocks(path):
        data += block
        if len(data) > MAX_FILE_BYTES:
            cause = f"over the limit of {MAX_FILE_BYTES // 1_000_000} MB; split it"
            raise FsmtError(cause, input_name(path))
    return bytes(data)


def open_file(
    data: bytes,
    name: str,
    languages: Languages,
    format_name: str | None = None,
    encoding: str | None = None,
) -> File:
    """Read a document. Unless it is given, its format is told from its name and its first bytes."""
    with _naming(name):
        format_name = format_name or _format_of(name, data)
        if format_name not in FORMATS:
            raise FsmtError(f"no format {format_name!r}; choose from {', '.join(FORMATS)}")
        kind = FORMATS[format_name]
        module, _, function = kind.reader.partition(".")
        reader = getattr(import_module(f"fsmt.documents.{module}"), function)
        if format_name == "docx":
            file: File = reader(data, languages)
            return file
        decoded = decode(data, name, kind.declaration, encoding)
        return _TextFile(decoded, reader(decoded.text, languages))


def format_by_name(name: str) -> str | None:
    suffix = _suffix(name)
    return next((key for key, kind in FORMATS.items() if suffix in kind.suffixes), None)


def format_by_opening(data: bytes) -> str | None:
    """The format that a file's first bytes plainly show, if any."""
    text = (
        data[:_OPENING_BYTES].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff").decode("latin-1")
    )
    for key, kind in FORMATS.items():
        if kind.opening and re.match(kind.opening, text, re.S | re.M):
            return key
    return None


def _format_of(name: str, data: bytes) -> str:
    """Subtitles and catalogues are often saved under a wrong name, such as .txt."""
    named, evident = format_by_name(name), format_by_opening(data)
    if evident == "markdown" and _suffix(name):  # Any text may hold a table or a fence.
        evident = None
    if evident and (named in (None, "text") or {named, evident} == {"srt", "vtt"}):
        return evident
    other = next((title for mark, title in _OTHER_OPENINGS.items() if data.startswith(mark)), None)
    if named == "docx" or (not other and (named or _LANGUAGE_SUFFIX.fullmatch(_suffix(name)))):
        return named or "text"
    listed = " ".join(SUFFIXES)
    raise FsmtError(
        f"{other or _suffix(name)} is not supported; fsmt reads {listed}, or see --format"
    )


def _suffix(name: str) -> str:
    path = PurePath(name.lower())
    return PurePath(path.stem).suffix if path.suffix in _PACKED else path.suffix


def is_catalogue(path: Path) -> bool:
    """Whether a file is PO or XLIFF, from which `read_pairs` reads."""
    return _catalogue_format(path.name, next(read_blocks(path), b"")) is not None


def read_pairs(
    path: Path, languages: tuple[str, str], encoding: str | None = None
) -> list[tuple[str, str]]:
    """The finished translations of a PO or XLIFF file, each pair in the order of `languages`.

    Fuzzy ones and those that await review are left out. A text has no line ends, inline tags or
    marks of access keys.
    """
    from fsmt.documents.messages import as_training_text
    from fsmt.documents.po import po_pairs
    from fsmt.documents.xliff import xliff_pairs

    readers: dict[str, Callable[[str, Languages], Iterator[tuple[str, str]]]]
    readers = {"po": po_pairs, "xliff": xliff_pairs}
    data, name = read_file(path), input_name(path)
    with _naming(name):
        key = _catalogue_format(name, data)
        if key is None:
            raise FsmtError("neither a PO nor an XLIFF file")
        text = decode(data, name, FORMATS[key].declaration, encoding).text
        return as_training_text(list(readers[key](text, Languages(*languages))))


def _catalogue_format(name: str, data: bytes) -> str | None:
    keys = (format_by_opening(data), format_by_name(name))
    return next((key for key in keys if key in ("po", "xliff")), None)


@contextmanager
def _naming(name: str) -> Iterator[None]:
    """Readers know only the line of a fault."""
    try:
        yield
    except FsmtError as error:
        raise error.at(error.path or name, error.line) from None
