"""The f-structures that transfer builds: without what government and agreement decide."""

from typing import Final

from fsmt.analysis.derive import Analysis
from fsmt.analysis.grammar import ConcordRules
from fsmt.analysis.relatives import path_to_relative
from fsmt.structures.fstructure import OBJ, SUBJ, Features, FStructure, Node, canonical_order

NOUNS: Final = ("NOUN", "PROPN")
ADNOMINALS: Final = ("DET", "ADJ", "NUM")
ARGUMENTS: Final = (SUBJ, OBJ, "OBJ-TH", "OBL", "EXPL", "OUTER-SUBJ")
AGREEMENT: Final = ("NUM", "GEND", "ANIM")

_OF_A_NOUN: Final = ("CASE", "GEND", "ANIM")
_OF_AN_ATTRIBUTE: Final = ("CASE", *AGREEMENT)
_OF_A_VERB: Final = ("PERS", *AGREEMENT)


def is_nominal(node: Node) -> bool:
    """Whether the node has a case of its own, not that of a noun it agrees with."""
    if node.cat in ADNOMINALS:
        return node.function in ARGUMENTS
    return node.cat in NOUNS or node.cat == "PRON"


def target_view(analysis: Analysis, rules: ConcordRules) -> Analysis:
    derived: dict[int, str] = {}
    root = _strip(analysis.structure.root, rules, [], derived)
    view = Analysis(
        FStructure(root, analysis.structure.words), analysis.tokens, analysis.function_words
    )
    view.derived = derived
    return view


def _strip(node: Node, rules: ConcordRules, relatives: list[Node], derived: dict[int, str]) -> Node:
    relatives += path_to_relative(node, rules)[-1:]
    names = _OF_AN_ATTRIBUTE if node in relatives else _derived_features(node)
    if node.pred == rules.reflexives.get(""):
        names = ("CASE", *_OF_A_VERB)
    values = node.features.values
    removed = {name: values[name] for name in names if name in values}
    if removed:
        derived[node.position] = Features(removed).text
    kept = Features({name: value for name, value in values.items() if name not in removed})
    children = canonical_order(
        [_strip(child, rules, relatives, derived) for child in node.children]
    )
    return Node(node.pred, node.cat, kept, node.function, children, node.position)


def _derived_features(node: Node) -> tuple[str, ...]:
    if node.cat in NOUNS:
        return _OF_A_NOUN
    if is_nominal(node):
        return ("CASE",)
    if node.cat in ADNOMINALS:
        return _OF_AN_ATTRIBUTE
    return () if node.features.get("MOOD") == "imp" else _OF_A_VERB
