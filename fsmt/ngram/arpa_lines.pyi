from typing import Any

from fsmt.files.names import Names

def read_section(
    text: bytes, start: int, count: int, order: int, names: Names | None
) -> tuple[int, Any, bytearray]: ...
