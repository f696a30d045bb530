"""The file of a choice network: two tables of names, and for each name a scale and a row of bytes.

It is mapped, not read. Version 1 held the names as compressed JSON, and is converted.
"""

import json
from array import array
from pathlib import Path
from typing import NamedTuple

from fsmt.files.converted import open_converted
from fsmt.files.limits import inflate
from fsmt.files.mapped import Sections, map_file, pack_sections, read_header, read_sections
from fsmt.files.names import Names, pack_names
from fsmt.files.text_files import atomic_binary
from fsmt.files.versioned import reporting_damage, strings
from fsmt.learning.scoring import Network

_FORMAT = "choice network"
_VERSION = 2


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
    with atomic_binary(path) as file:
        file.write(_pack(features, parts, width, rows, scales))


def read_network(path: Path) -> Network:
    return _open(path)[0]


def read_stored_network(path: Path) -> StoredNetwork:
    sections = _open(path)[1]
    arrays = sections.arrays
    features, parts = (Names(arrays[name]).tolist() for name in ("features", "parts"))
    rows, scales = arrays["rows"].cast("b"), array("f", bytes(arrays["scales"]))
    return StoredNetwork(features, parts, sections.fields["width"], rows, scales)


def _pack(features: list[str], parts: list[str], width: int, rows: bytes, scales: bytes) -> bytes:
    names = {"features": pack_names(features), "parts": pack_names(parts)}
    arrays = names | {"scales": scales, "rows": rows}
    return pack_sections(_FORMAT, _VERSION, {"width": width}, arrays)


def _open(path: Path) -> tuple[Network, Sections]:
    def read(data: memoryview) -> tuple[Network, Sections]:
        sections = read_sections(data, _FORMAT, _VERSION, path)
        arrays, width = sections.arrays, sections.fields["width"]
        features, parts = Names(arrays["features"]), Names(arrays["parts"])
        return Network(features, parts, width, arrays["rows"], arrays["scales"]), sections

    with reporting_damage("network", path):
        data = map_file(path)
        head, start = read_header(data, _FORMAT, _VERSION, path)
        if head["version"] == _VERSION:
            return read(data)
        return open_converted(path, f"net{_VERSION}", lambda: _upgrade(head, data[start:]), read)


def _upgrade(head: dict[str, int], data: memoryview) -> bytes:
    names, end = head["names"], head["names"] + head["scales"]
    if not 0 <= names <= end <= len(data):
        raise ValueError("it is cut short")
    features, parts = map(strings, json.loads(inflate(bytes(data[:names]))))
    return _pack(features, parts, head["width"], bytes(data[end:]), bytes(data[names:end]))
