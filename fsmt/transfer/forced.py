"""Rules that the decoder must use at given nodes: a user's rules, terms and names."""

from dataclasses import dataclass, field
from typing import Literal

from fsmt.rules.rule import FIELD, UNALIGNED, Rule, TargetNode
from fsmt.structures.fstructure import SPEC, FStructure, Node

Authority = Literal["user", "glossary", "name", "table"]


@dataclass(frozen=True)
class Wording:
    """The words that stand unchanged round a target word, and its `form` if that is fixed too."""

    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    form: str = ""


@dataclass(frozen=True)
class Forced:
    """A rule at its input `nodes`, with the dependents that are `bound` to its variables.

    `features` and `wordings` are by target node; an empty value removes a feature.
    `origin` is the file and line that it came from.
    `misleads`: the source word would mislead the choice of its neighbours' translations.
    """

    rule: Rule
    nodes: list[int]
    authority: Authority
    origin: str
    bound: list[int] = field(default_factory=list)
    features: dict[int, dict[str, str]] = field(default_factory=dict)
    wordings: dict[int, Wording] = field(default_factory=dict)
    misleads: bool = False


def as_context(structure: FStructure, forced: list[Forced]) -> FStructure:
    """The structure without the words that mislead. With "appetite", "Hunger haben" is no "be"."""
    hidden = [structure.nodes[each.nodes[0]] for each in forced if each.misleads]
    if not hidden:
        return structure

    def copy(node: Node) -> Node:
        pred, children = "_" if node in hidden else node.pred, list(map(copy, node.children))
        return Node(pred, node.cat, node.features, node.function, children, node.position)

    positions = {node.position for node in hidden}
    words = ["_" if at in positions else word for at, word in enumerate(structure.words)]
    return FStructure(copy(structure.root), words)


def labels(structure: FStructure, forced: list[Forced]) -> set[int]:
    """The names that say which thing their noun is. "Datei %s" is no "file of %s"."""
    found = set()
    for index in (each.nodes[0] for each in forced if each.authority == "name" and each.nodes[0]):
        node, mother = structure.nodes[index], structure.nodes[structure.mothers[index]]
        is_bare = node.child(SPEC) is None and node.features.get("CASE") != "gen"
        if is_bare and mother.cat == "NOUN" and 0 < node.position - mother.position <= 2:
            found.add(index)
    return found


def make_rule(key: str, nodes: list[TargetNode], frame: str = "") -> Rule:
    """A rule that was never counted: all its probabilities are 1."""
    root, *others = nodes
    target = [f"{root.cat} {root.pred}"]
    target += [f"{node.mother} {node.function} {node.cat} {node.pred}" for node in others]
    alignment = " ".join("-" if node.source == UNALIGNED else str(node.source) for node in nodes)
    return Rule(key, FIELD.join(["\t".join(target), frame, alignment, "", "1", "1", "1", "0", "0"]))
