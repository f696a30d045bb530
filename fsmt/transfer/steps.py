"""A derivation as a list of steps, each with the source nodes it took and the nodes it built."""

from dataclasses import dataclass, field

from fsmt.rules.links import Link
from fsmt.rules.rule import UNALIGNED
from fsmt.search.forest import Derivation
from fsmt.structures.fstructure import Node
from fsmt.transfer.edges import LinkEdge, RuleEdge
from fsmt.transfer.options import Option


@dataclass(frozen=True)
class Built:
    """A target node, and the source nodes that it stands for or, if `is_inserted`, comes with."""

    node: Node
    sources: list[int]
    is_inserted: bool


@dataclass(frozen=True)
class Step:
    """The use of a rule, or of a link that adds or drops a word. `built` is in the rule's order."""

    used: Option | Link
    sources: list[int]
    built: list[Built] = field(default_factory=list)


def steps_of(derivation: Derivation) -> list[Step]:
    """Top down."""
    edge, root = derivation.edge, derivation.value
    assert isinstance(edge, RuleEdge) and isinstance(root, Node)
    option = edge.application.option
    steps = [Step(option, option.match.nodes, _built(option, root))]
    for slot, linked in zip(edge.application.slots, derivation.children, strict=True):
        assert isinstance(linked.edge, LinkEdge)
        link = linked.edge.scored.link
        if link.preposition:
            assert isinstance(linked.value, Node)
            added = Built(linked.value, [slot.dependent], is_inserted=not link.unwraps)
            steps.append(Step(link, [slot.dependent], [added]))
        elif link.deletes or link.unwraps:
            steps.append(Step(link, [slot.dependent]))
        for below in linked.children:
            steps += steps_of(below)
    return steps


def _built(option: Option, root: Node) -> list[Built]:
    covered = option.match.nodes
    aligned = {covered[own.source] for own in option.rule.nodes if own.source != UNALIGNED}
    spare = [index for index in covered if index not in aligned]
    built: list[Built] = []
    taken = [0] * len(option.rule.nodes)  # a rule's own nodes come first among the children
    for own in option.rule.nodes:
        if own.mother < 0:
            sources = spare if own.source == UNALIGNED else [covered[own.source], *spare]
            built.append(Built(root, sources or covered[:1], False))
            continue
        mother = built[own.mother]
        node = mother.node.children[taken[own.mother]]
        taken[own.mother] += 1
        is_inserted = own.source == UNALIGNED
        built.append(
            Built(node, mother.sources if is_inserted else [covered[own.source]], is_inserted)
        )
    return built
