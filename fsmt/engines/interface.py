"""What a translation engine offers to the `Translator`."""

from abc import ABC, abstractmethod
from typing import Self

from fsmt.corrections.corrector import Corrections
from fsmt.engines.rendering import Translated
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.settings import Search
from fsmt.search.nbest import Hypothesis
from fsmt.structures.fstructure import FStructure
from fsmt.structures.tree import Tree

Sentence = Tree | FStructure


class Engine(ABC):
    """A loaded model that turns one analysed sentence into ranked translations."""

    @abstractmethod
    def __init__(self, model: ModelFolder, source: Language, corrections: Corrections) -> None:
        """Load the model. `corrections` is empty unless the engine translates by rules."""

    @abstractmethod
    def configure(self, weights: dict[str, float], search: Search) -> None:
        """Set the weights and search settings, without loading the model again."""

    @abstractmethod
    def translate(self, sentence: Sentence, count: int) -> list[Hypothesis]:
        """From one to `count` translations with distinct texts, best first."""

    def with_corrections(
        self, model: ModelFolder, source: Language, corrections: Corrections
    ) -> Self:
        """A second engine with other corrections, still to be configured."""
        return type(self)(model, source, corrections)

    def trace(self, sentence: Sentence, count: int) -> list[Translated]:
        """The same translations, each with how it came about if the engine records that."""
        return [Translated(each) for each in self.translate(sentence, count)]
