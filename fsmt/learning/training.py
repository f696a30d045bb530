"""Training a choice network and writing it to a file."""

import logging
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from fsmt.files.scratch import reporting_no_room
from fsmt.learning.descent import Descent
from fsmt.learning.examples import Examples
from fsmt.learning.storage import write_network
from fsmt.progress import progress

logger = logging.getLogger(__name__)

_BATCH = 20_000
_MEMBERS_AT_ONCE = 4_000_000
_SPANS_AT_ONCE = 200_000
_INITIAL_SPREAD = 0.04
CHOICE_COLUMNS = 6
# Small corpora need more passes to take enough steps.
_MIN_STEPS = 60_000
_MAX_EPOCHS = 60


@dataclass(frozen=True)
class Schedule:
    """The size of a choice network, and how long and how fast it is trained."""

    width: int = 64
    epochs: int = 3
    rate: float = 0.4
    dropout: float = 0.15
    max_features: int = 50_000
    max_parts: int = 30_000
    min_count: int = 2


def train_network(examples: Examples, path: Path, schedule: Schedule, seed: int = 1) -> None:
    """Train on the examples, keeping rows for the most frequent names only."""
    members = np.frombuffer(examples.members(), dtype=np.int32)
    starts = np.frombuffer(examples.starts, dtype=np.int64)
    choices = np.frombuffer(examples.choices, dtype=np.int32).reshape(-1, CHOICE_COLUMNS)
    groups = np.frombuffer(examples.groups, dtype=np.int32)
    group_choices = np.append(examples.group_choices, len(choices)).astype(np.int32)

    size = 2 * max(len(examples.features), len(examples.parts)) + 2
    row_of = np.full(size, -1, dtype=np.int32)
    feature_counts = member_counts(members, size)
    features = _keep(examples.features, feature_counts, schedule.min_count, schedule.max_features)
    parts = _keep(
        examples.parts, gold_counts(members, starts, choices, size), 1, schedule.max_parts
    )
    numbers = [examples.features[name] for name in features] + [examples.parts[p] for p in parts]
    row_of[numbers] = np.arange(len(numbers))
    members = _looked_up(members, row_of)

    random = np.random.default_rng(seed)
    rows = _aligned(random.normal(0, _INITIAL_SPREAD, (len(numbers), schedule.width)))
    effort = np.ones(len(numbers), dtype=np.float32)
    descent = Descent(
        rows,
        effort,
        members,
        starts,
        groups,
        group_choices,
        choices,
        schedule.dropout,
        seed,
    )
    if len(choices):
        epochs = max(schedule.epochs, min(_MAX_EPOCHS, _MIN_STEPS // len(groups)))
        order = np.concatenate([random.permutation(len(groups)) for _ in range(epochs)])
        batches = np.array_split(order.astype(np.int32), len(order) // _BATCH + 1)
        rates = np.linspace(schedule.rate, schedule.rate / 50, len(batches) + 1)
        for number, batch in enumerate(progress(batches, f"learning {path.stem}", len(batches))):
            loss = descent.run(batch, rates[number], rates[number + 1]) / len(batch)
        logger.info("%s: %d choices, final loss %.3f a group", path.stem, len(choices), loss)

    write_network(path, features, parts, schedule.width, *quantise(rows))


def quantise(rows: NDArray[np.float32]) -> tuple[bytes, bytes]:
    """The rows as signed bytes, and the scale of each."""
    scales = (np.abs(rows).max(axis=1, initial=1e-9) / 127).astype("<f4")
    quantised = np.rint(rows / scales[:, None]).astype(np.int8)
    return quantised.tobytes(), scales.tobytes()


def _looked_up(members: NDArray[np.int32], row_of: NDArray[np.int32]) -> NDArray[np.int32]:
    """The row of each member. Many are mapped from a file, which the system can page out."""
    if len(members) <= _MEMBERS_AT_ONCE:
        return row_of[members]
    with reporting_no_room(), tempfile.TemporaryFile(prefix="fsmt-") as file:
        for start in range(0, len(members), _MEMBERS_AT_ONCE):
            file.write(row_of[members[start : start + _MEMBERS_AT_ONCE]].tobytes())
        file.flush()
        return np.memmap(file, dtype=np.int32, mode="r")


def _aligned(values: NDArray[np.float64]) -> NDArray[np.float32]:
    """A copy that starts at a cache line, so that no vector straddles two."""
    room = np.empty(values.size + 16, dtype=np.float32)
    rows = room[-room.ctypes.data % 64 // 4 :][: values.size].reshape(values.shape)
    rows[:] = values
    return rows


def gold_counts(
    members: NDArray[np.int32], starts: NDArray[np.int64], choices: NDArray[np.int32], size: int
) -> NDArray[np.int64]:
    """How often each part belongs to a right answer."""
    _, first, _, gold, altered, stand_in = choices.T
    spans = np.where(gold == altered, stand_in, first + gold)
    uses = np.bincount(spans, minlength=len(starts) - 1).astype(np.float32)
    counts = np.zeros(size)
    for start in range(0, len(uses), _SPANS_AT_ONCE):
        bounds = starts[start : start + _SPANS_AT_ONCE + 1]
        weights = np.repeat(uses[start : start + _SPANS_AT_ONCE], np.diff(bounds))
        used = weights > 0
        counts += np.bincount(members[bounds[0] : bounds[-1]][used], weights[used], size)
    return counts.astype(np.int64)


def member_counts(members: NDArray[np.int32], size: int) -> NDArray[np.int64]:
    """How often each name is used."""
    counts = np.zeros(size, dtype=np.int64)
    for start in range(0, len(members), _MEMBERS_AT_ONCE):
        counts += np.bincount(members[start : start + _MEMBERS_AT_ONCE], minlength=size)
    return counts


def _keep(names: dict[str, int], counts: NDArray[np.int64], least: int, most: int) -> list[str]:
    listed = list(names)
    own = counts[np.fromiter(names.values(), dtype=np.int64, count=len(names))]
    best = np.argsort(-own, kind="stable")[:most]
    return sorted(listed[index] for index in best[own[best] >= least])
