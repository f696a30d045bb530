"""Target text as the generator and transfer learn from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from fsmt.analysis.derive import Analysis, derive
from fsmt.analysis.grammar import DEFAULT_GRAMMAR
from fsmt.analysis.target_view import target_view
from fsmt.analysis.training_text.compounds import CompoundSplitter
from fsmt.analysis.training_text.retagging import Retagger
from fsmt.entities.trees import with_classes
from fsmt.models.languages import Language
from fsmt.parallel import Executor
from fsmt.structures.tree import Tree
from fsmt.training.corpus import SHARD_LINES, AnalysedText, TextFile, analyse, parse, write_analyses
from fsmt.training.sections import Section
from fsmt.training.stages import Stages


@dataclass(frozen=True)
class TargetText:
    """The analysed target text: the corpus's own side, then any monolingual parts."""

    language: Language
    parts: list[AnalysedText]

    @property
    def inputs(self) -> list[Path]:
        """What a stage that reads this text depends on."""
        return [*(part.folder for part in self.parts), *_tools(self.language)]

    def sentences(self, description: str, lines: int | None = None) -> Iterator[Analysis]:
        """All sentences, or those of an even sample of about so many `lines`."""
        total = SHARD_LINES * sum(part.shard_count for part in self.parts)
        everything = Section(0, total, min(1.0, (lines or total) / max(total, 1)))
        for part in self.parts:
            yield from part.sentences(description, everything.repeats)


def analyse_target(
    stages: Stages,
    texts: Sequence[TextFile],
    language: Language,
    jobs: Executor,
    for_transfer: bool,
) -> TargetText:
    """In a language with concord, tags are repaired and the structures are in the target view."""
    grammar = language.grammar
    if not grammar.concord.cases:
        return TargetText(language, [analyse(stages, text, language, jobs) for text in texts])
    parsed = [parse(stages, text, language, jobs) for text in texts]
    splits = for_transfer and grammar.concord.splits_compounds
    retagger = language.morphology and Retagger(language.morphology, grammar.concord)
    splitter = cache(lambda: CompoundSplitter(_trees(parsed), grammar.compound_links))

    def analysis(tree: Tree) -> Analysis:
        if retagger:
            retagger.repair(tree)
        tree = with_classes(tree, language.entities)
        return target_view(
            derive(splitter().split(tree) if splits else tree, grammar), grammar.concord
        )

    def part(text: TextFile) -> AnalysedText:
        counted = [each.path for each in parsed] if splits else []
        inputs = [text.path, *counted, *_tools(language)]
        name = f"target f-structures {language.code}"
        return AnalysedText(
            stages.run(name, inputs, text.encoding, lambda out: write_analyses(out, text, analysis))
        )

    return TargetText(language, [part(text) for text in parsed])


def _tools(language: Language) -> list[Path]:
    files = (
        language.grammar_file,
        DEFAULT_GRAMMAR,
        language.morphology_file,
        language.entities_file,
    )
    return [path for path in files if path is not None]


def _trees(texts: Sequence[TextFile]) -> Iterator[Tree]:
    sentences = (each for text in texts for line in text.parsed_lines() for each in line)
    return (each for each in sentences if isinstance(each, Tree))
