"""Which language the texts of a request are in, and so which pair translates them."""

from collections.abc import Sequence
from threading import Lock
from typing import NamedTuple

from fsmt.documents.passages import Languages
from fsmt.errors import FsmtError
from fsmt.text.identify import can_identify, language_probabilities
from fsmt.text.languages import language_name
from fsmt.web.models import Models

_SAMPLE_CHARACTERS = 2_000
# A word or two fit many languages. Below this probability, a text is taken for the default source.
_LIKELY = 0.7
# A text is refused as being in a language that is not served only on this much evidence.
_CERTAIN, _LEAST_WORDS = 0.95, 4

_loading = Lock()  # Or each of the first requests would load the identifier.


class Detected(NamedTuple):
    """The pair for a text, and the probability that the text is in its source language."""

    pair: Languages
    probability: float

    def as_dict(self) -> dict[str, object]:
        return detection(self.pair.source, self.probability)


def detection(language: str, probability: float) -> dict[str, object]:
    """In LibreTranslate's shape."""
    return {"confidence": float(round(100 * probability)), "language": language}


def probabilities(lines: Sequence[str], models: Models) -> dict[str, float]:
    """How likely each language is for a text. It is judged by lines from all over it."""
    lines = lines[:: sum(map(len, lines)) // _SAMPLE_CHARACTERS + 1]
    with _loading:
        return language_probabilities(" ".join(lines)[:_SAMPLE_CHARACTERS], models.codes)


def detect(
    texts: Sequence[Sequence[str]], pairs: list[Languages], target: str, models: Models
) -> list[Detected]:
    """A pair among `pairs` for each text, given as its lines. A short one goes with the others."""
    together = probabilities([line for lines in texts for line in lines], models)
    found = []
    for lines in texts:
        own = probabilities(lines, models) if len(texts) > 1 else together
        language = max(own, key=own.__getitem__, default="")
        is_served = any(pair.source == language for pair in pairs)
        has_words = sum(len(line.split()) for line in lines[:100]) >= _LEAST_WORDS
        is_known = all(can_identify(pair.source) for pair in pairs)
        if not is_served and own.get(language, 0) >= _CERTAIN and has_words and is_known:
            cause = models.missing(language, target).cause
            raise FsmtError(f"the text seems to be in {language_name(language)}: {cause}")
        likely = (
            Detected(pair, evidence[pair.source])
            for evidence in (own, together)
            for pair in pairs
            if evidence.get(pair.source, 0) >= _LIKELY
        )
        found.append(next(likely, Detected(pairs[0], own.get(pairs[0].source, 0))))
    return found
