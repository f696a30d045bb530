"""`fsmt train`: all stages from parallel text to a tuned model."""

import shutil
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from pkgutil import resolve_name

from fsmt.corrections.glossary_file import Term
from fsmt.engines.table import ENGINE_KINDS, initial_weights
from fsmt.models.credits import credits_of
from fsmt.models.folder import ModelFolder, check_writable, write_model
from fsmt.models.languages import Language
from fsmt.models.manifest import TrainingData
from fsmt.models.settings import Search, Training
from fsmt.models.tables import installed_tables
from fsmt.parallel import Executor
from fsmt.training import target_stages, transfer_stages
from fsmt.training.bitext import AlignedBitext, Bitext, align, usable_lines
from fsmt.training.compounds import split_compounds
from fsmt.training.confidence import confidence_files
from fsmt.training.corpus import TextFile, analyse
from fsmt.training.sections import Section, WeightedCorpus, join_corpora
from fsmt.training.stages import Stages
from fsmt.training.target_text import TargetText, analyse_target
from fsmt.training.tuning import DevSet, tuned_weights
from fsmt.training.word_list import read_word_list, with_text, with_trees
from fsmt.translation.translator import Translator

WORK_FOLDER = ".work"
# An entry counts less than a sentence, since a word list does not rank its senses.
_WORD_LIST_WEIGHT = 0.5


@dataclass(frozen=True)
class ParallelText:
    source_language: Language
    target_language: Language
    source: TextFile
    target: TextFile
    monolingual: Sequence[TextFile] = ()  # more text in the target language
    word_list: TextFile | None = None
    added: Sequence[WeightedCorpus] = ()  # more parallel text
    lm_text: Sequence[TextFile] = ()  # target text that only the surface language model reads
    lm_dev: Sequence[TextFile] = ()  # the text that the surface model's mixture is fitted to
    # Set once the added corpora and the word list are joined to `source` and `target`:
    sections: Sequence[Section] = ()
    listed_words: Sequence[str] = ()

    def with_entities(self, training: Training) -> "ParallelText":
        """The text read with entities as classes, if the settings and both languages allow it."""
        source, target = self.source_language.with_entities(), self.target_language.with_entities()
        is_xle = self.source.is_xle or self.target.is_xle
        if training.is_paper or is_xle or not (source.entities_file and target.entities_file):
            return self
        return replace(self, source_language=source, target_language=target)

    def analyse(self, stages: Stages, jobs: Executor) -> Bitext:
        return Bitext(
            analyse(stages, self.source, self.source_language, jobs),
            analyse(stages, self.target, self.target_language, jobs),
        )


def train(
    text: ParallelText,
    dev: DevSet,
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
    corpora = [WeightedCorpus(text.source, text.target), *text.added]
    usable_by_corpus = [usable_lines(c.source, c.target, training.max_words) for c in corpora]
    dev.check()
    terms = text.word_list and read_word_list(
        text.word_list, text.source_language, text.target_language
    )
    stages = Stages(work or out / WORK_FOLDER)
    text = replace(text, lm_dev=dev.references)
    extended, usable = text, usable_by_corpus[0]
    if text.added or terms:
        source, target, sections = join_corpora(stages, corpora)
        extended = replace(text, source=source, target=target, sections=sections)
        if terms:
            extended = _with_terms(stages, extended, terms, training, jobs)
            usable_by_corpus.append(set(range(len(terms))))
        parts = zip(extended.sections, usable_by_corpus, strict=True)
        usable = {section.start + line for section, lines in parts for line in lines}
    files = model_files(stages, extended, usable, training, jobs)
    weights = initial_weights(training)

    def translator(folder: Path) -> Translator:
        return Translator(write_trained(folder, text, training, files, weights), Search())

    if training.tuning_iterations:
        weights = tuned_weights(stages, translator, files, dev, training, Search(), jobs)
        if not training.is_paper:
            files |= confidence_files(stages, translator, files, weights, dev, jobs)
    model = write_trained(out, text, training, files, weights, credits)
    if work is None:
        shutil.rmtree(stages.work_folder)
    return model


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
    trainer = resolve_name(ENGINE_KINDS[training.engine].trainer)
    files: dict[str, Path] = trainer(stages, text, usable, training, jobs)
    return files | installed_tables(text.source_language.code, text.target_language.code)


def aligned_corpus(
    stages: Stages, text: ParallelText, usable: set[int], training: Training, jobs: Executor
) -> tuple[AlignedBitext, TargetText]:
    """The pairs that transfer learns from, and all text in the target language."""
    text = text.with_entities(training)
    targets = [text.target, *text.monolingual]
    target = analyse_target(stages, targets, text.target_language, jobs, for_transfer=True)
    source = analyse(stages, text.source, text.source_language, jobs)
    if training.split_compounds:
        source = split_compounds(stages, source, text.source_language, text.listed_words)
    bitext = Bitext(source, target.parts[0])
    links = align(stages, bitext, usable, training, jobs)
    return AlignedBitext(bitext, links, not training.is_paper, text.sections), target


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
    files |= target_stages.generator(
        stages, target, training, None if training.is_paper else corpus
    )
    files["deep_lm"] = target_stages.deep_model(stages, target)
    return files | transfer_stages.transfer_model(stages, corpus, language, training, jobs)
