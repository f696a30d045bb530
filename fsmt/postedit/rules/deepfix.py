"""Deepfix (Rosa et al. 2013): a noun takes the formeme that a valency model is sure of.

The decision is in section 5.2 of the paper.
"""

from fsmt.postedit.czech.cells import DATIVE, GENITIVE, INSTRUMENTAL, NOMINATIVE, Cells, cells
from fsmt.postedit.czech.prepositions import CASES_AFTER, plain_preposition, spelt_before
from fsmt.postedit.formemes import deep_parent, split_formeme
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.clauses import has_own_person
from fsmt.postedit.rules.phrase_repair import inflect_phrase
from fsmt.postedit.rules.phrases import (
    LABELS,
    QUANTIFIERS,
    agreed_readings,
    is_counted,
    left_edge,
    preposition_of,
)
from fsmt.postedit.sentence import Word
from fsmt.postedit.valency import argument_of

_USUAL = 0.1
_LIGHT = ("ADV", "PART", "AUX", "PRON")


def valency(repair: Repair, noun: Word, model: int) -> None:
    if noun.upos != "NOUN" or not (argument := argument_of(noun)):
        return
    probabilities = repair.knowledge.valency.probabilities(model, argument)
    if not probabilities or not _is_clear(repair, noun):
        return
    best = max(probabilities, key=probabilities.__getitem__)
    (wanted, case), present = _meaning(best), preposition_of(noun)
    own = plain_preposition(present.form) if present else ""
    kind = (
        "case" if own == wanted else "switch" if own and wanted else "add" if wanted else "remove"
    )
    threshold = repair.knowledge.thresholds[f"{kind} {model}"]
    if threshold is None or probabilities[best] <= threshold:
        return
    # The tagger's case is one of several readings, and any usual one will do.
    usual = (_meaning(formeme) for formeme, p in probabilities.items() if p > _USUAL)
    if any(preposition == own and cases & repair.readings(noun) for preposition, cases in usual):
        return
    if wanted and not CASES_AFTER.get(wanted, 0) & case:
        return
    if inflect_phrase(repair, noun, case & repair.number(noun)):
        _set_preposition(repair, noun, present, wanted)


def _is_clear(repair: Repair, noun: Word) -> bool:
    """Both trees must give the noun the same parent, and its phrase must come straight after it."""
    parent = deep_parent(noun)
    english = deep_parent(noun.twin) if noun.twin else None
    if parent is None or english is None or parent.twin is not english or parent.lemma == "být":
        return False
    preposition = preposition_of(noun)
    if noun.child("case") is not preposition or is_counted(noun) or not noun.text.islower():
        return False
    # Any verb may have a dative or an instrumental that its frames do not list.
    is_free = agreed_readings(repair, noun) & (INSTRUMENTAL | (DATIVE if parent.is_verb else 0))
    if not preposition and (is_free or parent.lemma in LABELS or not noun.gap):
        return False
    opens_clause = parent.is_verb and parent.before is not None and parent.before.upos == "PUNCT"
    is_late_subject = repair.readings(noun) & NOMINATIVE and (
        opens_clause or noun.relation == "nsubj" or _lacks_subject(parent)
    )
    if repair.readings(noun) & GENITIVE and any(w.form in QUANTIFIERS for w in noun.clause()):
        return False  # "Kolik máme přátel."
    if not preposition and (is_late_subject or (noun.twin and noun.twin.relation == "nsubj")):
        return False
    before = (preposition or left_edge(noun)).preceding()
    return next((w for w in before if w.upos not in _LIGHT), None) is parent


def _lacks_subject(verb: Word) -> bool:
    """Whether a verb in the third person has nothing before it that could be its subject."""
    if not verb.is_verb or verb.feats.get("VerbForm") == "Inf" or has_own_person(verb):
        return False
    earlier = [word for word in verb.preceding() if word.is_noun or word.upos in ("PRON", "DET")]
    return all(word.child("case") or word.relation in ("flat", "nmod", "det") for word in earlier)


def _meaning(formeme: str) -> tuple[str, Cells]:
    preposition, case = split_formeme(formeme)
    return preposition, cells(case)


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
