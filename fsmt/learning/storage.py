"""The file of a choice network: a header line, compressed names, scales, and rows of bytes."""

import json
import sys
import zlib
from array import array
from pathlib import Path
from typing import NamedTuple

from fsmt.files.limits import inflate
from fsmt.files.text_files import atomic_binary
from fsmt.files.versioned import check_header, header, reporting_damage
from fsmt.learning.scoring import Network

_FORMAT = "choice network"
_VERSION = 1
_MAX_HEADER_BYTES = 10_000
# Huge scales would overflow, and make scores that cannot be ranked.
_MAX_TOTAL_SCALE = 1e9


class StoredNetwork(NamedTuple):
    """The names of the features and the parts, and for each a row of bytes with its scale."""

    features: list[str]
    parts: list[str]
    width: int
    rows: memoryview
    scales: "array[float]"


def write_network(
    path: Path, features: list[str], parts: list[str], width: int, rows: bytes, scales: bytes
) -> None:
    names = zlib.compress(json.dumps([features, parts], ensure_ascii=False).encode(), 9)
    head = header(_FORMAT, _VERSION) | {"width": width, "names": len(names), "scales": len(scales)}
    with atomic_binary(path) as file:
        file.write(json.dumps(head).encode() + b"\n" + names + scales + rows)


def read_network(path: Path) -> Network:
    stored = read_stored_network(path)
    with reporting_damage("network", path):
        return Network(*stored)


def read_stored_network(path: Path) -> StoredNetwork:
    with reporting_damage("network", path), path.open("rb") as file:
        head = json.loads(file.readline(_MAX_HEADER_BYTES))
        check_header(head, _FORMAT, _VERSION, path)
        if not 0 <= head["names"] <= head["names"] + head["scales"] <= path.stat().st_size:
            raise ValueError("it is cut short")
        features, parts = json.loads(inflate(file.read(head["names"])))
        scales = array("f", file.read(head["scales"]))
        if sys.byteorder == "big":
            scales.byteswap()
        if not abs(sum(scales)) < _MAX_TOTAL_SCALE:
            raise ValueError("its scales are out of range")
        rows = memoryview(file.read()).cast("b")
        return StoredNetwork(features, parts, head["width"], rows, scales)
