"""The file of an inflector: a header line, then the compressed tables of each part of speech."""

import json
import lzma
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Final

from fsmt.errors import FsmtError, ModelError, OutputError
from fsmt.files.limits import inflate
from fsmt.files.text_files import atomic_binary
from fsmt.files.versioned import check_header, header, reporting_damage
from fsmt.morphology.category import Category, Tables

_FORMAT: Final = "inflector"
_VERSION: Final = 1


def write_inflector(path: Path, categories: Mapping[str, Tables], credit: str = "") -> None:
    if path.suffix in (".gz", ".xz"):
        raise OutputError("an inflector is compressed already; name it without this suffix", path)
    packed = {
        upos: lzma.compress(
            json.dumps(vars(tables), ensure_ascii=False, separators=(",", ":")).encode()
        )
        for upos, tables in sorted(categories.items())
    }
    body = b"".join(packed.values())
    sizes = {upos: len(data) for upos, data in packed.items()}
    head = header(_FORMAT, _VERSION) | {"credit": credit, "sizes": sizes, "crc": zlib.crc32(body)}
    with atomic_binary(path) as file:
        file.write(json.dumps(head).encode() + b"\n" + body)


def read_inflector(path: Path) -> dict[str, bytes]:
    """The packed tables by part of speech."""
    try:
        first, _, body = path.read_bytes().partition(b"\n")
    except OSError as error:
        raise FsmtError(f"cannot be read ({error.strerror}); check the path", path) from None
    try:
        head = json.loads(first)
    except (ValueError, RecursionError):
        raise ModelError(
            "not an fsmt inflector; make one with `fsmt train-inflector`", path
        ) from None
    check_header(head, _FORMAT, _VERSION, path)
    sizes = head.get("sizes")
    if (
        head.get("crc") != zlib.crc32(body)
        or not isinstance(sizes, dict)
        or not all(isinstance(size, int) for size in sizes.values())
        or sum(sizes.values()) != len(body)
    ):
        raise ModelError("the inflector is truncated or damaged; copy it again", path)
    packed = {}
    start = 0
    for upos, size in sizes.items():
        packed[upos] = body[start : start + size]
        start += size
    return packed


def unpack(upos: str, data: bytes, path: Path) -> Category:
    with reporting_damage(_FORMAT, path):
        return Category(upos, Tables(**json.loads(inflate(data, is_xz=True))))


def read_credit(path: Path) -> str:
    """Whom an inflector's file credits for its data; may be empty."""
    with reporting_damage(_FORMAT, path), path.open("rb") as file:
        return str(json.loads(file.readline()).get("credit", ""))
