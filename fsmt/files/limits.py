"""How much fsmt reads before it refuses an input. docs/limits.md states these."""

import lzma
import zlib
from typing import Final

from fsmt.errors import FsmtError

MAX_LINE_CHARACTERS: Final = 1_000_000
# The f-structures of a line take some twenty times the room of its text.
MAX_STRUCTURE_CHARACTERS: Final = 50_000_000
MAX_DOCUMENT_CHARACTERS: Final = 250_000_000
MAX_FILE_BYTES: Final = 100_000_000  # of a document to translate

_MAX_RATIO: Final = 100
_ALLOWANCE: Final = 64_000_000
UNPACKING_RULE: Final = f"{_MAX_RATIO} times its size plus {_ALLOWANCE // 1_000_000} MB"


def too_long(limit: int, name: str | None = None, line: int | None = None) -> FsmtError:
    return FsmtError(f"the line is over the limit of {limit:,} characters; split it", name, line)


def max_unpacked_size(packed_size: int) -> int:
    """The bytes that a model's archive, or a compressed part of a model, may unpack to."""
    return _ALLOWANCE + _MAX_RATIO * packed_size


def inflate(packed: bytes, *, is_xz: bool = False) -> bytes:
    """Decompress within the limit, or raise `zlib.error`. Damaged xz raises `lzma.LZMAError`."""
    decompressor = lzma.LZMADecompressor() if is_xz else zlib.decompressobj()
    data = decompressor.decompress(packed, max_unpacked_size(len(packed)))
    if not decompressor.eof:
        raise zlib.error(f"it is cut short, or unpacks to more than {UNPACKING_RULE}")
    return data
