"""The user's pairs, analysed as the base model's were, and dealt into folds."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace

from fsmt.adaptation.aligning import Example, SentencePair, align, split_rare_compounds
from fsmt.analysis.derive import Analysis
from fsmt.corrections.glossary_file import Term
from fsmt.corrections.unknown import UnknownWords
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.rules.matching import Matcher
from fsmt.rules.table import RuleTable
from fsmt.training.bitext import Bitext
from fsmt.training.corpus import TextFile, analyse
from fsmt.training.stages import Stages
from fsmt.training.target_text import analyse_target
from fsmt.training.word_list import with_trees

FOLDS = 8
# Of at least 200 pairs a tenth is held out, but no more than tuning can use in a minute.
_LEAST_PAIRS_TO_HOLD_OUT = 200
_HELD_OUT_SHARE = 10
_MOST_HELD_OUT = 300


@dataclass(frozen=True)
class UserFiles:
    """What the user gave. `usable` are the numbers, from 0, of the lines with a pair to learn."""

    source: TextFile
    target: TextFile
    usable: set[int]
    terms: Sequence[Term] = ()
    monolingual: Sequence[TextFile] = ()


@dataclass(frozen=True)
class UserText:
    """Aligned pairs and word-list entries, and all target sentences but the held-out ones."""

    folds: list[list[Example]]
    listed: list[Example]
    targets: list[Analysis]
    held_out: list[Example]


def target_language(model: ModelFolder) -> Language:
    """A model has no analyser of its target language, so the shipped one serves."""
    own = Language.of_model(model, "target")
    shipped = Language.find(own.code)
    if own.analyser_file is not None:
        return own
    return replace(own, analyser_file=shipped.analyser_file, tokeniser_file=shipped.tokeniser_file)


def distinct_lines(files: UserFiles) -> dict[int, tuple[str, str]]:
    """The usable pairs by their lines. A memory repeats its boilerplate; once is enough."""
    first: dict[tuple[str, str], int] = {}
    for line, pair in enumerate(zip(files.source.lines(), files.target.lines(), strict=True)):
        if line in files.usable:
            first.setdefault(pair, line)
    return {line: pair for pair, line in first.items()}


def lines_to_hold_out(lines: Sequence[int], seed: int) -> list[int]:
    if len(lines) < _LEAST_PAIRS_TO_HOLD_OUT:
        return []
    count = min(len(lines) // _HELD_OUT_SHARE, _MOST_HELD_OUT)
    return sorted(random.Random(seed).sample(list(lines), count))


def prepare_text(
    stages: Stages,
    base: ModelFolder,
    files: UserFiles,
    lines: Sequence[int],
    held_out: set[int],
    seed: int,
    jobs: int,
) -> UserText:
    """Analyse and align the pairs at `lines`, the word list and the target text."""
    languages = Language.of_model(base, "source"), target_language(base)
    source, target = files.source, files.target
    first_term = sum(1 for _ in source.lines())
    if files.terms:
        entries = [(t.source, t.cat) for t in files.terms], [(t.target, t.cat) for t in files.terms]
        source = with_trees(stages, source, languages[0], entries[0], jobs)
        target = with_trees(stages, target, languages[1], entries[1], jobs)
    texts = analyse_target(stages, [target, *files.monolingual], languages[1], jobs, True)
    bitext = Bitext(analyse(stages, source, languages[0], jobs), texts.parts[0])
    wanted = set(lines)
    pairs = [
        SentencePair(line, *sentences)
        for shard in range(bitext.source.shard_count)
        for line, found in bitext.lines(shard, lambda line: line in wanted or line >= first_term)
        for sentences in found
    ]

    matcher = Matcher(RuleTable(base.file("rules")))
    if base.manifest.uses("unknown_words"):
        unknown = UnknownWords(matcher, languages[0].grammar)
        split_rare_compounds(pairs, unknown, {term.source for term in files.terms})
    examples = align(pairs, matcher, base.manifest.uses("repair"), seed, jobs)
    learned = [e for e in examples if e.line < first_term and e.line not in held_out]
    targets = [e.target for e in pairs if e.line < first_term and e.line not in held_out]
    return UserText(
        [learned[fold::FOLDS] for fold in range(FOLDS)],
        [each for each in examples if each.line >= first_term],
        targets + [each for part in texts.parts[1:] for each in part.sentences("target text")],
        [each for each in examples if each.line in held_out],
    )
