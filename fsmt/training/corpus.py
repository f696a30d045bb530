"""Text that training has analysed, kept in shards so that no stage need hold all of it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from fsmt.analysis.derive import Analysis, derive
from fsmt.analysis.grammar import DEFAULT_GRAMMAR
from fsmt.analysis.stored import AnalysisReader, format_analyses
from fsmt.engines.interface import Sentence
from fsmt.entities.trees import with_classes
from fsmt.files.text_files import read_lines
from fsmt.models.languages import Language
from fsmt.parallel import Executor, ordered_map
from fsmt.progress import progress
from fsmt.structures.conllu import format_conllu_line, read_conllu_lines, written_text
from fsmt.structures.tree import Tree
from fsmt.structures.xle.reading import read_xle_structures, read_xle_text
from fsmt.training.stages import Stages

SHARD_LINES = 10_000
_TREES = "trees.conllu"

LineFilter = Callable[[int], object]  # true for the numbers, from 0, of the lines to read


@dataclass(frozen=True)
class TextFile:
    """A user's file of text or, if `is_parsed`, of CoNLL-U.

    With `is_xle` it is XLE's: its f-structures are used if `is_parsed`, and else its sentences.
    """

    path: Path
    is_parsed: bool = False
    encoding: str | None = None
    is_tokenised: bool = False
    is_xle: bool = False
    is_column: bool = False  # of a table, whose header and the like have left empty lines

    def parsed_lines(self) -> Iterator[Sequence[Sentence]]:
        """The trees or f-structures of each line of a parsed file."""
        read = read_xle_structures if self.is_xle else read_conllu_lines
        return read(self.path, self.encoding)

    def lines(self) -> Iterator[str]:
        if self.is_xle:
            return read_xle_text(self.path, self.encoding)
        if not self.is_parsed:
            return read_lines(self.path, self.encoding)
        lines = read_conllu_lines(self.path, self.encoding)
        return (" ".join(written_text(tree) for tree in trees) for trees in lines)


def parse(stages: Stages, text: TextFile, language: Language, jobs: Executor) -> TextFile:
    """The text as CoNLL-U."""
    if text.is_parsed:
        return text

    def build(folder: Path) -> None:
        _ = language.analyser  # Loaded before the workers fork.
        lines = list(text.lines())
        parsed = ordered_map(
            lambda line: format_conllu_line(language.analyse(line[1], text.is_tokenised), line[0]),
            enumerate(lines, 1),
            jobs,
        )
        with (folder / _TREES).open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(progress(parsed, f"parsing {text.path.name}", len(lines)))

    tools = [path for path in (language.analyser_file, language.tokeniser_file) if path]
    name = f"parse {language.code}" + (" tokens" if text.is_tokenised else "")
    folder = stages.run(name, [text.path, *tools], text.encoding, build)
    return TextFile(folder / _TREES, is_parsed=True)


class AnalysedText:
    """The f-structures of each line of a text."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.shard_count = len(list(folder.glob("*.jsonl")))

    def stored_lines(self, number: int) -> Iterator[str]:
        with (self.folder / f"{number}.jsonl").open(encoding="ascii") as file:
            yield from file

    def shard(self, number: int, wanted: LineFilter | None = None) -> Iterator[list[Analysis]]:
        """The sentences of each line of a shard; none for a line that is not `wanted`."""
        reader = AnalysisReader()
        for line, stored in enumerate(self.stored_lines(number), number * SHARD_LINES):
            yield reader.parse(stored) if wanted is None or wanted(line) else []

    def sentences(self, description: str, wanted: LineFilter | None = None) -> Iterator[Analysis]:
        for number in progress(range(self.shard_count), description, self.shard_count):
            for analyses in self.shard(number, wanted):
                yield from analyses


def analyse(stages: Stages, text: TextFile, language: Language, jobs: Executor) -> AnalysedText:
    parsed = parse(stages, text, language, jobs)
    grammar, finder = language.grammar, language.entities

    def build(folder: Path) -> None:
        write_analyses(folder, parsed, lambda tree: derive(with_classes(tree, finder), grammar))

    inputs = [parsed.path, language.grammar_file, DEFAULT_GRAMMAR]
    inputs += [language.entities_file] if language.entities_file else []
    return AnalysedText(stages.run(f"f-structures {language.code}", inputs, parsed.encoding, build))


def write_analyses(folder: Path, parsed: TextFile, analysis: Callable[[Tree], Analysis]) -> None:
    """Fill the folder of an `AnalysedText`."""
    lines = (
        format_analyses(
            [analysis(each) if isinstance(each, Tree) else Analysis(each, [], {}) for each in line]
        )
        + "\n"
        for line in parsed.parsed_lines()
    )
    counted = iter(progress(lines, f"deriving f-structures of {parsed.path.name}"))
    number = 0
    while shard := list(islice(counted, SHARD_LINES)):
        (folder / f"{number}.jsonl").write_text("".join(shard), encoding="ascii")
        number += 1
