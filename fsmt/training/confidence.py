"""Fitting a tuned model's confidence on its development set."""

import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from fsmt.checks.confidence import ROLE, ConfidenceModel
from fsmt.parallel import Executor, ordered_map
from fsmt.progress import progress
from fsmt.training.stages import Stages
from fsmt.training.tuning import DevSet, bleu_tokeniser
from fsmt.translation.checker import evidence
from fsmt.translation.translator import Translator

# With fewer lines, the default weights are better than what could be learned.
LEAST_LINES = 100

_FILE = "confidence.json"


def fit_confidence(translator: Translator, dev: DevSet, jobs: Executor = 1) -> ConfidenceModel:
    """Learn to predict the mean of a line's BLEU and chrF. The development set must be text."""
    from sacrebleu.metrics.bleu import BLEU
    from sacrebleu.metrics.chrf import CHRF

    def translate(text: str) -> tuple[str, dict[str, float]]:
        line = translator.translate_line(translator.analyse(text, dev.source.is_tokenised), 1)[0]
        return line.text, evidence(line, translator.checker.warnings(line)) if line.parts else {}

    sources = list(dev.source.lines())
    translated = progress(ordered_map(translate, sources, jobs), "fitting confidence", len(sources))
    metrics = (BLEU(effective_order=True, tokenize=bleu_tokeniser(translator.model)), CHRF())
    lines, qualities = [], []
    for (text, own), *references in zip(
        translated, *(file.lines() for file in dev.references), strict=True
    ):
        if own:
            lines.append(own)
            qualities.append(sum(m.sentence_score(text, references).score for m in metrics) / 200)
    return ConfidenceModel.fit(lines, qualities)


def confidence_files(
    stages: Stages,
    tuned: Callable[[Path], Translator],
    files: Mapping[str, Path],
    weights: Mapping[str, float],
    dev: DevSet,
    jobs: Executor,
) -> dict[str, Path]:
    """The stage's file by its role, if any. `tuned` gets a folder to write the model in."""
    is_text = not (dev.source.is_parsed or dev.source.is_xle)
    if not is_text or sum(bool(line.strip()) for line in dev.source.lines()) < LEAST_LINES:
        return {}

    def build(folder: Path) -> None:
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            fit_confidence(tuned(Path(scratch)), dev, jobs).save(folder / _FILE)

    inputs = [*files.values(), dev.source.path, *(file.path for file in dev.references)]
    return {ROLE: stages.run("confidence", inputs, dict(weights), build) / _FILE}
