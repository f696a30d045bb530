"""The eight rules of Mareček et al. (2011), for Universal Dependencies trees."""

import re

from fsmt.postedit.czech.cells import (
    ACCUSATIVE,
    DATIVE,
    GENITIVE,
    INSTRUMENTAL,
    NOMINATIVE,
    NUMBERS,
    Cells,
    each,
    prefer,
    spread,
)
from fsmt.postedit.czech.verbs import in_number
from fsmt.postedit.czech.words import word_set
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.clauses import (
    finite_cells,
    has_own_person,
    has_rival,
    is_past,
    predicate_of,
    subject_cells,
    verbs_of,
)
from fsmt.postedit.rules.phrase_repair import inflect_phrase, mend_phrase
from fsmt.postedit.rules.phrases import (
    agreed_readings,
    attributes,
    cases_after,
    cases_in_phrase,
    describes_in_english,
    english_number,
    gender_of,
    is_counted,
    is_preposition,
    preposition_of,
)
from fsmt.postedit.sentence import Word

_NEAR = 6  # words between a subject and its predicate, up to which both trees are believed
_GOVERNING = word_set("zvaný nazvaný nazývaný pojmenovaný hodný plný podobný rovný")
_VERBAL = re.compile("(cí|ní|tí)(ho|mu|m|ch|mi)?$|l[aoiy]?$|t$|uj[iu]$")


def noun_number(repair: Repair, noun: Word) -> None:
    """A noun whose form allows it is read in the number of its English twin."""
    number = english_number(noun)
    if not noun.is_noun or repair.tagged(noun) & number:
        return
    if cells := repair.readings(noun) & number:
        repair.retag(noun, next(each(prefer(cells, gender_of(repair, noun)))))


def subject_case(repair: Repair, noun: Word) -> None:
    """The translation of a subject is in the nominative."""
    if noun.upos != "NOUN" or not (predicate := predicate_of(noun)) or is_counted(noun):
        return
    # Asked first: once the noun is read as a nominative, no rule can take it for the object.
    if has_rival(repair, noun, predicate):
        return
    readings = repair.readings(noun)
    if not readings or repair.narrow(noun, NOMINATIVE) or has_own_person(predicate):
        return
    # "Cílem je zisk" and "firmám chybí peníze" translate English subjects well.
    if readings & INSTRUMENTAL or (readings & DATIVE and not readings & (ACCUSATIVE | GENITIVE)):
        return
    if not any(word.is_verb for word in verbs_of(predicate)):
        return
    if noun.index < predicate.index and predicate.feats.get("VerbForm") != "Inf":
        cells = NOMINATIVE & finite_cells(repair, predicate) & repair.number(noun)
        inflect_phrase(repair, noun, cells)


def subject_predicate(repair: Repair, subject: Word) -> None:
    """A verb in the present or future has its subject's number."""
    predicate = predicate_of(subject)
    if predicate is None or not (cells := subject_cells(repair, subject)) & english_number(subject):
        return
    is_aligned = any(verb.twin for verb in verbs_of(predicate) if verb.is_verb)
    if is_aligned and not _is_parted(repair, subject, predicate) and not is_past(predicate):
        agree_in_number(repair, predicate, cells)


def subject_participle(repair: Repair, subject: Word) -> None:
    """A past participle has its subject's gender and number."""
    if (predicate := predicate_of(subject)) and not _is_parted(repair, subject, predicate):
        likeliest = gender_of(repair, subject) & repair.number(subject)
        agree_in_gender(repair, predicate, subject_cells(repair, subject), likeliest)


def preposition_without_noun(repair: Repair, preposition: Word) -> None:
    """A preposition that the parser left without a noun takes that of its English twin."""
    head, twin = preposition.head, preposition.twin
    if not is_preposition(preposition) or preposition.relation == "fixed":
        return
    if head and head.index > preposition.index and not head.is_verb and head.upos != "ADJ":
        return
    noun = twin.head.twin if twin and twin.head and twin.relation == "case" else None
    if noun is None or not noun.is_noun or noun.index < preposition.index:
        return
    if noun not in preposition.subtree():
        preposition.hang_on(noun, "case")
        repair.retagged += 1


