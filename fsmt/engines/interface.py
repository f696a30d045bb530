"""What a translation engine offers to the `Translator`."""

from typing import Protocol

from fsmt.models.settings import Search
from fsmt.search.nbest import Hypothesis
from fsmt.structures.fstructure import FStructure
from fsmt.structures.tree import Tree

Sentence = Tree | FStructure


class Engine(Protocol):
    def configure(self, weights: dict[str, float], search: Search) -> None:
        """Set the weights and search settings, without loading the model again."""

    def translate(self, sentence: Sentence, count: int) -> list[Hypothesis]:
        """From one to `count` translations with distinct texts, best first."""
