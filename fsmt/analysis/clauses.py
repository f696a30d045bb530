"""Verb groups: auxiliaries become features, and modals and copulas head their clause."""

from typing import Final

from fsmt.analysis.draft import Draft
from fsmt.analysis.grammar import Auxiliary, Grammar
from fsmt.structures.fstructure import COMP, PREDLINK, ROOT, SUBJ, XCOMP

_OF_THE_CLAUSE: Final = {
    "nsubj", "csubj", "expl", "mark", "cc", "advcl", "parataxis", "discourse", "vocative",
    "dislocated",
}  # fmt: skip
_OF_A_NOMINAL: Final = {
    "det", "amod", "nummod", "nmod", "compound", "case", "acl", "flat", "appos", "fixed",
    "goeswith",
}  # fmt: skip
_OF_AN_ADJECTIVE: Final = {"obl", "xcomp", "ccomp", "obj", "iobj"}
_FINITE_FEATURES: Final = ("VFORM", "TENSE", "MOOD", "NUM", "PERS")


def has_question_word(draft: Draft, grammar: Grammar) -> bool:
    """Whether a phrase is "what", "which book" or "how many books", outside any clause."""
    if draft.pred.lower() in grammar.question_words:
        return True
    return draft.cat not in ("VERB", "AUX") and any(
        has_question_word(child, grammar)
        for child in draft.related("det", "amod", "advmod", "nmod")
    )


def build_clause(head: Draft, grammar: Grammar, is_question: bool) -> None:
    """Rebuild the verb group of `head`, if it has one."""
    helpers = _in_order_of_scope(head)
    if grammar.past_is_participle:  # Its auxiliary is a clitic, whose place shows no scope.
        helpers.sort(key=lambda helper: helper.features.get("VFORM") != "fin")
    if not helpers and head.cat not in ("VERB", "AUX"):
        return
    subjects = head.related("expl") or head.related("nsubj", "csubj")
    first = helpers[0] if helpers else head
    inverted = is_question and any(first.position < subject.position for subject in subjects)
    negated = any(child.pred in grammar.negation for child in head.children)
    for helper in helpers:
        head.swallow(helper)

    top = head
    for helper in reversed(helpers):
        if grammar.concord.verb_second:
            _read_as_infinitive(top, helper)
        if not _absorb(helper, top, grammar, needs_support=inverted or negated):
            _raise(helper, top, head, grammar)
            top = helper
    if grammar.past_is_participle and top.features.get("VFORM") == "pastpart":
        top.features.update(VFORM="fin", TENSE="past")
    if inverted and top.features.get("VFORM") == "fin":
        top.features["CLAUSE-TYPE"] = "int"
    _absorb_infinitive_marker(top, grammar)
    _repair_finiteness(top)
    _mark_embedded_question(top, grammar)


def _in_order_of_scope(head: Draft) -> list[Draft]:
    """Auxiliaries take scope from the outside in, on either side of the verb."""
    helpers = head.related("aux", "cop")
    before = [helper for helper in helpers if helper.position < head.position]
    after = [helper for helper in helpers if helper.position > head.position]
    return before + after[::-1]


def _read_as_infinitive(verb: Draft, helper: Draft) -> None:
    """A verb under an auxiliary is not finite: "haben" in "Er wird gespielt haben"."""
    outermost = verb.absorbed[0] if verb.absorbed else verb
    is_ambiguous = outermost.token.form == outermost.pred and helper.token.deprel != "aux:pass"
    if is_ambiguous and verb.features.get("VFORM") == "fin":
        for name in _FINITE_FEATURES:
            verb.features.pop(name, None)
        verb.features["VFORM"] = "inf"


def _absorb(helper: Draft, verb: Draft, grammar: Grammar, needs_support: bool) -> bool:
    if verb.cat not in ("VERB", "AUX"):
        return False
    if helper.token.deprel == "cop" and not _is_own_auxiliary(helper, verb, grammar):
        return False
    if helper.pred == grammar.support_verb:
        gives = {} if needs_support else {"EMPHASIS": "+"}
    else:
        auxiliary = _auxiliary(helper, verb, grammar)
        if auxiliary is None:
            return False
        gives = auxiliary.gives
    for name in _FINITE_FEATURES:
        if name in helper.features:
            verb.features[name] = helper.features[name]
        elif not (name == "NUM" and grammar.past_is_participle):
            verb.features.pop(name, None)
    verb.features.update(gives)
    verb.absorbed.insert(0, helper)
    return True


