"""Files that are used where they lie: a JSON header line, then named arrays of bytes.

Each array starts at a multiple of 64 bytes, and its numbers are little-endian. Processes that map
the same file share its memory.
"""

import json
import mmap
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Final

from fsmt.files.versioned import check_header, header

_ALIGNMENT: Final = 64
_MAX_HEADER_BYTES: Final = 10_000


@dataclass(frozen=True)
class Sections:
    """The header's fields, and the arrays by name."""

    fields: dict[str, Any]
    arrays: dict[str, memoryview]


def map_file(path: Path) -> memoryview:
    with path.open("rb") as file:
        try:
            return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        except (OSError, ValueError):  # An empty file, or a file system that maps none.
            return memoryview(file.read())


def pack_sections(
    kind: str, version: int, fields: Mapping[str, Any], arrays: Mapping[str, bytes]
) -> bytes:
    sizes = {name: len(array) for name, array in arrays.items()}
    line = json.dumps({**header(kind, version), **fields, "arrays": sizes}).encode() + b"\n"
    pieces = [line]
    for array in arrays.values():
        pieces += [bytes(-sum(map(len, pieces)) % _ALIGNMENT), array]
    return b"".join(pieces)


def read_header(data: memoryview, kind: str, version: int, path: Path) -> tuple[Any, int]:
    """The checked header, and where its line ends. The caller reports any damage."""
    line = bytes(data[:_MAX_HEADER_BYTES]).partition(b"\n")[0]
    fields = json.loads(line)
    check_header(fields, kind, version, path)
    return fields, len(line) + 1


def read_sections(data: memoryview, kind: str, version: int, path: Path) -> Sections:
    """Take apart what `pack_sections` made, without copying. The caller reports any damage."""
    fields, end = read_header(data, kind, version, path)
    arrays = {}
    for name, size in fields["arrays"].items():
        start = end + -end % _ALIGNMENT
        end = start + size
        if not start <= end <= len(data):
            raise ValueError("it is cut short")
        arrays[name] = data[start:end]
    if end != len(data):
        raise ValueError("it is longer than its header says")
    return Sections(fields, arrays)
