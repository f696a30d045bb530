"""Sets of (gender, number, case) cells of a paradigm, as the bits of an integer.

`readings & PLURAL & GENITIVE` is true if some reading is a genitive plural.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import product

Cells = int

_GENDERS, _NUMBERS, _CASES = "MIFN", "SP", "1234567"
_BITS = {cell: 1 << bit for bit, cell in enumerate(product(_GENDERS, _NUMBERS, _CASES))}


def cells(text: str) -> Cells:
    """Read "MI S15, F P": genders, numbers and cases. What is not named is free.

    M is masculine animate and I inanimate. Cases have their Czech numbers, from 1 to 7.
    """
    total = 0
    for part in text.split(","):
        axes = ([v for v in axis if v in part] or axis for axis in (_GENDERS, _NUMBERS, _CASES))
        total |= sum(_BITS[gender, number, case] for gender, number, case in product(*axes))
    return total


def table(text: str) -> dict[str, Cells]:
    """Read "y: S2, P14; 0: P2": endings or forms, each with its cells. 0 is the empty ending."""
    rows = (row.split(":") for row in text.split(";"))
    return {name.strip().strip("0"): cells(value) for name, value in rows}


ANY = cells("")
GENDERS = ANIMATE, INANIMATE, FEMININE, NEUTER = tuple(map(cells, _GENDERS))
NUMBERS = SINGULAR, PLURAL = tuple(map(cells, _NUMBERS))
CASES = tuple(map(cells, _CASES))
NOMINATIVE, GENITIVE, DATIVE, ACCUSATIVE, VOCATIVE, LOCATIVE, INSTRUMENTAL = CASES
MASCULINE = ANIMATE | INANIMATE

_UD_CASES = dict(zip(("Nom", "Gen", "Dat", "Acc", "Voc", "Loc", "Ins"), CASES, strict=True))
_UD_NUMBERS = {"Sing": SINGULAR, "Plur": PLURAL, "Dual": PLURAL}
_UD_GENDERS = {"Masc": MASCULINE, "Fem": FEMININE, "Neut": NEUTER}
_UD_ANIMACY = {"Anim": ANY & ~INANIMATE, "Inan": ANY & ~ANIMATE}


def of_features(features: Mapping[str, str]) -> Cells:
    """The cells that UD features allow."""
    return (
        _UD_CASES.get(features.get("Case", ""), ANY)
        & _UD_NUMBERS.get(features.get("Number", ""), ANY)
        & _UD_GENDERS.get(features.get("Gender", ""), ANY)
        & _UD_ANIMACY.get(features.get("Animacy", ""), ANY)
    )


def as_features(cell: Cells) -> dict[str, str]:
    """The UD features of one cell."""
    axes = {"Case": _UD_CASES, "Number": _UD_NUMBERS, "Gender": _UD_GENDERS}
    if cell & MASCULINE:
        axes["Animacy"] = _UD_ANIMACY
    return {
        name: next(value for value, allowed in values.items() if allowed & cell)
        for name, values in axes.items()
    }


def spread(readings: Cells, axis: Iterable[Cells]) -> Cells:
    """Every cell that shares a gender, a number or a case, as `axis` says, with a reading."""
    return sum(value for value in axis if value & readings)


def in_any_case(readings: Cells) -> Cells:
    """Every cell that shares both gender and number with a reading."""
    return spread(readings, _GENDER_NUMBERS)


def prefer(readings: Cells, *wishes: Cells) -> Cells:
    """Narrow the readings by each wish in turn, passing over those that cannot be met."""
    for wish in wishes:
        readings = readings & wish or readings
    return readings


def each(readings: Cells) -> Iterator[Cells]:
    while readings:
        yield (cell := readings & -readings)
        readings ^= cell


def case_number(readings: Cells) -> int:
    """The number of the first case among the readings."""
    return next(number for number, case in enumerate(CASES, 1) if case & readings)


_GENDER_NUMBERS = tuple(gender & number for gender in GENDERS for number in NUMBERS)
