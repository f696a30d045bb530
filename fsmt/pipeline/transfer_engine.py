"""The f-structure transfer engine of a model: decode, generate, rerank."""

import math
from collections.abc import Sequence

from fsmt.analysis.derive import derive
from fsmt.learning.storage import read_network
from fsmt.ngram.model import LanguageModel
from fsmt.pipeline.engine import Sentence
from fsmt.pipeline.languages import Language
from fsmt.pipeline.model_folder import ModelFolder
from fsmt.pipeline.realiser import Realiser
from fsmt.pipeline.settings import Search
from fsmt.search.nbest import Hypothesis
from fsmt.structures.fstructure import FStructure, Node
from fsmt.structures.tree import Tree
from fsmt.transfer.choices import ChoiceModel
from fsmt.transfer.corpus_file import read_corpus
from fsmt.transfer.decoder import NO_MARGIN, Decoder
from fsmt.transfer.inventory import read_inventory
from fsmt.transfer.matching import Matcher
from fsmt.transfer.polarity import Polarity
from fsmt.transfer.reranking import Candidate, Reranker
from fsmt.transfer.table import RuleTable
from fsmt.transfer.unknown import UnknownWords

# Structures this far below the best almost never win after generation. More are needed for more m.
_DEFAULT_MARGIN = 2.5


def margin_of(search: Search, is_paper: bool) -> float:
    usual = NO_MARGIN if is_paper else _DEFAULT_MARGIN * max(1, math.log10(search.m) / 2)
    return min(search.margin or usual, NO_MARGIN)


class TransferEngine:
    def __init__(self, model: ModelFolder, source: Language) -> None:
        self._is_paper = model.manifest.is_paper
        self._grammar = source.grammar
        self._matcher = Matcher(
            read_corpus(model.file("corpus"))
            if model.has("corpus")
            else RuleTable(model.file("rules"))
        )
        self._unknown_words = UnknownWords(self._matcher, source.grammar)
        network, inventory = model.file("choices"), model.file("inventory")
        self._choices = ChoiceModel(
            read_network(network), read_inventory(inventory), uses_words=not self._is_paper
        )
        self._deep_model = LanguageModel(model.file("deep_lm"))
        self._realiser = Realiser(model)
        self._polarity = Polarity(source.grammar, self._realiser.grammar)

    def configure(self, weights: dict[str, float], search: Search) -> None:
        self._features = list(weights)
        self._search = search
        self._margin = margin_of(search, self._is_paper)
        self._decoder = Decoder(
            self._matcher,
            self._choices,
            self._deep_model,
            weights,
            self._polarity,
            search.max_rule_size,
        )
        self._reranker = Reranker(self._realiser.generator(search, weights), weights)

    def candidates(self, sentence: Sentence, margin: float | None = None) -> list[Candidate]:
        """The m×k strings, best first."""
        structure = self._input(sentence)
        derivations = self._decoder.decode(
            structure, self._search.beam, self._search.m, margin or self._margin
        )
        negations = len(self._polarity.negative_nodes(structure))
        return self._reranker.rank(derivations, negations)

    def best(self, sentence: Sentence) -> tuple[str, FStructure]:
        """The best string, and the decoder's best structure, which may have lost in reranking."""
        candidates = self.candidates(sentence)
        root = max(candidates, key=lambda each: each.derivation.score).derivation.value
        assert isinstance(root, Node)
        return self._realiser.grammar.spelling.write(candidates[0].phrase.words()), FStructure(root)

    def fetch_rules(self, sentences: Sequence[Sentence]) -> None:
        """Bring the rules that match these sentences into the cache."""
        self._matcher.trim()
        for structure in map(self._input, sentences):
            for index in range(len(structure.nodes)):
                self._matcher.matches(structure, index, self._search.max_rule_size)

    def _input(self, sentence: Sentence) -> FStructure:
        structure = (
            derive(sentence, self._grammar).structure if isinstance(sentence, Tree) else sentence
        )
        return structure if self._is_paper else self._unknown_words.resolve(structure)

    def translate(self, sentence: Sentence, count: int) -> list[Hypothesis]:
        hypotheses = self._distinct(self.candidates(sentence), count)
        if len(hypotheses) < count and self._search.margin is None and self._margin < NO_MARGIN:
            # The margin left the list short. Fill it from all m structures, under the same best.
            best = hypotheses[0]
            lower = [c for c in self.candidates(sentence, NO_MARGIN) if c.score < best.score]
            others = [each for each in self._distinct(lower, count) if each.text != best.text]
            return [best, *others][:count]
        return hypotheses

    def _distinct(self, candidates: list[Candidate], count: int) -> list[Hypothesis]:
        hypotheses: dict[str, Hypothesis] = {}
        for candidate in candidates:
            text = self._realiser.grammar.spelling.write(candidate.phrase.words())
            if text not in hypotheses:
                values = candidate.features()
                features = {name: values.get(name, 0.0) for name in self._features}
                hypotheses[text] = Hypothesis(text, features, candidate.score)
                if len(hypotheses) == count:
                    break
        return list(hypotheses.values())
