"""Reads a compound as a chain of known words: "Nachfolgemodell" as "Nachfolge" and "Modell".

The parts are chosen by their counts, as in Koehn and Knight (2003), but a split into fewer parts
always wins, and each part must be of a category that can stand in its place.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from fsmt.analysis.grammar import Grammar
from fsmt.structures.fstructure import MOD, NO_FEATURES, Node

_SHORTEST_PART = 3
_MOST_PARTS = 3
_LONGEST_WORD = 60
_CACHED_STRINGS = 5_000
# Many strings of three or four letters are words by chance, so they need more evidence.
_LEAST_COUNT_BY_LENGTH = {3: 15, 4: 3}
_ENOUGH = 200  # A count above this says no more about a split.
_NOMINAL = ("NOUN", "PROPN")
_ADJECTIVAL = ("ADJ", "ADV", "VERB")  # Translations blur these, and a participle is two of them.
# Costs, in nats.
_OF_A_LINK = 0.7
_OF_A_DERIVED_NOUN = 0.9
_OF_A_VERB_STEM = 2.0
_OF_A_LETTER_BEFORE_THE_HEAD = 0.25


class Part(NamedTuple):
    """A word inside a compound, with its category and how often it was seen on its own."""

    pred: str
    cat: str
    seen: int


class _Split(NamedTuple):
    parts: list[Part]
    score: float


class CompoundReader:
    """`look_up` gives what is known of a word; its count is 0 if nothing is."""

    def __init__(self, look_up: Callable[[str], Part], grammar: Grammar) -> None:
        # The splits of one word, and of similar words, ask about the same strings again and again.
        self._look_up = lru_cache(_CACHED_STRINGS)(look_up)
        self._modifier = lru_cache(_CACHED_STRINGS)(self._read_modifier)
        self._grammar = grammar

    def parts(self, word: str) -> list[Part]:
        """The modifiers and then the head, or nothing if the word is no compound of known words."""
        if len(word) > _LONGEST_WORD:
            return []
        if "-" in word.strip("-"):
            return self._hyphenated(word)
        for count in range(2, _MOST_PARTS + 1 if self._grammar.compound_links else 0):
            if split := self._best_split(word, count, self._head):
                return split.parts
        return []

    def _hyphenated(self, word: str) -> list[Part]:
        """The hyphen shows where to cut, so a modifier that is not known is kept as a name."""
        start, _, end = word.rpartition("-")
        head = self._lemma(end)
        heads = [head] if head.seen else self.parts(end)
        if not (heads and start[-1].isalnum()):
            return []
        readings = (self._lemma(start), self._lemma(start[0].lower() + start[1:]))
        modifier = next((each for each in readings if each.seen), None)
        if modifier is None and (linked := self._modifier(start)):
            modifier = linked.parts[0]
        modifiers = [modifier] if modifier else self.parts(start)
        return [*(modifiers or [Part(start, "PROPN", 0)]), *heads]

    def _best_split(
        self, word: str, count: int, last: Callable[[str, bool], _Split | None]
    ) -> _Split | None:
        """The best split into `count` parts. `last` reads the last of them."""
        best = None
        for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
            end = last(word[cut:], word[0].isupper())
            if end is None:
                continue
            start = (
                self._modifier(word[:cut])
                if count == 2
                else self._best_split(word[:cut], count - 1, lambda text, _: self._modifier(text))
            )
            if start is not None:
                score = start.score + end.score - _OF_A_LETTER_BEFORE_THE_HEAD * cut
                if best is None or score > best.score:
                    best = _Split(start.parts + end.parts, score)
        return best

    def _head(self, text: str, is_noun: bool) -> _Split | None:
        if text in self._grammar.suffixes:
            return None
        head = self._lemma(text.capitalize() if is_noun else text)
        return _scored(head, 0.0) if is_noun or head.cat in _ADJECTIVAL else None

    def _lemma(self, word: str) -> Part:
        """The word, or failing that a known one that differs from it only in its ending."""
        found = self._look_up(word)
        for ending, replacement in self._grammar.endings:
            stem = word.removesuffix(ending)
            if not found.seen and ending and stem != word and len(stem) > _SHORTEST_PART:
                found = self._look_up(stem + replacement)
        return found

    def _read_modifier(self, text: str) -> _Split | None:
        """The best reading of the start of a compound as one word."""
        text = text.lower()
        if text in self._grammar.bound_modifiers:
            bound = self._look_up(text + "-")
            return _Split([bound], math.log(_ENOUGH)) if bound.seen else None
        readings = []
        if (adjective := self._look_up(text)).cat == "ADJ":
            readings.append(_scored(adjective, 0.0))
        for link in self._grammar.compound_links:
            stem = text.removesuffix(link)
            if text.endswith(link) and len(stem) >= _SHORTEST_PART:
                readings += self._stem_readings(stem, link)
        return max(filter(None, readings), key=lambda split: split.score, default=None)

    def _stem_readings(self, stem: str, link: str) -> list[_Split | None]:
        """As a noun; and without a link, as a noun or verb that has lost its ending."""
        readings = [_scored(self._look_up(stem.capitalize()), _OF_A_LINK * bool(link))]
        for ending in self._grammar.stem_endings if link in ("", "e") else []:
            readings.append(_scored(self._look_up(stem.capitalize() + ending), _OF_A_DERIVED_NOUN))
        for removed, ending in [] if link else self._grammar.endings:
            if not removed:
                noun, verb = self._look_up(stem.capitalize() + ending), self._look_up(stem + ending)
                readings.append(_scored(noun, 2 * _OF_A_LINK))
                readings.append(_scored(verb, _OF_A_VERB_STEM) if verb.cat == "VERB" else None)
        return readings


def _scored(part: Part, cost: float) -> _Split | None:
    is_short_name = part.cat == "PROPN" and len(part.pred) in _LEAST_COUNT_BY_LENGTH
    if is_short_name or part.seen < _LEAST_COUNT_BY_LENGTH.get(len(part.pred), 1):
        return None
    return _Split([part], math.log(min(part.seen, _ENOUGH)) - cost)


def modifier_chain(modifiers: list[Part]) -> list[Node]:
    """The dependent, if any, that a compound's head gains. Each part hangs from the next."""
    chain: list[Node] = []
    for part in modifiers:
        is_noun = part.cat in _NOMINAL or part.pred[0].isupper()
        cat = part.cat if part.cat in (*_NOMINAL, "VERB") else "NOUN" if is_noun else "ADJ"
        chain = [Node(part.pred, cat, NO_FEATURES, "ATTRIBUTE" if cat == "ADJ" else MOD, chain)]
    return chain
