"""The transfer rules of an aligned pair of f-structures.

A pair is packed as a tree of minimal rules, one for each frontier pair. Every rule is a connected
set of those; the frontier pairs just below the set are its variables.

The rules are those consistent with the node alignment: Graham and van Genabith (2012), section 2.2.
"""

from typing import Final

from fsmt.models.settings import UNLIMITED
from fsmt.rules.links import DELETE, can_delete, is_entity, link_label
from fsmt.rules.pairs import AlignedPair, Side
from fsmt.rules.rule import extend_key
from fsmt.structures.fstructure import COMP, OBJ, PREDLINK, XCOMP

NO_LIMIT: Final = UNLIMITED
_COMPLEMENTS: Final = {OBJ, XCOMP, COMP, PREDLINK}


class Attachment:
    """A dependent that a generalised rule leaves open: its source node, target mother and link."""

    def __init__(self, dependent: int, site: int, label: str) -> None:
        self.dependent = dependent
        self.site = site
        self.label = label


class Instance:
    """A rule as it occurs in one pair. `sources` and `targets` are that pair's node numbers."""

    def __init__(self, pair: AlignedPair, sources: list[int], targets: list[int]) -> None:
        self.sources = sources
        self.targets = targets
        self.key = _core_key(pair.source, sources)
        self.target = _target_text(pair.target, targets)
        self.keeps_values = _same_entities(pair, sources, targets)
        self.frame = ""
        self.attachments: list[Attachment] = []
        # For each target node, the core nodes that it is aligned to.
        self.links = [
            [sources.index(one) for one in pair.target.partners[other] if one in sources]
            for other in targets
        ]

    def alignment(self) -> str:
        return " ".join([",".join([str(one) for one in found]) or "-" for found in self.links])


class MinimalRule:
    """The smallest rule that is rooted at one aligned pair of nodes."""

    def __init__(self, source: int, target: int) -> None:
        self.source = source
        self.target = target
        self.sources: list[int] = []
        self.targets: list[int] = []
        self.dispensable: list[int] = []
        self.below: list[MinimalRule] = []
        # Unaligned prepositions above the roots, which belong to a generalised rule's links.
        self.source_wrapper = -1
        self.target_wrapper = -1

    def source_size(self, inner: bool) -> int:
        return len(self.sources) + (1 if inner and self.source_wrapper >= 0 else 0)

    def target_size(self, inner: bool) -> int:
        return len(self.targets) + (1 if inner and self.target_wrapper >= 0 else 0)


