"""Analyses as flat lists, which training keeps in its work folder between stages."""

import json
from typing import Any

from fsmt.analysis.derive import Analysis
from fsmt.structures.fstructure import Features, FStructure, Node, parse_bundle


def format_analyses(analyses: list[Analysis]) -> str:
    """The sentences of one line of text, as one line of JSON."""
    return json.dumps([_flatten(analysis) for analysis in analyses], separators=(",", ":"))


def _flatten(analysis: Analysis) -> list[object]:
    structure = analysis.structure
    nodes = [
        (len(n.children), n.pred, n.cat, n.features.text, n.function, n.position)
        for n in structure.nodes
    ]
    record: list[object] = [
        nodes,
        structure.words,
        analysis.tokens,
        list(analysis.function_words.items()),
    ]
    return [*record, list(analysis.derived.items())] if analysis.derived else record


def parse_tokens(line: str) -> list[list[str]]:
    """Only the tokens of each sentence of a stored line."""
    return [record[2] for record in json.loads(line)]


class AnalysisReader:
    def __init__(self) -> None:
        self._bundles: dict[str, Features] = {}

    def parse(self, line: str) -> list[Analysis]:
        return [self._analysis(record) for record in json.loads(line)]

    def _analysis(self, record: list[Any]) -> Analysis:
        nodes, words, tokens, function_words = record[:4]
        stack: list[Node] = []
        for count, pred, cat, text, function, position in reversed(nodes):
            features = self._bundles.get(text)
            if features is None:
                features = self._bundles[text] = Features(parse_bundle(text))
            children = [stack.pop() for _ in range(count)]
            stack.append(Node(pred, cat, features, function, children, position))
        absorbed = {
            position: [(lemma, place) for lemma, place in found]
            for position, found in function_words
        }
        analysis = Analysis(FStructure(stack[0], words), tokens, absorbed)
        if len(record) > 4:
            analysis.derived = dict(record[4])
        return analysis
