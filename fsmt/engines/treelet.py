"""The treelet engine of a model."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Final

from fsmt.corrections.corrector import Corrections
from fsmt.engines.interface import Engine, Sentence
from fsmt.errors import UsageError
from fsmt.files.versioned import header, read_json, reporting_damage, strings
from fsmt.learning.storage import read_network
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.settings import Search
from fsmt.ngram.model import LanguageModel
from fsmt.rules.table import RuleTable
from fsmt.search.nbest import Hypothesis
from fsmt.structures.tree import Tree
from fsmt.treelet.choices import ChoiceModel
from fsmt.treelet.decoder import Decoder, Translation
from fsmt.treelet.ordering import OrderModel
from fsmt.treelet.productions import Limits
from fsmt.treelet.source import SourceTree
from fsmt.treelet.treelets import TreeletTable
from fsmt.treelet.weights import Weights

# Longer sentences, which only CoNLL-U input can hold, are translated in parts.
MAX_WORDS: Final = 150

_FORMAT: Final = "list of free words"
_VERSION: Final = 1


def write_free_words(path: Path, words: list[str]) -> None:
    path.write_text(json.dumps(header(_FORMAT, _VERSION) | {"words": words}), encoding="ascii")


def read_free_words(path: Path) -> list[str]:
    with reporting_damage(_FORMAT, path):
        record = read_json(path, _FORMAT, _VERSION)
        return strings(record["words"])


class TreeletEngine(Engine):
    """Dependency treelet translation (Quirk and Corston-Oliver 2006)."""

    def __init__(self, model: ModelFolder, source: Language, corrections: Corrections) -> None:
        table = TreeletTable(RuleTable(model.file("treelets")))
        choices = None
        if model.has("choices"):
            free = read_free_words(model.file("free_words"))
            choices = ChoiceModel(read_network(model.file("choices")), table, free)
        self._decoder = Decoder(
            table,
            choices,
            OrderModel(read_network(model.file("order"))),
            LanguageModel(model.file("surface_lm")),
            LanguageModel(model.file("tree_lm")),
        )
        self._spelling = None
        if model.has("target_grammar"):
            self._spelling = Language.of_model(model, "target").grammar.spelling

    def configure(self, weights: dict[str, float], search: Search) -> None:
        self._features = list(weights)
        self._weights = Weights(weights)
        self._limits = Limits(search.beam, search.max_rule_size)
        self._rescored = search.m

    def translate(self, sentence: Sentence, count: int) -> list[Hypothesis]:
        hypotheses: dict[str, Hypothesis] = {}
        for translations in self.decode(sentence):
            text = self.write([word for translation in translations for word in translation.words])
            if text not in hypotheses:
                hypotheses[text] = self.hypothesis(text, translations)
                if len(hypotheses) == count:
                    break
        return list(hypotheses.values())

    def decode(self, sentence: Sentence) -> Iterator[tuple[Translation, ...]]:
        """The best strings, best first, each as the translations of the sentence's parts."""
        if not isinstance(sentence, Tree):
            raise UsageError("a treelet model translates no f-structures; give text or CoNLL-U")
        parts = [
            self._decoder.decode(
                SourceTree(sentence.tokens[start : start + MAX_WORDS], start),
                self._weights,
                self._limits,
                self._rescored,
            )
            for start in range(0, len(sentence.tokens), MAX_WORDS)
        ]
        return zip(*parts, strict=False)

    def write(self, words: list[str]) -> str:
        return self._spelling.write(words) if self._spelling else " ".join(words)

    def hypothesis(self, text: str, translations: tuple[Translation, ...]) -> Hypothesis:
        hypothesis = Hypothesis(text, dict.fromkeys(self._features, 0.0), 0.0)
        for translation in translations:
            hypothesis.score += translation.score
            values = translation.features()
            for name in self._features:
                hypothesis.features[name] += values.get(name, 0.0)
        return hypothesis