def preposition_noun(repair: Repair, noun: Word) -> None:
    """A noun is in a case that its preposition takes."""
    if not noun.is_noun or not (preposition := preposition_of(noun)) or not repair.readings(noun):
        return
    if repair.narrow(noun, cases_in_phrase(preposition, noun)) or preposition.head is not noun:
        return
    if not noun.twin or not _is_mendable(noun) or (noun.before and noun.before.form[0].isdigit()):
        return
    marker = noun.twin.child("case")
    if not marker or (preposition.twin and preposition.twin.head is not noun.twin):
        return
    after = noun.after
    if after and after.upos == "ADJ" and repair.readings(after) & cases_after(preposition):
        return  # "V dřevem obložené síni."
    if all(describes_in_english(word, noun) for word in attributes(noun)[:1]):
        mend_phrase(repair, noun)


def noun_adjective(repair: Repair, noun: Word) -> None:
    """The adjectives and determiners before a noun share its gender, number and case."""
    if not noun.is_noun or not repair.readings(noun):
        return
    if agreed := agreed_readings(repair, noun):
        repair.narrow(noun, agreed)
    elif noun.upos == "NOUN" and _is_mendable(noun) and not _completes_adjective(repair, noun):
        mend_phrase(repair, noun)


def stray_reflexive(repair: Repair, word: Word) -> None:
    """A "se" or "si" that can belong to no verb, nor to a word made from one, is dropped."""
    is_with = word.twin is not None and word.twin.upos == "ADP"
    if word.form not in ("se", "si") or word.upos != "PRON" or word.fused or is_with:
        return
    # A clause with its own copula is whole. Any other may go on after an inserted one.
    clause = word.clause()
    is_whole = any(other.relation == "cop" and other.lemma == "být" for other in clause)
    # "Si" goes with many adjectives and adverbs, as in "jsme si blíž".
    others = clause if is_whole and word.form == "se" else (*word.preceding(), *word.following())
    if not any(map(_may_be_reflexive, others)):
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


def _is_parted(repair: Repair, subject: Word, predicate: Word) -> bool:
    """Whether what stands between the two makes it doubtful that they belong together.

    A lone punctuation mark does. So does distance, unless only phrases that cannot be the subject
    stand between them, as in "žena z malé vesnice poblíž starého města přišla".
    """
    first, last = sorted((subject.index, predicate.index))
    between = repair.line.words[first + 1 : last]
    if sum(word.upos == "PUNCT" for word in between) % 2:
        return True
    if last - first <= _NEAR:
        return False
    own = verbs_of(predicate)
    return subject.index > predicate.index or not all(
        word in own or _is_oblique(repair, word) for word in between
    )


def _is_oblique(repair: Repair, word: Word) -> bool:
    """Whether the word can neither be a subject nor begin another clause."""
    if word.is_noun:
        is_in_name = word.upos == "PROPN" and word.before is not None and word.before.is_noun
        return is_in_name or bool(preposition_of(word) or repair.readings(word) & GENITIVE)
    return word.upos in ("ADP", "ADJ", "ADV", "DET", "NUM", "PART") or word.form in ("se", "si")


def _may_be_reflexive(word: Word) -> bool:
    if word.is_verb or word.lemma in ("jistý", "vědomý", "podobný", "rovný"):
        return word.lemma != "být"
    is_verb_in_english = word.twin is not None and word.twin.upos == "VERB"
    return is_verb_in_english or _VERBAL.search(word.form) is not None


def _completes_adjective(repair: Repair, noun: Word) -> bool:
    """Whether the adjective before the noun may govern it: "svázaný páskou", "hodný úcty"."""
    words = attributes(noun)
    if not words or words[-1].upos != "ADJ":
        return False
    first = words[-1]
    is_passive = first.lemma.endswith(("aný", "ený", "ěný", "utý"))
    is_instrumental = not repair.readings(noun) & ~(INSTRUMENTAL | DATIVE)
    return first.lemma in _GOVERNING or (
        is_passive and is_instrumental and not preposition_of(noun)
    )


def _is_mendable(noun: Word) -> bool:
    """An abbreviation, a loan or a foreign name may look like a Czech noun."""
    if not noun.text[1:].islower() or noun.twin is None:
        return False
    if noun.twin.form == noun.form:
        return noun.upos == "NOUN" and noun.form[-1] not in "aeiouwy"
    return noun.upos == "NOUN" or noun.text == noun.lemma
