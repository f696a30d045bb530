"""N-best lists merged over tuning iterations."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fsmt.errors import FsmtError
from fsmt.evaluation.bleu_statistics import ROW_LENGTH, BleuReferences, bleu_from_statistics
from fsmt.evaluation.metrics import check_references
from fsmt.search.nbest import Hypothesis
from fsmt.tuning.envelope import best_lines, weighted_sum

Vector = NDArray[np.float64]

# A smaller difference between two values of a feature is rounding noise.
_NOISE = 1e-6
# A sentence without hypotheses counts as translated by an empty line.
_NO_TRANSLATION = (Hypothesis("", {}, 0.0),)


@dataclass(frozen=True)
class Candidates:
    """All hypotheses as arrays. Sentence s owns those from offsets[s] to offsets[s + 1].

    `features` has a row for each feature that varies within some list, and `tunable` holds their
    positions among the pool's names. Each row is divided by its `spread`, so that a step of one
    size means about the same for all: a weight w of the decoder is w * spread here.
    """

    offsets: NDArray[np.int64]
    features: NDArray[np.float32]
    statistics: NDArray[np.int32]
    tunable: NDArray[np.int64]
    spread: Vector

    def bleu(self, weights: Vector) -> float:
        """Corpus BLEU of the hypotheses that these weights rank first."""
        best = best_lines(self.offsets, weighted_sum(self.features, weights))
        return float(bleu_from_statistics(self.statistics[best].sum(axis=0)))


class Pool:
    """The distinct hypotheses seen for each sentence. Only the named features count."""

    def __init__(
        self, references: Sequence[Sequence[str]], names: Sequence[str], tokenize: str = "13a"
    ) -> None:
        self.names = list(names)
        self._reference_lines = references
        self._references = BleuReferences(references, tokenize)
        # By text and packed feature values, the packed BLEU statistics.
        self._lists: list[dict[tuple[str, bytes], bytes]] = [{} for _ in references[0]]

    def __len__(self) -> int:
        return sum(map(len, self._lists))

    def add(self, lists: Sequence[Sequence[Hypothesis]]) -> int:
        """Merge one list for each sentence, and return how many hypotheses were new."""
        check_references(self._reference_lines, len(lists))
        before = len(self)
        for segment, hypotheses in enumerate(lists):
            self._add_list(segment, hypotheses)
        return len(self) - before

    def first_best_bleu(self, lists: Sequence[Sequence[Hypothesis]]) -> float:
        """Corpus BLEU of the first hypothesis of each list."""
        rows = [
            self._references.statistics(segment, (hypotheses or _NO_TRANSLATION)[0].text)
            for segment, hypotheses in enumerate(lists)
        ]
        return float(bleu_from_statistics(np.sum(rows, axis=0)))

    def candidates(self) -> Candidates:
        """The pool as the optimisers read it."""
        offsets = np.cumsum([0, *(max(len(known), 1) for known in self._lists)])
        features = np.zeros((len(self.names), offsets[-1]), dtype=np.float32)
        statistics = np.empty((offsets[-1], ROW_LENGTH), dtype=np.int32)
        deviations = np.zeros((len(self._lists), len(self.names)))
        for segment, known in enumerate(self._lists):
            rows = slice(offsets[segment], offsets[segment + 1])
            if not known:
                statistics[rows] = self._references.statistics(segment, "")
                continue
            values = np.frombuffer(b"".join(packed for _, packed in known), dtype=np.float32)
            values = values.reshape(len(known), len(self.names))
            # Only differences within a list matter, and small numbers keep their precision.
            differences = values - values[0]
            differences[np.abs(differences) <= _NOISE * (1 + np.abs(values[0]))] = 0
            features[:, rows] = differences.T
            deviations[segment] = differences.std(axis=0)
            counts = np.frombuffer(b"".join(known.values()), dtype=np.int32)
            statistics[rows] = counts.reshape(len(known), ROW_LENGTH)
        varying_lists = np.count_nonzero(deviations, axis=0)
        tunable = np.flatnonzero(varying_lists)
        spread = deviations.sum(axis=0)[tunable] / varying_lists[tunable]
        features = features[tunable]
        features /= spread[:, None].astype(np.float32)
        return Candidates(offsets, features, statistics, tunable, spread)

    def _add_list(self, segment: int, hypotheses: Sequence[Hypothesis]) -> None:
        zeros = [0.0] * len(self.names)
        values = np.array(
            [list(map(each.features.get, self.names, zeros)) for each in hypotheses], np.float32
        )
        if not np.isfinite(values).all():
            name = self.names[np.argwhere(~np.isfinite(values))[0, 1]]
            raise FsmtError(
                f"feature {name!r} of sentence {segment + 1} is not a finite number; "
                "leave it out of the weights to tune"
            )
        known = self._lists[segment]
        by_text = {text: statistics for (text, _), statistics in known.items()}
        for hypothesis, row in zip(hypotheses, values, strict=True):
            text = hypothesis.text
            if text not in by_text:
                statistics = self._references.statistics(segment, text)
                by_text[text] = np.array(statistics, dtype=np.int32).tobytes()
            known[text, row.tobytes()] = by_text[text]
