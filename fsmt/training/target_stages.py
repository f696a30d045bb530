"""The stages that learn from target text: language models and the generator."""

from collections.abc import Sequence
from pathlib import Path

from fsmt.generation.inflection import learn_inflector
from fsmt.generation.lexicon import learn_lexicon, read_lexicon
from fsmt.generation.paradigms import learn_exceptions
from fsmt.generation.training import GeneratorTrainer
from fsmt.learning.training import Schedule, train_network
from fsmt.models.credits import credits_of
from fsmt.models.folder import ModelFolder, write_model
from fsmt.models.languages import Language
from fsmt.models.settings import Training
from fsmt.ngram.deep import train_deep_model
from fsmt.ngram.surface import train_surface_model
from fsmt.parallel import Executor
from fsmt.rules.pairs import AlignedPair
from fsmt.training.bitext import AlignedBitext
from fsmt.training.corpus import TextFile
from fsmt.training.stages import Stages
from fsmt.training.target_text import TargetText, analyse_target

ORDER_SCHEDULE = Schedule(width=48, epochs=4, rate=0.4, dropout=0.0, max_features=12_000)
GOVERNMENT_SCHEDULE = Schedule(width=16, epochs=4, rate=0.3, dropout=0.1, max_features=20_000)
# For each order, the count at or below which an n-gram is left out.
SURFACE_PRUNING, DEEP_PRUNING = (0, 0, 0, 1), (0, 0, 1)
# The order model must also serve input that has no word order.
_WITHOUT_SOURCE_ORDER = 8
_INFLECTION_LINES = 130_000
_ORDER_LINES = 120_000  # Order depends on few words, so a sample of a large corpus will do.


def generator(
    stages: Stages,
    text: TargetText,
    training: Training,
    corpus: AlignedBitext | None = None,
    pruning: Sequence[int] = SURFACE_PRUNING,
    lm: Path | None = None,
    jobs: Executor = 1,
) -> dict[str, Path]:
    """A generator's files, by their roles in a model.

    With `corpus`, whose target side is the text's first part, order depends on the source's too.
    `lm` is a surface model to use in place of the text's.
    """
    files = _words(stages, text, training.seed)
    files["order"] = _order_model(stages, text, files.get("lexicon"), corpus, training.seed)
    files["surface_lm"] = lm or surface_model(stages, text, training.lm_order, pruning, jobs)
    files["target_grammar"] = text.language.grammar_file
    if "lexicon" in files and text.language.morphology_file is not None:
        files["target_morphology"] = text.language.morphology_file
    return files


def surface_model(
    stages: Stages, text: TargetText, order: int, pruning: Sequence[int], jobs: Executor = 1
) -> Path:
    def build(folder: Path) -> None:
        sentences = (analysis.tokens for analysis in text.sentences("surface language model"))
        train_surface_model(
            sentences, folder / "surface.arpa.gz", order, pruning[:order], jobs, folder
        )

    return stages.run("surface LM", text.inputs, [order, pruning], build) / "surface.arpa.gz"


def deep_model(
    stages: Stages,
    text: TargetText,
    order: int = 3,
    pruning: Sequence[int] = DEEP_PRUNING,
    jobs: Executor = 1,
) -> Path:
    def build(folder: Path) -> None:
        structures = (analysis.structure for analysis in text.sentences("deep language model"))
        trees = ((structure.preds(), structure.mothers) for structure in structures)
        train_deep_model(trees, folder / "deep.arpa.gz", order, pruning[:order], jobs, folder)

    return stages.run("deep LM", text.inputs, [order, pruning], build) / "deep.arpa.gz"


def _words(stages: Stages, text: TargetText, seed: int) -> dict[str, Path]:
    """The inflections and, for a language with concord, its lexicon and government."""
    language, grammar = text.language, text.language.grammar
    names = {"inflections": "inflections.json.gz"}
    if grammar.concord.cases:
        names |= {"lexicon": "lexicon.json.gz", "government": "government.net"}

    def build(folder: Path) -> None:
        lexicon = morphology = None
        if "lexicon" in names:
            morphology = language.morphology
            lexicon = learn_lexicon(text.sentences("lexicon"), grammar, morphology)
            lexicon.save(folder / names["lexicon"])
        trainer = GeneratorTrainer(grammar, lexicon)
        # An inflector knows the forms, so a sample of a large text shows enough of its habits.
        for analysis in text.sentences("inflections", _INFLECTION_LINES if morphology else None):
            trainer.add_words(analysis)
        table = (
            learn_inflector(trainer.forms)
            if morphology is None
            else learn_exceptions(trainer.forms, morphology, grammar.spelling)
        )
        table.save(folder / names["inflections"])
        if "government" in names:
            network = folder / names["government"]
            train_network(trainer.case_examples, network, GOVERNMENT_SCHEDULE, seed)

    folder = stages.run("words", text.inputs, seed, build)
    return {role: folder / name for role, name in names.items()}


def shown_positions(pair: AlignedPair, number: int) -> dict[int, int] | None:
    """The source positions that the order model sees of the pair with this number, if any."""
    return pair.source_positions() if number % _WITHOUT_SOURCE_ORDER else None


def _order_model(
    stages: Stages, text: TargetText, lexicon: Path | None, corpus: AlignedBitext | None, seed: int
) -> Path:
    language = text.language

    def build(folder: Path) -> None:
        known = None if lexicon is None else read_lexicon(lexicon, language.morphology)
        trainer = GeneratorTrainer(language.grammar, known)
        pairs = corpus.sample("order model", _ORDER_LINES) if corpus else []
        for number, (pair, target) in enumerate(pairs, 1):
            trainer.add_order(target, shown_positions(pair, number))
        for part in text.parts[1:] if corpus else text.parts:
            for analysis in part.sentences("order model"):
                trainer.add_order(analysis)
        train_network(trainer.order_examples, folder / "order.net", ORDER_SCHEDULE, seed)

    inputs = [*text.inputs, *(corpus.inputs if corpus else [])]
    return stages.run("order", inputs, [seed, corpus and corpus.weighting], build) / "order.net"


def write_generator(
    stages: Stages, text: TextFile, language: Language, out: Path, seed: int, jobs: Executor
) -> ModelFolder:
    """Train a model that only generates."""
    analysed = analyse_target(stages, [text], language, jobs, for_transfer=False)
    files = generator(stages, analysed, Training(seed=seed), jobs=jobs)
    return write_model(
        out,
        engine="generator",
        source=language.code,
        target=language.code,
        settings={"seed": seed},
        weights={},
        files=files | {"default_grammar": language.default_grammar_file},
        training_data=credits_of(files.values()),
    )
