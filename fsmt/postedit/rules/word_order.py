"""Words that a system left in their English places."""

from fsmt.postedit.czech.cells import GENITIVE
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.phrases import inflect_phrase, left_edge
from fsmt.postedit.sentence import Word

_OPENERS = frozenset(
    [
        "že",
        "když",
        "pokud",
        "protože",
        "zatímco",
        "jak",
        "kde",
        "kdy",
        "zda",
        "jestli",
        "ačkoli",
        "ačkoliv",
        "než",
        "jestliže",
        "co",
        "proč",
    ]
)
_AUXILIARIES = frozenset(("jsem", "jsi", "jsme", "jste", "by", "bych", "bychom", "byste"))


def second_position(repair: Repair, clitic: Word) -> None:
    """ "Se", "si" and the auxiliaries come straight after the conjunction: "že se vláda bojí"."""
    if not _is_clitic(clitic) or clitic.fused or not clitic.before or _is_clitic(clitic.before):
        return
    passed: list[Word] = []
    for word in clitic.preceding():
        if word.form in _OPENERS or word.lemma == "který" or word.fused:
            break
        if word.is_verb or word.upos in ("PUNCT", "SCONJ") or _is_clitic(word):
            return
        passed.append(word)
    else:
        return
    if not passed or not any(other.relation == "nsubj" for other in passed):
        return
    cluster = [clitic]
    while cluster[-1].after and _is_clitic(cluster[-1].after):
        cluster.append(cluster[-1].after)
    repair.line.move(cluster, passed[-1])


def noun_compound(repair: Repair, noun: Word) -> None:
    """ "Observatory technician": the describing noun follows, in the genitive."""
    twin, head = noun.twin, noun.after
    if noun.upos != "NOUN" or twin is None or twin.relation != "compound" or head is None:
        return
    if head.upos != "NOUN" or head.twin is not twin.head or left_edge(noun) is not noun:
        return
    own = repair.readings(head)
    if not own or not head.after or not repair.readings(noun) or not head.text.islower():
        return
    if own & GENITIVE or (noun.before and noun.before.is_noun):
        return
    if inflect_phrase(repair, noun, GENITIVE & repair.number(noun)):
        repair.line.move([head], noun)


def possessive(repair: Repair, verb: Word) -> None:
    """The possessive "'s" was taken for "is": "firma je ředitel" for "ředitel firmy"."""
    owner = verb.before
    if verb.form not in ("je", "'s") or owner is None or not owner.is_noun or not owner.twin:
        return
    marker = owner.twin.after
    if marker is None or marker.form != "'s" or marker.relation != "case" or not marker.head:
        return
    owned = marker.head.head.twin if marker.head.head else None
    if owned is None or not owned.is_noun or left_edge(owned).before is not verb:
        return
    first = left_edge(owner)
    while first.before and first.before.upos == "PROPN" and owner.upos == "PROPN":
        first = first.before
    words = repair.line.words[verb.index + 1 : owned.index + 1]
    inflect_phrase(repair, owner, GENITIVE & repair.number(owner))
    repair.line.remove(verb)
    repair.line.move(words, first)


def _is_clitic(word: Word) -> bool:
    if word.form in ("se", "si"):
        return word.upos == "PRON"
    return word.form in _AUXILIARIES and word.deprel == "aux"
