"""Transfer without the choice network: features are translated by relative frequency.

Graham and van Genabith (2012, sections 2.2 and 4) leave morphology out of their rules and translate
it apart, after the factored models of Koehn and Hoang (2007). Here a factor of a target node is
conditioned on the source node's, in the narrowest context that training saw often enough.
"""

import math
from array import array
from collections.abc import Iterable
from pathlib import Path
from typing import Final

from fsmt.files.versioned import read_json, reporting_damage, write_json
from fsmt.learning.scoring import Context, Network
from fsmt.rules.counting import morphology
from fsmt.rules.extraction import PackedRules
from fsmt.rules.pairs import AlignedPair
from fsmt.rules.rule import UNALIGNED, TargetNode
from fsmt.structures.fstructure import END, SET_OFF, Features, FStructure, Node, parse_bundle
from fsmt.transfer.choices import ChoiceModel, ScoredFeatures
from fsmt.transfer.inventory import END_GROUP, Inventory, copied_marks, open_groups, split_factors

_FORMAT: Final = "factor table"
_VERSION: Final = 1
_LEAST_COUNT: Final = 3  # of a context, unless it is the widest
_MAX_VARIANTS: Final = 4
_LEAST_SHARE: Final = 0.02  # rarer values mostly come from parser errors
_OPEN_CLASSES: Final = {"NOUN", "PROPN", "VERB", "ADJ", "ADV", "NUM", "SYM", "X"}
_MORPHOLOGY_GROUP: Final = 0
_CLAUSE_GROUP: Final = 1

# For each context, the likeliest values of the factor with their log relative frequencies.
FactorTable = dict[str, list[tuple[str, float]]]


def _contexts(group: int, target: Node | TargetNode, place: str, source: Node) -> list[str]:
    """What a factor may be conditioned on, narrowest first. `place` is the target's function."""
    values, cat = source.features, target.cat
    if group == _MORPHOLOGY_GROUP:
        given = f"{source.cat} {morphology(values)}"
        contexts = [f"{cat}|{place}|{given}", f"{cat}||{given}", f"{cat}|{place}|", f"{cat}||"]
        if cat not in _OPEN_CLASSES:  # The person and gender of a pronoun go with its lemma.
            contexts = [f"{target.pred} {context}" for context in contexts] + contexts
    elif group in (_CLAUSE_GROUP, END_GROUP):
        given = f"{values.get('CLAUSE-TYPE')} {values.get(END)}"
        own = cat if group == _CLAUSE_GROUP else ""
        contexts = [f"{own}|{place}|{given}", f"{own}||{given}"]
    else:
        contexts = [f"{place}|{source.function}|{values.get(SET_OFF)}", f"||{values.get(SET_OFF)}"]
    return [f"{group} {context}" for context in contexts]


def _role(is_aligned: bool) -> str:
    """A node that a rule adds is conditioned on the rule's source root, and so is counted apart."""
    return "aligned " if is_aligned else "added "


def count_factors(pairs: Iterable[AlignedPair]) -> FactorTable:
    """Estimate the table from the nodes of each pair's minimal rules."""
    counts: dict[str, dict[str, int]] = {}
    widest: set[str] = set()
    for pair in pairs:
        for rule in PackedRules(pair, False).minimal.values():
            for index in rule.targets:
                is_root = index == rule.target
                partners = [one for one in pair.target.partners[index] if one in rule.sources]
                source = pair.source.nodes[rule.source if is_root or not partners else partners[0]]
                target, role = pair.target.nodes[index], _role(bool(partners))
                texts = split_factors(target.features)
                for group in open_groups(source if is_root else None):
                    if texts[group] == "?":
                        continue
                    contexts = _contexts(group, target, target.function, source)
                    widest.add(role + contexts[-1])
                    for context in contexts:
                        seen = counts.setdefault(role + context, {})
                        seen[texts[group]] = seen.get(texts[group], 0) + 1
    return {
        context: _relative_frequencies(seen)
        for context, seen in counts.items()
        if context in widest or sum(seen.values()) >= _LEAST_COUNT
    }


def _relative_frequencies(seen: dict[str, int]) -> list[tuple[str, float]]:
    total = sum(seen.values())
    ranked = sorted(seen.items(), key=lambda item: (-item[1], item[0]))[:_MAX_VARIANTS]
    likely = ranked[:1] + [item for item in ranked[1:] if item[1] >= _LEAST_SHARE * total]
    return [(text, round(math.log(count / total), 3)) for text, count in likely]


def write_factors(path: Path, table: FactorTable) -> None:
    write_json(path, _FORMAT, _VERSION, {"factors": table})


def read_factors(path: Path) -> FactorTable:
    with reporting_damage(_FORMAT, path):
        stored = read_json(path, _FORMAT, _VERSION)["factors"]
        return {
            context: [(str(text), float(score)) for text, score in values]
            for context, values in stored.items()
            if values
        }


class CountedChoices(ChoiceModel):
    """The choices of the published model. A dependent keeps its function and its head."""

    def __init__(self, table: FactorTable) -> None:
        no_network = Network([], [], 16, memoryview(array("b")), array("f"))
        super().__init__(no_network, Inventory({}, {}), False)
        self._table = table
        self._no_context = no_network.context([])

    def source_contexts(self, structure: FStructure) -> list[Context]:
        return [self._no_context] * len(structure.nodes)

    def site(self, nodes: list[TargetNode], mother: int, dependent: Context) -> tuple[int, float]:
        for index, node in enumerate(nodes):
            if node.source == mother:
                return index, 0.0
        return 0, 0.0

    def node_features(
        self, target: TargetNode, function: str, source: Node, contexts: list[Context]
    ) -> list[ScoredFeatures]:
        is_root = target.mother < 0
        variants = [("", 0.0)]
        for group in open_groups(source if is_root else None):
            values = self._values(group, target, function, source)
            variants = [(f"{text}|{value}", a + b) for text, a in variants for value, b in values]
        variants.sort(key=lambda variant: -variant[1])
        marks = copied_marks(source) if is_root else {}
        return [
            ScoredFeatures(Features(parse_bundle(text) | marks), score)
            for text, score in variants[:_MAX_VARIANTS]
        ]

    def _values(
        self, group: int, target: TargetNode, function: str, source: Node
    ) -> list[tuple[str, float]]:
        is_root = target.mother < 0
        role = _role(is_root or target.source != UNALIGNED)
        for context in _contexts(group, target, function, source):
            values = self._table.get(role + context)
            if values is not None:
                return values
        # Punctuation that training never saw is copied.
        copies = is_root and group not in (_MORPHOLOGY_GROUP, _CLAUSE_GROUP)
        return [(split_factors(source.features)[group] if copies else "", 0.0)]
