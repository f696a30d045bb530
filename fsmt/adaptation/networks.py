"""Training the base model's networks further on the user's pairs."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from fsmt.adaptation.aligning import Example
from fsmt.adaptation.mixed_rules import OwnRules
from fsmt.generation.lexicon import read_lexicon
from fsmt.generation.training import GeneratorTrainer
from fsmt.learning.continuing import continue_network
from fsmt.learning.examples import Examples
from fsmt.learning.training import Schedule
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.rules.counting import Extraction
from fsmt.rules.matching import Matcher
from fsmt.rules.table import ComputedRules
from fsmt.transfer.choice_examples import ChoiceExamples
from fsmt.transfer.inventory import read_inventory

CHOICE_SCHEDULE = Schedule(epochs=3, rate=0.25, dropout=0.2)
ORDER_SCHEDULE = Schedule(epochs=3, rate=0.25, dropout=0.0)
# Rows that stand for a word or a rule may move. Those that all text shares hardly do.
_WORD_INERTIA = 2_000.0
_SHARED_INERTIA = 50_000.0
_WORD_NAMES = (
    *("l=", "ml=", "gl=", "sl=", "dl=", "dd=", "w=", "w-1=", "w+1=", "<", ">", "t=", "tm=", "at="),
    *("head=", "with=", "rule=", "none for=", "site word="),
)
_ORDER_INERTIA = 10_000.0
_WITHOUT_SOURCE_ORDER = 8


def choice_examples(
    base: ModelFolder,
    rules: OwnRules,
    folds: Sequence[Sequence[Example]],
    extraction: Extraction,
    target: Language,
) -> Examples:
    """The choices of each fold, among the rules that the base and the other folds give.

    The network thus meets the user's rules as new text will, and learns how far to trust them.
    `rules` has one more fold than `folds`, of held-out pairs, which is left out too.
    """
    inventory = read_inventory(base.file("inventory"))
    choices = ChoiceExamples(inventory, None, extraction, target.grammar.negation)
    for number, fold in enumerate(folds):
        lookup = partial(rules.lookup, left_out=frozenset({number, len(folds)}))
        choices.use_unseen(Matcher(ComputedRules(rules.base.bundles, lookup)))
        for example in fold:
            choices.add(example.pair)
    return choices.examples


def adapt_choices(base: ModelFolder, examples: Examples, path: Path, seed: int) -> None:
    continue_network(base.file("choices"), examples, path, CHOICE_SCHEDULE, _choice_inertia, seed)


def _choice_inertia(name: str) -> float:
    return _WORD_INERTIA if name.startswith(_WORD_NAMES) else _SHARED_INERTIA


def generator_trainer(
    base: ModelFolder, examples: Sequence[Example], target: Language
) -> GeneratorTrainer:
    """The word order and the word forms of the user's target sentences."""
    lexicon = read_lexicon(base.file("lexicon"), target.morphology) if base.has("lexicon") else None
    trainer = GeneratorTrainer(target.grammar, lexicon)
    for number, example in enumerate(examples, 1):
        uses_source = number % _WITHOUT_SOURCE_ORDER
        trainer.add_order(example.target, example.pair.source_positions() if uses_source else None)
        trainer.add_words(example.target)
    return trainer


def adapt_order(base: ModelFolder, examples: Examples, path: Path, seed: int) -> None:
    continue_network(
        base.file("order"), examples, path, ORDER_SCHEDULE, lambda _: _ORDER_INERTIA, seed
    )
