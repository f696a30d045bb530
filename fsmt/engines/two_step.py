"""The two-step engine of a model."""

from dataclasses import replace
from typing import Final

from fsmt.corrections.corrector import Corrections
from fsmt.engines.interface import Engine, Sentence
from fsmt.engines.treelet import TreeletEngine
from fsmt.learning.storage import read_network
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.settings import Search
from fsmt.ngram.model import LanguageModel
from fsmt.search.nbest import Hypothesis
from fsmt.twostep.forms import FormTable
from fsmt.twostep.search import FormSearch
from fsmt.twostep.weights import FormWeights

# Step 2 inflects m / this many strings of lemmas, each in up to this many ways.
_WAYS: Final = 5


class TwoStepEngine(Engine):
    """Translation into lemmas, then into their forms (Mareček et al. 2011)."""

    def __init__(self, model: ModelFolder, source: Language, corrections: Corrections) -> None:
        self._lemmas = TreeletEngine(model, source, corrections)
        self._forms = FormSearch(
            FormTable(model.file("forms")),
            read_network(model.file("form_choices")),
            LanguageModel(model.file("form_lm")),
        )

    def configure(self, weights: dict[str, float], search: Search) -> None:
        self._features = list(weights)
        self._weights = FormWeights(weights)
        # Step 1 cannot see the model of forms, so the model of lemmas takes its weight for now.
        ahead = weights | {"lm": weights.get("lm", 0.0) + self._weights.lm}
        self._lemmas.configure(ahead, replace(search, m=-(-search.m // _WAYS)))

    def translate(self, sentence: Sentence, count: int) -> list[Hypothesis]:
        inflected = []
        for parts in self._lemmas.decode(sentence):
            score = sum(part.score - self._weights.lm * part.lm for part in parts)
            tokens = [token for part in parts for token in part.words]
            for path in self._forms.inflect(tokens, self._weights, _WAYS):
                inflected.append((score + path.score, parts, path))
        inflected.sort(key=lambda each: -each[0])
        hypotheses: dict[str, Hypothesis] = {}
        for score, parts, path in inflected:
            text = self._lemmas.write(path.forms())
            if text not in hypotheses:
                values = self._lemmas.hypothesis(text, parts).features | path.features()
                hypotheses[text] = Hypothesis(text, {n: values[n] for n in self._features}, score)
                if len(hypotheses) == count:
                    break
        return list(hypotheses.values())
