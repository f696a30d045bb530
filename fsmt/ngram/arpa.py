"""Writing back-off models in the ARPA format."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.files.text_files import atomic_text
from fsmt.ngram.counts import Counts

_LINES_PER_WRITE: Final = 100_000


@dataclass(frozen=True)
class Estimates:
    """For each n-gram of one order: whether it survives pruning, and its two weights."""

    kept: NDArray[np.bool_]
    probability: NDArray[np.floating]
    backoff: NDArray[np.floating]


def write_arpa(path: str | Path, counts: Counts, estimates: list[Estimates]) -> None:
    """Write the kept n-grams, compressed if the suffix of the path says so."""
    vocabulary = np.array(counts.vocabulary, dtype=object)
    with atomic_text(path) as file:
        file.write("\\data\\\n")
        for n, estimate in enumerate(estimates, 1):
            file.write(f"ngram {n}={estimate.kept.sum()}\n")
        texts = vocabulary
        for n, (ngrams, estimate) in enumerate(zip(counts.orders, estimates, strict=True), 1):
            rows = np.flatnonzero(estimate.kept)
            if n > 1:
                contexts = texts[ngrams.context[rows]]
                texts = np.empty(len(ngrams.word), dtype=object)
                texts[rows] = contexts + (" " + vocabulary)[ngrams.word[rows]]
            file.write(f"\n\\{n}-grams:\n")
            file.writelines(
                _blocks(texts[rows], estimate.probability[rows], estimate.backoff[rows])
            )
        file.write("\n\\end\\\n")


def _blocks(
    texts: NDArray[np.object_], probability: NDArray[np.floating], backoff: NDArray[np.floating]
) -> Iterator[str]:
    before = _logarithms(probability, "{:.4f}\t")
    # With no weight, kenlm drops the n-gram from its states, so more hypotheses recombine.
    after = np.where(backoff == 1, "\n", _logarithms(backoff, "\t{:.4f}\n"))
    for start in range(0, len(texts), _LINES_PER_WRITE):
        block = slice(start, start + _LINES_PER_WRITE)
        yield "".join(np.column_stack([before[block], texts[block], after[block]]).ravel().tolist())


def _logarithms(values: NDArray[np.floating], template: str) -> NDArray[np.object_]:
    """Format each distinct rounded logarithm once."""
    distinct, rows = np.unique(np.log10(values).round(4), return_inverse=True)
    return np.array([template.format(value) for value in distinct.tolist()], dtype=object)[rows]
