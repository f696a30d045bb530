"""Several parallel corpora as one text, whose sections count with different weights."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from fsmt.training.corpus import TextFile
from fsmt.training.stages import Stages

MAX_WEIGHT = 10.0


@dataclass(frozen=True)
class WeightedCorpus:
    """Parallel text of which each pair counts `weight` times as much as one of the main corpus."""

    source: TextFile
    target: TextFile
    weight: float = 1.0


@dataclass(frozen=True)
class Section:
    """The lines from `start` up to `stop` of the joined text. A word list's are no sentences."""

    start: int
    stop: int
    weight: float = 1.0
    is_word_list: bool = False

    def repeats(self, line: int, share: float = 1.0) -> int:
        """How often a network sees a line, so that it sees `share` of the section's weight."""
        rate = 0.0 if self.is_word_list else self.weight * share
        return math.ceil((line + 1) * rate) - math.ceil(line * rate)


def section_of(sections: Sequence[Section], line: int) -> Section:
    return next((each for each in sections if line < each.stop), None) or Section(0, line + 1)


def join_corpora(
    stages: Stages, corpora: Sequence[WeightedCorpus]
) -> tuple[TextFile, TextFile, list[Section]]:
    """The two sides of all the corpora, and where each corpus stands in them."""
    stops = list(accumulate(sum(1 for _ in corpus.source.lines()) for corpus in corpora))
    sections = [
        Section(start, stop, corpus.weight)
        for start, stop, corpus in zip([0, *stops], stops, corpora, strict=False)
    ]
    sources, targets = [each.source for each in corpora], [each.target for each in corpora]
    return _join(stages, sources), _join(stages, targets), sections


def _join(stages: Stages, texts: list[TextFile]) -> TextFile:
    if len(texts) == 1:
        return texts[0]

    def build(folder: Path) -> None:
        with (folder / "corpora").open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(line + "\n" for text in texts for line in text.lines())

    paths, encodings = [text.path for text in texts], [text.encoding for text in texts]
    folder = stages.run("join", paths, encodings, build)
    return TextFile(folder / "corpora", encoding="utf-8", is_tokenised=texts[0].is_tokenised)
