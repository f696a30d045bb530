"""Noticing text that is not in the language that it is said to be in."""

import logging
import math
from collections import Counter
from collections.abc import Sequence
from typing import Final

from fsmt.errors import FsmtError
from fsmt.files.text_files import StrPath
from fsmt.text.identify import can_identify, language_probabilities
from fsmt.text.languages import language_name

logger = logging.getLogger(__name__)

_SAMPLE_LINES: Final = 60
_PASSAGES: Final = 40
_PASSAGE_CHARACTERS: Final = 200
_CLEAR_ODDS: Final = 20.0
# A passage is in another language only if the stated one is less probable than this.
_RULED_OUT: Final = 0.01
_REFUSED_SHARE: Final = 0.75
_WARNED_SHARE: Final = 0.2


def sample_of(lines: Sequence[str]) -> str:
    """Some lines from all over a text, as one string."""
    return " ".join(line[:100] for line in lines[:: max(1, len(lines) // _SAMPLE_LINES)])


def is_reversed(
    sources: Sequence[str], targets: Sequence[str], languages: tuple[str, str], odds: float = 1.0
) -> bool:
    """Whether each side is clearly in the other's language. `odds` is other evidence for that."""
    if not all(map(can_identify, languages)):
        return False
    evidence = math.log(odds)
    for lines, (stated, other) in ((sources, languages), (targets, languages[::-1])):
        found = language_probabilities(sample_of(lines), languages)
        if found:
            # The floor keeps one side from deciding alone when both are in one language.
            evidence += math.log(max(found[other], 1e-3) / max(found[stated], 1e-3))
    return evidence > math.log(_CLEAR_ODDS)


def check_sides(
    sides: Sequence[Sequence[str]], languages: tuple[str, str], names: Sequence[StrPath]
) -> None:
    """Refuse a source and a target that are swapped, or in other languages than those stated."""
    if is_reversed(sides[0], sides[1], languages):
        source, target = map(language_name, languages)
        raise FsmtError(
            f"the source side is {target} and the target side {source}; swap them, or give "
            f"--pair {languages[1]}-{languages[0]}",
            names[0],
        )
    for lines, language, name, side in zip(
        sides, languages, names, ("source side", "target side"), strict=True
    ):
        check_language(lines, language, name, side, languages)


def check_language(
    lines: Sequence[str], language: str, name: StrPath, what: str, expected: Sequence[str] = ()
) -> None:
    """Refuse a text that is mostly in another language, and warn if a good part of it is."""
    if not can_identify(language):
        return
    judged = [language_probabilities(each, [language, *expected]) for each in _passages(lines)]
    others = Counter(
        max(found, key=found.__getitem__)
        for found in judged
        if found and found[language] < _RULED_OUT
    )
    if not others:
        return
    share = others.total() / len(judged)
    stated, other = language_name(language), language_name(others.most_common(1)[0][0])
    if share >= _REFUSED_SHARE:
        raise FsmtError(f"the {what} is {other}, not {stated}; check the file and --pair", name)
    if share >= _WARNED_SHARE:
        message = "%s: about %.0f%% of the %s is %s, not %s"
        logger.warning(message, name, 100 * share, what, other, stated)


def _passages(lines: Sequence[str]) -> list[str]:
    """Runs of lines from all over a text, each long enough to judge if the text allows."""
    lines = [line for line in lines if line]
    passages, end = [], 0
    for start in range(0, len(lines), max(1, len(lines) // _PASSAGES)):
        if start >= end:
            passage, end = "", start
            while end < len(lines) and len(passage) < _PASSAGE_CHARACTERS:
                passage, end = f"{passage} {lines[end]}", end + 1
            passages.append(passage)
    return passages
