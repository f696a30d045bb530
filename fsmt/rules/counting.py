"""From rule instances to rules with probabilities. Shards are counted apart and merged on disk.

A rule's probability in each direction is its relative frequency: Graham and van Genabith (2012),
section 2.2, equation 3.
"""

import heapq
import pickle
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Final

from fsmt.alignment.lexical import LexicalWeights
from fsmt.errors import FsmtError
from fsmt.rules.extraction import NO_LIMIT, Instance, PackedRules
from fsmt.rules.pairs import AlignedPair
from fsmt.rules.rule import FIELD, split_key, split_target
from fsmt.structures.fstructure import PUNCTUATION, Features

# Sorts before the tab of a longer key, so that sorted lines have sorted keys.
_KEY_END: Final = "\x01"
_MAX_LISTED: Final = 1_000_000  # rules of one pair
_PROPER: Final = "rule"
_BACK_OFF: Final = "word"
_LISTED: Final = "listed"  # by a word list


@dataclass(frozen=True)
class Extraction:
    """What is extracted, and what is kept of it. The defaults keep exactly the consistent rules."""

    max_size: int = NO_LIMIT
    generalise: bool = False
    # Add one-node rules for all links. Generalised cores use them only if they have no other.
    back_off: bool = False
    max_translations: int = NO_LIMIT
    # A rule seen once is kept only if it has at most this many nodes on both sides together.
    max_singleton: int = NO_LIMIT

    def keeps(self, count: int, source_size: int, target_size: int) -> bool:
        return count > 1 or (count == 1 and source_size + target_size <= self.max_singleton)


class Tally:
    """The instances of one rule."""

    def __init__(self, target: str, frame: str) -> None:
        self.target = target
        self.frame = frame
        self.count = 0
        self.listed = 0  # how many of them a word list gave
        self.mass = 0.0  # their summed weights
        self.source_total = 0
        self.alignment = ""
        self.morphology = ""
        self._variant_count = 0

    def add(self, alignment: str, morphology: str, count: int) -> None:
        self.count += count
        if count > self._variant_count:
            self.alignment, self.morphology, self._variant_count = alignment, morphology, count


def morphology(features: Features) -> str:
    """A node's features without its punctuation."""
    values = features.values
    for name in PUNCTUATION:
        if name in values:
            return Features({n: values[n] for n in values if n not in PUNCTUATION}).text
    return features.text


def instance_line(instance: Instance, seen: list[str], is_back_off: bool) -> str:
    """`seen` holds the morphology of each source node of the instance."""
    return _line(instance, seen, _BACK_OFF if is_back_off else _PROPER)


def _line(instance: Instance, seen: list[str], kind: str) -> str:
    fields = [instance.target, instance.frame, instance.alignment(), "\t".join(seen), kind]
    return instance.key + _KEY_END + FIELD.join(fields)


def back_off_instances(packed: PackedRules) -> list[Instance]:
    """A one-node rule for each link that has none: a head's translation whatever its dependents."""
    found = []
    for source, target in packed.pair.links():
        own = packed.instances(source, 1) if source in packed.minimal else []
        if not own or own[0].frame:
            found.append(Instance(packed.pair, [source], [target]))
    return [instance for instance in found if instance.keeps_values]


