"""Subjects and the words that agree with them."""

from fsmt.postedit.czech.cells import (
    ANIMATE,
    FEMININE,
    NOMINATIVE,
    PLURAL,
    SINGULAR,
    Cells,
    in_any_case,
    prefer,
)
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.phrases import agreed_readings, is_counted, preposition_of
from fsmt.postedit.sentence import Word

_CLAUSE_OPENERS = frozenset(("SCONJ", "CCONJ"))


def is_english_subject(word: Word) -> bool:
    """Whether the word translates a subject, or a part of a name that is one."""
    twin = word.twin
    if (
        twin
        and twin.head
        and twin.relation in ("flat", "compound", "nmod")
        and twin.upos == "PROPN"
    ):
        twin = twin.head if twin.head.upos == "PROPN" and not twin.child("case") else twin
    return twin is not None and twin.relation == "nsubj"


def english_clause(word: Word) -> Word | None:
    """The head of the English clause whose predicate a Czech verb or adjective translates."""
    for part in (word, *(child for child in word.children if child.relation in ("aux", "cop"))):
        if twin := part.twin:
            return twin.head if twin.relation in ("aux", "cop") else twin
    return None


def predicate_of(subject: Word) -> Word | None:
    """The head of the subject's clause, if both trees have the word for its subject."""
    head = subject.head
    if head is None or subject.relation != "nsubj" or not is_english_subject(subject):
        return None
    if sum(child.relation in ("nsubj", "csubj") for child in head.children) > 1:
        return None
    assert subject.twin is not None
    clause = english_clause(head)
    above = subject.twin.head
    if above and subject.twin.relation != "nsubj":
        above = above.head
    if (
        clause is not None
        and above is not None
        and clause is not above
        and clause.head is not above
    ):
        return None
    return None if preposition_of(subject) else head


def verbs_of(predicate: Word) -> list[Word]:
    """The predicate with its auxiliaries and its copula."""
    return [predicate, *(c for c in predicate.children if c.relation in ("aux", "cop"))]


def is_past(word: Word) -> bool:
    return (
        word.is_verb
        and word.feats.get("VerbForm") == "Part"
        and word.form.rstrip("aoiy").endswith("l")
    )


def is_passive(word: Word) -> bool:
    return word.upos == "ADJ" and word.feats.get("Variant") == "Short"


def has_own_person(predicate: Word) -> bool:
    """Whether a verb shows that the subject is "I", "we" or "you"."""
    return any(word.feats.get("Person") in ("1", "2") for word in verbs_of(predicate))


def subject_cells(repair: Repair, subject: Word) -> Cells:
    """Every gender and number in which a predicate may agree with the subject; 0 if unknown."""
    if (
        is_counted(subject)
        or subject.child("conj")
        or (subject.twin and subject.twin.child("conj"))
    ):
        return 0
    if subject.form.endswith("ová") and subject.upos == "PROPN":
        return FEMININE & SINGULAR
    readings = prefer(repair.readings(subject), agreed_readings(repair, subject)) & NOMINATIVE
    if subject.upos == "PROPN" and readings & PLURAL:
        return 0
    if readings & ANIMATE and any(
        c.upos == "PROPN" and c.form.endswith("á") for c in subject.children
    ):
        return 0
    return in_any_case(readings)
