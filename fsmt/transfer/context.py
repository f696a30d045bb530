"""What the choice network sees: features of contexts, and parts of candidates."""

import math
from typing import Final

from fsmt.rules.links import Link
from fsmt.rules.rule import UNALIGNED, Rule, TargetNode
from fsmt.structures.fstructure import END, FStructure, Node

_WINDOW: Final = 7
_MIN_COUNT_FOR_IDENTITY: Final = 4


def source_features(structure: FStructure, index: int, words: list[str]) -> list[str]:
    """The surroundings of a source node. `words` are the lower-cased source words, if usable."""
    nodes = structure.nodes
    node = nodes[index]
    features = ["l=" + node.pred, "c=" + node.cat, "f=" + node.function]
    features.extend([name + "=" + value for name, value in node.features.values.items()])
    features.append("end=" + structure.root.features.get(END))
    mother = structure.mothers[index]
    if mother >= 0:
        head = nodes[mother]
        features.append("ml=" + head.pred)
        features.append(f"mc={head.cat} {head.function}")
        features.append("mf=" + head.features.get("TENSE") + head.features.get("NUM"))
        if structure.mothers[mother] >= 0:
            features.append("gl=" + nodes[structure.mothers[mother]].pred)
        for sister in head.children:
            if sister is not node:
                features.append("sl=" + sister.pred)
                features.append("sf=" + sister.function)
    if not node.children:
        features.append("leaf")
    for child in node.children:
        features.append("dl=" + child.pred)
        features.append(f"df={child.function} {child.cat}")
        for grandchild in child.children:
            features.append("dd=" + grandchild.pred)
    if words and node.position >= 0:
        _add_surface(features, node, nodes[mother].position if mother >= 0 else -1, words)
    return features


def _add_surface(features: list[str], node: Node, mother: int, words: list[str]) -> None:
    position = node.position
    features.append("w=" + words[position])
    features.append("suffix=" + words[position][-2:])
    features.append("w-1=" + (words[position - 1] if position else ""))
    features.append("w+1=" + (words[position + 1] if position + 1 < len(words) else ""))
    features.append("before mother" if position < mother else "after mother")
    for other in range(max(0, position - _WINDOW), min(len(words), position + _WINDOW + 1)):
        if other < position - 1:
            features.append("<" + words[other])
        elif other > position + 1:
            features.append(">" + words[other])


def setting_features(function: str, mother: str, negated: bool) -> list[str]:
    """Where a translation will stand. `negated`: a rule above it has added a negation."""
    features = ["tf=" + function, "tm=" + mother]
    if negated:
        features.append("negated")
    return features


def word_features(nodes: list[TargetNode], index: int) -> list[str]:
    """A target node whose features are to be chosen."""
    node = nodes[index]
    features = ["t=" + node.pred, "tc=" + node.cat, "root" if index == 0 else "inner"]
    return features + _added_below(nodes, index)


def site_features(nodes: list[TargetNode], site: int) -> list[str]:
    """A target node to which a dependent is to be linked."""
    return ["at=" + nodes[site].pred, "atc=" + nodes[site].cat, *_added_below(nodes, site)]


def _added_below(nodes: list[TargetNode], index: int) -> list[str]:
    features = []
    for node in nodes:
        if node.mother == index:
            features.append("has=" + node.function)
            if node.source == UNALIGNED:
                features.append("added=" + node.pred)
    return features


def site_parts(nodes: list[TargetNode], mother: int) -> list[list[str]]:
    """The nodes of a rule, as sites for a dependent of the core node `mother`."""
    sites = []
    for index, node in enumerate(nodes):
        tie = "own" if node.source == mother else "none" if node.source == UNALIGNED else "other"
        kind = f"{tie} {node.function} {mother > 0}"
        sites.append([f"site={kind}", f"site={node.cat} {index > 0}", "site word=" + node.pred])
    return sites


def link_parts(link: Link) -> list[str]:
    parts = ["link=" + link.label, "function=" + link.function]
    if link.preposition:
        parts.append("preposition=" + link.preposition)
    if link.unwraps:
        parts.append("unwraps")
    return parts


def bundle_parts(cat: str, group: int, text: str) -> list[str]:
    parts = [f"bundle={cat} {group} {text}"]
    return [*parts, *text.split("|")] if "|" in text else parts


def rule_parts(rule: Rule, left_out: int = 0) -> list[str]:
    """A rule's words and statistics, as if it had been seen `left_out` times less."""
    count = rule.count - left_out
    root = rule.nodes[0]
    parts = [
        f"head={root.pred}",
        f"shape={min(rule.size, 4)} {min(len(rule.nodes), 4)} {_level(count)}",
        f"share={_level((rule.source_total - left_out) / count)} {min(count, 3)}",
        f"back={_level((rule.target_total - left_out) / count)} {min(count, 2)}",
        f"cat={root.cat}",
    ]
    for node in rule.nodes[1:]:
        parts.append(f"with={node.pred}")
        if node.source == UNALIGNED:
            parts.append(f"adds={node.function}")
    if count >= _MIN_COUNT_FOR_IDENTITY:
        parts.append(f"rule={rule.key}\n{rule.target}")
    return parts


def no_rule_parts(rules: list[Rule]) -> list[str]:
    """The candidate that says: this core is not translated by any of its rules here."""
    parts = [f"none={min(rules[0].size, 4)}"]
    if rules[0].source_total > _MIN_COUNT_FOR_IDENTITY:
        parts.append("none for=" + rules[0].key)
    return parts


def _level(value: float) -> int:
    return min(int(1.5 * math.log2(max(value, 1.0))), 14)
