"""The words that a node itself stands for: its head word and the function words of its features."""

from typing import Final

from fsmt.analysis.grammar import Auxiliary, Grammar
from fsmt.structures.fstructure import PUNCTUATION, Node

HEAD: Final = "HEAD"
_VERBS: Final = ("VERB", "AUX")


class Word:
    """A lemma to inflect. `slot` names the form wanted, and `role` is what the order model sees."""

    def __init__(self, lemma: str, cat: str, slot: str, role: str) -> None:
        self.lemma = lemma
        self.cat = cat
        self.slot = slot
        self.role = role
        self.prefix = ""  # written before the form, as a separable verb's is
        self.suffix = ""  # and after it, as the pronoun of a polite command is


def is_verb(node: Node) -> bool:
    return node.cat in _VERBS


def own_words(
    node: Node, grammar: Grammar, agreement: str, negated: bool, inverted: bool
) -> list[Word]:
    """Function words in order of scope, then the head word."""
    if is_verb(node):
        return _verb_group(node, grammar, agreement, negated, inverted)
    values = node.features.values
    words = []
    hidden: tuple[str, ...] = PUNCTUATION
    if grammar.possessive_markers and values.get("CASE") == "gen":
        words.append(
            Word(grammar.possessive_markers[0], "PART", values.get("NUM", ""), "POSS-MARK")
        )
        hidden += ("CASE",)
    slot = [values[name] for name in values if name not in hidden]
    if node.cat == "PRON":
        slot.append(node.function)
    elif node.cat == "DET" and node.pred in grammar.agreeing_determiners:
        slot.append(agreement)
    words.append(Word(node.pred, node.cat, " ".join(slot), HEAD))
    return words


def verb_form(node: Node) -> str:
    return node.features.get("VFORM") or ("fin" if node.features.get("TENSE") else "inf")


def auxiliaries_of(node: Node, grammar: Grammar) -> list[Auxiliary]:
    """The auxiliaries that express a verb's features, in order of scope."""
    found = []
    expressed: set[str] = set()
    for auxiliary in grammar.auxiliaries:
        if node.features.matches(auxiliary.gives) and expressed.isdisjoint(auxiliary.gives):
            expressed.update(auxiliary.gives)
            found.append(auxiliary)
    return found


def _verb_group(
    node: Node, grammar: Grammar, agreement: str, negated: bool, inverted: bool
) -> list[Word]:
    form = verb_form(node)
    words = []
    if form == "toinf":
        form = "inf"
        if grammar.infinitive_markers:
            words.append(Word(grammar.infinitive_markers[0], "PART", "", "INF-MARK"))

    # Each auxiliary, with the form that it governs.
    chain = [(each.lemma, each.governs[0]) for each in auxiliaries_of(node, grammar)]
    if form == "fin" and not chain and _needs_support(node, grammar, negated, inverted):
        chain.append((grammar.support_verb, "inf"))

    for lemma, governed in chain:
        role = "FINITE-AUX" if form == "fin" else f"AUX-{form}"
        words.append(Word(lemma, "AUX", _verb_slot(lemma, form, node, grammar, agreement), role))
        form = governed
    words.append(
        Word(node.pred, node.cat, _verb_slot(node.pred, form, node, grammar, agreement), HEAD)
    )
    if inverted:
        words[0].role = "INVERTED"
    return words


def _needs_support(node: Node, grammar: Grammar, negated: bool, inverted: bool) -> bool:
    if not grammar.support_verb or node.cat == "AUX":
        return False
    if node.features.get("EMPHASIS"):
        return True
    if node.pred in grammar.needs_no_support:
        return negated and node.features.get("MOOD") == "imp"
    return negated or inverted


def _verb_slot(lemma: str, form: str, node: Node, grammar: Grammar, agreement: str) -> str:
    if form != "fin":
        return form
    tense, mood = node.features.get("TENSE"), node.features.get("MOOD")
    slot = f"fin {tense} {mood}"
    for condition in grammar.agrees:
        if condition.get("PRED", lemma) == lemma and condition.get("TENSE", tense) == tense:
            return slot if mood == "imp" else f"{slot} {agreement}"
    return slot
