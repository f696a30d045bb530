"""The file of a choice network: a header line, compressed names, scales, and rows of bytes."""

import json
import sys
import zlib
from array import array
from pathlib import Path

from fsmt.errors import FsmtError
from fsmt.learning.scoring import Network
from fsmt.text.files import atomic_binary
from fsmt.text.versioned import check_header, header

_FORMAT = "choice network"
_VERSION = 1


def write_network(
    path: Path, features: list[str], parts: list[str], width: int, rows: bytes, scales: bytes
) -> None:
    names = zlib.compress(json.dumps([features, parts], ensure_ascii=False).encode(), 9)
    head = header(_FORMAT, _VERSION) | {"width": width, "names": len(names), "scales": len(scales)}
    with atomic_binary(path) as file:
        file.write(json.dumps(head).encode() + b"\n" + names + scales + rows)


def read_network(path: Path) -> Network:
    try:
        with path.open("rb") as file:
            head = json.loads(file.readline())
            check_header(head, _FORMAT, _VERSION, path)
            features, parts = json.loads(zlib.decompress(file.read(head["names"])))
            scales = array("f", file.read(head["scales"]))
            if sys.byteorder == "big":
                scales.byteswap()
            rows = memoryview(file.read()).cast("b")
        return Network(features, parts, head["width"], rows, scales)
    except (OSError, ValueError, KeyError, TypeError, zlib.error) as error:
        raise FsmtError(f"the network is missing or damaged ({error})", path) from None
