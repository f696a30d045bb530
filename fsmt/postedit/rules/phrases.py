"""Noun phrases, found by word order and checked against both trees."""

from itertools import islice

from fsmt.postedit.czech.cells import (
    ANY,
    GENDERS,
    INSTRUMENTAL,
    LOCATIVE,
    Cells,
    of_features,
    prefer,
    spread,
)
from fsmt.postedit.czech.prepositions import CASES_AFTER, plain_preposition
from fsmt.postedit.czech.words import word_set
from fsmt.postedit.repair import Repair
from fsmt.postedit.sentence import Word

QUOTES = frozenset('"„“”')
# Nouns that are followed by a name, or by another case than the genitive.
LABELS = word_set("měsíc pojem název slovo projekt termín pojmenování výraz")
QUANTIFIERS = word_set(
    "mnoho hodně několik málo více víc méně nejvíce nejméně tolik kolik pár dost dostatek "
    "spousta spoustu trochu půl příliš mnoha několika"
)
_ENGLISH_ATTRIBUTES = word_set("amod det nmod compound nummod conj")
_SENSES = {
    ("v", "in"): LOCATIVE,
    ("o", "about"): LOCATIVE,
    ("po", "after"): LOCATIVE,
    ("před", "before"): INSTRUMENTAL,
    ("mezi", "between"): INSTRUMENTAL,
}
# Times, idioms and heads with which these prepositions take the accusative all the same.
_WITH_ACCUSATIVE = word_set(
    "den doba čas chvíle moment okamžik hodina večer ráno poledne pondělí úterý středa čtvrtek "
    "pátek sobota neděle prospěch neprospěch úvaha věřit uvěřit víra důvěra doufat naděje vyústit "
    "proměnit změnit starat starost obava bát zájem jít jednat zajímat rozdělit patřit"
)
_UNDECLINED = word_set("jeho jejich jehož jejichž tzv.")


def is_attribute(word: Word) -> bool:
    """Whether the word is of a kind that stands before a noun and agrees with it."""
    if word.upos == "ADJ":
        return word.feats.get("Variant") != "Short"
    if word.upos == "NUM":
        return word.lemma in ("jeden", "dva", "oba", "tři", "čtyři")
    return word.upos == "DET" and word.form not in QUANTIFIERS and word.lemma != "který"


def left_edge(noun: Word) -> Word:
    """The first word of the noun's phrase, short of its preposition."""
    edge = noun
    for word in noun.preceding():
        if (
            is_attribute(word)
            or word.form in _UNDECLINED
            or (word.text[:-1].isdecimal() and word.text[-1] == ".")
        ):
            if not _belongs_to(word, noun):
                break
        elif word.upos == "ADV" and word.form not in QUANTIFIERS:
            if word.head is not edge or edge is noun:
                break
        elif word.form in ("a", ",", "nebo"):
            joins = edge.upos == "ADJ" and word.before and word.before.upos == "ADJ"
            if not (joins and word.before and _belongs_to(word.before, noun)):
                break
        elif word.form not in QUOTES or edge.gap:
            break
        edge = word
    return edge


def attributes(noun: Word) -> list[Word]:
    """The agreeing words before a noun, the nearest first."""
    first = left_edge(noun).index
    return [w for w in noun.preceding() if w.index >= first and is_attribute(w)]


def preposition_of(noun: Word) -> Word | None:
    """The preposition that opens the noun's phrase."""
    edge = left_edge(noun)
    word = None if edge.opens_sentence else edge.before
    return word if word and is_preposition(word) else None


def is_preposition(word: Word) -> bool:
    return word.upos == "ADP" and plain_preposition(word.form) in CASES_AFTER


def cases_after(preposition: Word) -> Cells:
    return CASES_AFTER[plain_preposition(preposition.form)]


def cases_in_phrase(preposition: Word, noun: Word) -> Cells:
    """Of a preposition's two cases, the English preposition may rule one out."""
    marker = noun.twin.child("case") if noun.twin else None
    case = _SENSES.get((plain_preposition(preposition.form), marker.form if marker else ""))
    # The verb that asks for "o" may stand anywhere in the clause: "o důchody se nemusí bát".
    near = preposition.clause() if preposition.form == "o" else islice(preposition.preceding(), 3)
    lemmas = [word.lemma for word in (noun, *near)]
    return case if case and _WITH_ACCUSATIVE.isdisjoint(lemmas) else cases_after(preposition)


def english_number(noun: Word) -> Cells:
    number = noun.twin.feats.get("Number", "") if noun.twin else ""
    return of_features({"Number": number})


def is_counted(noun: Word) -> bool:
    """After a numeral or a quantifier, the noun's case need not be that of its phrase."""
    before = left_edge(noun).before
    return bool(
        (before and (before.upos in ("NUM", "SYM") or before.form in QUANTIFIERS))
        or noun.child("nummod:gov", "det:numgov")
    )


def agreed_readings(repair: Repair, noun: Word) -> Cells:
    """The noun's readings that its attributes share; 0 if they share none."""
    readings = repair.readings(noun)
    for word in attributes(noun):
        readings &= repair.readings(word) or ANY
    return readings


def gender_of(repair: Repair, noun: Word) -> Cells:
    wish = spread(repair.tagged(noun), GENDERS)
    return spread(prefer(repair.readings(noun), wish), GENDERS)


def describes_in_english(word: Word, noun: Word) -> bool:
    """Whether the word's twin stands before the noun's twin, in its phrase."""
    twin, target = word.twin, noun.twin
    if (
        twin is None
        or target is None
        or twin.index > target.index
        or twin.form in ("a", "an", "the")
    ):
        return False
    head = twin.head
    if (
        head
        and head is not target
        and (twin.relation == "conj" or head.relation in ("compound", "amod"))
    ):
        head = head.head if head.twin is None or not head.twin.is_noun else None
    return head is target and twin.relation in _ENGLISH_ATTRIBUTES


def _belongs_to(word: Word, noun: Word) -> bool:
    """By either tree. The first of joined adjectives heads the others."""
    if describes_in_english(word, noun):
        return True
    if word.form == "to" or (word.twin and word.twin.upos == "VERB" and word.twin.children):
        return False  # "Je to chyba"; "město chráněné hradbami".
    return (word.head.head if word.relation == "conj" and word.head else word.head) is noun
