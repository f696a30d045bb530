"""Tuning a model's weights on a development set."""

import tempfile
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from fsmt.corpora.parallel_text import check_lengths
from fsmt.engines.table import engine_kind
from fsmt.engines.transfer import margin_of
from fsmt.errors import FsmtError
from fsmt.models.folder import ModelFolder
from fsmt.models.settings import Search, Training
from fsmt.parallel import Executor, local_jobs, ordered_map
from fsmt.progress import progress
from fsmt.search.nbest import Hypothesis
from fsmt.search.weights import read_weights, write_weights
from fsmt.structures.conllu import read_conllu_lines
from fsmt.structures.jsonl import format_structures, parse_structures
from fsmt.structures.xle.reading import read_xle_structures
from fsmt.training.corpus import TextFile
from fsmt.training.stages import Stages
from fsmt.translation.lines import SourceLine
from fsmt.translation.translator import Translator
from fsmt.tuning.loop import DEFAULT_RESTARTS, TuningResult, tune

LIST_SIZE = 100
# BLEU hardly notices a lost negation, so tuning would let it pass.
UNTUNED_FEATURES = ("polarity",)
# Nor does it mind a clause without a subject, and may even come to favour one.
UNTUNED_WITH_MEANING = ("ungrammatical",)


@dataclass(frozen=True)
class DevSet:
    """A development set: source text and one or more reference translations."""

    source: TextFile
    references: list[TextFile]

    def check(self, name: str = "development") -> None:
        files = [self.source, *self.references]
        sides = [list(file.lines()) for file in files]
        check_lengths([file.path for file in files], sides)
        if not any(line.strip() for line in sides[0]):
            raise FsmtError(f"the {name} set has no text", self.source.path)


def bleu_tokeniser(model: ModelFolder) -> str:
    """A target without a grammar is written as tokens."""
    has_grammar = engine_kind(model).uses_rules or model.has("target_grammar")
    return "13a" if has_grammar else "none"


def tune_model(
    translator: Translator,
    dev: DevSet,
    training: Training,
    search: Search,
    jobs: Executor,
    restarts: int = DEFAULT_RESTARTS,
) -> TuningResult:
    """Tune from the model's present weights."""
    model = translator.model
    lines: list[Any]
    if dev.source.is_xle:
        # As JSON, since a compiled node cannot be pickled for a worker.
        structures = read_xle_structures(dev.source.path, dev.source.encoding)
        lines = list(map(format_structures, structures))
    elif dev.source.is_parsed:
        trees = read_conllu_lines(dev.source.path, dev.source.encoding)
        lines = list(map(SourceLine.of_sentences, trees))
    else:
        lines = [translator.analyse(line, dev.source.is_tokenised) for line in dev.source.lines()]

    def translate(line: SourceLine | str) -> list[Hypothesis]:
        source = SourceLine.of_sentences(parse_structures(line)) if isinstance(line, str) else line
        return translator.hypotheses(translator.translate_line(source, LIST_SIZE))

    if engine_kind(model).uses_rules:
        search = model.manifest.search(search, for_tuning=True)
    # A stated margin keeps the lists to what can win, which is faster.
    search = replace(search, margin=margin_of(search, model.manifest))
    tuned = dict(model.manifest.weights)
    untuned = UNTUNED_FEATURES + (UNTUNED_WITH_MEANING if model.manifest.uses("meaning") else ())
    fixed = {name: tuned.pop(name) for name in untuned if name in tuned}

    def decode(weights: dict[str, float]) -> list[list[Hypothesis]]:
        translator.configure(weights | fixed, search)
        lists = ordered_map(translate, lines, jobs)
        return list(progress(lists, "translating the development set", len(lines)))

    result = tune(
        decode,
        [list(reference.lines()) for reference in dev.references],
        tuned,
        method="mira" if training.tuner == "mira" else "mert",
        iterations=training.tuning_iterations,
        restarts=restarts,
        seed=training.seed,
        jobs=local_jobs(jobs),
        tokenize=bleu_tokeniser(model),
    )
    return replace(result, weights=result.weights | fixed)


def tuned_weights(
    stages: Stages,
    untuned: Callable[[Path], Translator],
    files: Mapping[str, Path],
    dev: DevSet,
    training: Training,
    search: Search,
    jobs: Executor,
) -> dict[str, float]:
    """The tuning stage, for a model of these files. `untuned` gets a folder to write it in."""

    def build(folder: Path) -> None:
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            result = tune_model(untuned(Path(scratch)), dev, training, search, jobs)
        write_weights(folder / "weights.json", result.weights)

    inputs = [*files.values(), dev.source.path, *(file.path for file in dev.references)]
    folder = stages.run("tune", inputs, [asdict(training), asdict(search)], build)
    return read_weights(folder / "weights.json")
