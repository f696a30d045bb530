"""`fsmt train`: all stages from parallel text to a tuned model."""

import logging
import shutil
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from pkgutil import resolve_name

from fsmt.corrections.glossary_file import Term
from fsmt.engines.table import ENGINE_KINDS, initial_weights
from fsmt.errors import UsageError
from fsmt.models.credits import credits_of
from fsmt.models.folder import ModelFolder, check_writable, write_model
from fsmt.models.languages import Language
from fsmt.models.manifest import TrainingData
from fsmt.models.settings import Search, Training
from fsmt.models.tables import TABLES_OF_ALL_ENGINES, installed_tables
from fsmt.parallel import Executor
from fsmt.training import target_stages, transfer_stages
from fsmt.training.bitext import AlignedBitext, Bitext, align, usable_lines
from fsmt.training.compounds import split_compounds
from fsmt.training.confidence import confidence_files
from fsmt.training.corpus import TextFile, analyse
from fsmt.training.given import GivenFiles
from fsmt.training.language_models import MixedText, mixed_models
from fsmt.training.sections import Section, WeightedCorpus, join_corpora
from fsmt.training.stages import Stages
from fsmt.training.target_text import TargetText, analyse_target
from fsmt.training.tuning import DevSet, tuned_weights
from fsmt.training.word_list import read_word_list, with_text, with_trees
from fsmt.translation.translator import Translator

logger = logging.getLogger(__name__)

WORK_FOLDER = ".work"
# An entry counts less than a sentence, since a word list does not rank its senses.
_WORD_LIST_WEIGHT = 0.5


@dataclass(frozen=True)
class ParallelText:
    """All that a model is trained on: the two languages, the corpus, and any further text."""

    source_language: Language
    target_language: Language
    source: TextFile
    target: TextFile
    monolingual: Sequence[TextFile] = ()  # more text in the target language
    word_list: TextFile | None = None
    added: Sequence[WeightedCorpus] = ()  # more parallel text
    lm_text: Sequence[TextFile] = ()  # target text that only the surface language model reads
    lm_dev: Sequence[TextFile] = ()  # the text that the surface model's mixture is fitted to
    given: GivenFiles = field(default_factory=GivenFiles)
    # Set once the added corpora and the word list are joined to `source` and `target`:
    sections: Sequence[Section] = ()
    listed_words: Sequence[str] = ()

    def with_entities(self, training: Training) -> "ParallelText":
        """The text read with entities as classes, if the settings and both languages allow it."""
        source, target = self.source_language.with_entities(), self.target_language.with_entities()
        is_xle = self.source.is_xle or self.target.is_xle
        if is_xle or not (training.entities and source.entities_file and target.entities_file):
            return self
        return replace(self, source_language=source, target_language=target)


class CheckedText:
    """Parallel text whose files have been read once, so that a bad one stops all work early."""

    def __init__(self, text: ParallelText, training: Training) -> None:
        if (options := text.given.options()) and not ENGINE_KINDS[training.engine].uses_rules:
            raise UsageError(f"{options[0]} is for the transfer engine; leave it out")
        self._text, self._training = text, training
        self._corpora = [WeightedCorpus(text.source, text.target), *text.added]
        self._usable = [usable_lines(c.source, c.target, training.max_words) for c in self._corpora]
        self._terms = text.word_list and read_word_list(
            text.word_list, text.source_language, text.target_language
        )

    def joined(self, stages: Stages, jobs: Executor) -> tuple[ParallelText, set[int]]:
        """The text with its added corpora and word list, and the lines of it to learn from."""
        text, usable = self._text, self._usable[0]
        if text.added or self._terms:
            source, target, sections = join_corpora(stages, self._corpora)
            text = replace(text, source=source, target=target, sections=sections)
            usable_by_section = list(self._usable)
            if self._terms:
                text = _with_terms(stages, text, self._terms, self._training, jobs)
                usable_by_section.append(set(range(len(self._terms))))
            parts = zip(text.sections, usable_by_section, strict=True)
            usable = {section.start + line for section, lines in parts for line in lines}
        text.given.check(stages, text.source)
        return text, usable


def train(
    text: ParallelText,
    dev: DevSet | None,
    out: Path,
    training: Training,
    jobs: Executor = 1,
    work: Path | None = None,
    credits: Sequence[TrainingData] = (),
) -> ModelFolder:
    """Train a model into `out`. A model that is already there stays until the new one is whole.

    Stages are kept in `work`, so that a later run resumes or reuses them. By default they are
    kept inside `out`, and removed at the end.
    """
    check_writable(out)
    _warn_of_ignored_settings(training)
    if dev is not None:
        dev.check()
    elif training.tuning_iterations:
        raise UsageError(
            "give either --dev-source and --dev-target, or --dev; --iterations 0 needs neither"
        )
    checked = CheckedText(replace(text, lm_dev=dev.references if dev else ()), training)
    stages = Stages(work or out / WORK_FOLDER)
    extended, usable = checked.joined(stages, jobs)
    files = model_files(stages, extended, usable, training, jobs)
    weights = initial_weights(training)

    def translator(folder: Path) -> Translator:
        return Translator(write_trained(folder, text, training, files, weights), Search())

    if dev is not None and training.tuning_iterations:
        weights = tuned_weights(stages, translator, files, dev, training, Search(), jobs)
        if not training.is_paper:
            files |= confidence_files(stages, translator, files, weights, dev, jobs)
    model = write_trained(out, text, training, files, weights, credits)
    if work is None:
        shutil.rmtree(stages.work_folder)
    return model


