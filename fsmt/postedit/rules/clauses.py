"""Subjects and the words that agree with them."""

from fsmt.postedit.czech.cells import (
    ACCUSATIVE,
    ANY,
    FEMININE,
    NOMINATIVE,
    NUMBERS,
    PLURAL,
    SINGULAR,
    Cells,
    in_any_case,
    of_features,
    prefer,
    spread,
)
from fsmt.postedit.czech.words import word_set
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.phrases import (
    agreed_readings,
    english_number,
    is_counted,
    left_edge,
    preposition_of,
)
from fsmt.postedit.sentence import Word

_IMPERSONAL = word_set("podařit dařit dojít docházet jednat znamenat")
_PORTIONS = word_set("část řada většina polovina")
_ARGUMENTS = word_set("nsubj obj obl nmod appos xcomp dep flat amod")
_POINTERS = word_set("ten tento tenhle což co všechen")


def english_subject(word: Word) -> Word | None:
    """The English subject that the word translates, or whose name it translates a part of."""
    twin = word.twin
    if twin and twin.head and twin.upos == twin.head.upos == "PROPN" and not twin.child("case"):
        twin = twin.head if twin.relation in ("flat", "compound", "nmod") else twin
    return twin if twin and twin.relation == "nsubj" else None


def english_clause(word: Word) -> Word | None:
    """The head of the English clause whose predicate a Czech verb or adjective translates."""
    for part in (word, *(child for child in word.children if child.relation in ("aux", "cop"))):
        if twin := part.twin:
            return twin.head if twin.relation in ("aux", "cop") else twin
    return None


def predicate_of(subject: Word) -> Word | None:
    """The head of the subject's clause, if both trees have the word for its subject."""
    head = subject.head
    if head is None or subject.relation != "nsubj" or not (english := english_subject(subject)):
        return None
    if sum(child.relation in ("nsubj", "csubj") for child in head.children) > 1:
        return None
    clause, verb = english_clause(head), english.head
    if verb is None or (clause is not None and verb not in (clause, clause.head)):
        return None
    if subject.index > head.index and english.index < verb.index:
        return None  # A system that turns the clause round has most likely seen to its agreement.
    return None if preposition_of(subject) else head


def verbs_of(predicate: Word) -> list[Word]:
    """The predicate with its auxiliaries and its copula."""
    return [predicate, *(c for c in predicate.children if c.relation in ("aux", "cop"))]


def is_past(word: Word) -> bool:
    is_participle = word.is_verb and word.feats.get("VerbForm") == "Part"
    return is_participle and word.form.rstrip("aoiy").endswith("l")


def is_passive(word: Word) -> bool:
    return word.upos == "ADJ" and word.feats.get("Variant") == "Short"


def has_own_person(predicate: Word) -> bool:
    """Whether a verb shows that the subject is "I", "we" or "you"."""
    return any(word.feats.get("Person") in ("1", "2") for word in verbs_of(predicate))


def subject_cells(repair: Repair, subject: Word) -> Cells:
    """Every gender and number in which a predicate may agree with the subject; 0 if unknown."""
    predicate, twin = subject.head, subject.twin
    if is_counted(subject) or subject.child("conj") or (twin and twin.child("conj")):
        return 0
    if predicate is None or has_rival(repair, subject, predicate):
        return 0
    if _ends_a_list(repair, subject, predicate):
        return 0
    names = [subject, *(child for child in subject.children if child.relation == "flat")]
    if any(name.upos == "PROPN" and name.form.endswith("ová") for name in names):
        return FEMININE & SINGULAR
    if twin and twin.upos == "PROPN" and twin.text == subject.text and twin.form[-1] == "a":
        return 0  # "Sobotka" may be a man.
    readings = prefer(repair.readings(subject), agreed_readings(repair, subject)) & NOMINATIVE
    if subject.text.isupper() or (subject.upos == "PROPN" and readings & PLURAL):
        return 0
    return (
        in_any_case(readings)
        if readings & english_number(subject) or not readings & ACCUSATIVE
        else 0
    )


def has_rival(repair: Repair, subject: Word, predicate: Word) -> bool:
    """Whether the clause may be good Czech with another subject, or with none."""
    if predicate.lemma in _IMPERSONAL or (subject.lemma in _PORTIONS and predicate.child("cop")):
        return True
    is_full_verb = predicate.upos == "VERB" and predicate.lemma != "být"
    if subject.lemma in _POINTERS and predicate.upos != "ADJ":
        return not is_full_verb or bool(predicate.child("xcomp"))  # "To byla chyba."
    may_be_object = bool(repair.readings(subject) & ACCUSATIVE)
    if predicate.after and predicate.after.form in ("potřeba", "třeba"):
        return True
    if is_full_verb and (passive := _english_passive(subject)):
        # Czech says "the law was passed by the house" with the active verb and the object first.
        if any(word.form == "by" and word.upos == "ADP" for word in passive.following()):
            return may_be_object or bool(predicate.child("expl"))
        if not predicate.child("expl"):
            return may_be_object
    if not may_be_object and not predicate.child("cop"):
        return False
    shown = finite_cells(repair, predicate) & NOMINATIVE
    return any(
        (repair.readings(other) or ANY) & shown
        for other in predicate.children
        if other is not subject and other.relation in _ARGUMENTS and not other.child("case")
        if other.is_noun or other.upos == "ADJ"
        if not (other.twin and other.twin.relation == "obj" and subject.index < predicate.index)
    )


def _english_passive(subject: Word) -> Word | None:
    """The passive verb of the English word that a Czech subject translates."""
    twin = subject.twin
    if twin is None or (verb := twin.head) is None:
        return None
    has_be = any(c.lemma == "be" and c.relation in ("aux", "cop") for c in verb.children)
    return verb if twin.deprel == "nsubj:pass" or (has_be and verb.xpos == "VBN") else None


def _ends_a_list(repair: Repair, subject: Word, predicate: Word) -> bool:
    """Whether a plural verb may agree with the subject and the noun joined to it by "a"."""
    joiner = left_edge(subject).before
    if joiner is None or joiner.form not in ("a", "i") or joiner.before is None:
        return False
    return joiner.before.is_noun and not finite_cells(repair, predicate) & SINGULAR


def finite_cells(repair: Repair, predicate: Word) -> Cells:
    """The genders and numbers of the subjects that the predicate agrees with as it stands."""
    cells = ANY
    for verb in verbs_of(predicate):
        if is_past(verb) or is_passive(verb):
            cells &= repair.readings(verb) or ANY
        elif verb.is_verb and verb.feats.get("Person") == "3" and not verb.form.endswith("í"):
            cells &= spread(of_features(verb.feats), NUMBERS)
    return cells