class ShardCounter:
    """Counts the rule instances of some pairs, to be merged with other shards on disk."""

    def __init__(self, extraction: Extraction) -> None:
        self._extraction = extraction
        self._counts: dict[str, int] = {}

    def add(self, pair: AlignedPair, weight: float = 1.0, is_listed: bool = False) -> None:
        """`is_listed` says that the pair is an entry of a word list."""
        extraction, counts = self._extraction, self._counts
        packed = PackedRules(pair, extraction.generalise)
        if extraction.max_size == NO_LIMIT and packed.count() > _MAX_LISTED:
            raise FsmtError(
                f"the pair that begins {' '.join(pair.source.structure.words[:6])!r} has "
                f"{packed.count():,} rules, too many to list; give --max-rule-size a number"
            )
        weighed = "" if weight == 1 else f" {weight}"
        proper = (_LISTED if is_listed else _PROPER) + weighed
        found = [
            (instance, proper)
            for source in packed.minimal
            for instance in packed.instances(source, extraction.max_size)
        ]
        if extraction.back_off:
            kind = _BACK_OFF + weighed if extraction.generalise else proper
            found += [(instance, kind) for instance in back_off_instances(packed)]
        bundles = [morphology(node.features) for node in pair.source.nodes]
        for instance, kind in found:
            line = _line(instance, [bundles[one] for one in instance.sources], kind)
            counts[line] = counts.get(line, 0) + 1

    def counted(self) -> Iterator[tuple[str, str, int, str]]:
        """The key, target side and count of each kind of instance, with its line to tally."""
        for line, count in self._counts.items():
            key, _, rest = line.partition(_KEY_END)
            yield key, rest.partition(FIELD)[0], count, f"{line}{FIELD}{count}"

    def write(self, path: Path) -> None:
        counts = self._counts
        with path.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines([f"{line}{FIELD}{counts[line]}\n" for line in sorted(counts)])


def tally_core(key: str, lines: Iterable[str], extraction: Extraction) -> list[Tally]:
    """The kept rules of a core, most frequent first, from its counted instance lines."""
    variants: dict[str, int] = {}
    for line in lines:
        variant, _, count = line.partition(_KEY_END)[2].rpartition(FIELD)
        variants[variant] = variants.get(variant, 0) + int(count)
    proper = _tally(variants, _PROPER, extraction)
    size = key.count("\t") + 1
    kept = [t for t in proper if extraction.keeps(t.count, size, t.target.count("\t") + 1)]
    kept = _best_of_each_frame(kept, extraction)
    if all(tally.frame or tally.listed == tally.count for tally in kept):
        # A word list alone must not hide what the corpus links the word to.
        kept = [tally for tally in kept if tally.listed < tally.count]
        kept += _best_of_each_frame(_tally(variants, _BACK_OFF, extraction), extraction)
    return kept


def _tally(variants: dict[str, int], wanted_kind: str, extraction: Extraction) -> list[Tally]:
    """The rules of one kind and those of word lists.

    A rule's count stays the evidence for it. Weights shape only its share of `source_total`.
    """
    tallies: dict[tuple[str, str], Tally] = {}
    for variant in sorted(variants):
        target, frame, alignment, seen, weighed = variant.split(FIELD)
        kind, _, weight = weighed.partition(" ")
        if kind in (wanted_kind, _LISTED):
            tally = tallies.get((target, frame))
            if tally is None:
                tally = tallies[target, frame] = Tally(target, frame)
            count = variants[variant]
            tally.add(alignment, seen, count)
            tally.mass += count * float(weight) if weight else count
            tally.listed += count if kind == _LISTED else 0
    totals: dict[str, float] = {}
    for tally in tallies.values():
        frame = _source_frame(tally.frame, extraction)
        totals[frame] = totals.get(frame, 0.0) + tally.mass
    for tally in tallies.values():
        total = totals[_source_frame(tally.frame, extraction)]
        tally.source_total = round(tally.count * total / tally.mass)
    return sorted(tallies.values(), key=lambda tally: (-tally.mass, tally.target.count("\t")))


def _best_of_each_frame(tallies: list[Tally], extraction: Extraction) -> list[Tally]:
    ranks: dict[str, int] = {}
    kept = []
    for tally in tallies:
        frame = _source_frame(tally.frame, extraction)
        ranks[frame] = ranks.get(frame, 0) + 1
        if ranks[frame] <= extraction.max_translations:
            kept.append(tally)
    return kept


def _source_frame(frame: str, extraction: Extraction) -> str:
    """What, besides the core, the rule's probability is conditioned on."""
    if extraction.generalise or not frame:
        return ""
    return "\t".join([variable.rsplit(" ", 2)[0] for variable in frame.split("\t")])


