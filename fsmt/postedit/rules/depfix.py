"""The eight rules of Mareček et al. (2011), for Universal Dependencies trees."""

from fsmt.postedit.czech.cells import (
    ACCUSATIVE,
    CASES,
    NOMINATIVE,
    NUMBERS,
    PLURAL,
    VOCATIVE,
    Cells,
    each,
    prefer,
    spread,
)
from fsmt.postedit.czech.verbs import in_number
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.clauses import (
    has_own_person,
    is_past,
    predicate_of,
    subject_cells,
    verbs_of,
)
from fsmt.postedit.rules.phrases import (
    agreed_readings,
    attributes,
    cases_after,
    gender_of,
    inflect_phrase,
    is_counted,
    is_preposition,
    preposition_of,
)
from fsmt.postedit.sentence import Word


def noun_number(repair: Repair, noun: Word) -> None:
    """A noun tagged singular is read as plural if its English twin is plural."""
    if not (noun.is_noun and noun.twin and noun.twin.feats.get("Number") == "Plur"):
        return
    if (plurals := repair.readings(noun) & PLURAL) and not repair.tagged(noun) & PLURAL:
        repair.retag(noun, next(each(prefer(plurals, gender_of(repair, noun)))))


def subject_case(repair: Repair, noun: Word) -> None:
    """The translation of a subject is in the nominative."""
    if noun.upos != "NOUN" or not (predicate := predicate_of(noun)) or is_counted(noun):
        return
    if not repair.readings(noun) or repair.narrow(noun, NOMINATIVE) or has_own_person(predicate):
        return
    if noun.index < predicate.index:
        inflect_phrase(repair, noun, NOMINATIVE & repair.number(noun))


def subject_predicate(repair: Repair, subject: Word) -> None:
    """A verb in the present or future has its subject's number."""
    if predicate := predicate_of(subject):
        agree_in_number(repair, predicate, subject_cells(repair, subject))


def subject_participle(repair: Repair, subject: Word) -> None:
    """A past participle has its subject's gender and number."""
    if predicate := predicate_of(subject):
        cells = subject_cells(repair, subject)
        agree_in_gender(
            repair, predicate, cells, gender_of(repair, subject) & repair.number(subject)
        )


def preposition_without_noun(repair: Repair, preposition: Word) -> None:
    """A preposition that the parser left without a noun takes that of its English twin."""
    head, twin = preposition.head, preposition.twin
    if not is_preposition(preposition) or preposition.relation == "fixed":
        return
    if head and head.index > preposition.index and not head.is_verb and head.upos != "ADJ":
        return
    noun = twin.head.twin if twin and twin.head and twin.relation == "case" else None
    if noun and noun.is_noun and noun.index > preposition.index:
        if preposition in noun.subtree() or noun not in preposition.subtree():
            preposition.hang_on(noun, "case")
            repair.retagged += 1


def preposition_noun(repair: Repair, noun: Word) -> None:
    """A noun is in a case that its preposition takes."""
    if not noun.is_noun or not (preposition := preposition_of(noun)) or not repair.readings(noun):
        return
    cases = cases_after(preposition)
    if repair.narrow(noun, cases) or preposition.head is not noun or noun.upos == "PROPN":
        return
    shared = cases
    for word in attributes(noun):
        shared = prefer(shared, repair.readings(word) & gender_of(repair, noun))
    wish = spread(repair.tagged(preposition), CASES)
    cells = prefer(shared, repair.number(noun), wish, ACCUSATIVE)
    inflect_phrase(repair, noun, cells)


def noun_adjective(repair: Repair, noun: Word) -> None:
    """The adjectives and determiners before a noun share its gender, number and case."""
    if noun.upos != "NOUN" or not (readings := repair.readings(noun)):
        return
    if agreed := agreed_readings(repair, noun):
        repair.narrow(noun, agreed)
        return
    words = attributes(noun)
    cells = prefer(readings, ~VOCATIVE, gender_of(repair, noun), repair.number(noun))
    cells = prefer(cells, *map(repair.readings, words), spread(repair.tagged(noun), CASES))
    inflect_phrase(repair, noun, cells)


def stray_reflexive(repair: Repair, word: Word) -> None:
    """A "se" or "si" that belongs to no verb, nor to a word made from one, is dropped."""
    if word.form not in ("se", "si") or word.upos != "PRON" or word.fused:
        return
    if not any(_may_be_reflexive(other) for other in _same_clause(word)):
        repair.line.remove(word)


def agree_in_number(repair: Repair, predicate: Word, cells: Cells) -> None:
    number = spread(cells, NUMBERS)
    if number not in NUMBERS:
        return
    for verb in verbs_of(predicate):
        if verb.is_verb and verb.feats.get("Person") == "3" and not verb.fused:
            attested = repair.lexicon.forms(repair.lexicon.lemma(verb.form) or verb.lemma)
            if form := in_number(verb.form, number, attested):
                repair.line.inflect(verb, form)


def agree_in_gender(repair: Repair, predicate: Word, cells: Cells, likeliest: Cells) -> None:
    if cells and not has_own_person(predicate):
        for verb in filter(is_past, verbs_of(predicate)):
            if not repair.readings(verb) & cells:
                repair.inflect(verb, prefer(cells, likeliest))


def _same_clause(word: Word) -> list[Word]:
    return [*word.preceding(), *word.following()]


def _may_be_reflexive(word: Word) -> bool:
    if word.is_verb:
        return word.lemma != "být"
    return word.form.rstrip("hmoui").endswith(("cí", "ní", "tí")) and word.upos in ("ADJ", "NOUN")
