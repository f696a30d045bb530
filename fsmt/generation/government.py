"""The case of a dependent. The grammar says what is allowed, and a network what is likely."""

from typing import Final

from fsmt.analysis.grammar import ConcordRules
from fsmt.analysis.target_view import is_nominal
from fsmt.learning.scoring import Network
from fsmt.structures.fstructure import OBJ, SPEC, Node

Cases = list[tuple[str, float]]

_MARGIN: Final = 4.0  # in nats
_MAX_CASES: Final = 3
_CACHE_LIMIT: Final = 50_000


def case_bearer(phrase: Node) -> Node | None:
    """The word that shows the case of a phrase: itself, or a preposition's object."""
    if phrase.cat == "ADP":
        noun = phrase.child(OBJ)
        return noun if noun is not None and is_nominal(noun) else None
    return phrase if is_nominal(phrase) else None


def counter_of(noun: Node, rules: ConcordRules) -> Node | None:
    """The numeral that can put its noun in the genitive, as in Czech "pět knih"."""
    for child in noun.children if rules.counter_cases else []:
        if child.function in ("NUMBER", SPEC) and rules.counters.fullmatch(child.pred):
            return child
    return None


def government_features(
    mother: Node | None, mother_case: str, phrase: Node, noun: Node
) -> list[str]:
    governor = phrase.function if noun is phrase else phrase.pred
    head = "" if mother is None else mother.pred
    features = [
        "by=" + governor,
        "function=" + phrase.function,
        "head=" + head,
        f"by={governor} head={head}",
        f"by={governor} noun={noun.pred}",
        f"by={governor} under={'' if mother is None else mother.cat}",
        f"by={governor} case={mother_case}",
        f"cat={noun.cat} {noun.features.get('NUM')}",
    ]
    for child in noun.children:
        features.append("has=" + child.function)
        if child.cat not in ("NOUN", "PROPN", "VERB", "ADJ", "ADP"):
            features.append("with=" + child.pred)
    if mother is not None:
        features.extend(
            ["sister=" + each.function for each in mother.children if each is not phrase]
        )
    return features


def case_parts(rules: ConcordRules) -> list[list[str]]:
    return [["case=" + case] for case in rules.cases]


class Government:
    """Chooses a dependent's case. This base class gives the first that the grammar allows."""

    def __init__(self, rules: ConcordRules) -> None:
        self.rules = rules

    def cases(self, mother: Node | None, mother_case: str, phrase: Node, noun: Node) -> Cases:
        """The cases of a phrase with log probabilities, best first. `noun` bears the case."""
        return [(self.allowed(phrase)[0], 0.0)]

    def allowed(self, phrase: Node) -> list[str]:
        governor = phrase.pred if phrase.cat == "ADP" else phrase.function
        return self.rules.government.get(governor, self.rules.cases)


class LearnedGovernment(Government):
    """Ranks the allowed cases with a network that was trained on target text."""

    def __init__(self, rules: ConcordRules, network: Network) -> None:
        super().__init__(rules)
        self._network = network
        self._candidates = network.candidates(case_parts(rules))
        self._known: dict[str, Cases] = {}

    def cases(self, mother: Node | None, mother_case: str, phrase: Node, noun: Node) -> Cases:
        allowed = self.allowed(phrase)
        if len(allowed) == 1:
            return [(allowed[0], 0.0)]
        features = government_features(mother, mother_case, phrase, noun)
        key = "\t".join(features)
        cases = self._known.get(key)
        if cases is None:
            if len(self._known) > _CACHE_LIMIT:
                self._known = {}
            cases = self._known[key] = self._likely(features, allowed)
        return cases

    def _likely(self, features: list[str], allowed: list[str]) -> Cases:
        scores = self._network.log_probabilities(
            self._candidates, [self._network.context(features)]
        )
        ranked = sorted(
            [(-scores[rank], case) for rank, case in enumerate(self.rules.cases) if case in allowed]
        )
        least = ranked[0][0]
        # Relative to the best and rounded, so that like contexts share their realisations.
        return [
            (case, round(2 * (least - cost)) / 2)
            for cost, case in ranked[:_MAX_CASES]
            if cost - least < _MARGIN
        ]
