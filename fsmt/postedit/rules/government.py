"""The cases that a noun's place in the sentence asks for."""

import re

from fsmt.postedit.czech.cells import (
    ACCUSATIVE,
    DATIVE,
    GENITIVE,
    INSTRUMENTAL,
    LOCATIVE,
    NOMINATIVE,
    PLURAL,
)
from fsmt.postedit.czech.words import word_set
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.phrase_repair import inflect_phrase
from fsmt.postedit.rules.phrases import (
    LABELS,
    QUOTES,
    attributes,
    left_edge,
)
from fsmt.postedit.sentence import Word

_FIVE_OR_MORE = re.compile("[5-9]|[1-9][0-9]+")
_FROM_FIVE = word_set(
    "pět šest sedm osm devět deset jedenáct dvanáct třináct čtrnáct patnáct šestnáct sedmnáct "
    "osmnáct devatenáct dvacet třicet čtyřicet padesát šedesát sedmdesát osmdesát devadesát "
    "mnoho několik tisíc tisíce tisíců stovky desítky milion milionu milionů miliony miliard "
    "miliardy"
)


def genitive_of(repair: Repair, noun: Word) -> None:
    """A noun straight after the noun that it describes is a genitive: "konec války"."""
    twin, head = noun.twin, left_edge(noun).before
    if noun.upos != "NOUN" or twin is None or head is None or head.upos != "NOUN":
        return
    marker = twin.child("case")
    is_attribute = twin.relation == "compound" or (marker and marker.form in ("of", "'s", "'"))
    if not is_attribute or twin.head is not head.twin or noun.text[0].isupper():
        return
    if noun.head is not head or any(word.form.endswith("cí") for word in attributes(noun)):
        return
    readings = repair.readings(noun)
    if head.lemma in LABELS or noun.before is None or noun.before.form in QUOTES:
        return
    if readings & (NOMINATIVE | ACCUSATIVE) and not readings & GENITIVE:
        inflect_phrase(repair, noun, GENITIVE & repair.number(noun))


def counted_noun(repair: Repair, noun: Word) -> None:
    """From five up, what is counted is a genitive plural, unless the whole phrase is oblique."""
    number = left_edge(noun).before
    if noun.upos != "NOUN" or number is None or not number.twin or not noun.twin:
        return
    is_many = number.form in _FROM_FIVE or bool(_FIVE_OR_MORE.fullmatch(number.form))
    if not is_many or number.twin.head is not noun.twin or noun.twin.feats.get("Number") != "Plur":
        return
    readings = repair.readings(noun)
    if readings and not readings & PLURAL & (GENITIVE | DATIVE | LOCATIVE | INSTRUMENTAL):
        inflect_phrase(repair, noun, GENITIVE & PLURAL)


def becoming(repair: Repair, noun: Word) -> None:
    """What one becomes is an instrumental: "stal se ředitelem"."""
    twin = noun.twin
    if noun.upos != "NOUN" or not twin or not twin.head or twin.head.lemma != "become":
        return
    verb = next(
        (w for w in left_edge(noun).preceding() if w.form != "se" and w.upos != "ADV"), None
    )
    if (
        twin.relation not in ("xcomp", "obj")
        or verb is None
        or verb.lemma not in ("stát", "stávat")
    ):
        return
    readings = repair.readings(noun)
    if (
        readings
        and not readings & INSTRUMENTAL
        and not any(w.lemma == "z" for w in verb.preceding())
    ):
        inflect_phrase(repair, noun, INSTRUMENTAL & repair.number(noun))
