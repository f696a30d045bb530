"""The stages that train a treelet model. Those up to the alignment do not depend on the parser."""

import sys
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice
from pathlib import Path

from fsmt.alignment.lexical import LexicalWeights
from fsmt.alignment.links import format_links, read_links
from fsmt.alignment.words import align_words
from fsmt.analysis.grammar import DEFAULT_GRAMMAR
from fsmt.engines.treelet import read_free_words, write_free_words
from fsmt.errors import FsmtError
from fsmt.files.text_files import read_lines
from fsmt.learning.training import Schedule, train_network
from fsmt.models.languages import Language
from fsmt.models.settings import Training
from fsmt.ngram.deep import train_deep_model
from fsmt.ngram.surface import train_surface_model
from fsmt.parallel import Executor, local_jobs
from fsmt.progress import progress
from fsmt.rules.table import RuleTable, write_table
from fsmt.structures.conllu import read_conllu_lines
from fsmt.structures.tree import Token, Tree
from fsmt.training.corpus import SHARD_LINES, TextFile, parse
from fsmt.training.models import ParallelText
from fsmt.training.stages import Stages
from fsmt.treelet.choices import ChoiceExamples
from fsmt.treelet.extraction import TreeletCounter
from fsmt.treelet.loosening import loosen
from fsmt.treelet.ordering import OrderExamples
from fsmt.treelet.projection import ProjectedPair, target_heads
from fsmt.treelet.source import SourceTree
from fsmt.treelet.target import split_at_spaces, split_by_rules
from fsmt.treelet.treelets import TreeletTable

CHOICE_SCHEDULE = Schedule(width=128, epochs=3, rate=0.3, max_features=120_000, max_parts=50_000)
ORDER_SCHEDULE = Schedule(width=48, epochs=3, rate=0.2, dropout=0.1, max_features=30_000)

# The aligner sees this many letters of a word, so that its inflected forms support each other.
_STEM_LETTERS = 5
# A smaller corpus is projected once and kept in memory; a larger one, again for each stage.
_LINES_IN_MEMORY = 100_000
_WORDS, _LINKS, _FREE_WORDS = "words", "links", "free.json"


def treelet_files(
    stages: Stages, text: ParallelText, usable: set[int], training: Training, jobs: Executor
) -> dict[str, Path]:
    """Run the stages of the treelet engine, and return the model's files by role.

    The surface model also learns from the monolingual target texts.
    """
    source_language, target_language = text.source_language, text.target_language
    files = source_language.files("source")
    if target_language.grammar_file != DEFAULT_GRAMMAR and not text.target.is_tokenised:
        files["target_grammar"] = target_language.grammar_file
    trees = parse(stages, text.source, source_language, jobs)
    rules = target_language if "target_grammar" in files else None
    texts = [_target_words(stages, each, rules) for each in (text.target, *text.monolingual)]
    return files | decoder_files(stages, trees, texts, usable, training, jobs)


def decoder_files(
    stages: Stages,
    trees: TextFile,
    texts: list[Path],
    usable: set[int],
    training: Training,
    jobs: Executor,
) -> dict[str, Path]:
    """The decoder's models. `texts` are files of words; the first translates the `trees`."""
    files = {}
    words = (_source_words(stages, trees), texts[0])
    alignment = _align(stages, words, usable, training, local_jobs(jobs))
    if not training.is_paper:
        alignment = _loosen(stages, words, alignment)
    corpus = ProjectedCorpus(trees, words[1], alignment)
    files["surface_lm"] = surface_model(stages, texts, training.lm_order)
    files["tree_lm"] = _tree_model(stages, corpus)
    files["treelets"] = _table(stages, corpus, training)
    files["order"] = _order_model(stages, corpus, training.seed)
    if not training.is_paper:
        files["free_words"] = alignment / _FREE_WORDS
        files["choices"] = _choice_model(stages, corpus, files["treelets"], training.seed)
    return files


class ProjectedCorpus:
    """The aligned lines, with their source trees projected onto their target words."""

    def __init__(self, trees: TextFile, words: Path, alignment: Path) -> None:
        self.inputs = [trees.path, words, alignment]
        self.free = read_free_words(alignment / _FREE_WORDS)
        self._trees = trees
        self._words = words
        self._links = read_links(alignment / _LINKS)

    def pairs(self, description: str) -> Iterator[ProjectedPair]:
        pairs = self._kept if len(self._links) <= _LINES_IN_MEMORY else self._project()
        return progress(pairs, description, len(self._links))

    @cached_property
    def _kept(self) -> list[ProjectedPair]:
        return list(self._project())

    def _project(self) -> Iterator[ProjectedPair]:
        free = set(self.free)
        lines = read_conllu_lines(self._trees.path, self._trees.encoding)
        for trees, words, links in zip(lines, read_words(self._words), self._links, strict=True):
            if links:
                yield ProjectedPair(SourceTree(_tokens_of_line(trees)), words, links, free)


def _tokens_of_line(trees: list[Tree]) -> list[Token]:
    tokens = list(trees[0].tokens)
    for tree in trees[1:]:
        offset = len(tokens)
        tokens += [replace(t, head=t.head + offset) if t.head >= 0 else t for t in tree.tokens]
    return tokens


