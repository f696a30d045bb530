"""Queries to a language model by words, with states as objects that remember their steps."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Final

from fsmt.caches import capacity
from fsmt.ngram.storage import open_model
from fsmt.ngram.vocabulary import END, UNKNOWN, escape_word

CACHE_LIMIT: Final = 100_000

_LN_10: Final = math.log(10)
# No log probability is positive.
_NOT_SCORED: Final = 1.0


class State:
    """A history. Histories that the model cannot tell apart are the same object.

    `number` is the state of the model's `trie`.
    """

    def __init__(self, number: int) -> None:
        self.number: Final = number
        self.steps: Final[dict[str, Step]] = {}
        self.end_score: float = _NOT_SCORED


class Step:
    """The natural-log probability of a word, and the state after it."""

    def __init__(self, score: float, state: State) -> None:
        self.score: Final = score
        self.state: Final = state


class LanguageModel:
    """A surface or deep model. `begin` is the state after <s>; `empty` has no context."""

    def __init__(self, path: str | Path) -> None:
        stored = open_model(Path(path))
        self.trie: Final = stored.trie
        self._advance: Final = stored.trie.step
        self._find: Final = stored.words.find
        self._unknown: Final = max(stored.words.find(UNKNOWN), 0)
        self._end: Final = max(stored.words.find(END), 0)
        self._states: Final[dict[int, State]] = {}
        self._numbers: Final[dict[str, int]] = {}
        self._cached_steps = 0
        self.begin: Final = self._state(stored.trie.begin)
        self.empty: Final = self._state(0)

    def step(self, state: State, word: str) -> Step:
        """Score one more word."""
        step = state.steps.get(word)
        if step is None:
            score, following = self._advance(state.number, self.word_number(word))
            step = state.steps[word] = Step(score * _LN_10, self._state(following))
            self._cached_steps += 1
        return step

    def end(self, state: State) -> float:
        """The natural-log probability that the sentence, or the chain of heads, ends here."""
        if state.end_score == _NOT_SCORED:
            state.end_score = self._advance(state.number, self._end)[0] * _LN_10
        return state.end_score

    def knows(self, word: str) -> bool:
        """Whether the word is in the model's vocabulary."""
        return self.word_number(word) != self._unknown

    def word_number(self, word: str) -> int:
        """What the `trie` calls a word. All unknown words have the same number."""
        number = self._numbers.get(word)
        if number is None:
            found = self._find(escape_word(word))
            number = self._numbers[word] = found if found >= 0 else self._unknown
        return number

    def score(self, words: Iterable[str]) -> float:
        """The natural-log probability of a whole sentence, with its beginning and end."""
        state = self.begin
        total = 0.0
        for word in words:
            step = self.step(state, word)
            total += step.score
            state = step.state
        return total + self.end(state)

    def trim(self, limit: int = CACHE_LIMIT) -> None:
        """Drop the caches if they hold more than `limit` entries. Call it between sentences.

        Only `begin` and `empty` stay interned. An older state still scores correctly, but is no
        longer the same object as its equals.
        """
        if self._cached_steps + len(self._numbers) <= capacity(limit):
            return
        # Steps and states form cycles, which nothing else frees while the collector is off.
        for state in self._states.values():
            state.steps.clear()
        self._states.clear()
        self._states[self.begin.number] = self.begin
        self._states[self.empty.number] = self.empty
        self._numbers.clear()
        self._cached_steps = 0

    def _state(self, number: int) -> State:
        state = self._states.get(number)
        if state is None:
            state = self._states[number] = State(number)
        return state
