"""Strings under construction, scored by the surface language model as they are joined."""

from typing import Final

from fsmt.ngram.model import LanguageModel, State
from fsmt.structures.fstructure import Node

_NO_WORDS: Final[list[str]] = []


class Phrase:
    """A string with its feature values. It is `left` followed by `right`, or a list of words.

    `lm` scores its first words with only the context that the phrase itself gives.
    """

    def __init__(self, score: float, lm: float, state: State) -> None:
        self.score = score
        self.lm = lm
        self.state = state
        self.order = 0.0
        self.inflection = 0.0
        self.length = 0
        self.left: Phrase | None = None
        self.right: Phrase | None = None
        self.tokens = _NO_WORDS
        self.awaits_comma = False  # it ends in a clause that no mark has closed
        self.node: Node | None = None  # what it realises, if it is a whole subtree

    def parts(self) -> list["Phrase"]:
        """The phrases that were joined to make this one."""
        parts = []
        phrase: Phrase | None = self
        while phrase is not None and phrase.right is not None:
            parts.append(phrase.right)
            phrase = phrase.left
        parts.reverse()
        return parts

    def words(self) -> list[str]:
        if len(self.tokens) < self.length:
            self.tokens = []
            for part in self.parts():
                self.tokens.extend(part.words())
        return self.tokens

    def rescored(self, gain: float, lm: float, order: float) -> "Phrase":
        phrase = Phrase(self.score + gain, self.lm + lm, self.state)
        phrase.order = self.order + order
        phrase.inflection = self.inflection
        phrase.length = self.length
        phrase.left, phrase.right, phrase.tokens = self.left, self.right, self.tokens
        phrase.node, phrase.awaits_comma = self.node, self.awaits_comma
        return phrase


class Alternatives:
    """Phrases that can fill the same place, best first.

    They remember what they were joined to, so structures that begin alike share that work.
    """

    def __init__(self, phrases: list[Phrase], number: int) -> None:
        self.phrases = phrases
        self.number = number


def insert_ranked(ranked: list[Phrase], phrase: Phrase, limit: int) -> None:
    place = len(ranked)
    while place and ranked[place - 1].score < phrase.score:
        place -= 1
    ranked.insert(place, phrase)
    if len(ranked) > limit:
        ranked.pop()


class Joiner:
    """Joins alternatives left to right, keeping the `width` best within `margin` of the best."""

    def __init__(self, model: LanguageModel, lm_weight: float, width: int, margin: float) -> None:
        self._model = model
        self._lm_weight = lm_weight
        self._width = width
        self._margin = margin
        self._count = 0
        self._joined: dict[int, Alternatives] = {}
        self.sentence_start = self.alternatives([Phrase(0.0, 0.0, model.begin)])
        self.phrase_start = self.alternatives([Phrase(0.0, 0.0, model.empty)])

    def forget(self) -> None:
        self._joined = {}

    def alternatives(self, phrases: list[Phrase]) -> Alternatives:
        self._count += 1
        return Alternatives(phrases, self._count)

    def phrase(self, words: list[str], score: float) -> Phrase:
        state, lm = self._model.empty, 0.0
        for word in words:
            step = self._model.step(state, word)
            state = step.state
            lm += step.score
        phrase = Phrase(score + self._lm_weight * lm, lm, state)
        phrase.tokens, phrase.length = words, len(words)
        return phrase

    def join(self, lefts: Alternatives, rights: Alternatives) -> Alternatives:
        key = lefts.number * 1_000_000_007 + rights.number
        joined = self._joined.get(key)
        if joined is None:
            joined = self.alternatives(self._best_pairs(lefts.phrases, rights.phrases))
            self._joined[key] = joined
        return joined

    def _best_pairs(self, lefts: list[Phrase], rights: list[Phrase]) -> list[Phrase]:
        model = self._model
        best: list[Phrase] = []
        floor = -1e30
        for right_rank, right in enumerate(rights):
            words = right.words()
            for left_rank, left in enumerate(lefts):
                # Cube pruning: pairs far from the best corner are not tried.
                if left_rank * right_rank > self._width:
                    break
                # Rescore the first words, until the left context no longer matters.
                state, alone, gain = left.state, model.empty, 0.0
                for word in words:
                    if state is alone:
                        state = right.state
                        break
                    with_context, without = model.step(state, word), model.step(alone, word)
                    gain += with_context.score - without.score
                    state, alone = with_context.state, without.state
                score = left.score + right.score + self._lm_weight * gain
                if score <= floor:
                    continue
                phrase = Phrase(score, left.lm + right.lm + gain, state)
                phrase.order = left.order + right.order
                phrase.inflection = left.inflection + right.inflection
                phrase.length = left.length + right.length
                phrase.left, phrase.right = left, right
                insert_ranked(best, phrase, self._width)
                floor = max(floor, score - self._margin)
                if len(best) == self._width:
                    floor = max(floor, best[-1].score)
        while best[-1].score < floor:
            best.pop()
        return best
