"""Training the base model's order network further on the user's pairs."""

from collections.abc import Sequence
from pathlib import Path

from fsmt.adaptation.aligning import Example
from fsmt.generation.lexicon import read_lexicon
from fsmt.generation.training import GeneratorTrainer
from fsmt.learning.continuing import continue_network
from fsmt.learning.examples import Examples
from fsmt.learning.training import Schedule
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.training.target_stages import shown_positions

ORDER_SCHEDULE = Schedule(epochs=3, rate=0.25, dropout=0.0)
_ORDER_INERTIA = 10_000.0


def generator_trainer(
    base: ModelFolder, examples: Sequence[Example], target: Language
) -> GeneratorTrainer:
    """The word order and the word forms of the user's target sentences."""
    lexicon = read_lexicon(base.file("lexicon"), target.morphology) if base.has("lexicon") else None
    trainer = GeneratorTrainer(target.grammar, lexicon)
    for number, example in enumerate(examples, 1):
        trainer.add_order(example.target, shown_positions(example.pair, number))
        trainer.add_words(example.target)
    return trainer


def adapt_order(base: ModelFolder, examples: Examples, path: Path, seed: int) -> None:
    continue_network(base.file("order"), examples, path, ORDER_SCHEDULE, _ORDER_INERTIA, seed)
