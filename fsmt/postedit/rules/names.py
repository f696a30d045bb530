"""Foreign names, which systems copy without their Czech endings."""

from fsmt.postedit.czech.cells import (
    ACCUSATIVE,
    ANIMATE,
    CASES,
    DATIVE,
    GENITIVE,
    INSTRUMENTAL,
    LOCATIVE,
    SINGULAR,
    spread,
)
from fsmt.postedit.repair import Repair
from fsmt.postedit.sentence import Word

_MALE_ENDINGS = {GENITIVE | ACCUSATIVE: "a", DATIVE | LOCATIVE: "ovi", INSTRUMENTAL: "em"}
_HARD_FINALS = "bdfgklmnprtvw"


def name_case(repair: Repair, name: Word) -> None:
    """A man's name is in the case of the title or name before it: "s panem Snowdenem"."""
    title, twin = name.before, name.twin
    if not twin or twin.upos != "PROPN" or name.text != twin.text or not name.text.istitle():
        return
    if title is None or not title.is_noun or name.form[-1] not in _HARD_FINALS or not title.twin:
        return
    if title.twin.after is not twin and (not title.twin.after or title.twin.after.form != "."):
        return
    readings = repair.readings(title)
    if not readings or readings & ~(ANIMATE & SINGULAR) & ~spread(readings & ANIMATE, CASES):
        return
    for cases, ending in _MALE_ENDINGS.items():
        if readings & ANIMATE & SINGULAR and not readings & ~cases:
            repair.line.inflect(name, name.form + ending)
            repair.settle(name, readings)