def _is_own_auxiliary(helper: Draft, verb: Draft, grammar: Grammar) -> bool:
    """Parsers take "sein" in "wird gerannt sein" for a copula."""
    for auxiliary in grammar.auxiliaries:
        if auxiliary.lemma == helper.pred and verb.pred in auxiliary.verbs:
            return verb.features.get("VFORM") in auxiliary.governs
    return False


def _auxiliary(helper: Draft, verb: Draft, grammar: Grammar) -> Auxiliary | None:
    candidates = [
        auxiliary
        for auxiliary in grammar.auxiliaries
        if auxiliary.lemma == helper.pred
        and all(helper.features.get(name) == value for name, value in auxiliary.when.items())
    ]
    for auxiliary in candidates:
        if verb.features.get("VFORM") in auxiliary.governs:
            return auxiliary
    # Taggers confuse "put" and "put"; an auxiliary with one reading settles the form.
    return candidates[0] if len(candidates) == 1 else None


def _raise(helper: Draft, below: Draft, head: Draft, grammar: Grammar) -> None:
    """Make a modal or copula the mother of `below`, and give it the clause's dependents."""
    is_copula = helper.token.deprel == "cop" or below.cat not in ("VERB", "AUX")
    moving = [
        child
        for child in below.children
        if child.relation and _belongs_above(child, helper, head, below is head, grammar)
    ]
    helper.replace_as_head(below, PREDLINK if is_copula else XCOMP, moving)
    helper.cat = "VERB" if is_copula else "AUX"
    if not is_copula and below.features.get("VFORM") == "fin":
        for name in _FINITE_FEATURES:
            below.features.pop(name, None)
        below.features["VFORM"] = "inf"


def _belongs_above(
    child: Draft, helper: Draft, head: Draft, is_lowest: bool, grammar: Grammar
) -> bool:
    relation = child.relation
    if relation in _OF_THE_CLAUSE or child.pred in grammar.negation:
        return True
    if relation == "conj":
        return _is_clause(child)
    if relation == "advmod" and child.pred in grammar.clause_adverbs:
        return True
    fronted = child.position < helper.position < head.position
    if head.cat in ("VERB", "AUX") or not is_lowest:
        is_argument = relation in ("obj", "iobj", "xcomp")
        return fronted and not is_argument and not has_question_word(child, grammar)
    if relation in _OF_A_NOMINAL:
        return False
    if fronted:
        return True
    if relation == "advmod":
        return not 0 < head.position - child.position <= 2 and head.cat != "ADJ"
    return not (head.cat in ("ADJ", "ADV") and relation in _OF_AN_ADJECTIVE)


def _is_clause(draft: Draft) -> bool:
    return draft.features.get("VFORM") == "fin" or bool(draft.related("nsubj", "aux", "cop"))


def _absorb_infinitive_marker(verb: Draft, grammar: Grammar) -> None:
    if verb.absorbed and verb.absorbed[0].features.get("VFORM") == "fin":
        return
    for marker in reversed(verb.related("mark")):
        is_particle = marker.cat == "PART" or verb.features.get("VFORM") == "inf"
        if marker.pred in grammar.infinitive_markers and is_particle:
            verb.swallow(marker)
            verb.absorbed.insert(0, marker)
            for name in _FINITE_FEATURES:
                verb.features.pop(name, None)
            verb.features["VFORM"] = "toinf"
            return
    if grammar.concord.verb_second and verb.features.get("VFORM") == "inf":
        form = verb.token.form  # The marker stands after a separable prefix: "anzurufen".
        for infix in grammar.infinitive_markers:
            if form != verb.pred and verb.pred in (
                "".join(form.rsplit(infix, 1)),
                form.replace(infix, "", 1),
            ):
                verb.features["VFORM"] = "toinf"


def _repair_finiteness(verb: Draft) -> None:
    """In some clauses a verb with a subject is finite, whatever the tagger made of its form."""
    tense = {"inf": "pres", "pastpart": "past"}.get(verb.features.get("VFORM", ""))
    is_clause = verb.function in (ROOT, "REL-CLAUSE") or (
        tense == "pres" and verb.relation == "advcl"
    )
    if tense and is_clause and any(child.function == SUBJ for child in verb.children):
        verb.features.update(VFORM="fin", TENSE=tense)


def _mark_embedded_question(verb: Draft, grammar: Grammar) -> None:
    """In "know what to do" the question word stays in its clause, so that is no XCOMP."""
    if verb.function != XCOMP or verb.mother is None:
        return
    for child in verb.children:
        inside = verb.mother.position < child.position < verb.position
        if inside and has_question_word(child, grammar):
            verb.function = COMP
