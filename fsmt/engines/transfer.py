"""The f-structure transfer engine of a model: decode, generate, rerank."""

import math
from collections.abc import Sequence
from copy import copy
from typing import Self

from fsmt.analysis.derive import Analysis, derive
from fsmt.corrections.corrector import Corrected, Corrections, Corrector
from fsmt.engines.interface import Engine, Sentence
from fsmt.engines.realiser import Realiser
from fsmt.engines.rendering import Rendering, Source, Translated
from fsmt.entities.finding import Entity
from fsmt.entities.notation import Notation
from fsmt.entities.trees import as_classes, merge_entities
from fsmt.entities.writing import EntityWriter
from fsmt.errors import UsageError
from fsmt.learning.storage import read_network
from fsmt.meaning.demands import Meaning
from fsmt.meaning.implied import with_implied_words
from fsmt.meaning.table import MeaningTable
from fsmt.meaning.verbs import FunctionWords
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.manifest import Manifest
from fsmt.models.settings import FORMALITIES, Search
from fsmt.models.tables import table_file
from fsmt.ngram.model import LanguageModel
from fsmt.rules.corpus_file import read_corpus
from fsmt.rules.table import CommonestRules, RuleSource, RuleTable
from fsmt.search.nbest import Hypothesis
from fsmt.structures.fstructure import FStructure, Node
from fsmt.structures.tree import Tree, write_end
from fsmt.transfer.choices import ChoiceModel
from fsmt.transfer.constraints import Constraints
from fsmt.transfer.decoder import NO_MARGIN, Decoder
from fsmt.transfer.factors import CountedChoices, read_factors
from fsmt.transfer.inventory import read_inventory
from fsmt.transfer.polarity import Polarity
from fsmt.transfer.reranking import Candidate, Reranker

# Structures this far below the best almost never win after generation. More are needed for more m.
_DEFAULT_MARGIN = 2.5
# Climbing adds up small changes, so each can be held to less. docs/speed.md measures both of these.
_CLIMBING_MARGIN = 1.0
_CLIMBING_TRANSLATIONS = 10


def margin_of(search: Search, manifest: Manifest) -> float:
    prunes = manifest.uses("pruning")
    least = _CLIMBING_MARGIN if manifest.uses("hill_climbing") else _DEFAULT_MARGIN
    usual = least * max(1, math.log10(search.m) / 2) if prunes else NO_MARGIN
    return min(search.margin or usual, NO_MARGIN)


def _rule_source(model: ModelFolder) -> RuleSource:
    if model.has("corpus"):
        return read_corpus(model.file("corpus"))
    table = RuleTable(model.file("rules"))
    is_narrow = model.manifest.uses("hill_climbing") and model.manifest.uses("pruning")
    return CommonestRules(table, _CLIMBING_TRANSLATIONS) if is_narrow else table


def _choice_model(model: ModelFolder) -> ChoiceModel:
    if not model.manifest.uses("choice_network"):
        return CountedChoices(read_factors(model.file("factors")))
    network, inventory = (
        read_network(model.file("choices")),
        read_inventory(model.file("inventory")),
    )
    return ChoiceModel(network, inventory, uses_words=model.manifest.uses("source_order"))


