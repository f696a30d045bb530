"""The stages that learn from target text alone: language models and the generator."""

from pathlib import Path

from fsmt.generation.training import GeneratorTrainer
from fsmt.learning.training import Schedule, train_network
from fsmt.ngram.deep import train_deep_model
from fsmt.ngram.surface import train_surface_model
from fsmt.pipeline.bitext import AlignedBitext
from fsmt.pipeline.corpus import AnalysedText
from fsmt.pipeline.languages import Language
from fsmt.pipeline.model_folder import ModelFolder, write_model
from fsmt.pipeline.settings import Training
from fsmt.pipeline.stages import Stages

ORDER_SCHEDULE = Schedule(width=48, epochs=4, rate=0.4, dropout=0.0, max_features=12_000)
# The order model must also serve input that has no word order.
_WITHOUT_SOURCE_ORDER = 8


def surface_model(stages: Stages, text: AnalysedText, order: int) -> Path:
    def build(folder: Path) -> None:
        sentences = (analysis.tokens for analysis in text.sentences("surface language model"))
        train_surface_model(sentences, folder / "surface.arpa.gz", order, (0, 0, 0, 1)[:order])

    return stages.run("surface LM", [text.folder], order, build) / "surface.arpa.gz"


def deep_model(stages: Stages, text: AnalysedText) -> Path:
    def build(folder: Path) -> None:
        structures = (analysis.structure for analysis in text.sentences("deep language model"))
        trees = ((structure.preds(), structure.mothers) for structure in structures)
        train_deep_model(trees, folder / "deep.arpa.gz", 3, (0, 0, 1))

    return stages.run("deep LM", [text.folder], None, build) / "deep.arpa.gz"


def generator(stages: Stages, text: AnalysedText, language: Language, seed: int) -> dict[str, Path]:
    """The inflections and the order model, by their roles in a model."""

    def build(folder: Path) -> None:
        trainer = GeneratorTrainer(language.grammar)
        for analysis in text.sentences("generator"):
            trainer.add(analysis)
        trainer.save_inflections(folder / "inflections.json.gz")
        train_network(trainer.examples, folder / "order.net", ORDER_SCHEDULE, seed)

    folder = stages.run("generator", [text.folder, language.grammar_file], seed, build)
    return {"inflections": folder / "inflections.json.gz", "order": folder / "order.net"}


def bilingual_order(stages: Stages, corpus: AlignedBitext, language: Language, seed: int) -> Path:
    """An order model that also sees how the words stood in the source."""

    def build(folder: Path) -> None:
        trainer = GeneratorTrainer(language.grammar)
        for number, (pair, target) in enumerate(corpus.pairs("order model"), 1):
            trainer.add(target, pair.source_positions() if number % _WITHOUT_SOURCE_ORDER else None)
        train_network(trainer.examples, folder / "order.net", ORDER_SCHEDULE, seed)

    return stages.run("order", [*corpus.inputs, language.grammar_file], seed, build) / "order.net"


def write_generator(
    stages: Stages, text: AnalysedText, language: Language, out: Path, seed: int
) -> ModelFolder:
    """Train a model that only generates."""
    files = generator(stages, text, language, seed) | {
        "surface_lm": surface_model(stages, text, Training.lm_order),
        "target_grammar": language.grammar_file,
    }
    return write_model(
        out,
        engine="generator",
        source=language.code,
        target=language.code,
        settings={"seed": seed},
        weights={},
        files=files,
    )
