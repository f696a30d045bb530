"""Aligning one sentence pair on its lemmas, with a stored model.

Two hidden Markov models, one for each direction, share the evidence for each link: how often
Eflomal linked the two lemmas, their parts of speech, and their spelling. A link needs both.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import JaroWinkler
from rapidfuzz.process import cdist

from fsmt.postedit.sentence import Line, Word
from fsmt.postedit.stored import read_record, stored_counts, write_record

Link = tuple[int, int]
Counts = dict[str, dict[str, int]]
Matrix = NDArray[np.float64]

MAX_WORDS = 250

_KIND = "lemma aligner"
_LEMMA_LETTERS = 6
_BACKOFF = 2.0
_UNALIGNED = 0.35
_JUMP_DECAY = 0.45
_JUMP_FLOOR = 0.01
_LEAST_POSTERIOR = 0.35
_LEAST_SIMILARITY = 0.8
_COGNATE_ODDS = 300.0
_SPELLINGS = {"ph": "f", "th": "t", "qu": "kv", "c": "k", "y": "i", "w": "v", "z": "s"}
_SPELLING = re.compile("|".join(_SPELLINGS))
_QUOTES = frozenset('"„“”«»')


class LemmaAligner:
    """Links the words of one sentence pair.

    `lemmas` and `tags` count the links between source and target lemmas, and their tags.
    """

    def __init__(self, lemmas: Counts, tags: Counts) -> None:
        self._lemmas, self._tags = lemmas, tags
        self._source, self._target = _margins(lemmas)
        self._links = sum(total for total, _ in self._source.values())
        source, target = _margins(tags)
        self._tag_odds = {
            (s, t): (tags[s].get(t, 0) + 1)
            * self._links
            / (source[s][0] + 20)
            / (target[t][0] + 20)
            for s in source
            for t in target
        }

    @classmethod
    def train(cls, pairs: Sequence[tuple[Line, Line]], seed: int = 1, jobs: int = 1) -> Self:
        lemmas: Counts = defaultdict(Counter)
        tags: Counts = defaultdict(Counter)
        for (source, target), links in zip(pairs, align_corpus(pairs, seed, jobs), strict=True):
            for i, j in links:
                lemmas[lemma_key(source.words[i])][lemma_key(target.words[j])] += 1
                tags[source.words[i].upos][target.words[j].upos] += 1
        return cls(dict(lemmas), dict(tags))

    @classmethod
    def read(cls, path: Path) -> Self:
        return read_record(
            path,
            _KIND,
            lambda record: cls(stored_counts(record["lemmas"]), stored_counts(record["tags"])),
        )

    def write(self, path: Path) -> None:
        write_record(path, _KIND, {"lemmas": self._lemmas, "tags": self._tags})

    def align(self, source: Sequence[Word], target: Sequence[Word]) -> dict[Link, float]:
        """One-to-one (source, target) links, each with its strength from 0 to 1."""
        if not source or not target or max(len(source), len(target)) > MAX_WORDS:
            return {}
        odds = self._odds(source, target)
        strengths = np.sqrt(_posteriors(odds) * _posteriors(odds.T).T)
        rows, columns = np.nonzero(strengths > _LEAST_POSTERIOR)
        found = zip(strengths[rows, columns].tolist(), rows.tolist(), columns.tolist(), strict=True)
        links: dict[Link, float] = {}
        for strength, i, j in sorted(found, reverse=True):
            if not any(i == other_i or j == other_j for other_i, other_j in links):
                links[i, j] = strength
        return links

    def _odds(self, source: Sequence[Word], target: Sequence[Word]) -> Matrix:
        """How much likelier each pair of words is as a translation than by chance."""
        source_keys, target_keys = [lemma_key(w) for w in source], [lemma_key(w) for w in target]
        rows = (self._lemmas.get(key, {}) for key in source_keys)
        seen = np.array([[row.get(key, 0) for key in target_keys] for row in rows], dtype=float)
        tags = np.array(
            [[self._tag_odds.get((s.upos, t.upos), 0.2) for t in target] for s in source]
        )
        source_total, source_new = _witten_bell(self._source, source_keys)
        target_total, target_new = _witten_bell(self._target, target_keys)
        lexical = seen * self._links / np.outer(source_total, target_total)
        unseen = np.sqrt(np.outer(source_new, target_new))
        spellings = ([_spelling(word.form) for word in side] for side in (source, target))
        similarity = cdist(*spellings, scorer=JaroWinkler.similarity, dtype=np.float64)
        likeness = np.clip((similarity - _LEAST_SIMILARITY) / (1 - _LEAST_SIMILARITY), 0, 1)
        cognates = [[_may_be_cognate(word) for word in side] for side in (source, target)]
        likeness *= np.outer(cognates[0], cognates[1])
        odds: Matrix = lexical + unseen * tags + _COGNATE_ODDS * likeness**2
        return odds


def align_corpus(pairs: Sequence[tuple[Line, Line]], seed: int, jobs: int) -> list[list[Link]]:
    """The links that Eflomal finds in both directions between the lemmas of a corpus."""
    from fsmt.alignment.words import align_words

    source, target = (
        [[lemma_key(word) for word in pair[side].words] for pair in pairs] for side in (0, 1)
    )
    return align_words(source, target, "intersection", seed, jobs)


def lemma_key(word: Word) -> str:
    """The start of the lemma, which forgives the lemmatiser a wrong ending."""
    return '"' if word.form in _QUOTES else word.lemma[:_LEMMA_LETTERS].lower()


def _may_be_cognate(word: Word) -> bool:
    return len(word.form) > 3 or word.upos in ("PROPN", "NUM", "PUNCT", "SYM", "X")


@lru_cache(maxsize=50_000)
def _spelling(form: str) -> str:
    bare = "".join(c for c in unicodedata.normalize("NFD", form) if not unicodedata.combining(c))
    return '"' if form in _QUOTES else _SPELLING.sub(lambda match: _SPELLINGS[match[0]], bare)


def _margins(counts: Counts) -> list[dict[str, tuple[int, int]]]:
    """For each side, the number of links of each name and the number of its partners."""
    margins: list[dict[str, tuple[int, int]]] = [{}, {}]
    for source, row in counts.items():
        for target, count in row.items():
            for margin, name in zip(margins, (source, target), strict=True):
                total, partners = margin.get(name, (0, 0))
                margin[name] = (total + count, partners + 1)
    return margins


def _witten_bell(margin: dict[str, tuple[int, int]], keys: Iterable[str]) -> tuple[Matrix, Matrix]:
    """Each lemma's smoothed count, and the chance that its next partner is a new one."""
    totals, partners = np.array([margin.get(key, (0, 0)) for key in keys], dtype=float).T
    reserved = _BACKOFF * (partners + 1)
    return totals + reserved, reserved / (totals + reserved)


@lru_cache(maxsize=MAX_WORDS)
def _jumps(length: int) -> Matrix:
    """From each position, the first row being the start, the chance of going to each other."""
    distances = np.arange(length) - np.arange(-1, length)[:, None]
    weights = _JUMP_DECAY ** np.abs(distances - 1) + _JUMP_FLOOR
    jumps: Matrix = (1 - _UNALIGNED) * weights / weights.sum(axis=1, keepdims=True)
    return jumps


def _posteriors(odds: Matrix) -> Matrix:
    """For each column, the chance that each row explains it. An unaligned word keeps the place."""
    rows, columns = odds.shape
    jumps = _jumps(rows)
    place = np.zeros(rows + 1)
    place[0] = 1
    linked, totals = np.empty((columns, rows)), []
    for column in range(columns):
        arriving = (place @ jumps) * odds[:, column]
        place *= _UNALIGNED
        place[1:] += arriving
        total = place.sum()
        place /= total
        linked[column] = arriving / total
        totals.append(total)
    rest = np.ones(rows + 1)
    for column in reversed(range(columns)):
        linked[column] *= rest[1:]
        rest = (jumps @ (odds[:, column] * rest[1:]) + _UNALIGNED * rest) / totals[column]
    return linked.T
