"""N-best lists in Moses' format: `id ||| text ||| name= value ... ||| score`."""

import math
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Final

from fsmt.errors import FsmtError
from fsmt.files.text_files import read_lines

_ESCAPES: Final = {"&": "&amp;", "|": "&#124;", "\n": "&#10;", "\r": "&#13;"}
_ESCAPE_TABLE: Final = str.maketrans(_ESCAPES)
# Moses escapes these characters too, so its lists hold them.
_CHARACTERS: Final = {escape: character for character, escape in _ESCAPES.items()} | {
    "&lt;": "<",
    "&gt;": ">",
    "&apos;": "'",
    "&quot;": '"',
    "&#91;": "[",
    "&#93;": "]",
}
_ANY_ESCAPE: Final = re.compile("|".join(_CHARACTERS))
# Ids that are skipped become empty lists, so a damaged id must not be huge.
_LINE_ID: Final = re.compile(r"[0-9]{1,7}")


@dataclass
class Hypothesis:
    """A translation, its feature values, and their weighted sum."""

    text: str
    features: dict[str, float]
    score: float


def format_nbest(line_id: int, hypothesis: Hypothesis) -> str:
    """One line of an n-best file, without its line break. Ids count from 0."""
    text = hypothesis.text.translate(_ESCAPE_TABLE)
    features = " ".join(f"{name}= {value:.8g}" for name, value in hypothesis.features.items())
    return f"{line_id} ||| {text} ||| {features} ||| {hypothesis.score:.8g}"


def read_nbest(path: str | Path, encoding: str | None = None) -> list[list[Hypothesis]]:
    """The hypotheses of each id, in file order.

    A feature with several values, `name= 1 2`, becomes `name` and `name_2`.
    """
    lists: list[list[Hypothesis]] = []
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.strip():
            continue
        try:
            line_id, hypothesis = _parse_line(line)
        except ValueError as error:
            raise FsmtError(
                f"{error}; write 'id ||| text ||| name= value ... ||| score'", path, number
            ) from None
        lists.extend([] for _ in range(len(lists), line_id + 1))
        lists[line_id].append(hypothesis)
    return lists


def _parse_line(line: str) -> tuple[int, Hypothesis]:
    fields = [field.strip() for field in line.split("|||")]
    if len(fields) != 4:
        raise ValueError(f"{len(fields)} field(s) in place of 4")
    line_id, text, features, score = fields
    if not _LINE_ID.fullmatch(line_id):
        raise ValueError(f"{line_id!r} is not a sentence id")
    text = _ANY_ESCAPE.sub(lambda match: _CHARACTERS[match[0]], text)
    return int(line_id), Hypothesis(text, _parse_features(features), _parse_number(score))


def _parse_features(field: str) -> dict[str, float]:
    features = {}
    name, values = "", 0
    for token in field.split():
        if token.endswith("="):
            if name and not values:
                break
            name, values = token[:-1], 0
        elif not name:
            raise ValueError(f"{token!r} follows no feature name")
        else:
            values += 1
            features[sys.intern(name if values == 1 else f"{name}_{values}")] = _parse_number(token)
    if name and not values:
        raise ValueError(f"feature {name!r} has no value")
    return features


def _parse_number(token: str) -> float:
    try:
        value = float(token)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"{token!r} is not a finite number")
    return value
