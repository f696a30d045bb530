"""A parallel corpus of f-structures, and the stage that aligns its nodes."""

import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from itertools import zip_longest
from pathlib import Path

from fsmt.alignment.links import format_links, parse_links
from fsmt.alignment.nodes import View, align_nodes, view
from fsmt.alignment.sentences import pair_sentences
from fsmt.analysis.derive import Analysis
from fsmt.corpora.parallel_text import check_lengths, usable_pairs
from fsmt.errors import FsmtError
from fsmt.files.text_files import read_lines
from fsmt.models.settings import Training
from fsmt.parallel import Executor, local_jobs, ordered_map
from fsmt.progress import progress
from fsmt.rules.corpus_file import LinkedSentences
from fsmt.rules.pairs import AlignedPair
from fsmt.rules.reconcile import prepare_pair
from fsmt.training.corpus import SHARD_LINES, AnalysedText, LineFilter, TextFile
from fsmt.training.sections import Section, section_of
from fsmt.training.stages import Stages

# The aligner holds its pairs in memory, so a larger corpus is aligned in parts.
ALIGNED_TOGETHER = 400_000


def usable_lines(source: TextFile, target: TextFile, max_words: int) -> set[int]:
    """The numbers, from 0, of the lines to learn from. Refuses files that are not parallel."""
    sides = [list(source.lines()), list(target.lines())]
    check_lengths([source.path, target.path], sides)
    usable = set(usable_pairs(sides[0], sides[1], max_words, source.is_column))
    if not usable:
        raise FsmtError("no usable sentence pair; both sides need text", source.path)
    return usable


@dataclass(frozen=True)
class Bitext:
    """The f-structures of both sides of a corpus, line by line."""

    source: AnalysedText
    target: AnalysedText

    def lines(
        self, shard: int, wanted: LineFilter | None = None
    ) -> Iterator[tuple[int, list[tuple[Analysis, Analysis]]]]:
        """Each line's number and sentence pairs."""
        sides = zip(self.source.shard(shard, wanted), self.target.shard(shard, wanted), strict=True)
        for number, (sources, targets) in enumerate(sides, shard * SHARD_LINES):
            yield number, pair_sentences(sources, targets)


def align(
    stages: Stages, bitext: Bitext, usable: set[int], training: Training, jobs: Executor
) -> Path:
    """Write a line of node links for each line. Its nodes are numbered on across sentences."""

    def seen(analysis: Analysis) -> View:
        words, owners = view(analysis, training.alignment, training.uses("source_order"))
        return [sys.intern(word) for word in words], owners

    def align_part(part: range, workers: int) -> list[str]:
        """The links of the lines with these numbers, as far as the corpus goes."""
        sources, targets, places = [], [], []
        line_count = 0
        for shard in progress(range(shard_count), "reading", shard_count):
            for number, pairs in bitext.lines(shard, part.__contains__):
                line_count += number in part
                first = other_first = 0
                for source, target in pairs if number in usable else []:
                    sources.append(seen(source))
                    targets.append(seen(target))
                    places.append((number // part.step, first, other_first))
                    first += len(source.structure.nodes)
                    other_first += len(target.structure.nodes)
        aligned = align_nodes(sources, targets, training.alignment, training.seed, workers)
        del sources, targets
        lines: list[list[str]] = [[] for _ in range(line_count)]
        for (line, first, other_first), links in zip(places, aligned, strict=True):
            if links:
                lines[line].append(format_links([(first + i, other_first + j) for i, j in links]))
        return [" ".join(line) + "\n" for line in lines]

    def build(folder: Path) -> None:
        # Every part takes every nth line, so that each is a sample of the whole corpus.
        count = max(1, math.ceil(len(usable) / ALIGNED_TOGETHER))
        parts = [range(start, shard_count * SHARD_LINES, count) for start in range(count)]
        if count == 1:
            aligned = [align_part(parts[0], local_jobs(jobs))]
        else:
            aligned = list(ordered_map(lambda part: align_part(part, 1), parts, jobs, 1))
        with (folder / "links").open("w", encoding="ascii", newline="\n") as file:
            for lines in zip_longest(*aligned, fillvalue=""):
                file.writelines(lines)

    shard_count = bitext.source.shard_count
    settings = [training.alignment, not training.source_order, training.max_words, training.seed]
    folder = stages.run("align", [bitext.source.folder, bitext.target.folder], settings, build)
    return folder / "links"


class AlignedBitext:
    """Sentence pairs with linked nodes. `repair` reconciles them; else only roots are linked."""

    def __init__(
        self, bitext: Bitext, links: Path, repair: bool, sections: Sequence[Section] = ()
    ) -> None:
        self.sections = sections
        self.bitext = bitext
        self.shard_count = bitext.source.shard_count
        self.inputs = [bitext.source.folder, bitext.target.folder, links]
        self._links_file = links
        self._links = list(read_lines(links))
        self.repair = repair

    def __reduce__(self) -> tuple[object, ...]:
        """A cluster's worker reads the links itself."""
        return AlignedBitext, (self.bitext, self._links_file, self.repair, self.sections)

    @property
    def weighting(self) -> list[tuple[object, ...]]:
        """The sections and the lack of repair, as part of a stage's settings."""
        unrepaired: list[tuple[object, ...]] = [] if self.repair else [("unrepaired",)]
        return [*map(astuple, self.sections), *unrepaired]

    def linked(self, shard: int) -> Iterator[LinkedSentences]:
        return (sentences for _, sentences in self._numbered(shard))

    def _numbered(
        self, shard: int, wanted: LineFilter | None = None
    ) -> Iterator[tuple[int, LinkedSentences]]:
        for number, sentences in self.bitext.lines(shard, wanted):
            links = parse_links(self._links[number], self._links_file, number + 1)
            first = other_first = 0
            for source, target in sentences if links else []:
                last = first + len(source.structure.nodes)
                other_last = other_first + len(target.structure.nodes)
                own = [
                    (one - first, other - other_first)
                    for one, other in links
                    if first <= one < last and other_first <= other < other_last
                ]
                first, other_first = last, other_last
                yield number, (source, target, own)
            if sentences and any(one >= first or other >= other_first for one, other in links):
                cause = f"a link points past the line's {first} and {other_first} nodes"
                raise FsmtError(cause, self._links_file, number + 1)

    def shard(self, shard: int) -> Iterator[tuple[AlignedPair, Section]]:
        """Each pair, with the section that it stands in."""
        for number, (source, target, links) in self._numbered(shard):
            pair = prepare_pair(source.structure, target.structure, links, self.repair)
            yield pair, section_of(self.sections, number)

    def sample(self, description: str, size: int) -> Iterator[tuple[AlignedPair, Analysis]]:
        """Pairs for a network to learn from, each with the analysis of its target side.

        Each comes as often as its section's weight says, but about `size` lines come at most.
        """
        sections = self.sections or [Section(0, len(self._links))]
        total = sum((s.stop - s.start) * s.weight for s in sections if not s.is_word_list)
        share = min(1.0, size / total)

        def repeats(line: int) -> int:
            return section_of(sections, line).repeats(line, share)

        for shard in progress(range(self.shard_count), description, self.shard_count):
            for number, (source, target, links) in self._numbered(shard, repeats):
                pair = prepare_pair(source.structure, target.structure, links, self.repair)
                yield from [(pair, target)] * repeats(number)
