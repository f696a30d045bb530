"""Blind pairwise judging: what the judges see, the key that unblinds it, and their agreement."""

import hashlib
import json
import random
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Final, Self

from fsmt.errors import FsmtError
from fsmt.files.text_files import atomic_text, read_document
from fsmt.files.versioned import check_header, header
from fsmt.text.normalise import normalise

FORMAT_VERSION: Final = 1
IMPROVED, WORSENED, INDEFINITE = OUTCOMES = ("improved", "worsened", "indefinite")
SIDES: Final = ("A", "B")

_KIND: Final = "judging key"
# Without vowels or digits, no spreadsheet takes an item's name for a date or a number.
_TAG_LETTERS: Final = "bcdfghjkmnpqstvw"


@dataclass(frozen=True)
class Item:
    """A line of the texts, from 1, and the side of the sheet on which the system stands."""

    line: int
    system_side: str

    def outcome(self, better_side: str | None) -> str:
        if better_side is None:
            return INDEFINITE
        return IMPROVED if better_side == self.system_side else WORSENED


@dataclass(frozen=True)
class Key:
    """`items` is in the order of the sheet, by the names that the sheet gives them."""

    baseline: str
    system: str
    lines: int
    differing: int
    seed: int
    items: dict[str, Item]

    def save(self, path: Path) -> None:
        with atomic_text(path) as file:
            file.write(json.dumps(header(_KIND, FORMAT_VERSION) | asdict(self), indent=1) + "\n")

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            record = json.loads(read_document(path))
            check_header(record, _KIND, FORMAT_VERSION, path)
            items = {name: Item(**item) for name, item in record["items"].items()}
            if all(item.system_side in SIDES for item in items.values()):
                names = ("baseline", "system", "lines", "differing", "seed")
                return cls(**{name: record[name] for name in names}, items=items)
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            pass
        raise FsmtError("not a whole judging key; give the one from `fsmt judge export`", path)


def differing_lines(baseline: Sequence[str], system: Sequence[str]) -> list[int]:
    """The lines, from 1, that differ in more than white space or invisible characters."""
    pairs = enumerate(zip(baseline, system, strict=True), 1)
    return [line for line, (one, other) in pairs if normalise(one) != normalise(other)]


def draw_items(lines: Sequence[int], count: int, seed: int, texts: object) -> dict[str, Item]:
    """Shuffle up to `count` lines, with the system on each side in half of them.

    The names depend on the draw and on `texts`, so that another export's sheet fits no item.
    """
    generator = random.Random(seed)
    drawn = generator.sample(lines, min(count, len(lines)))
    sides = generator.sample(SIDES * ((len(drawn) + 1) // 2), len(drawn))
    digest = hashlib.sha256(json.dumps([drawn, sides, texts]).encode()).digest()
    tag = "".join(_TAG_LETTERS[byte % len(_TAG_LETTERS)] for byte in digest[:5])
    return {
        f"{tag}-{number:0{len(str(len(drawn)))}}": Item(line, side)
        for number, (line, side) in enumerate(zip(drawn, sides, strict=True), 1)
    }


@dataclass(frozen=True)
class Agreement:
    """Over the items that two judges both judged. None is a figure that is not defined."""

    items: int
    percent: float | None
    kappa: float | None


def agreement(one: Mapping[str, str], other: Mapping[str, str]) -> Agreement:
    """How often two judges' outcomes are equal, and Cohen's (1960) kappa."""
    common = [name for name in one if name in other]
    total = len(common)
    same = sum(one[name] == other[name] for name in common)
    first, second = (Counter(judge[name] for name in common) for judge in (one, other))
    by_chance = sum(first[outcome] * second[outcome] for outcome in OUTCOMES)
    room = total * total - by_chance
    return Agreement(
        total,
        100 * same / total if total else None,
        (total * same - by_chance) / room if room else None,
    )
