"""From a base model and the user's files to an adapted model."""

import logging
from dataclasses import dataclass, replace
from pathlib import Path

from fsmt.adaptation import networks
from fsmt.adaptation.house_style import learn_style, write_styled_grammar
from fsmt.adaptation.mixed_rules import OwnRules
from fsmt.adaptation.target_models import adapt_inflections, adapt_language_models
from fsmt.adaptation.tuning import Scorer
from fsmt.adaptation.user_text import (
    FOLDS,
    UserFiles,
    UserText,
    distinct_lines,
    lines_to_hold_out,
    prepare_text,
    target_language,
)
from fsmt.models.folder import ModelFolder, write_model
from fsmt.models.manifest import TrainingData
from fsmt.models.settings import Search, Training
from fsmt.models.tables import TABLES, table_file
from fsmt.rules.counting import Extraction
from fsmt.rules.table import RuleTable
from fsmt.training.stages import Stages
from fsmt.training.transfer_stages import extraction_for
from fsmt.training.tuning import DevSet
from fsmt.translation.translator import Translator

logger = logging.getLogger(__name__)

# A field repeats its phrases, so a rule seen once may be larger than in general text.
_LARGEST_SINGLETON = 7
_MOST_OWN_PAIRS_SCORED = 100
_FASTEST_COMPRESSION = 1


@dataclass(frozen=True)
class Adaptation:
    """An adapted model's folder, and the BLEU of the base and of that model on some pairs.

    `scored_on` is "development", "held-out", or "training" if there were too few to hold any out.
    """

    path: Path
    before: float
    after: float
    scored_on: str
    scored_pairs: int


def adapt_model(
    base: ModelFolder,
    files: UserFiles,
    dev: DevSet | None,
    out: Path,
    stages: Stages,
    scratch: Path,
    seed: int,
    jobs: int,
) -> Adaptation:
    """`stages` keeps the analyses, and `scratch` is an empty folder for all else."""
    pairs = distinct_lines(files)
    held_out = [] if dev else lines_to_hold_out(list(pairs), seed)
    if dev:
        references = [list(file.lines()) for file in dev.references]
        scorer = Scorer(list(dev.source.lines()), references, jobs)
    else:
        scored = [pairs[line] for line in held_out or list(pairs)[:_MOST_OWN_PAIRS_SCORED]]
        scorer = Scorer([pair[0] for pair in scored], [[pair[1] for pair in scored]], jobs)
    text = prepare_text(stages, base, files, list(pairs), set(held_out), seed, jobs)
    logger.info("scoring the base model")
    before = scorer.bleu(Translator(base, Search()))

    folds = [[example.pair for example in fold] for fold in (*text.folds, text.held_out)]
    listed = [example.pair for example in text.listed]
    rules = OwnRules(RuleTable(base.file("rules")), folds, listed, _extraction(base))
    parts = _base_files(base) | _adapted_parts(base, text, scratch, seed)
    if style := learn_style((target for _, target in pairs.values()), base.manifest.target):
        parts["target_grammar"] = scratch / "grammar.toml"
        write_styled_grammar(target_language(base).grammar_file, style, parts["target_grammar"])
    parts["rules"] = scratch / "rules.table"
    logger.info("mixing the rules of %d source sides into the table", len(rules.keys))
    if held_out:
        rules.write(parts["rules"], frozenset({FOLDS}), _FASTEST_COMPRESSION)
    else:
        rules.write(parts["rules"])

    weights = base.manifest.weights
    trial = Translator(_write(base, parts, weights, files, scratch / "trial"), Search())
    logger.info("scoring the adapted model")
    weights, after = scorer.tune(trial) if dev or held_out else (weights, scorer.bleu(trial))
    if held_out:  # The held-out pairs have served, and their terms must not be missing.
        rules.write(parts["rules"])
    _write(base, parts, weights, files, out)
    scored_on = "development" if dev else "held-out" if held_out else "training"
    return Adaptation(out, before, after, scored_on, len(scorer.sources))


def _extraction(base: ModelFolder) -> Extraction:
    known = Training.described()
    training = Training(**{k: v for k, v in base.manifest.settings.items() if k in known})
    extraction = extraction_for(training)
    return replace(extraction, max_singleton=max(extraction.max_singleton, _LARGEST_SINGLETON))


def _base_files(base: ModelFolder) -> dict[str, Path]:
    """Every file that shapes the base's output, also the tables that it takes from the package."""
    tables = {role: path for role in TABLES if (path := table_file(base, role))}
    return tables | {role: base.file(role) for role in base.manifest.files}


def _adapted_parts(base: ModelFolder, text: UserText, folder: Path, seed: int) -> dict[str, Path]:
    """The files, other than the rules, that replace the base's."""
    logger.info("mixing the language models")
    parts = adapt_language_models(base, text.targets, folder)
    if base.manifest.is_paper or not base.has("choices"):  # Such a model has only counts.
        return parts
    logger.info("learning word order and forms")
    target = target_language(base)
    parts["order"] = folder / "order.net"
    trainer = networks.generator_trainer(base, [e for fold in text.folds for e in fold], target)
    networks.adapt_order(base, trainer.order_examples, parts["order"], seed)
    if target.morphology_file is None:
        parts["inflections"] = folder / "inflections.json.gz"
        adapt_inflections(base, trainer.forms, parts["inflections"])
    return parts


def _write(
    base: ModelFolder,
    parts: dict[str, Path],
    weights: dict[str, float],
    files: UserFiles,
    out: Path,
) -> ModelFolder:
    manifest = base.manifest
    own = TrainingData(f"{files.source.path.name}, {files.target.path.name}", "not stated", "")
    return write_model(
        out,
        engine=manifest.engine,
        source=manifest.source,
        target=manifest.target,
        settings=manifest.settings,
        weights=weights,
        files=parts,
        training_data=[*manifest.training_data, own],
    )
