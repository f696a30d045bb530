"""Agreement that the eight rules leave out: predicates, relative pronouns, joined verbs."""

from fsmt.postedit.czech.cells import (
    ACCUSATIVE,
    ANIMATE,
    ANY,
    CASES,
    FEMININE,
    INSTRUMENTAL,
    NOMINATIVE,
    PLURAL,
    SINGULAR,
    Cells,
    in_any_case,
    prefer,
    spread,
)
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.clauses import (
    english_clause,
    has_own_person,
    is_passive,
    is_past,
    predicate_of,
    subject_cells,
)
from fsmt.postedit.rules.depfix import agree_in_gender, agree_in_number
from fsmt.postedit.rules.phrases import (
    agreed_readings,
    cases_after,
    gender_of,
    is_counted,
    is_preposition,
)
from fsmt.postedit.sentence import Word

_PERSONS = {"he": ANIMATE & SINGULAR, "she": FEMININE & SINGULAR, "they": PLURAL}


def predicate_adjective(repair: Repair, subject: Word) -> None:
    """A passive participle, or an adjective after "být", agrees with the subject."""
    if predicate := predicate_of(subject):
        likeliest = gender_of(repair, subject) & repair.number(subject)
        _agree_adjective(repair, predicate, subject_cells(repair, subject), likeliest)


def joined_subjects(repair: Repair, subject: Word) -> None:
    """Two subjects joined by "a" take a plural verb after them."""
    predicate, second = predicate_of(subject), subject.child("conj")
    if not (predicate and second and second.twin and second.twin.head is subject.twin):
        return
    joiner = subject.children[-1].child("cc") or second.child("cc")
    if not joiner or joiner.form != "a" or second.index > predicate.index:
        return
    members = [repair.readings(word) & NOMINATIVE for word in (subject, second)]
    is_person = [w.feats.get("Animacy") == "Anim" for w in (subject, second)]
    if not all(m or w.upos == "PROPN" for m, w in zip(members, (subject, second), strict=True)):
        return
    _agree(repair, predicate, PLURAL, ANIMATE if any(is_person) else FEMININE)


def joined_predicates(repair: Repair, subject: Word) -> None:
    """A second predicate that shares the subject in English agrees with it too."""
    if not (first := predicate_of(subject)) or not (clause := english_clause(first)):
        return
    for other in clause.children:
        predicate = _czech_predicate(other) if other.relation == "conj" else None
        if predicate and not other.child("nsubj", "expl") and not predicate.child("nsubj"):
            likeliest = gender_of(repair, subject) & repair.number(subject)
            _agree(repair, predicate, subject_cells(repair, subject), likeliest)


def dropped_subject(repair: Repair, predicate: Word) -> None:
    """A verb without a subject agrees with the English "he", "she" or "they"."""
    if predicate.relation in ("aux", "cop") or predicate.child("nsubj", "csubj"):
        return
    clause = english_clause(predicate)
    subject = clause.child("nsubj") if clause else None
    if subject and subject.form in _PERSONS and not (subject.twin or subject.child("conj")):
        _agree(repair, predicate, _PERSONS[subject.form], ANIMATE)


def relative_pronoun(repair: Repair, pronoun: Word) -> None:
    """ "Který" agrees with the noun that its English clause describes, and its verb with it."""
    if pronoun.lemma != "který" or not (before := pronoun.before):
        return
    comma = before.before if is_preposition(before) else before
    clause = pronoun.twin.head if pronoun.twin else None
    if not comma or comma.form != "," or not comma.before:
        return
    noun = clause.head.twin if clause and clause.head and clause.relation == "acl" else None
    if noun is None or noun.upos != "NOUN" or noun.index > comma.index or noun.child("conj"):
        return
    own = repair.readings(pronoun)
    cells = in_any_case(prefer(repair.readings(noun), agreed_readings(repair, noun)))
    is_subject = pronoun.twin is not None and pronoun.twin.relation == "nsubj" and comma is before
    if not cells or noun.relation == "conj":
        return
    likeliest = gender_of(repair, noun) & repair.number(noun)
    if not own & cells:
        if any(own & _any_agreement(repair, word) for word in _nouns_before(comma)):
            return
        case = NOMINATIVE if is_subject else spread(own, CASES)
        case &= ANY if comma is before else cases_after(before)
        if not repair.inflect(pronoun, prefer(cells & case, likeliest, ACCUSATIVE)):
            return
    predicate = pronoun.head
    if is_subject and predicate and pronoun.relation == "nsubj" and not is_counted(noun):
        if repair.readings(pronoun) & cells & NOMINATIVE:
            cells = in_any_case(repair.readings(pronoun) & NOMINATIVE)
            _agree(repair, predicate, cells, likeliest)


def auxiliary_agreement(repair: Repair, predicate: Word) -> None:
    """ "Byla" and its passive participle agree, whatever the subject."""
    auxiliary = predicate.child("aux", "cop")
    if is_passive(predicate) and auxiliary and is_past(auxiliary):
        if not repair.readings(predicate) & (cells := repair.readings(auxiliary)):
            repair.inflect(predicate, cells)


def _agree(repair: Repair, predicate: Word, cells: Cells, likeliest: Cells) -> None:
    agree_in_number(repair, predicate, cells)
    agree_in_gender(repair, predicate, cells, likeliest)
    _agree_adjective(repair, predicate, cells, likeliest)


def _agree_adjective(repair: Repair, predicate: Word, cells: Cells, likeliest: Cells) -> None:
    if not cells or predicate.upos != "ADJ" or not predicate.child("cop", "aux"):
        return
    if has_own_person(predicate) or predicate.child("case"):
        return
    if predicate.after and predicate.after.is_noun and not is_passive(predicate):
        return
    if not repair.readings(predicate) & cells & (NOMINATIVE | INSTRUMENTAL):
        repair.inflect(predicate, prefer(cells, likeliest) & NOMINATIVE)


def _czech_predicate(clause: Word) -> Word | None:
    twin = clause.twin
    if twin is None or not (twin.is_verb or twin.upos == "ADJ"):
        return None
    return twin.head if twin.relation in ("aux", "cop") else twin


def _nouns_before(comma: Word) -> list[Word]:
    """What else the clause might describe: the nouns back to the last verb."""
    nouns = []
    for word in comma.preceding():
        if word.is_verb and nouns:
            break
        if word.is_noun or word.upos in ("PRON", "X") or word.lemma in ("ten", "jeden"):
            nouns.append(word)
    return nouns


def _any_agreement(repair: Repair, noun: Word) -> Cells:
    return in_any_case(repair.readings(noun)) or ANY
