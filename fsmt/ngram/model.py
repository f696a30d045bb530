"""Queries to an ARPA language model, through kenlm and a cache of interned states."""

import gzip
import lzma
import math
import os
import re
import tempfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Final

import kenlm

from fsmt.caches import capacity
from fsmt.errors import FsmtError
from fsmt.files.limits import max_unpacked_size
from fsmt.ngram.vocabulary import END, escape_word

CACHE_LIMIT: Final = 300_000

_LN_10: Final = math.log(10)
# No log probability is positive.
_NOT_SCORED: Final = 1.0
_HEADER_BYTES: Final = 1 << 16
_HEADER: Final = re.compile(
    rb"(?:#.*\n|[ \t\r]*\n)*+\\data\\\r?\n((?:ngram [0-9]=[0-9]{1,15}[ \t\r]*\n)+)[ \t\r]*\n"
)
_SHORTEST_ENTRY: Final = len("0\ta\n")


class State:
    """A history. Histories that the model cannot tell apart are the same object."""

    def __init__(self, number: int, context: object) -> None:
        self.number: Final = number
        self.context: Final = context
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
        model = _load(Path(path))
        self._model: Final = model
        self._base_score: Final = model.BaseScore
        self._new_context: Final = kenlm.State
        self._states: Final[dict[object, State]] = {}
        self._spellings: Final[dict[str, str]] = {}
        self._next_number = 2
        self._cached_steps = 0
        begin, empty = kenlm.State(), kenlm.State()
        model.BeginSentenceWrite(begin)
        model.NullContextWrite(empty)
        self.begin: Final = State(0, begin)
        self.empty: Final = State(1, empty)
        self._states[begin] = self.begin
        self._states[empty] = self.empty

    def step(self, state: State, word: str) -> Step:
        """Score one more word."""
        step = state.steps.get(word)
        if step is None:
            return self._new_step(state, word)
        return step

    def end(self, state: State) -> float:
        """The natural-log probability that the sentence, or the chain of heads, ends here."""
        if state.end_score == _NOT_SCORED:
            score: float = self._base_score(state.context, END, self._new_context())
            state.end_score = score * _LN_10
        return state.end_score

    def knows(self, word: str) -> bool:
        """Whether the word is in the model's vocabulary."""
        return self._spelling(word) in self._model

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
        longer the same object as its equals. Numbers are never reused.
        """
        if self._cached_steps + len(self._spellings) <= capacity(limit):
            return
        # Steps and states form cycles, which nothing else frees while the collector is off.
        for state in self._states.values():
            state.steps.clear()
        self._states.clear()
        self._states[self.begin.context] = self.begin
        self._states[self.empty.context] = self.empty
        self._spellings.clear()
        self._cached_steps = 0

    def _new_step(self, state: State, word: str) -> Step:
        context = self._new_context()
        score: float = self._base_score(state.context, self._spelling(word), context)
        following = self._states.get(context)
        if following is None:
            following = State(self._next_number, context)
            self._next_number += 1
            self._states[context] = following
        step = Step(score * _LN_10, following)
        state.steps[word] = step
        self._cached_steps += 1
        return step

    def _spelling(self, word: str) -> str:
        spelling = self._spellings.get(word)
        if spelling is None:
            spelling = escape_word(word)
            self._spellings[word] = spelling
        return spelling


def _load(path: Path) -> Any:
    if not path.is_file():
        raise FsmtError("no such language model; check the path, or run fsmt train-lm", path)
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    try:
        if path.suffix not in (".gz", ".xz"):
            _check_counts(path)
            return kenlm.Model(os.fsencode(path), config)
        # kenlm's wheels read no compressed files.
        with tempfile.TemporaryDirectory(prefix="fsmt-") as folder:
            unpacked = Path(folder, "model.arpa")
            _unpack(path, unpacked)
            _check_counts(unpacked)
            return kenlm.Model(os.fsencode(unpacked), config)
    except (OSError, EOFError, ValueError, MemoryError, lzma.LZMAError, zlib.error) as error:
        raise FsmtError(
            "the language model is damaged, unreadable or not in ARPA format; "
            "restore it, or run fsmt train-lm",
            path,
        ) from error


def _unpack(packed: Path, unpacked: Path) -> None:
    with (
        gzip.open(packed) if packed.suffix == ".gz" else lzma.open(packed) as reader,
        unpacked.open("wb") as writer,
    ):
        limit = max_unpacked_size(packed.stat().st_size)
        while block := reader.read(1 << 20):
            writer.write(block)
            if writer.tell() > limit:
                raise ValueError("it unpacks to more than any language model would")


def _check_counts(path: Path) -> None:
    """kenlm reserves memory for the counts that a file claims, and trusts a binary file wholly."""
    with path.open("rb") as file:
        header = _HEADER.match(file.read(_HEADER_BYTES))
    if header is None:
        raise ValueError("no ARPA header")
    counts = [int(count) for count in re.findall(rb"=([0-9]+)", header[1])]
    if sum(counts) * _SHORTEST_ENTRY > path.stat().st_size or not counts[0]:
        raise ValueError("the counts do not fit the file")
