"""The generator of the published model, in which no language model has a say."""

from typing import Final

from fsmt.generation.generator import Generated, Generator
from fsmt.generation.inflection import Inflector
from fsmt.generation.ordering import OrderModel
from fsmt.generation.planning import Planner
from fsmt.models.settings import MAX_STRINGS
from fsmt.ngram.model import LanguageModel
from fsmt.structures.fstructure import Node

_GRAMMAR_ONLY: Final = {"lm": 0.0, "order": 1.0, "inflection": 1.0, "words": 0.0}
_NO_MARGIN: Final = 1e9


class ExhaustiveGenerator(Generator):
    """Lists the strings that the grammar allows (Graham and van Genabith 2012, section 5).

    These are all combinations of the orders that the order model admits and the forms in the
    inflection table. Past `MAX_STRINGS`, or k if that is more, those that the grammar finds least
    likely are left out. The k-option then takes the shortest, the longest or the first k. The
    language model only records each string's score, for reranking.
    """

    def __init__(
        self,
        planner: Planner,
        inflector: Inflector,
        order_model: OrderModel,
        language_model: LanguageModel,
        k: int,
        k_option: str,
    ) -> None:
        cap = max(k, MAX_STRINGS)
        super().__init__(
            planner,
            inflector,
            order_model,
            language_model,
            _GRAMMAR_ONLY,
            cap,
            k_option,
            _NO_MARGIN,
        )
        self._kept = k

    def generate(self, root: Node) -> Generated:
        generated = super().generate(root)
        generated.phrases = generated.phrases[: self._kept]
        return generated
