"""Words that a source clause leaves unsaid, and that its translation needs.

"Regnet es, bleiben wir" has no "wenn", a chat's "Brauche Hilfe" no "ich", and "the book I read" no
"that". The grammar's `implied_` keys name the words. They get no position, as they have no token,
and are traced to their verb.
"""

from fsmt.analysis.derive import Analysis
from fsmt.analysis.grammar import Grammar
from fsmt.structures.fstructure import (
    COMP,
    END,
    NO_FEATURES,
    OBJ,
    OPEN,
    SUBJ,
    Features,
    FStructure,
    Node,
    canonical_order,
)

_SUBJECTS = (SUBJ, "EXPL")


def with_implied_words(analysis: Analysis, grammar: Grammar) -> Analysis:
    """Add the words that the analysis lacks, in place."""
    structure = analysis.structure
    if grammar.implied_relative and any(_lacks_relative(n, grammar) for n in structure.nodes):
        analysis.structure = FStructure(_with_relatives(structure.root, grammar), structure.words)
    return _with_opening_word(analysis, grammar)


def _lacks_relative(clause: Node, grammar: Grammar) -> bool:
    if clause.function != "REL-CLAUSE" or clause.child(SUBJ) is None:
        return False
    inside = FStructure(clause).nodes
    has_relative = any(
        node.features.get("PRON-TYPE") == "rel"
        or node.pred in grammar.question_words
        or node.pred == grammar.implied_relative
        for node in inside
    )
    return not has_relative and clause.child(OBJ) is None and clause.child("MARK") is None


def _with_relatives(node: Node, grammar: Grammar) -> Node:
    rebuilt = node.with_children([_with_relatives(child, grammar) for child in node.children])
    if not _lacks_relative(node, grammar):
        return rebuilt
    pronoun = Node(grammar.implied_relative, "PRON", Features({"PRON-TYPE": "rel"}), OBJ, [])
    return _adopting(rebuilt, node.function, node.features, pronoun)


def _with_opening_word(analysis: Analysis, grammar: Grammar) -> Analysis:
    """Add the conjunction or the subject of a clause that opens the sentence with its verb."""
    structure = analysis.structure
    opening = next((at for at, word in enumerate(structure.words) if word[:1].isalnum()), -1)

    def opens(verb: Node) -> bool:
        own = [verb.position, *(at for _, at in analysis.function_words.get(verb.position, []))]
        is_finite = verb.features.get("VFORM") == "fin" and verb.features.get("MOOD") != "imp"
        return is_finite and opening in own

    root = structure.root
    if opens(root):
        restored = _with_subject(root, grammar)
    elif grammar.implied_conjunction and root.features.get("VFORM") == "fin":
        restored = root.with_children(
            [_as_condition(each, grammar) if opens(each) else each for each in root.children]
        )
    else:
        return analysis
    if restored.identity != root.identity:
        analysis.structure = FStructure(restored, structure.words)
    return analysis


def _with_subject(verb: Node, grammar: Grammar) -> Node:
    person, number = verb.features.get("PERS"), verb.features.get("NUM")
    pronoun = grammar.implied_subjects.get(person + number)
    has_subject = any(child.function in _SUBJECTS for child in verb.children)
    if not pronoun or has_subject or "?" in verb.features.get(END):
        return verb
    features = Features({"PERS": person, "NUM": number, "CASE": "nom", "PRON-TYPE": "prs"})
    return _adopting(verb, verb.function, verb.features, Node(pronoun, "PRON", features, SUBJ, []))


def _as_condition(verb: Node, grammar: Grammar) -> Node:
    is_bare = verb.child("MARK") is None and not (verb.features.get(OPEN) or verb.features.get(END))
    has_subject = any(child.function in _SUBJECTS for child in verb.children)
    if not (is_bare and has_subject and verb.function in ("ADV-CLAUSE", COMP)):
        return verb
    values = {name: value for name, value in verb.features.values.items() if name != "CLAUSE-TYPE"}
    conjunction = Node(grammar.implied_conjunction, "SCONJ", NO_FEATURES, "MARK", [])
    return _adopting(verb, "ADV-CLAUSE", Features(values), conjunction)


def _adopting(verb: Node, function: str, features: Features, child: Node) -> Node:
    children = canonical_order([*verb.children, child])
    return Node(verb.pred, verb.cat, features, function, children, verb.position)