def write_words(path: Path, lines: Iterable[list[str]]) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines("\t".join(words) + "\n" for words in lines)


def read_words(path: Path) -> Iterator[list[str]]:
    return (list(map(sys.intern, line.split("\t"))) if line else [] for line in read_lines(path))


def _source_words(stages: Stages, trees: TextFile) -> Path:
    def build(folder: Path) -> None:
        lines = read_conllu_lines(trees.path, trees.encoding)
        words = ([token.form.lower() for tree in line for token in tree.tokens] for line in lines)
        write_words(folder / _WORDS, words)

    return stages.run("source words", [trees.path], trees.encoding, build) / _WORDS


def _target_words(stages: Stages, text: TextFile, language: Language | None) -> Path:
    """Without a language, the text is split at white space."""

    def build(folder: Path) -> None:
        lines = list(text.lines())
        if language is None:
            words = split_at_spaces(lines)
        else:
            words = split_by_rules(lines, language.tokeniser_rules, language.grammar.spelling)
        write_words(folder / _WORDS, words)

    tools = [language.grammar_file, language.tokeniser_file] if language else []
    inputs = [text.path, *(path for path in tools if path)]
    return stages.run("target words", inputs, text.encoding, build) / _WORDS


def _align(
    stages: Stages, words: tuple[Path, Path], usable: set[int], training: Training, jobs: int
) -> Path:
    def stems(path: Path) -> list[list[str]]:
        return [
            [sys.intern(word.lower()[:_STEM_LETTERS]) for word in line] if number in usable else []
            for number, line in enumerate(read_words(path))
        ]

    def build(folder: Path) -> None:
        source, target = map(stems, words)
        links = align_words(source, target, "grow-diag-final-and", training.seed, jobs)
        _write_alignment(folder, links, [])

    return stages.run("align words", words, [training.max_words, training.seed], build)


def _loosen(stages: Stages, words: tuple[Path, Path], alignment: Path) -> Path:
    def build(folder: Path) -> None:
        source, target = (list(read_words(path)) for path in words)
        _write_alignment(folder, *loosen(source, target, read_links(alignment / _LINKS)))

    return stages.run("free words", [*words, alignment], None, build)


def _write_alignment(folder: Path, links: list[list[tuple[int, int]]], free: list[str]) -> None:
    if not any(links):
        raise FsmtError("no word could be aligned; give more parallel text")
    (folder / _LINKS).write_text("".join(format_links(each) + "\n" for each in links))
    write_free_words(folder / _FREE_WORDS, free)


def surface_model(stages: Stages, texts: list[Path], order: int) -> Path:
    def build(folder: Path) -> None:
        lines = chain.from_iterable(map(read_words, texts))
        train_surface_model(filter(None, lines), folder / "surface.arpa", order)

    return stages.run("surface LM of words", texts, order, build) / "surface.arpa"


def _tree_model(stages: Stages, corpus: ProjectedCorpus) -> Path:
    def build(folder: Path) -> None:
        trees = (
            (pair.words, target_heads(pair.source, pair.pieces, len(pair.opening)))
            for pair in corpus.pairs("tree language model")
        )
        train_deep_model(trees, folder / "tree.arpa", 3, (0, 0, 1))

    return stages.run("tree LM", corpus.inputs, None, build) / "tree.arpa"


def _table(stages: Stages, corpus: ProjectedCorpus, training: Training) -> Path:
    def build(folder: Path) -> None:
        aligned = [(p.source.words, p.words, p.links) for p in corpus.pairs("lexical weights")]
        lexical = LexicalWeights.estimate(*zip(*aligned, strict=True))
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            counter = TreeletCounter(Path(scratch), lexical, *limits)
            pairs = corpus.pairs("extracting treelets")
            while shard := list(islice(pairs, SHARD_LINES)):
                counter.add_shard(shard)
            entries = progress(counter.entries(), "scoring treelets")
            write_table(folder / "treelets.table", entries, [])

    limits = (training.treelet_words, training.treelet_gaps)
    return stages.run("treelets", corpus.inputs, limits, build) / "treelets.table"


def _order_model(stages: Stages, corpus: ProjectedCorpus, seed: int) -> Path:
    def build(folder: Path) -> None:
        orders = OrderExamples()
        for pair in corpus.pairs("order model"):
            orders.add(pair)
        train_network(orders.examples, folder / "order.net", ORDER_SCHEDULE, seed)

    return stages.run("treelet order", corpus.inputs, seed, build) / "order.net"


def _choice_model(stages: Stages, corpus: ProjectedCorpus, table: Path, seed: int) -> Path:
    def build(folder: Path) -> None:
        choices = ChoiceExamples(TreeletTable(RuleTable(table)), corpus.free)
        for pair in corpus.pairs("choices in context"):
            choices.add(pair)
        train_network(choices.examples, folder / "choices.net", CHOICE_SCHEDULE, seed)

    return stages.run("treelet choices", [*corpus.inputs, table], seed, build) / "choices.net"
