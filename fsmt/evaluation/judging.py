"""Blind pairwise judging: what the judges see, the key that unblinds it, and their agreement."""

import hashlib
import json
import random
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Final, Self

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
    """The record that unblinds a sheet: which line and which system stand behind each item.

    `items` is in the order of the sheet, by the names that the sheet gives them.
    """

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
    """Two judges' agreement on the items that both judged. An undefined figure is None."""

    items: int
    percent: float | None
    kappa: float | None


def agreement(one: Mapping[str, str], other: Mapping[str, str]) -> Agreement:
    """How often two judges' outcomes are equal, and Cohen's (1960) kappa."""
    common = [name for name in one if name in other]
    if not common:
        return Agreement(0, None, None)
    task = _annotation_task([{name: judge[name] for name in common} for judge in (one, other)])
    # Where both always gave one and the same outcome, chance alone explains their agreement.
    varies = len({judge[name] for judge in (one, other) for name in common}) > 1
    return Agreement(len(common), 100 * task.avg_Ao(), task.kappa() if varies else None)


def overall_agreement(judges: Sequence[Mapping[str, str]]) -> float | None:
    """Krippendorff's alpha over the items that several judges judged; None if it is undefined."""
    times = Counter(name for judge in judges for name in judge)
    shared = [{name: judge[name] for name in judge if times[name] > 1} for judge in judges]
    if len({outcome for judge in shared for outcome in judge.values()}) < 2:
        return None
    return float(_annotation_task(shared).alpha())


def _annotation_task(judges: Sequence[Mapping[str, str]]) -> Any:
    from nltk.metrics.agreement import AnnotationTask  # Its import takes over a second.

    return AnnotationTask(
        [(number, *judgement) for number, each in enumerate(judges) for judgement in each.items()]
    )


@dataclass(frozen=True)
class SignTest:
    """How many items came out better and worse, and the chance of so uneven a split."""

    improved: int
    worsened: int
    p_value: float


def sign_test(judges: Sequence[Mapping[str, str]]) -> SignTest:
    """The two-sided sign test of the system against the baseline.

    Judgements of one item are not independent, so each item counts once, for the side that more
    judges preferred. Ties are left out.
    """
    from scipy.stats import binomtest  # Its import takes over a second.

    balance: Counter[str] = Counter()
    for judge in judges:
        for name, outcome in judge.items():
            balance[name] += (outcome == IMPROVED) - (outcome == WORSENED)
    improved, worsened = len(+balance), len(-balance)
    decided = improved + worsened
    return SignTest(
        improved, worsened, float(binomtest(improved, decided).pvalue) if decided else 1.0
    )
