"""Tuning feature weights for BLEU: on fixed n-best lists, or by decoding again and again."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Final, Literal, get_args

import numpy as np

from fsmt.errors import UsageError
from fsmt.search.nbest import Hypothesis
from fsmt.tuning.mert import mert
from fsmt.tuning.mira import mira
from fsmt.tuning.pool import Candidates, Pool, Vector

Method = Literal["mert", "mira"]

DEFAULT_RESTARTS: Final = 4
# The share of the way to the optimiser's weights that is taken while the pool misleads it.
_CAUTIOUS_STEP: Final = 0.5

_logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class TuningResult:
    """The best weights, their BLEU, and the BLEU of all weights tried, the given ones first."""

    weights: dict[str, float]
    bleu: float
    history: list[float]


def tune(
    decode: Callable[[dict[str, float]], list[list[Hypothesis]]],
    references: Sequence[Sequence[str]],
    weights: dict[str, float],
    *,
    method: Method = "mert",
    iterations: int = 8,
    restarts: int = DEFAULT_RESTARTS,
    seed: int = 1,
    jobs: int = 1,
    tokenize: str = "13a",
) -> TuningResult:
    """Decode, then up to `iterations` times optimise on all lists so far and decode again.

    `decode` returns a list for each sentence, best first. Features that `weights` does not name
    are taken to weigh nothing. The result holds the weights that decoded best.
    """
    optimiser = _Optimiser(method, restarts, seed, jobs)
    pool = Pool(references, sorted(weights), tokenize)
    history: list[float] = []

    def decode_and_merge(trial: dict[str, float]) -> int:
        lists = decode(dict(trial))
        added = pool.add(lists)
        history.append(pool.first_best_bleu(lists))
        _logger.info(
            "tuning iteration %d: dev BLEU %.2f, %d new hypotheses, %d in all",
            *(len(history) - 1, history[-1], added, len(pool)),
        )
        return added

    decode_and_merge(weights)
    best = dict(weights)
    tried = [best]
    share = _CAUTIOUS_STEP
    for _ in range(iterations):
        trial = optimiser.improve(pool.candidates(), best, share)
        added = 0
        if trial not in tried:
            tried.append(trial)
            added = decode_and_merge(trial)
            best = tried[history.index(max(history))]
        if not added and share == 1:
            break
        # A fall shows that the pool lacks the bad translations which the new weights favour.
        share = _CAUTIOUS_STEP if added and history[-1] < max(history) else 1
    return TuningResult(best, max(history), history)


def optimise(
    lists: Sequence[Sequence[Hypothesis]],
    references: Sequence[Sequence[str]],
    weights: dict[str, float],
    *,
    method: Method = "mert",
    restarts: int = DEFAULT_RESTARTS,
    seed: int = 1,
    jobs: int = 1,
    tokenize: str = "13a",
) -> TuningResult:
    """Tune the weights to rerank fixed lists. The result is never worse than the given weights."""
    optimiser = _Optimiser(method, restarts, seed, jobs)
    pool = Pool(references, sorted(weights), tokenize)
    pool.add(lists)
    candidates = pool.candidates()
    tried = [dict(weights), optimiser.improve(candidates, weights, share=1)]
    history = [candidates.bleu(_tunable(candidates, each) * candidates.spread) for each in tried]
    return TuningResult(tried[history.index(max(history))], max(history), history)


class _Optimiser:
    """Improves weights on a pool of hypotheses, by MERT or MIRA."""

    def __init__(self, method: Method, restarts: int, seed: int, jobs: int) -> None:
        if method not in get_args(Method):
            choices = ", ".join(get_args(Method))
            raise UsageError(f"unknown tuning method {method!r}; choose one of {choices}")
        if restarts < 0:
            raise UsageError(f"{restarts} random restarts; give 0 or more")
        self._method = method
        self._restarts = restarts
        self._generator = np.random.default_rng(seed % 2**64)
        self._jobs = jobs

    def improve(
        self, candidates: Candidates, weights: dict[str, float], share: float
    ) -> dict[str, float]:
        """Go `share` of the way to the best weights for the candidates.

        The L1 norm stays, unless it is 0, because decoders prune with absolute margins.
        """
        old = _tunable(candidates, weights)
        if not len(old):
            return dict(weights)
        start = old * candidates.spread
        if self._method == "mert":
            end = mert(candidates, start, self._restarts, self._generator, self._jobs)
        else:
            end = mira(candidates, start, self._generator)
        mixed = share * _with_norm_of(end, start) + (1 - share) * start
        new = _with_norm_of(mixed / candidates.spread, old)
        if not new.any() or np.allclose(new, old, rtol=1e-9, atol=0):
            return dict(weights)
        names = sorted(weights)
        return weights | {names[i]: float(w) for i, w in zip(candidates.tunable, new, strict=True)}


def _tunable(candidates: Candidates, weights: dict[str, float]) -> Vector:
    return np.array([weights[name] for name in sorted(weights)], np.float64)[candidates.tunable]


def _with_norm_of(vector: Vector, model: Vector) -> Vector:
    return vector * (float(np.abs(model).sum()) or 1.0) / (float(np.abs(vector).sum()) or 1.0)
