"""The cases that a noun's place in the sentence asks for."""

from fsmt.postedit.czech.cells import (
    ACCUSATIVE,
    CASES,
    DATIVE,
    GENITIVE,
    INSTRUMENTAL,
    LOCATIVE,
    NOMINATIVE,
    PLURAL,
    VOCATIVE,
    prefer,
    spread,
)
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.phrases import (
    agreed_readings,
    inflect_phrase,
    is_counted,
    left_edge,
    preposition_of,
)
from fsmt.postedit.sentence import Word

_FROM_FIVE = frozenset(
    [
        "pět",
        "šest",
        "sedm",
        "osm",
        "devět",
        "deset",
        "jedenáct",
        "dvanáct",
        "třináct",
        "čtrnáct",
        "patnáct",
        "šestnáct",
        "sedmnáct",
        "osmnáct",
        "devatenáct",
        "dvacet",
        "třicet",
        "čtyřicet",
        "padesát",
        "šedesát",
        "sedmdesát",
        "osmdesát",
        "devadesát",
        "mnoho",
        "několik",
        "tisíc",
        "tisíce",
        "tisíců",
        "stovky",
        "desítky",
        "milion",
        "milionu",
        "milionů",
        "miliony",
        "miliard",
        "miliardy",
    ]
)


def genitive_of(repair: Repair, noun: Word) -> None:
    """ "The end of the war": a noun straight after the noun that it describes is a genitive."""
    twin, head = noun.twin, left_edge(noun).before
    if noun.upos != "NOUN" or twin is None or head is None or head.upos != "NOUN":
        return
    marker = twin.child("case")
    is_attribute = twin.relation == "compound" or (marker and marker.form in ("of", "'s", "'"))
    if not is_attribute or twin.head is not head.twin or noun.text[0].isupper():
        return
    readings = repair.readings(noun)
    if readings and not readings & GENITIVE:
        inflect_phrase(repair, noun, GENITIVE & repair.number(noun))


def counted_noun(repair: Repair, noun: Word) -> None:
    """From five up, what is counted is a genitive plural, unless the whole phrase is oblique."""
    number = left_edge(noun).before
    if noun.upos != "NOUN" or number is None or not number.twin or not noun.twin:
        return
    is_many = number.form in _FROM_FIVE or (number.form.isdecimal() and int(number.form) >= 5)
    if not is_many or number.twin.head is not noun.twin or noun.twin.feats.get("Number") != "Plur":
        return
    readings = repair.readings(noun)
    if readings and not readings & PLURAL & (GENITIVE | DATIVE | LOCATIVE | INSTRUMENTAL):
        inflect_phrase(repair, noun, GENITIVE & PLURAL)


def joined_nouns(repair: Repair, noun: Word) -> None:
    """A noun that is joined to another in both trees is in that noun's case."""
    first, twin = noun.head, noun.twin
    if noun.upos != "NOUN" or noun.relation != "conj" or first is None or first.upos != "NOUN":
        return
    if twin is None or twin.relation != "conj" or twin.head is not first.twin:
        return
    joiner = left_edge(noun).before
    if joiner is None or joiner.form not in ("a", ",", "nebo", "či") or twin.child("case", "cop"):
        return
    if is_counted(first) or is_counted(noun) or noun.child("cop", "nsubj"):
        return
    cases = spread(agreed_readings(repair, first) & ~VOCATIVE, CASES)
    readings = repair.readings(noun)
    # The nouns in between might be the true partners.
    between = (w for w in noun.preceding() if w.index > first.index and w.is_noun)
    if any(spread(repair.readings(w), CASES) & readings for w in between if w.relation != "conj"):
        return
    if cases and readings and not readings & cases:
        case = prefer(cases, spread(repair.tagged(first), CASES))
        inflect_phrase(repair, noun, case & repair.number(noun))


def object_case(repair: Repair, noun: Word) -> None:
    """An object that can only be read as a nominative becomes an accusative."""
    twin = noun.twin
    if noun.upos != "NOUN" or twin is None or twin.relation != "obj" or twin.head is None:
        return
    verb = twin.head.twin
    if verb is None or verb.upos != "VERB" or noun.head is not verb or noun.index < verb.index:
        return
    if preposition_of(noun) or is_counted(noun) or verb.child("expl"):
        return
    readings = agreed_readings(repair, noun)
    if readings and not readings & ~(NOMINATIVE | VOCATIVE):
        inflect_phrase(repair, noun, ACCUSATIVE & repair.number(noun))


def agent_case(repair: Repair, noun: Word) -> None:
    """The agent of a passive, after "by" in English, is an instrumental."""
    twin, verb = noun.twin, left_edge(noun).before
    marker = twin.child("case") if twin else None
    if noun.upos != "NOUN" or not (twin and verb and marker and marker.form == "by"):
        return
    readings = repair.readings(noun)
    if verb.upos == "ADJ" and twin.head is verb.twin and readings and not readings & INSTRUMENTAL:
        inflect_phrase(repair, noun, INSTRUMENTAL & repair.number(noun))
