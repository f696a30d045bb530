"""Repairs the tags of noun phrases in training text, so that their words agree.

A tagger sees a few neighbours. The tree shows a whole phrase with its preposition, and the lexicon
has every reading of each word.
"""

from collections import defaultdict
from functools import lru_cache

from fsmt.analysis.grammar import ConcordRules
from fsmt.morphology.lexicon import Morphology
from fsmt.structures.tree import Token, Tree

Cell = tuple[str, str, str]  # case, number, gender

_NUMBERS = ("Sing", "Plur")
_GENDERS = ("Masc", "Fem", "Neut")
_USUAL_CASE = {"nsubj": "Nom", "root": "Nom", "obj": "Acc", "iobj": "Dat", "nmod": "Gen"}

# Votes for a cell.
_OF_THE_NOUN = 3.0
_OF_AN_ATTRIBUTE = 2.0
_OF_THE_PREPOSITION = 2.5
_OF_THE_VERB = 0.7
_OF_THE_RELATION = 0.6
_OF_A_TAG = 0.25


class Retagger:
    def __init__(self, morphology: Morphology, rules: ConcordRules) -> None:
        self._morphology = morphology
        self._rules = rules
        self._cases = [case.capitalize() for case in rules.cases]
        self._cells = lru_cache(200_000)(self._known_cells)

    def repair(self, tree: Tree) -> None:
        children: list[list[Token]] = [[] for _ in tree.tokens]
        for token in tree.tokens:
            if token.head >= 0:
                children[token.head].append(token)
        for noun, dependents in zip(tree.tokens, children, strict=True):
            if noun.upos == "NOUN":
                self._settle(noun, dependents, tree.tokens[noun.head] if noun.head >= 0 else noun)

    def _settle(self, noun: Token, dependents: list[Token], head: Token) -> None:
        votes: defaultdict[Cell, float] = defaultdict(float)
        attributes = [token for token in dependents if _agrees(token)]
        for token in (noun, *attributes):
            weight = _OF_THE_NOUN if token is noun else _OF_AN_ATTRIBUTE
            cells = self._cells(token.form, token.upos == "NOUN")
            tagged = self._matching(token.feats)
            for cell in cells or tagged:
                votes[cell] += weight if cells else weight / 4
            for cell in tagged:
                votes[cell] += _OF_A_TAG

        prepositions = [token.lemma for token in dependents if token.deprel == "case"]
        governed = self._rules.government.get(prepositions[-1], []) if prepositions else []
        relation = noun.deprel.split(":")[0]
        usual = "" if prepositions else _USUAL_CASE.get(relation, "")
        if relation == "conj" and not prepositions:
            usual = head.feats.get("Case", "")
        number = head.feats.get("Number") if relation == "nsubj" else None

        def support(cell: Cell) -> tuple[float, Cell]:
            case = cell[0].lower()
            return (
                votes[cell]
                + (_OF_THE_PREPOSITION - 0.1 * governed.index(case) if case in governed else 0)
                + _OF_THE_RELATION * (cell[0] == usual)
                + _OF_THE_VERB * (cell[1] == number)
            ), cell

        if votes:
            case, number, gender = max(votes, key=support)
            for token in (noun, *attributes):
                token.feats.update(Case=case, Number=number, Gender=gender)

    def _known_cells(self, form: str, is_noun: bool) -> frozenset[Cell]:
        readings = self._morphology.readings(form) + self._morphology.readings(form.lower())
        return frozenset(
            cell
            for reading in readings
            if (reading.upos == "NOUN") == is_noun
            for cell in self._matching(dict(reading.features))
        )

    def _matching(self, features: dict[str, str]) -> list[Cell]:
        """The cells that a tag allows. What it leaves open may have any value."""
        if features.get("Case") not in self._cases:
            return []
        return [
            (features["Case"], number, gender)
            for number in _NUMBERS
            if number in features.get("Number", number)
            for gender in _GENDERS
            if gender in features.get("Gender", gender)
        ]


def _agrees(token: Token) -> bool:
    return token.upos in ("DET", "ADJ") and token.deprel in ("det", "det:poss", "amod")
