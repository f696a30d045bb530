"""Nodes for what a verb's form says by itself, where other languages have a word."""

from fsmt.analysis.draft import Draft
from fsmt.analysis.grammar import Grammar
from fsmt.structures.fstructure import ADJUNCT, CONJ, SUBJ, XCOMP
from fsmt.structures.tree import Token


def split_negation(verb: Draft, grammar: Grammar) -> None:
    is_verb = verb.cat in ("VERB", "AUX")
    if grammar.bound_negation and is_verb and verb.features.pop("POLARITY", "") == "neg":
        _add(verb, grammar.bound_negation, "PART", "advmod", ADJUNCT, {})


def restore_subject(verb: Draft, grammar: Grammar) -> None:
    own = verb.features
    if own.get("VFORM") != "fin" or own.get("MOOD") == "imp" or verb.function in (CONJ, XCOMP):
        return
    features = {"PERS": "3", "NUM": "sing", "PRON-TYPE": "null"}
    features |= {name: own[name] for name in ("PERS", "NUM", "GEND", "ANIM") if name in own}
    pronoun = grammar.dropped_subjects.get(features["PERS"] + features["NUM"])
    if pronoun is not None and all(child.function != SUBJ for child in verb.children):
        _add(verb, pronoun, "PRON", "nsubj", SUBJ, features)


def _add(
    verb: Draft, pred: str, cat: str, relation: str, function: str, features: dict[str, str]
) -> None:
    node = Draft(Token("", pred, cat, deprel=relation), verb.position, pred, features)
    node.function = function
    verb.adopt(node)
