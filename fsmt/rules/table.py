"""The rule table on disk: sorted cores in compressed blocks, memory-mapped and read on demand.

The file holds the blocks, a Bloom filter, a compressed index, and the index's offset as its last
eight bytes. Most keys that are looked up are not there, and the filter says so before a block is
unpacked. A file may have no filter.
"""

import json
import mmap
import zlib
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Final

from fsmt.caches import capacity
from fsmt.files.limits import inflate
from fsmt.files.text_files import atomic_binary
from fsmt.files.versioned import check_header, header, reporting_damage, strings
from fsmt.rules.rule import FIELD, RECORD, Rule

_FORMAT: Final = "rule table"
_VERSION: Final = 1
_BLOCK_SIZE: Final = 4_000
_CACHED_BLOCKS: Final = 1_500


class RuleSource:
    """Where the decoder gets its rules from."""

    def __init__(self, bundles: list[str]) -> None:
        # The feature bundles that the rules' morphology refers to by number.
        self.bundles = bundles

    def lookup(self, key: str) -> tuple[list[str], bool]:
        """The texts of a core's rules, most frequent first, and whether a larger core begins so."""
        raise NotImplementedError


class CommonestRules(RuleSource):
    """The `limit` commonest rules of each core, and any that need dependents or are the user's."""

    def __init__(self, source: RuleSource, limit: int) -> None:
        super().__init__(source.bundles)
        self._source = source
        self._limit = limit

    def lookup(self, key: str) -> tuple[list[str], bool]:
        texts, grows = self._source.lookup(key)
        if len(texts) <= self._limit:
            return texts, grows
        kept: list[str] = []
        room = self._limit
        for text in texts:
            fields = text.split(FIELD)
            has_frame, is_own = fields[1:2] != [""], fields[9:10] not in ([], ["0"])
            if room > 0 or has_frame or is_own:
                kept.append(text)
            room -= not has_frame
        return kept, grows


def write_table(
    path: Path, cores: Iterable[tuple[str, list[str]]], bundles: list[str], level: int = 9
) -> None:
    """`cores` are keys in sorted order, each with the texts of its rules. `level` is zlib's."""
    first_keys: list[str] = []
    offsets = [0]
    hashes = array("I")
    with atomic_binary(path) as file:
        for keys, entries in _blocks(cores):
            first_keys.append(keys[0])
            hashes.extend([_hash(key) for key in _with_beginnings(keys)])
            block = zlib.compress("\n".join(keys + entries).encode(), level)
            file.write(block)
            offsets.append(offsets[-1] + len(block))
        index = {"first_keys": first_keys, "offsets": offsets, "bundles": bundles}
        bloom = _bloom_filter(hashes)
        head = header(_FORMAT, _VERSION) | index | {"filter": zlib.crc32(bloom)}
        file.write(bloom + zlib.compress(json.dumps(head).encode(), 9))
        file.write((offsets[-1] + len(bloom)).to_bytes(8, "little"))


def _with_beginnings(keys: list[str]) -> set[str]:
    """The keys, and the smaller cores that they grow from."""
    found: set[str] = set()
    for key in keys:
        while key not in found:
            found.add(key)
            key = key[: key.rfind("\t")] if "\t" in key else key
    return found


def _hash(key: str) -> int:
    return zlib.crc32(key.encode("utf-8", "surrogatepass"))


def _bits(hashed: int) -> int:
    """The two bits that a key sets in its byte of the filter."""
    mixed = hashed * 40_503
    return 1 << (mixed >> 29 & 7) | 1 << (mixed >> 32 & 7)


def _bloom_filter(hashes: "array[int]") -> bytes:
    bloom = bytearray(2 * len(hashes) + 1)
    for hashed in hashes:
        bloom[hashed % len(bloom)] |= _bits(hashed)
    return bytes(bloom)


def _blocks(cores: Iterable[tuple[str, list[str]]]) -> Iterator[tuple[list[str], list[str]]]:
    keys: list[str] = []
    entries: list[str] = []
    size = 0
    for key, rules in cores:
        keys.append(key)
        entries.append(RECORD.join(rules))
        size += len(key) + len(entries[-1])
        if size >= _BLOCK_SIZE:
            yield keys, entries
            keys, entries, size = [], [], 0
    if keys:
        yield keys, entries


class RuleTable(RuleSource):
    """A stored rule table, which gives the rules of a source side by its key."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._blocks: dict[int, list[str]] = {}
        with reporting_damage(_FORMAT, path):
            with path.open("rb") as file:
                self._data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            start = int.from_bytes(self._data[-8:], "little")
            index = json.loads(inflate(self._data[start:-8]))
            check_header(index, _FORMAT, _VERSION, path)
            self._first_keys: list[str] = strings(index["first_keys"])
            self._offsets: list[int] = index["offsets"]
            self._bloom: bytes = self._data[self._offsets[-1] : start]
            if zlib.crc32(self._bloom) != index.get("filter", 0):
                raise ValueError("its filter has changed")
            super().__init__(strings(index["bundles"]))

    def _block(self, number: int) -> list[str]:
        """The keys of a block, followed by their entries."""
        lines = self._blocks.get(number)
        if lines is None:
            if len(self._blocks) >= capacity(_CACHED_BLOCKS):
                self._blocks = {}
            with reporting_damage(_FORMAT, self._path):
                packed = self._data[self._offsets[number] : self._offsets[number + 1]]
                lines = self._blocks[number] = inflate(packed).decode().split("\n")
        return lines

    def lookup(self, key: str) -> tuple[list[str], bool]:
        if self._bloom:
            hashed = _hash(key)
            if _bits(hashed) & ~self._bloom[hashed % len(self._bloom)]:
                return [], False
        number = bisect_right(self._first_keys, key) - 1
        rules: list[str] = []
        following = self._first_keys[number + 1] if number + 1 < len(self._first_keys) else ""
        if number >= 0:
            lines = self._block(number)
            count = len(lines) // 2
            after = bisect_right(lines, key, 0, count)
            if lines[after - 1] == key:
                rules = lines[count + after - 1].split(RECORD)
            if after < count:
                following = lines[after]
        return rules, following.startswith(key + "\t")

    def cores(self) -> Iterator[tuple[str, list[str]]]:
        """Each key in sorted order, with the texts of its rules."""
        for number in range(len(self._first_keys)):
            lines = self._block(number)
            count = len(lines) // 2
            for index in range(count):
                yield lines[index], lines[count + index].split(RECORD)

    def rules(self) -> Iterator[Rule]:
        for key, texts in self.cores():
            for text in texts:
                yield Rule(key, text)
