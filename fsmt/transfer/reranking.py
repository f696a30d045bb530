"""Reranking of the m×k strings that the generator makes of the decoder's structures.

The features of the string join those of the structure here: Graham and van Genabith (2012), section
5.
"""

from fsmt.generation.generator import Generated, Generator
from fsmt.generation.phrases import Phrase
from fsmt.search.climbing import Climber
from fsmt.search.forest import NO_SCORE, Derivation, Vertex, add
from fsmt.structures.fstructure import Node


class Candidate:
    """One string of one target structure."""

    def __init__(
        self,
        derivation: Derivation,
        generated: Generated,
        phrase: Phrase,
        polarity: int,
        score: float,
    ) -> None:
        self.derivation = derivation
        self.generated = generated
        self.phrase = phrase
        self.polarity = polarity  # negations gained or lost
        self.score = score

    def features(self) -> dict[str, float]:
        features = self.derivation.features()
        features["lm"] = self.phrase.lm
        features["order"] = self.phrase.order
        features["inflection"] = self.phrase.inflection
        features["words"] = float(self.phrase.length)
        features["ungrammatical"] = float(self.generated.violations)
        features["fragments"] = float(self.generated.fragments)
        add(features, "polarity", float(self.polarity))
        return features


class Reranker:
    """Generates strings for the decoder's structures, and ranks them by all features."""

    def __init__(self, generator: Generator, weights: dict[str, float]) -> None:
        self._generator = generator
        self._lm = weights.get("lm", 0.0)
        self._order = weights.get("order", 0.0)
        self._inflection = weights.get("inflection", 0.0)
        self._words = weights.get("words", 0.0)
        self._ungrammatical = weights.get("ungrammatical", 0.0)
        self._fragments = weights.get("fragments", 0.0)
        self._polarity = weights.get("polarity", 0.0)
        self._negations = 0
        self._candidates: list[Candidate] = []

    def rank(self, derivations: list[Derivation], negations: int) -> list[Candidate]:
        """All strings of these structures of a sentence with so many negations, best first."""
        self._begin(negations)
        for derivation in derivations:
            self._generate(derivation)
        return self._ranked()

    def climb(self, forest: Vertex, negations: int, limit: int, margin: float) -> list[Candidate]:
        """The same for the structures, `limit` at most, that hill climbing tries in a forest."""
        self._begin(negations)
        Climber(self._generate, limit, margin).climb(forest)
        return self._ranked()

    def _begin(self, negations: int) -> None:
        self._generator.forget()
        self._negations, self._candidates = negations, []

    def _generate(self, derivation: Derivation) -> float:
        """Add a structure's strings to the candidates, and return the score of the best."""
        structure = derivation.value
        assert isinstance(structure, Node)
        generated = self._generator.generate(structure)
        polarity = abs(generated.negations - self._negations)
        shared = (
            derivation.score
            + self._polarity * polarity
            + self._ungrammatical * generated.violations
            + self._fragments * generated.fragments
        )
        best = NO_SCORE
        for phrase in generated.phrases:
            score = (
                shared
                + self._lm * phrase.lm
                + self._order * phrase.order
                + self._inflection * phrase.inflection
                + self._words * phrase.length
            )
            self._candidates.append(Candidate(derivation, generated, phrase, polarity, score))
            best = max(best, score)
        return best

    def _ranked(self) -> list[Candidate]:
        candidates, self._candidates = self._candidates, []
        candidates.sort(key=lambda candidate: -candidate.score)
        return candidates
