"""Which columns of a table hold the source and the target: by its header, or by their language."""

import logging
import math
import re
from collections.abc import Sequence
from itertools import product
from statistics import fmean
from typing import Final, NamedTuple

from fsmt.corpora.language_checks import is_reversed, sample_of
from fsmt.corpora.spreadsheet import Row
from fsmt.errors import FsmtError
from fsmt.text.identify import can_identify, identify
from fsmt.text.languages import language_name, language_of
from fsmt.text.normalise import normalise

logger = logging.getLogger(__name__)

_HEADER_ROWS: Final = 10
_SIDES: Final = (
    re.compile("(source|src|original)(term|text)?|quelle|(quell|ausgangs)(begriff|sprache|text)"),
    re.compile("(target|tgt|trg|translation)(term|text)?|ziel(begriff|sprache|text)?|übersetzung"),
)
_FILLER_WORDS: Final = ("text", "sentence", "segment", "string", "term", "satz", "begriff")
_KEY: Final = re.compile(r"\S*(?:[_\d/]|\w\.\w)\S*")
# ManyThings' files have this beside each pair.
_ATTRIBUTION: Final = "CC-BY 2.0"
# Two columns translate each other if their lengths agree this much better than any other two.
_CLEARLY_CLOSER: Final = 1.5


class Header(NamedTuple):
    """A header row, and the columns that it gives for the source and the target, from 0."""

    row: Row
    columns: tuple[int, int]


def find_header(rows: Sequence[Row], languages: tuple[str, str]) -> Header | None:
    """The row near the top that names both languages, or else the source and the target."""
    for place, row in enumerate(rows[:_HEADER_ROWS]):
        titles = [_title(cell) for cell in row.cells]
        by_language = [_column_of(titles, language) for language in languages]
        by_side = [
            next((at for at, words in enumerate(titles) if any(map(side.fullmatch, words))), None)
            for side in _SIDES
        ]
        mixed = [b if a is None else a for a, b in zip(by_language, by_side, strict=True)]
        for source, target in (by_language, by_side, mixed):
            if source is not None and target is not None and source != target:
                # Codes that stand in every row label the text beside them.
                below = rows[place + 1 : place + 3]
                if len(row.cells) > 3 and any(r.cell(source) == row.cell(source) for r in below):
                    return None
                return Header(row, (source, target))
    return None


def _column_of(titles: list[list[str]], language: str) -> int | None:
    for column, words in enumerate(titles):
        if any(language.lower() in (word, language_of(word)) for word in words):
            return column
    return None


def _title(cell: str) -> list[str]:
    """The words of a cell such as "de", "en-US" or "Source text"; none of a sentence."""
    cell = normalise(cell).lower()
    if region := re.fullmatch(r"([a-z]{2,3})[-_](?:[a-z]{2}|\d{3})", cell):
        return [region[1], cell.replace("-", "_")]
    cell, bracket, rest = cell.replace("[", "(").partition("(")
    words = [word for word in re.split(r"[\s_:*]+", cell) if word and word not in _FILLER_WORDS]
    if words[1:] and not all(language_of(w) or any(s.fullmatch(w) for s in _SIDES) for w in words):
        return []
    return [*words, rest.strip(")] ")] if bracket else words


def choose_columns(rows: Sequence[Row], languages: tuple[str, str], name: str) -> tuple[int, int]:
    """The source's and the target's column in rows of equal width that have no header."""
    cells = list(zip(*(row.cells for row in rows), strict=True))
    texts = [at for at, column in enumerate(cells) if _is_text(column)]
    if len(texts) < 2:
        return 0, 1
    chosen = texts[0], texts[1]
    if len(texts) == 2 and is_reversed(cells[texts[0]], cells[texts[1]], languages):
        chosen = texts[1], texts[0]
    elif len(texts) > 2 and all(map(can_identify, languages)):
        chosen = _by_language(cells, texts, languages, name)
    if chosen != (0, 1):
        source, target = map(language_name, languages)
        logger.warning(
            "%s: took column %d as %s and column %d as %s; --columns names others",
            *(name, chosen[0] + 1, source, chosen[1] + 1, target),
        )
    return chosen


def _is_text(cells: Sequence[str]) -> bool:
    """Not numbers, keys, language codes or credits."""
    texts = sum(
        any(map(str.isalpha, cell))
        and not (_KEY.fullmatch(cell) or language_of(cell) or cell.startswith(_ATTRIBUTION))
        for cell in cells
    )
    return 2 * texts > len(cells)


def _by_language(
    cells: list[tuple[str, ...]], texts: list[int], languages: tuple[str, str], name: str
) -> tuple[int, int]:
    """Where several columns are in one language, a translation is told from a note by length."""
    found = {at: identify(sample_of(cells[at]), languages).language for at in texts}
    sources, targets = ([at for at in texts if found[at] == each] for each in languages)
    misfits = {
        (source, target): fmean(
            abs(math.log((len(one) + 1) / (len(other) + 1)))
            for one, other in zip(cells[source], cells[target], strict=True)
        )
        for source, target in product(sources, targets)
        if source != target
    }
    least = min(misfits.values(), default=0.0)
    likely = [pair for pair, misfit in misfits.items() if misfit <= _CLEARLY_CLOSER * least]
    if (texts[0], texts[1]) in likely:
        return texts[0], texts[1]
    if len(likely) == 1:
        return likely[0]
    seen = ", ".join(f"{at + 1} looks {language_name(found[at] or 'empty')}" for at in texts)
    for language, columns in zip(languages, (sources, targets), strict=True):
        if not columns:
            cause = f"no column is in {language_name(language)} ({seen})"
            raise FsmtError(f"{cause}; check --pair, or give --columns", name)
    raise FsmtError(f"it is unclear which columns to use ({seen}); give --columns", name)
