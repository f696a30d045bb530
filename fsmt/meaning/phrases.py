"""Phrases that mean something else than their words: "auf keinen Fall", ", nicht wahr?"."""

import re

from fsmt.analysis.derive import Analysis
from fsmt.rules.links import carries_marks
from fsmt.structures.fstructure import (
    ADJUNCT,
    END,
    NO_FEATURES,
    PREDLINK,
    XCOMP,
    Features,
    FStructure,
    Node,
    canonical_order,
)


def with_question_tag(analysis: Analysis, tag: re.Pattern[str], target: str) -> Analysis:
    """The analysis as a statement whose final mark holds the `target` language's tag."""
    root, words = analysis.structure.root, analysis.structure.words
    found = tag.search(" ".join(words)) if root.features.get(END) == "?" else None
    if found is None or root.position >= (start := len(words) - found[0].count(" ")):
        return analysis

    def kept(node: Node) -> list[Node]:
        children = canonical_order([each for child in node.children for each in kept(child)])
        return [node.with_children(children)] if node.position < start else children

    values = root.features.values | {END: f", {target} ?"}
    values.pop("CLAUSE-TYPE", None)
    children = kept(root)[0].children
    root = Node(root.pred, root.cat, Features(values), root.function, children, root.position)
    return Analysis(FStructure(root, words), analysis.tokens, analysis.function_words)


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
