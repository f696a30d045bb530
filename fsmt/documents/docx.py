"""Word documents (DOCX): a ZIP archive in which only the parts that hold text are written anew."""

import io
import re
import zipfile
import zlib
from copy import copy
from typing import Final

from fsmt.documents.encoding import Decoded, decode
from fsmt.documents.passages import Drafts, Languages, Patched, changes
from fsmt.documents.wordml import read_part
from fsmt.documents.xml_source import parse_xml
from fsmt.errors import FsmtError
from fsmt.files.limits import MAX_FILE_BYTES, UNPACKING_RULE, max_unpacked_size

MAX_PARTS: Final = 10_000

_CONTENT_TYPES = "[Content_Types].xml"
_TEXT_PART = re.compile(
    r"(?:wordprocessingml|ms-word)\.(?:[\w.]*(?P<main>main)|header|footer|footnotes|endnotes)\+xml"
)
_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"


class Docx:
    """The body, tables, text boxes, headers, footers and notes of a Word document."""

    def __init__(self, data: bytes, languages: Languages) -> None:
        self._data = data
        self._members = _unpack(data)
        contents = {member.filename.lower(): content for member, content in self._members}
        self._parts: dict[str, tuple[Decoded, Patched]] = {}
        name = _CONTENT_TYPES
        try:
            for name in _text_parts(contents):
                decoded = decode(contents[name], name, "xml")
                root = parse_xml(decoded.text)
                patch = (root.start, root.end, read_part(root, languages))
                self._parts[name] = (decoded, Patched(decoded.text, [patch]))
        except FsmtError as error:
            raise FsmtError(f"{name}: {error.cause}" if error.line else error.cause) from None
        self.passages = [each for _, part in self._parts.values() for each in part.passages]

    def write(self, drafts: Drafts) -> bytes:
        changed = {
            name: decoded.encode(part.write(drafts))
            for name, (decoded, part) in self._parts.items()
            if changes(part, drafts)
        }
        if not changed:
            return self._data
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for member, content in self._members:
                archive.writestr(copy(member), changed.get(member.filename.lower(), content))
        return packed.getvalue()


def _unpack(data: bytes) -> list[tuple[zipfile.ZipInfo, bytes]]:
    if data.startswith(_OLE_SIGNATURE):
        raise FsmtError("it has a password, or is in Word's old format; save it as a plain .docx")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if len(members) > MAX_PARTS:
                raise FsmtError(f"it has over {MAX_PARTS:,} parts")
            if sum(member.file_size for member in members) > min(
                max_unpacked_size(len(data)), 2 * MAX_FILE_BYTES
            ):
                limit = f"{UNPACKING_RULE}, or {2 * MAX_FILE_BYTES // 1_000_000} MB"
                raise FsmtError(f"it unpacks to more than the limit of {limit}; split it")
            if any(
                each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
                for each in members
            ):
                raise FsmtError("it is packed in a way that Word does not use; save it again")
            # Reading no more than the stated size also bounds a part that lies about it.
            return [(each, archive.open(each).read(each.file_size + 1)) for each in members]
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise FsmtError(f"not a Word document, or a damaged one ({error!s:.80})") from None


def _text_parts(contents: dict[str, bytes]) -> list[str]:
    """The names of the parts with text, in lower case. The body comes first."""
    if _CONTENT_TYPES.lower() not in contents:
        raise FsmtError(f"not a Word document: the archive has no {_CONTENT_TYPES}")
    types = parse_xml(decode(contents[_CONTENT_TYPES.lower()], _CONTENT_TYPES, "xml").text)
    kinds = {
        entry.get("PartName", "word/document.xml").lstrip("/").lower(): bool(found["main"])
        for entry in types.children
        if (found := _TEXT_PART.search(entry.get("ContentType")))
    }
    if not any(is_body and name in contents for name, is_body in kinds.items()):
        raise FsmtError("not a Word document, or a damaged one: the archive has no body of text")
    return sorted(kinds.keys() & contents.keys(), key=lambda name: (not kinds[name], name))
