"""Writing and reading the arrays of the binary language model. docs/speed.md gives the format."""

from itertools import accumulate
from pathlib import Path
from typing import Final

import numpy as np
from numpy.typing import NDArray

from fsmt.files.mapped import Sections, pack_sections
from fsmt.files.names import pack_names
from fsmt.files.text_files import atomic_binary
from fsmt.files.versioned import reporting_damage
from fsmt.ngram.backoff import WORD_BITS, WORD_MASK, BackoffModel, Floats, Level
from fsmt.ngram.counts import BEGIN_ID, Integers
from fsmt.ngram.storage import KIND, VERSION, open_model

# A weight is coded in the bits that its number leaves free. With too few, it stays exact.
_MIN_BITS: Final = 8
_MAX_BITS: Final = 14
_FINEST_STEP: Final = 2.0**-14


def write_model(model: BackoffModel, path: str | Path) -> None:
    """Write the binary format, with rounded weights."""
    with atomic_binary(path) as file:
        file.write(pack_model(model, is_exact=False))


def pack_model(model: BackoffModel, *, is_exact: bool) -> bytes:
    levels = model.levels
    counts = [len(level.keys) for level in levels]
    starts = [0, *accumulate(counts)]
    mothers = [
        (level.keys >> WORD_BITS) + start for level, start in zip(levels[1:], starts, strict=False)
    ]
    extensions = np.bincount(
        np.concatenate([np.zeros(0, np.int64), *mothers]), minlength=starts[-1]
    )
    backoff = np.concatenate([level.backoff for level in levels])
    backoff[starts[-2] :] = 0
    is_context = (extensions > 0) | (backoff != 0)
    is_context[BEGIN_ID] = True
    # The empty context comes first, and a last item says where the last context's n-grams end.
    firsts = np.cumsum(np.concatenate([[0, counts[0]], extensions[is_context]]))
    contexts, backoffs, backoff_bits = _column(firsts, np.pad(backoff[is_context], 1), is_exact)
    ngrams, probabilities, probability_bits = _column(
        np.concatenate([level.keys & WORD_MASK for level in levels]),
        np.concatenate([level.probability for level in levels]),
        is_exact,
    )
    fields = {"counts": counts, "probability_bits": probability_bits, "backoff_bits": backoff_bits}
    arrays = {
        "words": pack_names(model.vocabulary),
        "ngrams": ngrams,
        "probabilities": probabilities,
        "marks": _marks(is_context),
        "contexts": contexts,
        "backoffs": backoffs,
    }
    return pack_sections(KIND, VERSION, fields, arrays)


def read_model(path: str | Path) -> BackoffModel:
    """The n-grams of a binary or ARPA model."""
    stored = open_model(Path(path))
    with reporting_damage(KIND, Path(path)):
        return BackoffModel(stored.words.tolist(), _levels(stored.sections, len(stored.words)))


def _column(numbers: Integers, weights: Floats, is_exact: bool) -> tuple[bytes, bytes, int]:
    """The items, the table of weights, and the bits of an item that give its place there."""
    bits = min(32 - int(numbers.max()).bit_length(), _MAX_BITS)
    if is_exact or bits < _MIN_BITS or len(numbers) <= 1 << bits:
        return numbers.astype("<u4").tobytes(), weights.astype("<f4").tobytes(), 0
    # Round to the finest grid of which the table can hold every point that is used.
    step = _FINEST_STEP
    lowest = np.floor(weights.min())
    used = np.flatnonzero(np.bincount(np.rint((weights - lowest) / step).astype(np.int64)))
    while len(np.unique(np.rint(used * (_FINEST_STEP / step)))) > 1 << bits:
        step *= 2
    points, codes = np.unique(np.rint(used * (_FINEST_STEP / step)), return_inverse=True)
    code_of = np.zeros(used[-1] + 1, dtype=np.int64)
    code_of[used] = codes
    items = numbers << bits | code_of[np.rint((weights - lowest) / _FINEST_STEP).astype(np.int64)]
    table = np.pad(points * step + lowest, (0, (1 << bits) - len(points)))
    return items.astype("<u4").tobytes(), table.astype("<f4").tobytes(), bits


def _marks(is_context: NDArray[np.bool_]) -> bytes:
    """For each 32 n-grams: a bit for each that is a context, and the count of contexts before."""
    padded = np.pad(is_context, (0, -len(is_context) % 32))
    masks = np.packbits(padded, bitorder="little").view("<u4")
    within = padded.reshape(-1, 32).sum(axis=1)
    return np.column_stack([masks, np.cumsum(within) - within]).astype("<u4").tobytes()


def _levels(sections: Sections, word_count: int) -> list[Level]:
    fields, arrays = sections.fields, sections.arrays
    words, probability = _read_column(
        arrays["ngrams"], arrays["probabilities"], fields["probability_bits"]
    )
    firsts, backoffs = _read_column(arrays["contexts"], arrays["backoffs"], fields["backoff_bits"])
    if firsts[0] != 0 or firsts[-1] != len(words) or words.max() >= word_count:
        raise ValueError("its arrays do not fit each other")
    masks = np.frombuffer(arrays["marks"], dtype="<u4")[::2].copy()
    contexts = np.flatnonzero(np.unpackbits(masks.view(np.uint8), bitorder="little"))
    backoff = np.zeros_like(probability)
    backoff[contexts] = backoffs[1:-1]
    mothers = np.repeat(np.append(0, contexts), np.diff(firsts))
    levels: list[Level] = []
    below = start = 0
    for count in fields["counts"]:
        rows = slice(start, start + count)
        keys = (mothers[rows] - below) << WORD_BITS | words[rows]
        limit = max(start - below, 1) << WORD_BITS
        if len(keys) != count or (np.diff(keys, prepend=-1, append=limit) <= 0).any():
            raise ValueError("its n-grams are out of order")
        levels.append(Level(keys, probability[rows], backoff[rows]))
        below, start = start, start + count
    if len(levels[0].keys) != word_count:
        raise ValueError("its words do not fit its 1-grams")
    return levels


def _read_column(items: memoryview, table: memoryview, bits: int) -> tuple[Integers, Floats]:
    packed = np.frombuffer(items, dtype="<u4").astype(np.int64)
    weights = np.frombuffer(table, dtype="<f4")
    return packed >> bits, weights[packed & (1 << bits) - 1] if bits else weights.copy()
