"""Choosing the gender, number and case that mend a noun phrase with the least change."""

from fsmt.postedit.czech.cells import (
    ACCUSATIVE,
    ANY,
    GENITIVE,
    INSTRUMENTAL,
    LOCATIVE,
    NOMINATIVE,
    VOCATIVE,
    Cells,
    each,
)
from fsmt.postedit.czech.prepositions import plain_preposition
from fsmt.postedit.czech.words import word_set
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.phrases import (
    attributes,
    cases_after,
    cases_in_phrase,
    describes_in_english,
    english_number,
    gender_of,
    is_counted,
    left_edge,
    preposition_of,
)
from fsmt.postedit.sentence import Word

# Costs, in changes of one attribute.
_NOUN_CHANGE, _NUMBER_CHANGE, _OTHER_NUMBER, _OTHER_CASE = 1.1, 1.0, 1.2, 1.3
_DIRECTIONS = word_set("for to into onto by towards against")


def mend_phrase(repair: Repair, noun: Word) -> None:
    """Make the phrase agree with itself and with its preposition, if one way is the cheapest."""
    preposition, readings = preposition_of(noun), repair.readings(noun)
    allowed = gender_of(repair, noun) & (
        cases_in_phrase(preposition, noun) if preposition else ~VOCATIVE
    )
    words = [word for word in attributes(noun) if repair.readings(word)]
    case, number = _expected_case(noun, preposition), english_number(noun)
    own_number = repair.number(noun)

    def cost(cell: Cells) -> float:
        return (
            sum(not repair.readings(word) & cell for word in words)
            + _NOUN_CHANGE * (not readings & cell)
            + _NUMBER_CHANGE * (not readings & cell and not own_number & cell)
            + _OTHER_NUMBER * (not number & cell)
            + _OTHER_CASE * (not case & cell)
        )

    costs = {cell: cost(cell) for cell in each(allowed)}
    best = sum(cell for cell in costs if costs[cell] == min(costs.values()))
    at_odds = [word for word in words if not repair.readings(word) & best & readings]
    if all(describes_in_english(word, noun) for word in at_odds):
        inflect_phrase(repair, noun, best)


def inflect_phrase(repair: Repair, noun: Word, cells: Cells) -> bool:
    """Put a noun and its attributes into these cells: all of them, or none."""
    if repair.readings(noun) & cells:
        cells &= repair.readings(noun)
    elif found := repair.form(noun, cells):
        cells = found[1]
    else:
        return False
    words = [word for word in attributes(noun) if repair.readings(word)]
    if not all(repair.readings(word) & cells or repair.form(word, cells) for word in words):
        return False
    for word in (noun, *words):
        repair.inflect(word, cells)
    return True


def _expected_case(noun: Word, preposition: Word | None) -> Cells:
    twin, before = noun.twin, left_edge(noun).before
    marker = twin.child("case") if twin else None
    if preposition is not None:
        form, cases = plain_preposition(preposition.form), cases_after(preposition)
        if form == "za" or (form in ("na", "o") and marker and marker.form in _DIRECTIONS):
            return ACCUSATIVE
        return cases & (LOCATIVE | INSTRUMENTAL) or cases
    if twin is None or is_counted(noun):
        return ANY
    if before and before.upos == "NOUN" and (twin.relation == "compound" or marker):
        return GENITIVE
    if twin.child("cop"):
        return NOMINATIVE | INSTRUMENTAL
    return {"nsubj": NOMINATIVE, "obj": ACCUSATIVE}.get(twin.relation, ANY)
