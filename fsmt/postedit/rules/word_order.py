"""Words that a system left in their English places."""

from fsmt.postedit.czech.cells import GENITIVE
from fsmt.postedit.czech.words import word_set
from fsmt.postedit.repair import Repair
from fsmt.postedit.rules.clauses import english_subject
from fsmt.postedit.rules.names import copied_name_form
from fsmt.postedit.rules.phrase_repair import inflect_phrase
from fsmt.postedit.rules.phrases import left_edge
from fsmt.postedit.sentence import Word

_FIRST_WORDS = word_set(
    "když pokud jak kde kdy proč než nyní dnes pak potom poté proto včera loni letos nakonec "
    "přesto navíc mezitím později"
)
_VERBS_WITH_SE = word_set(
    "snažit domnívat zabývat týkat účastnit zúčastnit dotknout bát obávat dařit podařit zdát "
    "pokusit pokoušet dozvědět zeptat ptát vyhnout vyhýbat setkat setkávat potýkat podílet "
    "ocitnout odehrát odehrávat vyskytovat shodnout zotavit smát usmívat dívat podívat líbit starat"
)
_VERBS_WITH_SI = word_set("stěžovat uvědomit uvědomovat všimnout")
_PARTICLES = word_set("se si ses sis")
_AUXILIARIES = word_set("jsem jsi jsme jste by bych bychom byste")


def second_position(repair: Repair, clitic: Word) -> None:
    """A clitic does not wait for a subject that is second in its clause: "loni se vláda bála"."""
    verb, last = clitic.head, clitic.before
    if not _is_clitic(clitic) or clitic.fused or verb is None or last is None:
        return
    subject = verb.child("nsubj")
    phrase = subject.subtree() if subject else []
    if not phrase or phrase[-1] is not last or last.index - phrase[0].index >= len(phrase):
        return
    opener = phrase[0].before
    if opener is None or phrase[0].opens_sentence or any(w.upos == "PUNCT" for w in phrase):
        return
    if not (subject and english_subject(subject) and _fills_first_position(opener, verb)):
        return
    if opener.is_noun and (repair.readings(subject) or GENITIVE) & GENITIVE:
        return  # The parser's subject may be the end of the first phrase.
    cluster = [clitic]
    while cluster[-1].after and _is_clitic(cluster[-1].after):
        cluster.append(cluster[-1].after)
    repair.line.move(cluster, phrase[0])


def missing_reflexive(repair: Repair, verb: Word) -> None:
    """A verb that exists only with "se" or "si" gets it back, after what opens its clause."""
    is_change = (
        verb.lemma in ("stát", "stávat") and verb.twin and verb.twin.lemma in ("become", "happen")
    )
    particle = "se" if verb.lemma in _VERBS_WITH_SE or is_change else "si"
    if (
        verb.upos != "VERB"
        or not verb.text.islower()
        or (particle == "si" and verb.lemma not in _VERBS_WITH_SI)
    ):
        return
    others = (*verb.preceding(), *verb.following())
    if verb.feats.get("VerbForm") == "Inf" or any(word.form in _PARTICLES for word in others):
        return
    place = verb
    while place.before and place.before.upos in ("ADV", "PART") and place.before.before:
        place = place.before
    if place.before and place.before.upos not in ("PUNCT", "CCONJ") and not place.opens_sentence:
        added = Word(particle, "se", "PRON", {}, "expl:pv", particle)
        repair.line.insert(added, place)
        added.hang_on(verb, "expl:pv")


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
    is_inflected = inflect_phrase(repair, owner, GENITIVE & repair.number(owner))
    if not is_inflected and (genitive := copied_name_form(owner, GENITIVE)):
        repair.line.inflect(owner, genitive)
    repair.line.remove(verb)
    repair.line.move(words, first)


def _is_clitic(word: Word) -> bool:
    if word.form in ("se", "si"):
        return word.upos == "PRON"
    return word.form in _AUXILIARIES and word.deprel == "aux"


def _fills_first_position(word: Word, verb: Word) -> bool:
    """Whether the word is a conjunction that counts, or ends an adverbial of the verb."""
    if word.form in _FIRST_WORDS or word.lemma == "který":
        return True
    phrases = (child.subtree() for child in verb.children if child.relation == "obl")
    return any(phrase[-1] is word and phrase[0].upos == "ADP" for phrase in phrases)
