"""N-best lists in Moses' format: `id ||| text ||| name= value ... ||| score`."""

from dataclasses import dataclass
from typing import Final

_ESCAPES: Final = {"&": "&amp;", "|": "&#124;", "\n": "&#10;", "\r": "&#13;"}
_ESCAPE_TABLE: Final = str.maketrans(_ESCAPES)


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
