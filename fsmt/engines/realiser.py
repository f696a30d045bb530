"""A model's generator, loaded and ready to write f-structures as text."""

from collections.abc import Collection
from copy import copy
from pathlib import Path
from typing import Self

from fsmt.errors import UsageError
from fsmt.generation.concord import ConcordPlanner
from fsmt.generation.endings import Endings
from fsmt.generation.exhaustive import ExhaustiveGenerator
from fsmt.generation.generator import ROUND_TRIP_WEIGHTS, Generator
from fsmt.generation.government import LearnedGovernment
from fsmt.generation.inflection import Inflector, read_inflector
from fsmt.generation.lexicon import read_lexicon
from fsmt.generation.ordering import OrderModel
from fsmt.generation.paradigms import ParadigmInflector
from fsmt.generation.planning import Planner
from fsmt.learning.storage import read_network
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.manifest import MANIFEST_NAME
from fsmt.models.settings import Search
from fsmt.models.tables import table_file
from fsmt.ngram.model import LanguageModel
from fsmt.resources import GRAMMARS


class Realiser:
    """Loads the parts of a model that generate, and makes generators from them."""

    def __init__(self, model: ModelFolder) -> None:
        language = Language.of_model(model, "target")
        self.grammar = language.grammar
        self._endings_file = table_file(model, "endings")
        self._inflector = read_inflector(model.file("inflections"))
        self._planner = Planner(self.grammar)
        if model.has("lexicon"):
            morphology = language.morphology
            government = LearnedGovernment(
                self.grammar.concord, read_network(model.file("government"))
            )
            lexicon = read_lexicon(model.file("lexicon"), morphology)
            self._planner = ConcordPlanner(self.grammar, lexicon, government)
            if morphology is not None:
                self._inflector = ParadigmInflector(
                    self._inflector, morphology, self.grammar.spelling
                )
        self._manifest = manifest = model.manifest
        uses_source_order = "preset" in manifest.settings and manifest.uses("source_order")
        follows_source = bool(manifest.fsmt_version)  # Models of release 0.1 were tuned without.
        self._order_model = OrderModel(
            read_network(model.file("order")),
            uses_source_order,
            follows_source,
            follows_source and self.grammar.concord.verb_second,
        )
        self._language_model = LanguageModel(model.file("surface_lm"))

    @classmethod
    def load(cls, language: str, model: Path | None = None) -> Self:
        """The generator of a model, or the one shipped for the language."""
        if model is None and not (GRAMMARS / language / MANIFEST_NAME).is_file():
            raise UsageError(
                f"no generator is shipped for {language!r}; "
                "give --model with one made by `fsmt train-generator`"
            )
        folder = ModelFolder.open(model or GRAMMARS / language)
        if folder.manifest.target != language:
            raise UsageError(
                f"the model writes {folder.manifest.target!r}, not {language!r}", model
            )
        return cls(folder)

    def teach(self, lemmas: Collection[str]) -> None:
        """Give a user's words their regular forms, if the language has rules for them."""
        if lemmas and self._endings_file:
            Endings(self._endings_file).teach(self._inflector, lemmas, self._language_model.knows)

    def taught(self, lemmas: Collection[str]) -> Self:
        """A copy that has been taught these words. Only a plain table of forms learns any."""
        other = copy(self)
        if type(self._inflector) is Inflector:
            other._inflector = Inflector(dict(self._inflector.attested), self._inflector.rules)
            other.teach(lemmas)
        return other

    def generator(self, search: Search, weights: dict[str, float] | None = None) -> Generator:
        """A generator that ranks by the model's weights if they cover it, else by its own."""
        search = self._manifest.search(search)
        parts = (self._planner, self._inflector, self._order_model, self._language_model)
        if not self._manifest.uses("scored_generation"):
            return ExhaustiveGenerator(*parts, search.k, search.k_option)
        if weights is None or not weights.keys() >= ROUND_TRIP_WEIGHTS.keys():
            weights = ROUND_TRIP_WEIGHTS
        return Generator(*parts, weights, search.k, search.k_option)
