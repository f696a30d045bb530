"""Pronouns that only repeat what their verb says: reflexives, and the "Sie" of a polite command."""

from typing import Final

from fsmt.analysis.draft import Draft
from fsmt.analysis.grammar import Grammar
from fsmt.structures.fstructure import CONJ, OBJ, ROOT, SUBJ, XCOMP

_MAIN_CLAUSES: Final = (ROOT, CONJ, "PARATAXIS")
_OBJECTS: Final = (OBJ, "OBJ-TH")


def absorb_polite_subject(verb: Draft, drafts: list[Draft], grammar: Grammar) -> None:
    """Make "Warten Sie" an imperative like "Warte", but of the third person plural."""
    own, at = verb.features, verb.position
    if verb.function not in _MAIN_CLAUSES or verb.absorbed or at + 1 >= len(drafts):
        return
    pronoun = drafts[at + 1]
    if pronoun.token.form != grammar.concord.polite_pronoun or pronoun.mother is not verb:
        return
    is_present = own.get("VFORM") in ("fin", "inf") and own.get("TENSE") != "past"
    is_addressed = pronoun.function == SUBJ or _subject(verb) is None
    if not (is_present and is_addressed) or pronoun.children or "CLAUSE-TYPE" in own:
        return
    if verb.token.form.lower() not in grammar.never_commands and _may_command(
        verb, drafts, grammar
    ):
        verb.swallow(pronoun)
        pronoun.pred = pronoun.token.form
        verb.absorbed.append(pronoun)
        own.pop("TENSE", None)
        own.update(VFORM="fin", MOOD="imp", NUM="plur", PERS="3")


def _may_command(verb: Draft, drafts: list[Draft], grammar: Grammar) -> bool:
    """Whether the verb opens its clause. After another clause, it may also open a statement."""
    before = drafts[verb.position - 1] if verb.position else None
    if before is None or before.token.form.lower() in grammar.command_adverbs:
        return True
    if before.token.form == ",":
        return verb.token.form.lower() not in grammar.seldom_commands
    return before.cat in ("PUNCT", "CCONJ", "SYM")


def unify_reflexive(pronoun: Draft, grammar: Grammar) -> None:
    """An object that repeats its subject gets the predicate of the third person, "sich"."""
    reflexives, verb = grammar.concord.reflexives, pronoun.mother
    if pronoun.cat != "PRON" or pronoun.function not in _OBJECTS or verb is None:
        return
    person = pronoun.features.get("PERS", "") + pronoun.features.get("NUM", "")
    if reflexives.get(person) != pronoun.pred or pronoun.children:
        return
    while verb.function == XCOMP and verb.mother is not None and verb.mother.cat == "AUX":
        verb = verb.mother
    subject = _subject(verb)
    if subject is not None:
        repeats = subject.pred == pronoun.pred
    elif verb.features.get("VFORM") == "fin":
        repeats = verb.features.get("PERS", "") + verb.features.get("NUM", "") == person
    else:
        repeats = "REFL" in pronoun.features
    if repeats:
        pronoun.pred = reflexives[""]
        pronoun.features["REFL"] = "yes"


def _subject(verb: Draft) -> Draft | None:
    for child in verb.children:
        if child.function == SUBJ:
            return child
    return None
