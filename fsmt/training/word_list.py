"""A bilingual word list joins the parallel text, each entry as a pair of very short sentences."""

import shutil
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path

from fsmt.corrections.glossary_file import Term, read_glossary
from fsmt.errors import FsmtError, UsageError
from fsmt.models.languages import Language
from fsmt.parallel import Executor
from fsmt.structures.conllu import format_conllu_line, read_conllu_lines
from fsmt.structures.tree import Token, Tree
from fsmt.training.corpus import TextFile, parse
from fsmt.training.stages import Stages

Entry = tuple[str, str]  # a term, and its part of speech or ""

_TREES = "trees.conllu"
_OPEN_CATEGORIES = ("NOUN", "VERB", "ADJ")


def read_word_list(file: TextFile, source: Language, target: Language) -> list[Term]:
    terms = read_glossary(file.path, (source.code, target.code), file.encoding, keeps_all=True)
    if not terms:
        raise FsmtError(
            "the word list has no entries; write a term and its translation on each line", file.path
        )
    return terms


def with_trees(
    stages: Stages, text: TextFile, language: Language, entries: list[Entry], jobs: Executor
) -> TextFile:
    """The parsed text, and after it a line for each entry."""
    if text.is_xle:
        raise UsageError("a word list cannot join XLE input; leave out --word-list", text.path)
    parsed = parse(stages, text, language, jobs)

    def build(folder: Path) -> None:
        lines: Iterator[list[Tree]] = ([_tree(term, cat, language)] for term, cat in entries)
        first = 1
        if text.is_parsed:  # A user's CoNLL-U may not number its lines.
            lines = chain(read_conllu_lines(parsed.path, parsed.encoding), lines)
        else:
            shutil.copyfile(parsed.path, folder / _TREES)
            first += sum(1 for _ in text.lines())
        with (folder / _TREES).open("a", encoding="utf-8", newline="\n") as file:
            file.writelines(format_conllu_line(trees, at) for at, trees in enumerate(lines, first))

    tools = [path for path in (language.analyser_file, language.morphology_file) if path]
    folder = stages.run("word list", [parsed.path, *tools], [entries, parsed.encoding], build)
    return replace(text, path=folder / _TREES, is_parsed=True, encoding=None)


def with_text(stages: Stages, text: TextFile, entries: list[Entry]) -> TextFile:
    """The same for an engine that does not parse this side."""

    def build(folder: Path) -> None:
        lines = chain(text.lines(), (term for term, _ in entries))
        with (folder / "text").open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(line + "\n" for line in lines)

    folder = stages.run("word list as text", [text.path], [entries, text.encoding], build)
    return TextFile(folder / "text", is_tokenised=text.is_tokenised)


def _tree(term: str, cat: str, language: Language) -> Tree:
    """A list gives lemmas, and a tagger has little to go by in a single word."""
    if " " in term and language.analyser_file is not None:
        return language.analyser.analyse_words(term.split())
    morphology = language.morphology
    known = [each for each in _OPEN_CATEGORIES if morphology and morphology.knows(term, each)]
    if not (cat or known) and language.analyser_file is not None:
        cat = language.analyser.analyse_words([term]).tokens[0].upos
    cat = cat or (known or ["NOUN"])[0]
    features = {"NOUN": {"Number": "Sing"}, "VERB": {"VerbForm": "Inf"}}.get(cat, {})
    return Tree([Token(term, term, cat, feats=features, deprel="root")])
