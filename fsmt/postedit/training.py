"""Training the valency models of a post-editor on a parallel corpus, and tuning its thresholds."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from fsmt.corpora.parallel_text import read_parallel
from fsmt.errors import FsmtError
from fsmt.evaluation.metrics import measure_bleu
from fsmt.models.folder import ModelFolder, check_writable, write_model
from fsmt.models.manifest import TrainingData
from fsmt.parallel import ordered_map
from fsmt.postedit.aligner import align_corpus
from fsmt.postedit.editing import AnalysedPair, edit
from fsmt.postedit.post_editor import ENGINE, PostEditor
from fsmt.postedit.repair import Knowledge
from fsmt.postedit.sentence import Line, link_twins
from fsmt.postedit.thresholds import Thresholds
from fsmt.postedit.valency import Argument, Valency, examples
from fsmt.progress import progress
from fsmt.structures.tree import Tree

logger = logging.getLogger(__name__)

Trees = Sequence[Tree]

_CANDIDATES = (None, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.65, 0.6, 0.55)
_LEAST_GAIN = 0.02  # in BLEU; less is a word or two of the tuning set, and may be luck
# Eflomal aligns this many pairs at a time, which bounds the memory.
_BATCH = 100_000


@dataclass(frozen=True)
class ValencyFiles:
    """The text that the valency models are trained and tuned on.

    `dev` is a source, a system's translation of it, and a reference.
    """

    source: Path
    target: Path
    dev: tuple[Path, Path, Path] | None = None
    encoding: str | None = None


def train_valency(
    base: ModelFolder, files: ValencyFiles, out: Path, least: int, seed: int, jobs: int
) -> ModelFolder:
    """Write a model with the aligner and parser of `base`, and valency counts from the corpus."""
    check_writable(out)
    pairs = list(zip(*read_parallel([files.source, files.target], files.encoding), strict=True))
    dev = read_parallel(files.dev, files.encoding) if files.dev else None
    editor = PostEditor(base)

    def analyse(pair: tuple[str, ...]) -> tuple[Trees, Trees]:
        return editor.source.analyse(pair[0]), editor.target.analyse(pair[1])

    def corpus_examples() -> Iterator[tuple[Argument, str]]:
        for start in range(0, len(pairs), _BATCH):
            batch = pairs[start : start + _BATCH]
            trees = progress(ordered_map(analyse, batch, jobs), "analysing", len(batch))
            yield from valency_examples(list(trees), seed, jobs)

    valency = Valency.count(corpus_examples(), least)
    if not valency:
        cause = f"no verb or noun has an aligned noun below it {least} times; give more text"
        raise FsmtError(cause + " or a lower --min-count", files.target)
    knowledge = replace(editor.knowledge, valency=valency)
    thresholds = knowledge.thresholds
    if dev:
        lines = zip(dev[0], dev[1], strict=True)
        analysed = list(ordered_map(lambda pair: editor.analyse(*pair), lines, jobs))
        thresholds = tune_thresholds(analysed, dev[2], knowledge)
    corpus = TrainingData(f"{files.target.name}, for the valency counts", "not stated", "the user")
    with TemporaryDirectory() as folder:
        valency.write(counts := Path(folder, "valency.json.xz"))
        return write_model(
            out,
            engine=ENGINE,
            source=base.manifest.source,
            target=base.manifest.target,
            settings={"thresholds": dict(thresholds)},
            weights={},
            files={role: base.file(role) for role in ("aligner", "parser")} | {"valency": counts},
            training_data=[*base.manifest.training_data, corpus],
        )


def valency_examples(
    corpus: Sequence[tuple[Trees, Trees]], seed: int, jobs: int
) -> Iterator[tuple[Argument, str]]:
    pairs = [(Line(source), Line(target)) for source, target in corpus]
    for (source, target), links in zip(pairs, align_corpus(pairs, seed, jobs), strict=True):
        link_twins(source, target, links)
        yield from examples(target)


def tune_thresholds(
    pairs: Sequence[AnalysedPair], references: Sequence[str], knowledge: Knowledge
) -> Thresholds:
    """Move one threshold after another to where BLEU is best."""
    thresholds = dict(knowledge.thresholds)

    def texts(chosen: Thresholds, numbers: Sequence[int]) -> list[str]:
        tried = replace(knowledge, thresholds=chosen)
        return [edit(pairs[number], tried).text for number in numbers]

    everything = range(len(pairs))
    never = texts(dict.fromkeys(thresholds), everything)
    boldest = texts(dict.fromkeys(thresholds, _CANDIDATES[-1]), everything)
    affected = [number for number in everything if never[number] != boldest[number]]
    if not affected:
        logger.warning("the valency models change no line of the tuning set; thresholds are kept")
        return thresholds
    measured = measure_bleu(never, [references], "13a", False)
    rest = [row for number, row in enumerate(measured.rows) if never[number] == boldest[number]]

    def bleu(chosen: Thresholds) -> float:
        wanted = [[references[number] for number in affected]]
        rows = measure_bleu(texts(chosen, affected), wanted, "13a", False).rows
        return replace(measured, rows=[*rest, *rows]).score().value

    best = bleu(thresholds)
    for name in thresholds:
        for value in _CANDIDATES:
            if (score := bleu(thresholds | {name: value})) > best + _LEAST_GAIN:
                best, thresholds[name] = score, value
        logger.info("threshold %s: %s, BLEU %.2f", name, thresholds[name], best)
    return thresholds
