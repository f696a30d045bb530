"""Deepfix (Rosa et al. 2013): a noun takes the formeme that a valency model is sure of."""

from fsmt.postedit.czech.cells import CASES
from fsmt.postedit.czech.prepositions import CASES_AFTER, plain_preposition, spelt_before
from fsmt.postedit.formemes import deep_parent, split_formeme
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.phrase_repair import inflect_phrase
from fsmt.postedit.rules.phrases import (
    is_counted,
    left_edge,
    preposition_of,
)
from fsmt.postedit.sentence import Word
from fsmt.postedit.valency import argument_of


def valency(repair: Repair, noun: Word, model: int) -> None:
    if noun.upos != "NOUN" or not (argument := argument_of(noun)):
        return
    probabilities = repair.knowledge.valency.probabilities(model, argument)
    if not probabilities or not _is_safe(repair, noun):
        return
    best = max(probabilities, key=probabilities.__getitem__)
    wanted, case_name = split_formeme(best)
    if not case_name.isdecimal() or (wanted and wanted not in CASES_AFTER):
        return
    case, present = CASES[int(case_name) - 1], preposition_of(noun)
    kind = _kind_of_change(present, wanted)
    threshold = repair.knowledge.thresholds[f"{kind} {model}"]
    if threshold is None or probabilities[best] <= threshold:
        return
    if kind == "case" and repair.readings(noun) & case:
        return
    if inflect_phrase(repair, noun, case & repair.number(noun)):
        _set_preposition(repair, noun, present, wanted)


def _is_safe(repair: Repair, noun: Word) -> bool:
    """Both trees must give the noun the same parent."""
    parent = deep_parent(noun)
    english = deep_parent(noun.twin) if noun.twin else None
    if parent is None or english is None or parent.twin is not english:
        return False
    marker = noun.child("case")
    return bool(repair.readings(noun)) and not is_counted(noun) and marker is preposition_of(noun)


def _kind_of_change(present: Word | None, wanted: str) -> str:
    if present is None:
        return "add" if wanted else "case"
    if not wanted:
        return "remove"
    return "case" if plain_preposition(present.form) == wanted else "switch"


def _set_preposition(repair: Repair, noun: Word, present: Word | None, wanted: str) -> None:
    edge = left_edge(noun)
    form = spelt_before(wanted, edge.form)
    if present is None and wanted:
        added = Word(form, wanted, "ADP", {}, "case", form)
        repair.line.insert(added, edge)
        added.hang_on(noun, "case")
    elif present and not wanted:
        repair.line.remove(present)
    elif present and plain_preposition(present.form) != wanted:
        present.lemma = wanted
        repair.line.inflect(present, form)