def target_side(target: str, frame: str, extraction: Extraction) -> str:
    """What the reverse probability is conditioned on."""
    if extraction.generalise or not frame:
        return target
    slots = sorted([variable.split(" ", 2)[2] for variable in frame.split("\t")])
    return target + FIELD + "\t".join(slots)


class RuleWriter:
    """Gives tallies their final text, numbering the feature bundles as it meets them."""

    def __init__(self, lexical: LexicalWeights, bundles: Iterable[str] = ()) -> None:
        """`bundles` are those of a table that the rules are to join."""
        self._lexical = lexical
        self.bundles = list(bundles)
        self._numbers = {bundle: number for number, bundle in enumerate(self.bundles)}

    def text(self, key: str, tally: Tally, target_total: int) -> str:
        links = [
            (int(source), target)
            for target, sources in enumerate(tally.alignment.split(" "))
            if sources != "-"
            for source in sources.split(",")
        ]
        forward, backward = self._lexical.score(
            [pred for _, _, pred in split_key(key)],
            [node.pred for node in split_target(tally.target, tally.alignment)],
            links,
        )
        seen = " ".join([str(self._number(bundle)) for bundle in tally.morphology.split("\t")])
        counts = [str(tally.count), str(tally.source_total), str(max(target_total, tally.count))]
        weights = [f"{forward:.1f}", f"{backward:.1f}"]
        return FIELD.join([tally.target, tally.frame, tally.alignment, seen, *counts, *weights])

    def _number(self, bundle: str) -> int:
        if bundle not in self._numbers:
            self._numbers[bundle] = len(self.bundles)
            self.bundles.append(bundle)
        return self._numbers[bundle]


def merge_shards(
    shards: list[Path], extraction: Extraction, writer: RuleWriter
) -> Iterator[tuple[str, list[str]]]:
    """Each core with the texts of its rules, in sorted order.

    Only the target sides of kept rules are held in memory.
    """
    totals: dict[str, int] = {}
    with tempfile.TemporaryFile(dir=shards[0].parent) as kept:
        cores = 0
        for key, tallies in _cores(shards, extraction):
            rows = []
            for tally in tallies:
                totals[target_side(tally.target, tally.frame, extraction)] = 0
                texts = (tally.target, tally.frame, tally.alignment, tally.morphology)
                rows.append((*texts, tally.count, tally.source_total))
            pickle.dump((key, rows), kept)
            cores += 1
        _count_target_sides(shards, extraction, totals)
        kept.seek(0)
        for _ in range(cores):
            key, rows = pickle.load(kept)
            rules = []
            for target, frame, alignment, seen, count, source_total in rows:
                tally = Tally(target, frame)
                tally.add(alignment, seen, count)
                tally.source_total = source_total
                rules.append(
                    writer.text(key, tally, totals[target_side(target, frame, extraction)])
                )
            yield key, rules


def _count_target_sides(shards: list[Path], extraction: Extraction, totals: dict[str, int]) -> None:
    for shard in shards:
        with shard.open(encoding="utf-8", newline="\n") as file:
            for line in file:
                target, frame, _, _, kind, count = line.partition(_KEY_END)[2].split(FIELD)
                side = target_side(target, frame, extraction)
                if side in totals and not kind.startswith(_BACK_OFF):
                    totals[side] += int(count)


def _key_of(line: str) -> str:
    return line[: line.index(_KEY_END)]


def _cores(shards: list[Path], extraction: Extraction) -> Iterator[tuple[str, list[Tally]]]:
    with ExitStack() as stack:
        files = [stack.enter_context(path.open(encoding="utf-8", newline="\n")) for path in shards]
        for key, lines in groupby(heapq.merge(*files), _key_of):
            tallies = tally_core(key, lines, extraction)
            if tallies:
                yield key, tallies