class TransferEngine(Engine):
    """Deep-syntax transfer (Graham and van Genabith 2012)."""

    def __init__(self, model: ModelFolder, source: Language, corrections: Corrections) -> None:
        self._manifest = model.manifest
        self._sees_words = model.manifest.uses("word_forms")
        self._climbs = model.manifest.uses("hill_climbing")
        self._grammar = source.grammar
        self._matcher = corrections.matcher(_rule_source(model))
        path = table_file(model, "meaning") if model.manifest.uses("meaning") else None
        table = MeaningTable(path) if path else None
        self._translated = list(table.senses) if table else []
        self.corrector = Corrector(
            model, source, self._matcher, corrections, None, self._translated
        )
        self._choices = _choice_model(model)
        self._deep_model = LanguageModel(model.file("deep_lm"))
        self._finder = source.entities
        self._notation = self._finder and Notation.load(model.file("target_entities"))
        self._realiser = Realiser(model)
        self._realiser.teach(corrections.target_words())
        self.polarity = Polarity(source.grammar, self._realiser.grammar)
        grammars = (source.grammar, self._realiser.grammar)
        self.meaning = Meaning(table, *grammars, self.corrector.established) if table else None
        self._usual_formality: str = model.manifest.settings.get("usual_formality") or ""

    def with_corrections(
        self, model: ModelFolder, source: Language, corrections: Corrections
    ) -> Self:
        """A second engine on the same loaded files, to be configured. This one is not changed."""
        other = copy(self)
        other._matcher = corrections.matcher(self._matcher.source)
        other.corrector = Corrector(
            model, source, other._matcher, corrections, self.corrector.target, self._translated
        )
        other._realiser = self._realiser.taught(corrections.target_words())
        return other

    def configure(self, weights: dict[str, float], search: Search) -> None:
        if search.formality and self.meaning is None:
            raise UsageError("the model has no table of forms of address; leave out the formality")
        self._formality = search.formality or self._usual_formality
        self._features = list(weights)
        self._search = search = self._manifest.search(search)
        self._writer = None
        if self._finder and self._notation:
            copies = search.numbers == "copy"
            self._writer = EntityWriter(self._finder.notation, self._notation, copies)
        self._margin = margin_of(search, self._manifest)
        self._decoder = Decoder(
            self._matcher,
            self._choices,
            self._deep_model,
            weights,
            self.polarity,
            search.max_rule_size,
        )
        self._reranker = Reranker(self._realiser.generator(search, weights), weights)

    def candidates(self, sentence: Sentence, margin: float | None = None) -> list[Candidate]:
        """The m×k strings, best first."""
        return self._candidates(self._source(sentence), margin or self._margin)

    def _candidates(self, source: Source, margin: float) -> list[Candidate]:
        """Search again if the best string mixes two forms of address, or loses a negation."""
        constraints, meaning = source.constraints, self.meaning
        found = self._search_once(source, margin, constraints)
        if meaning is None:
            return found
        structure, formality = source.corrected.structure, self._formality
        root = found[0].derivation.value
        assert isinstance(root, Node)
        if not formality and len(set(forms := meaning.formalities(root))) > 1:
            formality = max(FORMALITIES, key=forms.count)
            constraints = meaning.constraints(structure, source.function_words, formality)
            found = self._search_once(source, margin, constraints)
        negations = len(self.polarity.negative_nodes(structure))
        both, written = found, found[0].generated.negations
        if written < negations:
            constraints = meaning.constraints(structure, source.function_words, formality)
            constraints.pins_negatives = True
            both = found + self._search_once(source, margin, constraints)
        elif not written > negations > 0:
            return found
        faithful = [candidate for candidate in both if not candidate.polarity]
        return sorted(faithful, key=lambda candidate: -candidate.score) or found

    def _search_once(
        self, source: Source, margin: float, constraints: Constraints | None
    ) -> list[Candidate]:
        structure, search = source.corrected.structure, self._search
        if not self._sees_words:
            structure = structure.without_words()
        negations, forced = len(self.polarity.negative_nodes(structure)), source.corrected.forced
        if self._climbs and margin < NO_MARGIN:
            forest = self._decoder.forest(structure, search.beam, margin, forced, constraints)
            return self._reranker.climb(forest, negations, search.m, margin)
        derivations = self._decoder.decode(
            structure, search.beam, search.m, margin, forced, constraints
        )
        return self._reranker.rank(derivations, negations)

    def best(self, sentence: Sentence) -> tuple[str, FStructure]:
        """The best string, and the decoder's best structure, which may have lost in reranking."""
        source = self._source(sentence)
        candidates = self._candidates(source, self._margin)
        root = max(candidates, key=lambda each: each.derivation.score).derivation.value
        assert isinstance(root, Node)
        return self._render(source, candidates[0]).text, FStructure(root)

    def fetch_rules(self, sentences: Sequence[Sentence]) -> None:
        """Bring the rules that match these sentences into the cache."""
        self._matcher.trim()
        for structure in (self._source(each).corrected.structure for each in sentences):
            for index in range(len(structure.nodes)):
                self._matcher.matches(structure, index, self._search.max_rule_size)

    def _source(self, sentence: Sentence) -> Source:
        if not isinstance(sentence, Tree):
            corrected = self.corrector.correct(sentence)
            return Source(corrected, {}, constraints=self._constraints(corrected, {}))
        entities: dict[int, Entity] = {}
        if self._finder is not None:
            sentence, entities = merge_entities(sentence, self._finder)
        reparsed = self.corrector.reparse_names(sentence)
        end = sentence.implied_end
        analysis = self._derive(reparsed or sentence, end, entities)
        if again := self.corrector.reparse(reparsed or sentence, analysis.structure):
            reparsed, analysis = again, self._derive(again, end, entities)
        corrected = self.corrector.correct(analysis.structure)
        return Source(
            corrected,
            analysis.function_words,
            reparsed,
            bool(end),
            entities,
            self._writer,
            analysis.structure,
            self._constraints(corrected, analysis.function_words),
        )

    def _constraints(self, corrected: Corrected, words: FunctionWords) -> Constraints | None:
        if self.meaning is None:
            return None
        return self.meaning.constraints(corrected.structure, words, self._formality)

    def _derive(self, tree: Tree, end: str, entities: dict[int, Entity]) -> Analysis:
        if self._finder is not None:
            tree = as_classes(tree, entities, self._finder)
        analysis = derive(write_end(tree, end), self._grammar)
        if self.meaning is None:
            return analysis
        return with_implied_words(self.meaning.rephrased(analysis), self._grammar)

    def translate(self, sentence: Sentence, count: int) -> list[Hypothesis]:
        return [each.hypothesis for each in self.trace(sentence, count)]

    def trace(self, sentence: Sentence, count: int) -> list[Translated]:
        """The same translations, each with how it came about."""
        source = self._source(sentence)
        found = self._distinct(source, self._candidates(source, self._margin), count)
        if len(found) < count and self._search.margin is None and self._margin < NO_MARGIN:
            # The margin left the list short. Fill it from all m structures, under the same best.
            best = found[0].hypothesis
            lower = [c for c in self._candidates(source, NO_MARGIN) if c.score < best.score]
            others = self._distinct(source, lower, count)
            return [found[0], *(e for e in others if e.hypothesis.text != best.text)][:count]
        return found

    def _render(self, source: Source, candidate: Candidate) -> Rendering:
        return Rendering(source, candidate, self._realiser.grammar)

    def _distinct(
        self, source: Source, candidates: list[Candidate], count: int
    ) -> list[Translated]:
        found: dict[str, Translated] = {}
        for candidate in candidates:
            rendering = self._render(source, candidate)
            if rendering.text not in found:
                values = candidate.features()
                features = {name: values.get(name, 0.0) for name in self._features}
                hypothesis = Hypothesis(rendering.text, features, candidate.score)
                found[rendering.text] = Translated(hypothesis, rendering)
                if len(found) == count:
                    break
        return list(found.values())
