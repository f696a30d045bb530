"""Repairs an aligned pair, so that one stray link or parser error does not cost all its rules."""

from typing import Final

from fsmt.rules.extraction import PackedRules
from fsmt.rules.links import is_entity
from fsmt.rules.pairs import AlignedPair, Side
from fsmt.structures.fstructure import COMPOUND, MOD, FStructure

_CLOSED_CLASSES: Final = {"DET", "PRON", "PART", "ADP", "SCONJ", "CCONJ"}
_LARGEST_MINIMAL_RULE: Final = 5  # nodes on both sides together
_NOUNS: Final = {"NOUN", "PROPN"}
_CONTENT_CLASSES: Final = {"NOUN", "PROPN", "VERB", "ADJ"}


def prepare_pair(
    source: FStructure, target: FStructure, links: list[tuple[int, int]], repair: bool
) -> AlignedPair:
    """The pair to extract from. The roots of two translations always count as aligned."""
    pair = AlignedPair(source, target, links)
    if repair:
        _reconcile(pair)
    if 0 not in pair.frontier():
        pair.link(0, 0)
    if repair:
        _strip_oversized_rules(pair, links)
    return pair


def _reconcile(pair: AlignedPair) -> None:
    if pair.has_entities:
        _link_entities(pair)
    _link_compound_heads(pair)
    _link_matching_sisters(pair)
    _settle_strays(pair)
    _link_matching_heads(pair)
    _link_matching_sisters(pair)


def _link_entities(pair: AlignedPair) -> None:
    """A class that stands once on each side is linked to itself, whatever the aligner said."""
    sources, targets = pair.source.structure.preds(), pair.target.structure.preds()
    for one, node in enumerate(pair.source.nodes):
        if is_entity(node) and sources.count(node.pred) == 1 and targets.count(node.pred) == 1:
            other = targets.index(node.pred)
            for source, target in pair.links():
                if source == one or target == other:
                    pair.unlink(source, target)
            pair.link(one, other)


def _link_compound_heads(pair: AlignedPair) -> None:
    """A noun that is linked to "mountain" in "mountain bike" stands for the whole compound."""
    source, target = pair.source, pair.target
    for one, other in pair.links():
        head = target.mothers[other]
        modifies = target.nodes[other].function in (MOD, COMPOUND, "ATTRIBUTE")
        is_noun = source.nodes[one].cat in _NOUNS and source.nodes[one].function != MOD
        if modifies and is_noun and head >= 0 and not target.partners[head]:
            pair.unlink(one, other)
            pair.link(one, head)
            pair.link(one, other)


def _link_matching_sisters(pair: AlignedPair) -> None:
    """Under aligned mothers, link the unaligned leaves that have the same function."""
    source, target = pair.source, pair.target
    for mother, partners in enumerate(source.partners):
        if not partners:
            continue
        others = _unaligned_leaves(target, partners[0])
        for one in _unaligned_leaves(source, mother):
            node = source.nodes[one]
            alike = [
                other
                for other in others
                if target.nodes[other].function == node.function and not target.partners[other]
            ]
            if len(alike) == 1 and (node.function != "ADJUNCT" or node.cat in _CONTENT_CLASSES):
                pair.link(one, alike[0])


def _unaligned_leaves(side: Side, mother: int) -> list[int]:
    return [
        one for one in side.daughters[mother] if not (side.partners[one] or side.daughters[one])
    ]


def _settle_strays(pair: AlignedPair) -> None:
    """A pair whose governors do not correspond is cut loose, or unlinked if it is doubtful."""
    source, target = pair.source, pair.target
    for one in range(len(source.nodes) - 1, 0, -1):
        if len(source.partners[one]) != 1:
            continue
        other = source.partners[one][0]
        if not _is_stray(pair, one, other):
            continue
        cats = (source.nodes[one].cat, target.nodes[other].cat)
        is_closed = cats[0] in _CLOSED_CLASSES or cats[1] in _CLOSED_CLASSES
        if (
            "DET" in cats
            or "ADP" in cats
            or (is_closed and cats[0] != cats[1] and "ADV" not in cats)
        ):
            pair.unlink(one, other)
        elif one in pair.frontier():
            source.cut(source.top(one))
            target.cut(target.top(other))


def _is_stray(pair: AlignedPair, one: int, other: int) -> bool:
    source, target = pair.source, pair.target
    governor, target_governor = source.governor(one), target.governor(other)
    if governor < 0 or target_governor < 0 or target_governor in source.partners[governor]:
        return False
    image, preimage = source.partners[governor][0], target.partners[target_governor][0]
    if target.dominates(other, image) or source.dominates(one, preimage):
        return False
    # Heads that have changed places, as "gern" and "like" do, share their dependents.
    return not (
        (source.dominates(governor, preimage) and target.dominates(target_governor, image))
        or (source.dominates(preimage, governor) and target.dominates(image, target_governor))
    )


def _link_matching_heads(pair: AlignedPair) -> None:
    """Link nodes that dominate the same links, from the lowest upwards."""
    source_bits, target_bits = pair.coverage()
    frontier = pair.frontier()
    chains: dict[int, list[int]] = {}
    for other, bits in enumerate(target_bits):
        if bits:
            chains.setdefault(bits, []).append(other)
    for one in range(len(source_bits) - 1, -1, -1):
        chain = chains.get(source_bits[one])
        if not chain:
            continue
        other = chain.pop()
        is_lowest = all(source_bits[d] != source_bits[one] for d in pair.source.daughters[one])
        prepositions = (pair.source.nodes[one].cat == "ADP", pair.target.nodes[other].cat == "ADP")
        if one not in frontier and (is_lowest or prepositions[0] == prepositions[1]):
            pair.link(one, other)


def _strip_oversized_rules(pair: AlignedPair, links: list[tuple[int, int]]) -> None:
    """A free translation gives a rule too large to recur. Keep at least its pair of heads."""
    source, target = pair.source, pair.target
    for rule in PackedRules(pair, generalise=True).minimal.values():
        size = len(rule.sources) + len(rule.targets)
        if size <= _LARGEST_MINIMAL_RULE or (rule.source, rule.target) not in links:
            continue
        for inner in rule.below:
            one, other = source.top(inner.source), target.top(inner.target)
            if source.mothers[one] != rule.source or target.mothers[other] != rule.target:
                source.cut(one)
                target.cut(other)
        for one, other in pair.links():
            if one in rule.sources and (one, other) != (rule.source, rule.target):
                pair.unlink(one, other)
        for one in rule.sources[1:]:
            source.cut(one)
        for other in rule.targets[1:]:
            target.cut(other)
