"""Word alignment with thot's Eflomal (Östling and Tiedemann 2016), run in both directions."""

import logging
import math
import os
from collections.abc import Sequence
from typing import Final, Literal, NamedTuple, get_args

from fsmt.alignment.links import Link
from fsmt.errors import FsmtError, UsageError
from fsmt.parallel import ordered_map

# OpenMP reads this as thot loads. Its threads would ignore `jobs` and hang a forked worker.
os.environ.setdefault("OMP_NUM_THREADS", "1")

from thot.alignment import EflomalAlignmentModel
from thot.common import WordAlignmentMatrix

Symmetrisation = Literal["intersection", "grow-diag-final", "grow-diag-final-and"]

# Sampling costs the product of the two lengths.
MAX_SENTENCE_LENGTH: Final = 250

_logger = logging.getLogger(__name__)


class _Direction(NamedTuple):
    """One run of the aligner: which side is given, and which it generates."""

    given: list[list[str]]
    generated: list[list[str]]
    seed: int


def align_words(
    source: Sequence[Sequence[str]],
    target: Sequence[Sequence[str]],
    symmetrisation: Symmetrisation,
    seed: int = 1,
    jobs: int = 1,
) -> list[list[Link]]:
    """The sorted (source position, target position) links of each sentence pair.

    Words are compared as given, so lower-case or stem them first. A pair with an empty side, or
    one longer than MAX_SENTENCE_LENGTH, gets no links.
    """
    if symmetrisation not in get_args(Symmetrisation):
        choices = ", ".join(get_args(Symmetrisation))
        raise UsageError(f"unknown symmetrisation {symmetrisation!r}; choose one of {choices}")
    if len(source) != len(target):
        raise FsmtError(
            f"{len(source)} source and {len(target)} target sentences; give one pair a line"
        )
    alignments: list[list[Link]] = [[] for _ in source]
    usable = _usable_pairs(source, target)
    if not usable:
        return alignments
    source_codes = _encode([source[index] for index in usable])
    target_codes = _encode([target[index] for index in usable])
    seed %= 2**31
    directions = [
        _Direction(source_codes, target_codes, seed),
        _Direction(target_codes, source_codes, seed),
    ]
    forward, backward = ordered_map(_align_direction, directions, min(jobs, 2), 1)
    for index, source_of, target_of in zip(usable, forward, backward, strict=True):
        alignments[index] = symmetrise(source_of, target_of, symmetrisation)
    return alignments


def symmetrise(
    source_of: Sequence[int], target_of: Sequence[int], symmetrisation: Symmetrisation
) -> list[Link]:
    """Merge two one-way alignments, each giving a word's partner position or -1 for none."""
    forward = {(i, j) for j, i in enumerate(source_of) if i >= 0}
    backward = {(i, j) for i, j in enumerate(target_of) if j >= 0}
    if symmetrisation == "intersection" or forward == backward:
        return sorted(forward & backward)
    merged = _matrix(forward, len(target_of), len(source_of))
    other = _matrix(backward, len(target_of), len(source_of))
    if symmetrisation == "grow-diag-final":
        merged.grow_diag_final(other)
    else:
        merged.grow_diag_final_and(other)
    return sorted(link for link in forward | backward if merged[link])


def _matrix(links: set[Link], rows: int, columns: int) -> WordAlignmentMatrix:
    matrix = WordAlignmentMatrix(rows, columns)
    for row, column in links:
        matrix.set(row, column)
    return matrix


def _usable_pairs(source: Sequence[Sequence[str]], target: Sequence[Sequence[str]]) -> list[int]:
    usable, too_long = [], []
    for index, (source_words, target_words) in enumerate(zip(source, target, strict=True)):
        if max(len(source_words), len(target_words)) > MAX_SENTENCE_LENGTH:
            too_long.append(index)
        elif source_words and target_words:
            usable.append(index)
    if too_long:
        _logger.warning(
            "left %d pair(s) of more than %d words unaligned; the first is pair %d",
            len(too_long),
            MAX_SENTENCE_LENGTH,
            too_long[0] + 1,
        )
    return usable


def _encode(sentences: list[Sequence[str]]) -> list[list[str]]:
    """Replace words by numbers, since thot reserves some spellings, such as NULL."""
    vocabulary = dict.fromkeys(word for sentence in sentences for word in sentence)
    codes = {word: str(number) for number, word in enumerate(vocabulary)}
    return [[codes[word] for word in sentence] for sentence in sentences]


def _align_direction(direction: _Direction) -> list[list[int]]:
    """For each generated word, the position of the given word behind it, or -1."""
    model = EflomalAlignmentModel()
    model.seed = direction.seed
    model.deterministic = True
    model.emit_training_alignments = True
    # Eflomal's own schedule, with a cap: it would sweep a tiny corpus thousands of times.
    sweeps = min(200, max(4, round(5000 / math.sqrt(len(direction.given)))))
    model.auto_iterations = False
    model.set_iterations(max(2, sweeps // 4), max(2, sweeps // 4), sweeps)
    for given, generated in zip(direction.given, direction.generated, strict=True):
        model.add_sentence_pair(given, generated)
    model.start_training()
    for _ in range(model.scheduled_iterations):
        model.train()
    model.end_training()
    return [
        [position - 1 for position in model.get_training_alignment(index)[1].to_list()]
        for index in range(len(direction.given))
    ]
