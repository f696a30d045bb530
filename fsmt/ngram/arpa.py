"""Reading and writing back-off models in the ARPA format."""

import re
import shutil
from pathlib import Path
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.files.names import Names, pack_names
from fsmt.files.text_files import atomic_binary
from fsmt.ngram.arpa_lines import read_section
from fsmt.ngram.backoff import BackoffModel, Floats, Level, add_level
from fsmt.ngram.counts import MARKERS
from fsmt.ngram.vocabulary import BEGIN, END, UNKNOWN

_LINES_PER_WRITE: Final = 100_000
_HEADER: Final = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:#.*\n|[ \t\r]*\n)*+\\data\\[ \t\r]*\n((?:ngram [0-9]=[0-9]{1,15}\s+)+)"
)
# What KenLM gives the unknown word where a file does not list it.
_LOWEST: Final = -100.0


def parse_arpa(text: bytes) -> BackoffModel:
    """The model that an ARPA file holds. Raises ValueError, with the cause, for anything else."""
    header = _HEADER.match(text)
    if header is None:
        raise ValueError("it has no \\data\\ header")
    at, names = header.end(), None
    vocabulary: list[str] = []
    levels: list[Level] = []
    for n, count in enumerate(re.findall(rb"=([0-9]+)", header[1]), 1):
        at = _expect(text, at, f"\\{n}-grams:")
        at, words, pairs = read_section(text, at, int(count), n, names)
        weights = np.maximum(np.frombuffer(pairs, dtype=np.float32).reshape(-1, 2), _LOWEST)
        if not (weights <= (0, -_LOWEST)).all():
            raise ValueError(f"a weight of a {n}-gram is out of range")
        if n == 1:
            vocabulary, words, weights = _unigrams(words, weights)
            names = Names(pack_names(vocabulary))
        add_level(levels, np.frombuffer(words, dtype=np.int32).reshape(-1, n), weights)
    _expect(text, at, "\\end\\")
    return BackoffModel(vocabulary, levels)


def _expect(text: bytes, at: int, line: str) -> int:
    found = re.compile(rb"\s*" + re.escape(line.encode())).match(text, at)
    if found is None:
        raise ValueError(f"{line} is not where the counts put it")
    return found.end()


def _unigrams(words: list[str], weights: Floats) -> tuple[list[str], NDArray[np.int32], Floats]:
    """The vocabulary with the markers first, and each line's word and weights."""
    if BEGIN not in words or END not in words:
        raise ValueError(f"it lacks {BEGIN} or {END}")
    listed = [UNKNOWN if word == "<UNK>" else word for word in [*words, UNKNOWN]]
    ids = {word: number for number, word in enumerate(dict.fromkeys([*MARKERS, *listed]))}
    weights = np.concatenate([weights, [[_LOWEST, 0]]], dtype=np.float32)
    return list(ids), np.array([ids[word] for word in listed], dtype=np.int32), weights


def write_arpa(path: str | Path, sizes: list[int], parts: list[list[Path]]) -> None:
    """Join each order's files of lines into a model, compressed if its suffix says so."""
    with atomic_binary(path) as file:
        counts = [f"ngram {n}={size}\n" for n, size in enumerate(sizes, 1)]
        file.write("".join(["\\data\\\n", *counts]).encode())
        for n, paths in enumerate(parts, 1):
            file.write(f"\n\\{n}-grams:\n".encode())
            for part in paths:
                with part.open("rb") as lines:
                    shutil.copyfileobj(lines, file)
        file.write(b"\n\\end\\\n")


def write_lines(
    path: Path,
    vocabulary: list[str],
    words: NDArray[np.int32],
    probability: NDArray[np.floating],
    backoff: NDArray[np.floating],
) -> None:
    """Write a line for each row of word ids."""
    first = np.array(vocabulary, dtype=object)
    later = " " + first
    before = _logarithms(probability, "{:.4f}\t")
    # With no weight, the n-gram is no state of the model, so more hypotheses recombine.
    after = np.where(backoff == 1, "\n", _logarithms(backoff, "\t{:.4f}\n"))
    with path.open("wb") as file:
        for start in range(0, len(words), _LINES_PER_WRITE):
            rows = slice(start, start + _LINES_PER_WRITE)
            fields = [before[rows], first[words[rows, 0]], later[words[rows, 1:]], after[rows]]
            file.write("".join(np.column_stack(fields).ravel().tolist()).encode())


def _logarithms(values: NDArray[np.floating], template: str) -> NDArray[np.object_]:
    """Format each distinct rounded logarithm once."""
    distinct, rows = np.unique(np.log10(values).round(4), return_inverse=True)
    return np.array([template.format(value) for value in distinct.tolist()], dtype=object)[rows]
