"""Running a sweep: each model is trained once, and loaded at most once for all its rows."""

import logging
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import groupby
from pathlib import Path

from fsmt.engines.table import ENGINE_KINDS, initial_weights
from fsmt.errors import FsmtError
from fsmt.evaluation.metrics import Measurement, measure_bleu
from fsmt.files.text_files import read_lines
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.settings import Search, Training
from fsmt.parallel import Executor
from fsmt.sweep import measuring
from fsmt.sweep.config import Configuration, Sweep
from fsmt.sweep.measuring import STRUCTURES, TRANSLATION, Figures
from fsmt.sweep.sampling import sample_lines
from fsmt.training.bitext import usable_lines
from fsmt.training.corpus import TextFile, parse
from fsmt.training.models import ParallelText, aligned_corpus, model_files, write_trained
from fsmt.training.stages import Stages
from fsmt.training.transfer_stages import extraction_for
from fsmt.training.tuning import DevSet, bleu_tokeniser, tuned_weights
from fsmt.translation.translator import Translator

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Result:
    figures: Figures
    weights: dict[str, float]
    model: Path
    translation: Path
    bleu: Measurement  # of each line, for resampling


Results = dict[Configuration, Result]


def run_sweep(sweep: Sweep, work: Path, jobs: Executor, encoding: str | None = None) -> Results:
    experiment = _Experiment(sweep, work, jobs, encoding)
    configurations = sweep.configurations()
    results: Results = {}
    for training, rows in groupby(configurations, lambda row: row.training):
        model = _Model(experiment, training)
        for row in rows:
            place = f"{len(results) + 1} of {len(configurations)}"
            logger.info("configuration %s: %s", place, sweep.name_of(row))
            results[row] = model.measure(row.search, experiment.weights(row, model))
            logger.info("configuration %s: BLEU %.2f", place, results[row].figures["bleu"])
    return results


class _Experiment:
    """What all models share: the data, checked before any work, and the tuned weights."""

    def __init__(self, sweep: Sweep, work: Path, jobs: Executor, encoding: str | None) -> None:
        def texts(key: str) -> list[TextFile]:
            return [
                TextFile(path, ".conllu" in path.suffixes, encoding, sweep.is_tokenised)
                for path in sweep.files[key]
            ]

        def sides(part: str) -> DevSet:
            return DevSet(texts(f"{part}_source")[0], texts(f"{part}_target"))

        def sampled(part: str) -> DevSet:
            whole, count = sides(part), sweep.sample.get(part)
            source, *others = (
                sample_lines(self.stages, text, count) for text in (whole.source, *whole.references)
            )
            return DevSet(source, others)

        def language(side: str, code: str) -> Language:
            tools = (sweep.files[f"{side}_{tool}"] for tool in ("analyser", "grammar"))
            return Language.find(code, *(paths[0] if paths else None for paths in tools))

        for path in (path for paths in sweep.files.values() for path in paths):
            if not path.is_file():
                raise FsmtError("no such file; check the config's [data], or give --data", path)
        source, target = map(language, ("source", "target"), sweep.pair)
        has_dev = bool(texts("dev_source") and texts("dev_target"))
        sides("test").check("test")
        if has_dev:
            sides("dev").check()
        if "train" in sweep.sample:  # A sample would hide files of different lengths.
            sides("train").check("training")
        self.stages = Stages(work)
        train = sampled("train")
        self.text = ParallelText(source, target, train.source, train.references[0])
        self._test = sampled("test")
        self._dev = sampled("dev") if has_dev else None
        self.jobs = jobs
        self.references = self._test.references
        self._sweep = sweep
        self._usable: dict[int, set[int]] = {}
        self._weights: dict[Configuration, dict[str, float]] = {}

    def usable(self, max_words: int) -> set[int]:
        if max_words not in self._usable:
            self._usable[max_words] = usable_lines(self.text.source, self.text.target, max_words)
        return self._usable[max_words]

    @cached_property
    def test_source(self) -> TextFile:
        return parse(self.stages, self._test.source, self.text.source_language, self.jobs)

    @cached_property
    def parsed_references(self) -> list[TextFile]:
        """Those that are parsed, or that the target language has an analyser for."""
        language = self.text.target_language
        return [
            parse(self.stages, reference, language, self.jobs)
            for reference in self.references
            if reference.is_parsed or language.analyser_file
        ]

    def weights(self, row: Configuration, model: "_Model") -> dict[str, float]:
        tuning = self._sweep.tuning_of(row)
        if self._dev is None or not tuning.training.tuning_iterations:
            return initial_weights(row.training)
        if tuning not in self._weights:
            tuned = model if model.training == tuning.training else _Model(self, tuning.training)
            source = parse(self.stages, self._dev.source, self.text.source_language, self.jobs)
            self._weights[tuning] = tuned.tune(DevSet(source, self._dev.references), tuning.search)
        return self._weights[tuning]


class _Model:
    """A model without tuned weights. It is loaded only if a stage that needs it has to run."""

    def __init__(self, experiment: _Experiment, training: Training) -> None:
        self.training = training
        self._experiment = experiment
        stages, text, jobs = experiment.stages, experiment.text, experiment.jobs
        usable = experiment.usable(training.max_words)
        files = model_files(stages, text, usable, training, jobs)
        weights = initial_weights(training)

        def build(folder: Path) -> None:
            write_trained(folder, text, training, files, weights)

        settings = [list(files), asdict(training), weights]
        self._folder = ModelFolder.open(stages.run("model", list(files.values()), settings, build))
        self._rule_counts: Figures = {}
        if ENGINE_KINDS[training.engine].uses_rules:
            corpus, _ = aligned_corpus(stages, text, usable, training, jobs)
            extraction = extraction_for(training)
            self._rule_counts = measuring.count_rules(stages, corpus, extraction, jobs)

    @cached_property
    def _translator(self) -> Translator:
        return Translator(self._folder, Search())

    def tune(self, dev: DevSet, search: Search) -> dict[str, float]:
        stages, jobs, files = (
            self._experiment.stages,
            self._experiment.jobs,
            {"model": self._folder.path},
        )
        return tuned_weights(
            stages, lambda _: self._translator, files, dev, self.training, search, jobs
        )

    def measure(self, search: Search, weights: dict[str, float]) -> Result:
        experiment, stages, model = self._experiment, self._experiment.stages, self._folder.path
        source, jobs = experiment.test_source, experiment.jobs
        output = measuring.translate(
            stages, model, lambda: self._translator, weights, search, source, jobs
        )
        figures = self._rule_counts | measuring.read_figures(output)
        text, tokenize = output / TRANSLATION, bleu_tokeniser(self._folder)
        figures |= measuring.score_text(stages, text, experiment.references, tokenize)
        wanted = [list(each.lines()) for each in experiment.references]
        bleu = measure_bleu(list(read_lines(text)), wanted, tokenize, lowercase=True)
        if (output / STRUCTURES).exists() and (references := experiment.parsed_references):
            language = experiment.text.with_entities(self.training).target_language
            figures |= measuring.score_structures(stages, output / STRUCTURES, references, language)
        return Result(figures, weights, model, text, bleu)
