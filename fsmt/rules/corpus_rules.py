"""Rules of any size, matched on demand against the packed corpus.

Without a size limit a pair has exponentially many rules, but an input meets few of them. The
answers are those of a table that held them all.
"""

from typing import Final

from fsmt.alignment.lexical import LexicalWeights
from fsmt.rules.counting import (
    Extraction,
    RuleWriter,
    back_off_instances,
    instance_line,
    morphology,
    tally_core,
    target_side,
)
from fsmt.rules.extraction import Instance, PackedRules
from fsmt.rules.pairs import AlignedPair
from fsmt.rules.rule import FIELD
from fsmt.rules.table import RuleSource

_CACHED_OCCURRENCES: Final = 4_000_000

# A pair, and some of its nodes on one side.
Occurrence = tuple[PackedRules, list[int]]


class _FragmentIndex:
    """Finds where a fragment of one side occurs, by growing it one node at a time."""

    def __init__(self, corpus: list[PackedRules], is_source: bool) -> None:
        self._is_source = is_source
        self._roots: dict[str, list[Occurrence]] = {}
        for packed in corpus:
            for minimal in packed.minimal.values():
                root = minimal.source if is_source else minimal.target
                self._roots.setdefault(self._label(packed, root), []).append((packed, [root]))
        self._extensions: dict[str, dict[str, list[Occurrence]]] = {}
        self._cached = 0

    def _label(self, packed: PackedRules, index: int) -> str:
        if self._is_source:
            return packed.pair.source.nodes[index].pred
        node = packed.pair.target.nodes[index]
        return f"{node.cat} {node.pred}"

    def occurrences(self, key: str) -> list[Occurrence]:
        smaller, tab, last = key.rpartition("\t")
        return self._extend(smaller).get(last, []) if tab else self._roots.get(key, [])

    def _extend(self, key: str) -> dict[str, list[Occurrence]]:
        extensions = self._extensions.get(key)
        if extensions is not None:
            return extensions
        extensions = {}
        for packed, nodes in self.occurrences(key):
            side = packed.pair.source if self._is_source else packed.pair.target
            for place, mother in enumerate(nodes):
                for daughter in side.daughters[mother]:
                    if daughter > nodes[-1]:
                        function = side.nodes[daughter].function
                        step = f"{place} {function} {self._label(packed, daughter)}"
                        extensions.setdefault(step, []).append((packed, [*nodes, daughter]))
                        self._cached += 1
        if self._cached > _CACHED_OCCURRENCES:
            self._extensions, self._cached = {}, 0
        self._extensions[key] = extensions
        return extensions

    def instances(self, key: str) -> list[tuple[PackedRules, Instance]]:
        """The rules that have exactly this fragment on this side."""
        found = []
        for packed, nodes in self.occurrences(key):
            parts = [
                minimal
                for minimal in packed.minimal.values()
                if (minimal.source if self._is_source else minimal.target) in nodes
            ]
            parts.sort(key=lambda minimal: minimal.source)
            instance = packed.instance(parts)
            own = instance.sources if self._is_source else instance.targets
            if own == nodes and instance.keeps_values:
                found.append((packed, instance))
        return found


def instances_of(packed: PackedRules, key: str) -> list[Instance]:
    """The rules of one pair that have this core."""
    return [instance for _, instance in _FragmentIndex([packed], True).instances(key)]


class CorpusRules(RuleSource):
    """Extracts and scores the rules of a source side from the packed corpus, on demand."""

    def __init__(self, pairs: list[AlignedPair], extraction: Extraction) -> None:
        self._extraction = extraction
        self._writer = RuleWriter(
            LexicalWeights.estimate(
                [pair.source.structure.preds() for pair in pairs],
                [pair.target.structure.preds() for pair in pairs],
                [pair.links() for pair in pairs],
            )
        )
        super().__init__(self._writer.bundles)
        corpus = [PackedRules(pair, extraction.generalise) for pair in pairs]
        self._sources = _FragmentIndex(corpus, True)
        self._targets = _FragmentIndex(corpus, False)
        self._target_totals: dict[str, dict[str, int]] = {}
        self._back_off: dict[str, dict[str, int]] = {}
        self._back_off_totals: dict[str, int] = {}
        for packed in corpus if extraction.back_off else []:
            for instance in back_off_instances(packed):
                line = _line(packed, instance, extraction.generalise)
                lines = self._back_off.setdefault(instance.key, {})
                lines[line] = lines.get(line, 0) + 1
                if not extraction.generalise:
                    totals = self._back_off_totals
                    totals[instance.target] = totals.get(instance.target, 0) + 1

    def lookup(self, key: str) -> tuple[list[str], bool]:
        counts = dict(self._back_off.get(key, {}))
        for packed, instance in self._sources.instances(key):
            line = _line(packed, instance, False)
            counts[line] = counts.get(line, 0) + 1
        lines = [f"{line}{FIELD}{count}" for line, count in counts.items()]
        texts = [
            self._writer.text(key, tally, self._target_total(tally.target, tally.frame))
            for tally in tally_core(key, lines, self._extraction)
        ]
        return texts, bool(self._sources.occurrences(key))

    def _target_total(self, target: str, frame: str) -> int:
        totals = self._target_totals.get(target)
        if totals is None:
            totals = self._target_totals[target] = {target: self._back_off_totals.get(target, 0)}
            for _, instance in self._targets.instances(target):
                side = target_side(target, instance.frame, self._extraction)
                totals[side] = totals.get(side, 0) + 1
        return totals.get(target_side(target, frame, self._extraction), 0)


def _line(packed: PackedRules, instance: Instance, is_back_off: bool) -> str:
    nodes = packed.pair.source.nodes
    seen = [morphology(nodes[index].features) for index in instance.sources]
    return instance_line(instance, seen, is_back_off)