class PackedRules:
    """All rules of a pair.

    Exact rules name every dependent as a variable. Generalised rules keep a variable only where
    the target side would be incomplete without it; they leave out unaligned function words and
    the unaligned prepositions above variables, all of which links take care of.
    """

    def __init__(self, pair: AlignedPair, generalise: bool) -> None:
        self.pair = pair
        self._generalise = generalise
        self.minimal = {one: MinimalRule(one, other) for one, other in pair.frontier().items()}
        target_roots = {rule.target for rule in self.minimal.values()}
        wrappers: set[int] = set()
        target_wrappers: set[int] = set()
        if generalise:
            for rule in self.minimal.values():
                rule.source_wrapper = pair.source.wrapper(rule.source)
                rule.target_wrapper = pair.target.wrapper(rule.target)
                wrappers.add(rule.source_wrapper)
                target_wrappers.add(rule.target_wrapper)
        for rule in self.minimal.values():
            self._collect_source(rule, rule.source, wrappers)
            self._collect_target(rule, rule.target, target_roots | target_wrappers)

    def _collect_source(self, rule: MinimalRule, index: int, wrappers: set[int]) -> None:
        side = self.pair.source
        if index not in wrappers:
            rule.sources.append(index)
        for daughter in side.daughters[index]:
            if daughter in self.minimal:
                rule.below.append(self.minimal[daughter])
            elif (
                self._generalise
                and not side.partners[daughter]
                and can_delete(side.nodes[daughter])
            ):
                rule.dispensable.append(daughter)
            else:
                self._collect_source(rule, daughter, wrappers)

    def _collect_target(self, rule: MinimalRule, index: int, boundary: set[int]) -> None:
        rule.targets.append(index)
        for daughter in self.pair.target.daughters[index]:
            if daughter not in boundary:
                self._collect_target(rule, daughter, boundary)

    def count(self) -> int:
        """How many rules there are without a size limit."""
        rooted: dict[int, int] = {}
        for source in sorted(self.minimal, reverse=True):
            rooted[source] = 1
            for inner in self.minimal[source].below:
                rooted[source] *= 1 + rooted[inner.source]
        return sum(rooted.values())

    def instances(self, source: int, limit: int) -> list[Instance]:
        """The rules rooted at a source node that have at most `limit` nodes on each side."""
        root = self.minimal[source]
        found: list[Instance] = []
        room = (limit - root.source_size(False), limit - root.target_size(False))
        if room[0] >= 0 and room[1] >= 0:
            self._compose([root], root.below, room[0], room[1], found)
        return found

    def _compose(
        self,
        parts: list[MinimalRule],
        waiting: list[MinimalRule],
        source_room: int,
        target_room: int,
        found: list[Instance],
    ) -> None:
        instance = self.instance(parts)
        if instance.keeps_values:
            found.append(instance)
        for index, inner in enumerate(waiting):
            source_left = source_room - inner.source_size(True)
            target_left = target_room - inner.target_size(True)
            if source_left >= 0 and target_left >= 0:
                rest = waiting[index + 1 :] + inner.below
                self._compose([*parts, inner], rest, source_left, target_left, found)

    def instance(self, parts: list[MinimalRule]) -> Instance:
        """The rule that joins these minimal rules, the first of which is its root."""
        sources: list[int] = []
        targets: list[int] = []
        for part in parts:
            sources += part.sources
            targets += part.targets
            if part is not parts[0] and part.source_wrapper >= 0:
                sources.append(part.source_wrapper)
            if part is not parts[0] and part.target_wrapper >= 0:
                targets.append(part.target_wrapper)
        instance = Instance(self.pair, sorted(sources), sorted(targets))
        variables: list[str] = []
        for part in parts:
            for dependent in part.dispensable:
                instance.attachments.append(Attachment(dependent, -1, DELETE))
            for inner in part.below:
                if inner not in parts:
                    self._leave_open(instance, inner, variables)
        instance.frame = "\t".join(sorted(variables))
        return instance

    def _leave_open(self, instance: Instance, inner: MinimalRule, variables: list[str]) -> None:
        source, target = self.pair.source, self.pair.target
        dependent = inner.source if inner.source_wrapper < 0 else inner.source_wrapper
        top = inner.target if inner.target_wrapper < 0 else inner.target_wrapper
        site = instance.targets.index(target.mothers[top])
        function = target.nodes[inner.target].function
        is_plain = dependent == inner.source and top == inner.target
        if not self._generalise or (site > 0 and is_plain and function in _COMPLEMENTS):
            mother = instance.sources.index(source.mothers[dependent])
            variables.append(f"{mother} {source.nodes[dependent].function} {site} {function}")
        else:
            preposition = None if top == inner.target else target.nodes[top]
            label = link_label(dependent != inner.source, function, preposition)
            instance.attachments.append(Attachment(dependent, site, label))


def _same_entities(pair: AlignedPair, sources: list[int], targets: list[int]) -> bool:
    """Whether both sides have the same classes, each once: no value is lost, added or swapped."""
    if not pair.has_entities:
        return True
    ones = [pair.source.nodes[at].pred for at in sources if is_entity(pair.source.nodes[at])]
    others = [pair.target.nodes[at].pred for at in targets if is_entity(pair.target.nodes[at])]
    return sorted(ones) == sorted(others) and len(set(ones)) == len(ones)


def _core_key(side: Side, indices: list[int]) -> str:
    key = side.nodes[indices[0]].pred
    for index in indices[1:]:
        node = side.nodes[index]
        key = extend_key(key, indices.index(side.mothers[index]), node.function, node.pred)
    return key


def _target_text(side: Side, indices: list[int]) -> str:
    root = side.nodes[indices[0]]
    text = f"{root.cat} {root.pred}"
    for index in indices[1:]:
        node = side.nodes[index]
        mother = indices.index(side.mothers[index])
        text = extend_key(text, mother, node.function, f"{node.cat} {node.pred}")
    return text