def _warn_of_ignored_settings(training: Training) -> None:
    kind, engine = ENGINE_KINDS[training.engine], training.engine
    if training.preset not in kind.first_weights:
        logger.warning("the %s engine has no %s preset, and ignores it", engine, training.preset)
    changed = [name for name in training.additions() if training.uses(name) == training.is_paper]
    if changed and not kind.uses_rules:
        logger.warning("the %s engine ignores the setting of %s", engine, ", ".join(changed))


def _with_terms(
    stages: Stages, text: ParallelText, terms: list[Term], training: Training, jobs: Executor
) -> ParallelText:
    sources = [(term.source, term.cat) for term in terms]
    targets = [(term.target, term.cat) for term in terms]
    start = text.sections[-1].stop
    listed = Section(start, start + len(terms), _WORD_LIST_WEIGHT, is_word_list=True)
    return replace(
        text,
        sections=[*text.sections, listed],
        listed_words=[term.source for term in terms],
        source=with_trees(stages, text.source, text.source_language, sources, jobs),
        target=with_text(stages, text.target, targets)
        if not ENGINE_KINDS[training.engine].parses_target
        else with_trees(stages, text.target, text.target_language, targets, jobs),
    )


def write_trained(
    out: Path,
    text: ParallelText,
    training: Training,
    files: dict[str, Path],
    weights: dict[str, float],
    credits: Sequence[TrainingData] = (),
) -> ModelFolder:
    named = TrainingData(f"{text.source.path.name}, {text.target.path.name}", "not stated", "")
    return write_model(
        out,
        engine=training.engine,
        source=text.source_language.code,
        target=text.target_language.code,
        settings=asdict(training),
        weights=weights,
        files=files,
        training_data=list(dict.fromkeys([*(credits or [named]), *credits_of(files.values())])),
    )


def model_files(
    stages: Stages, text: ParallelText, usable: set[int], training: Training, jobs: Executor
) -> dict[str, Path]:
    """Run the stages before tuning, and return the model's files by role."""
    kind = ENGINE_KINDS[training.engine]
    files: dict[str, Path] = resolve_name(kind.trainer)(stages, text, usable, training, jobs)
    tables = installed_tables(text.source_language.code, text.target_language.code)
    if not kind.uses_rules:
        tables = {role: path for role, path in tables.items() if role in TABLES_OF_ALL_ENGINES}
    return files | tables


def analysed_corpus(
    stages: Stages, text: ParallelText, training: Training, jobs: Executor
) -> tuple[Bitext, TargetText]:
    """The f-structures that transfer learns from, and all text in the target language."""
    text = text.with_entities(training)
    targets = [text.target, *text.monolingual]
    target = analyse_target(stages, targets, text.target_language, jobs, for_transfer=True)
    source = analyse(stages, text.source, text.source_language, jobs)
    if training.split_compounds:
        source = split_compounds(stages, source, text.source_language, text.listed_words)
    return Bitext(source, target.parts[0]), target


def aligned_corpus(
    stages: Stages, text: ParallelText, usable: set[int], training: Training, jobs: Executor
) -> tuple[AlignedBitext, TargetText]:
    """The same with their nodes linked, by the aligner or by the links that were given."""
    bitext, target = analysed_corpus(stages, text, training, jobs)
    links = text.given.links or align(stages, bitext, usable, training, jobs)
    corpus = AlignedBitext(bitext, links, training.uses("repair"), text.sections)
    text.given.check_against(corpus, (text.source_language, text.target_language))
    return corpus, target


def transfer_files(
    stages: Stages, text: ParallelText, usable: set[int], training: Training, jobs: Executor
) -> dict[str, Path]:
    """Run the stages of the transfer engine, and return the model's files by role."""
    text = text.with_entities(training)
    language = text.target_language
    corpus, target = aligned_corpus(stages, text, usable, training, jobs)
    files = text.source_language.files("source")
    if language.entities_file is not None:
        files["target_entities"] = language.entities_file
    given = text.given.language_models(stages, target)
    if text.added or text.lm_text:
        mixed = MixedText(target, text.sections, text.lm_text, text.lm_dev)
        given = mixed_models(stages, mixed, training) | given
    ordered = corpus if training.source_order else None
    files |= target_stages.generator(
        stages, target, training, ordered, lm=given.get("surface_lm"), jobs=jobs
    )
    files["deep_lm"] = given.get("deep_lm") or target_stages.deep_model(stages, target, jobs=jobs)
    files |= transfer_stages.transfer_model(stages, corpus, language, training, jobs)
    if training.keep_corpus and text.given.rules and "corpus" in files:
        files["examples"] = files["corpus"]
    return text.given.with_rules(stages, files)
