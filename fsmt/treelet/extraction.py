"""Extracting and counting treelet pairs. Shards are sorted apart and merged on disk."""

import heapq
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Final

from fsmt.alignment.lexical import LexicalWeights
from fsmt.rules.rule import FIELD
from fsmt.treelet.projection import ProjectedPair
from fsmt.treelet.treelets import FIRST_SLOT, LEXICON, SUFFIX, WEIGHT_SCALE, Treelet

MAX_TRANSLATIONS: Final = 30

# Sorts before the tab of a longer key, so that sorted lines have sorted keys.
_KEY_END: Final = "\x01"


class Extractor:
    """Finds the treelet pairs of one sentence pair."""

    def __init__(self, pair: ProjectedPair, lexical: LexicalWeights) -> None:
        self._pair = pair
        self._texts = [" ".join(piece.words) for piece in pair.pieces]
        self._regular = [pair.is_regular(node) for node in range(len(pair.own))]
        self._forward = [0.0] * len(pair.own)
        self._backward = [0.0] * len(pair.own)
        for node, tied in enumerate(pair.ties):
            if node == tied[0]:
                self._weigh(tied, lexical)

    def _weigh(self, tied: list[int], lexical: LexicalWeights) -> None:
        """Lexical weights add up over groups of tied nodes, so each node takes a share."""
        pair = self._pair
        places = [place for place, owner in enumerate(pair.owners) if owner in tied]
        forward, backward = lexical.score(
            [pair.source.words[node] for node in tied],
            [pair.words[place] for place in places],
            [(tied.index(i), places.index(j)) for i, j in pair.links if i in tied],
        )
        for node in tied:
            self._forward[node] = WEIGHT_SCALE * forward / len(tied)
            self._backward[node] = WEIGHT_SCALE * backward / len(tied)

    def lines(self, max_words: int, max_gaps: int) -> list[str]:
        """A line for each instance: key, target, slots and lexical weights."""
        tree = self._pair.source
        lines = []
        waiting = [Treelet([node], word) for node, word in enumerate(tree.words)]
        while waiting:
            treelet = waiting.pop()
            nodes = treelet.nodes
            if not self._regular[nodes[-1]]:
                continue
            if len(nodes) < max_words:
                waiting.extend(treelet.extensions(tree))
            if len(nodes) == 1:
                lines.append(LEXICON + treelet.key + self._translation(nodes))
            if self._is_closed(nodes) and treelet.gaps() <= max_gaps:
                translation = self._translation(nodes)
                if translation:
                    lines.append(treelet.key + translation)
        return lines

    def _is_closed(self, nodes: list[int]) -> bool:
        for node in nodes:
            for other in self._pair.ties[node]:
                if other not in nodes:
                    return False
        return True

    def _translation(self, nodes: list[int]) -> str:
        """Empty if the pieces of some branch are not together, which no target tree could give."""
        pair = self._pair
        numbers: list[int] = []
        forward = backward = 0.0
        for node in nodes:
            numbers.extend(pair.own[node])
            forward += self._forward[node]
            backward += self._backward[node]
        numbers.sort()
        slots = [nodes.index(pair.pieces[number].node) for number in numbers]
        if len(slots) > 2 and not self._is_cohesive(nodes, slots):
            return ""
        texts = []
        for number in numbers:
            suffix = pair.pieces[number].suffix
            if suffix and number + 1 in numbers:
                texts.append(self._texts[number] + SUFFIX + " ".join(suffix))
            else:
                texts.append(self._texts[number])
        for slot, node in enumerate(nodes):
            if pair.is_absorbed(node):
                slots.append(slot)
        target = "\t".join(texts)
        letters = "".join([chr(FIRST_SLOT + slot) for slot in slots])
        weights = f"{int(forward - 0.5)}{FIELD}{int(backward - 0.5)}"
        return f"{_KEY_END}{target}{FIELD}{letters}{FIELD}{weights}"

    def _is_cohesive(self, nodes: list[int], slots: list[int]) -> bool:
        depths = self._pair.source.depths
        for first in range(1, len(nodes)):
            end = first + 1
            while end < len(nodes) and depths[nodes[end]] > depths[nodes[first]]:
                end += 1
            runs, was_inside = 0, False
            for slot in slots:
                inside = first <= slot < end
                if inside and not was_inside:
                    runs += 1
                was_inside = inside
            if runs > 1:
                return False
        return True


class TreeletCounter:
    """Counts treelet pairs. Instances go to files, and only target sides' counts stay in memory."""

    def __init__(self, folder: Path, lexical: LexicalWeights, max_words: int, max_gaps: int):
        self._folder = folder
        self._lexical = lexical
        self._max_words = max_words
        self._max_gaps = max_gaps
        self._shards: list[Path] = []
        self._target_totals: dict[str, int] = {}

    def add_shard(self, pairs: Iterable[ProjectedPair]) -> None:
        lines: list[str] = []
        for pair in pairs:
            lines.extend(Extractor(pair, self._lexical).lines(self._max_words, self._max_gaps))
        totals = self._target_totals
        for line in lines:
            if not line.startswith(LEXICON):
                target = line[line.index(_KEY_END) + 1 : line.index(FIELD)]
                totals[target] = totals.get(target, 0) + 1
        lines.sort()
        self._shards.append(self._folder / str(len(self._shards)))
        with self._shards[-1].open("w", encoding="utf-8", newline="\n") as file:
            file.writelines([line + "\n" for line in lines])

    def entries(self) -> Iterator[tuple[str, list[str]]]:
        """Each key with the texts of its translations, in sorted order."""
        with ExitStack() as stack:
            files = [
                stack.enter_context(path.open(encoding="utf-8", newline="\n"))
                for path in self._shards
            ]
            current = ""
            instances: list[str] = []
            for line in heapq.merge(*files):
                key, _, instance = line.partition(_KEY_END)
                if key != current and instances:
                    yield current, self._texts(instances)
                    instances = []
                current = key
                instances.append(instance)
            if instances:
                yield current, self._texts(instances)

    def _texts(self, instances: list[str]) -> list[str]:
        """A pair that was seen with several alignments keeps its best lexical weights."""
        tallies: list[_Tally] = []
        for instance in instances:
            target, slots, forward, backward = instance.split(FIELD)
            if not tallies or tallies[-1].target != target or tallies[-1].slots != slots:
                tallies.append(_Tally(target, slots))
            tallies[-1].add(int(forward), int(backward))
        if len(tallies) > 1:
            tallies.sort(key=_rank)
        return [
            tally.text(len(instances), self._target_totals.get(tally.target, 0))
            for tally in tallies[:MAX_TRANSLATIONS]
        ]


class _Tally:
    """The instances of one treelet pair."""

    def __init__(self, target: str, slots: str) -> None:
        self.target = target
        self.slots = slots
        self.count = self.forward = self.backward = 0

    def add(self, forward: int, backward: int) -> None:
        if not self.count or forward + backward > self.forward + self.backward:
            self.forward, self.backward = forward, backward
        self.count += 1

    def text(self, source_total: int, target_total: int) -> str:
        counts = f"{self.count}{FIELD}{source_total}{FIELD}{max(target_total, self.count)}"
        weights = f"{self.forward}{FIELD}{self.backward}"
        return f"{self.target}{FIELD}{self.slots}{FIELD}{counts}{FIELD}{weights}"


def _rank(tally: _Tally) -> tuple[int, int]:
    return -tally.count, -tally.forward - tally.backward
