"""Phrases that act as one adverb: "auf keinen Fall" negates its clause, as "keinesfalls" does."""

from fsmt.analysis.derive import Analysis
from fsmt.rules.links import carries_marks
from fsmt.structures.fstructure import (
    ADJUNCT,
    NO_FEATURES,
    PREDLINK,
    XCOMP,
    FStructure,
    Node,
    canonical_order,
)


def with_adverbs(analysis: Analysis, phrases: dict[str, str]) -> Analysis:
    """The analysis with each phrase as its adverb, under the highest verb of its clause."""
    words = analysis.structure.words
    text = " ".join(words).lower()
    if not any(phrase in text for phrase in phrases):
        return analysis
    function_words = dict(analysis.function_words)

    def adverb(node: Node) -> Node | None:
        nodes = FStructure(node).nodes
        places = sorted(each.position for each in nodes)
        pred = phrases.get(" ".join(words[at] for at in places).lower())
        if pred is None or any(map(carries_marks, nodes)):
            return None
        function_words[node.position] = [(words[at], at) for at in places if at != node.position]
        return Node(pred, "ADV", NO_FEATURES, ADJUNCT, [], node.position)

    def rebuild(node: Node, rising: list[Node]) -> Node:
        own: list[Node] = []
        children = []
        for child in node.children:
            if found := adverb(child):
                own.append(found)
            else:
                is_raised = child.function == PREDLINK or (
                    child.function == XCOMP and node.cat == "AUX"
                )
                below: list[Node] = []
                rebuilt = rebuild(child, below)
                own += below if is_raised else []
                children.append(rebuilt if is_raised else _adopting(rebuilt, below))
        rising += own
        return node.with_children(canonical_order(children))

    rising: list[Node] = []
    root = _adopting(rebuild(analysis.structure.root, rising), rising)
    return Analysis(FStructure(root, words), analysis.tokens, function_words)


def _adopting(node: Node, children: list[Node]) -> Node:
    return node.with_children(canonical_order([*node.children, *children])) if children else node
