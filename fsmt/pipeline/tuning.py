"""Tuning a model's weights on a development set."""

import tempfile
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

from fsmt.errors import FsmtError
from fsmt.parallel import ordered_map
from fsmt.pipeline.corpus import TextFile
from fsmt.pipeline.model_folder import ModelFolder
from fsmt.pipeline.settings import Search, Training
from fsmt.pipeline.stages import Stages
from fsmt.pipeline.translator import Translator
from fsmt.progress import progress
from fsmt.search.nbest import Hypothesis
from fsmt.search.weights import read_weights, write_weights
from fsmt.structures.conllu import read_conllu_lines
from fsmt.text.corpus import check_lengths
from fsmt.tuning.loop import DEFAULT_RESTARTS, TuningResult, tune

LIST_SIZE = 100


@dataclass(frozen=True)
class DevSet:
    source: TextFile
    references: list[TextFile]

    def check(self) -> None:
        files = [self.source, *self.references]
        sides = [list(file.lines()) for file in files]
        check_lengths([file.path for file in files], sides)
        if not any(line.strip() for line in sides[0]):
            raise FsmtError("the development set has no text", self.source.path)


def tune_model(
    model: ModelFolder,
    dev: DevSet,
    training: Training,
    search: Search,
    jobs: int,
    restarts: int = DEFAULT_RESTARTS,
) -> TuningResult:
    """Tune from the model's present weights."""
    translator = Translator(model, search)
    if dev.source.is_parsed:
        lines = list(read_conllu_lines(dev.source.path, dev.source.encoding))
    else:
        lines = [
            translator.source.analyse(line, dev.source.is_tokenised) for line in dev.source.lines()
        ]

    def decode(weights: dict[str, float]) -> list[list[Hypothesis]]:
        translator.configure(weights, search)
        lists = ordered_map(
            lambda number: translator.translate_sentences(lines[number], LIST_SIZE),
            range(len(lines)),
            jobs,
        )
        return list(progress(lists, "translating the development set", len(lines)))

    return tune(
        decode,
        [list(reference.lines()) for reference in dev.references],
        model.manifest.weights,
        method="mira" if training.tuner == "mira" else "mert",
        iterations=training.tuning_iterations,
        restarts=restarts,
        seed=training.seed,
        jobs=jobs,
        # A target without a grammar is written as tokens.
        tokenize="13a" if model.has("target_grammar") else "none",
    )


def tuned_weights(
    stages: Stages,
    write_untuned: Callable[[Path], ModelFolder],
    files: Mapping[str, Path],
    dev: DevSet,
    training: Training,
    search: Search,
    jobs: int,
) -> dict[str, float]:
    """The tuning stage, for a model of these files."""

    def build(folder: Path) -> None:
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            result = tune_model(write_untuned(Path(scratch)), dev, training, search, jobs)
        write_weights(folder / "weights.json", result.weights)

    inputs = [*files.values(), dev.source.path, *(file.path for file in dev.references)]
    folder = stages.run("tune", inputs, [asdict(training), asdict(search)], build)
    return read_weights(folder / "weights.json")
