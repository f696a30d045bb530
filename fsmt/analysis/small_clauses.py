"""A caption such as "A man riding a horse" is a clause without a finite verb, not a noun phrase."""

from typing import Final

from fsmt.analysis.draft import Draft
from fsmt.structures.fstructure import SUBJ

_NOMINAL: Final = ("NOUN", "PROPN", "PRON", "NUM")
_NOT_A_PREDICATE: Final = ("amod", "compound", "case", "acl:relcl", "parataxis")


def raise_small_clause(root: Draft) -> None:
    """Make a verb from inside a sentence's noun phrase the root, with that phrase as subject."""
    if root.cat not in _NOMINAL or root.related("cop", "aux", "nsubj"):
        return
    verbs = _verbs(root, root.position, False) or _verbs(root, root.position, True)
    if not verbs:
        return
    finite = [verb for verb in verbs if verb.features.get("VFORM") != "prespart"]
    verb = max(finite or verbs, key=lambda each: each.position)
    # Parsers hang what follows the verb on the nouns before it, too.
    later = []
    above = verb.mother
    while above is not None and above is not root.mother:
        later += [child for child in above.children if child.position > verb.position]
        above = above.mother
    verb.replace_as_head(root, SUBJ, later)
    root.relation = "nsubj"


def _verbs(noun: Draft, start: int, in_conjuncts: bool) -> list[Draft]:
    """The highest verbs after `start`, if they lack a subject and a marker."""
    verbs = []
    for child in noun.children:
        if child.related("cop", "mark") or (
            child.relation == "conj" and not in_conjuncts and noun.position == start
        ):
            continue
        if child.cat != "VERB":
            verbs += _verbs(child, start, in_conjuncts)
        elif (
            child.position > start
            and child.features.get("VFORM") != "pastpart"
            and child.token.deprel not in _NOT_A_PREDICATE
            and not child.related("nsubj", "cc", "case")
        ):
            verbs.append(child)
    return verbs
