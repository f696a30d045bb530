"""Training a stored choice network further, on a few examples of a new kind of text."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from fsmt.learning.descent import Descent
from fsmt.learning.examples import Examples
from fsmt.learning.storage import StoredNetwork, read_stored_network, write_network
from fsmt.learning.training import CHOICE_COLUMNS, Schedule, gold_counts, member_counts, quantise

# Rows that moved freely would learn a few examples by heart.
_NEW_INERTIA = 100.0


def continue_network(
    base: Path,
    examples: Examples,
    path: Path,
    schedule: Schedule,
    inertia: float,
    seed: int = 1,
) -> None:
    """Write the network at `base`, trained further. A name that it lacks gets a row of zeros.

    `inertia` is an old row's sum of squared gradients, from which AdaGrad goes on. The larger
    it is, the less the row moves; a new row moves most.
    """
    stored = read_stored_network(base)
    members = np.frombuffer(examples.members(), dtype=np.int32)
    starts = np.frombuffer(examples.starts, dtype=np.int64)
    choices = np.frombuffer(examples.choices, dtype=np.int32).reshape(-1, CHOICE_COLUMNS)
    groups = np.frombuffer(examples.groups, dtype=np.int32)
    group_choices = np.append(examples.group_choices, len(choices)).astype(np.int32)

    size = 2 * max(len(examples.features), len(examples.parts)) + 2
    uses = member_counts(members, size)
    uses[1::2] = gold_counts(members, starts, choices, size)[1::2]
    features, parts = (
        old + sorted(name for name in seen.keys() - old if uses[seen[name]] >= schedule.min_count)
        for old, seen in ((stored.features, examples.features), (stored.parts, examples.parts))
    )
    row_of = np.full(size, -1, dtype=np.int32)
    effort = np.ones(len(features) + len(parts), dtype=np.float32)
    for first, names, old, seen in (
        (0, features, stored.features, examples.features),
        (len(features), parts, stored.parts, examples.parts),
    ):
        for place, name in enumerate(names):
            if name in seen:
                row_of[seen[name]] = first + place
                effort[first + place] = inertia if place < len(old) else _NEW_INERTIA

    rows = _widened(stored, len(features), len(parts))
    descent = Descent(
        *(rows, effort, row_of[members], starts, groups, group_choices, choices),
        *(schedule.dropout, seed),
    )
    random = np.random.default_rng(seed)
    order = np.concatenate([random.permutation(len(groups)) for _ in range(schedule.epochs)])
    if len(choices):
        descent.run(order.astype(np.int32), schedule.rate, schedule.rate / 50)
    write_network(path, features, parts, stored.width, *quantise(rows))


def _widened(stored: StoredNetwork, features: int, parts: int) -> NDArray[np.float32]:
    """The rows as numbers, with room for more features and more parts."""
    old = np.frombuffer(stored.rows, dtype=np.int8).reshape(-1, stored.width)
    scales = np.array(stored.scales, dtype=np.float32)[:, None]
    rows = np.zeros((features + parts, stored.width), dtype=np.float32)
    cut = len(stored.features)
    rows[:cut] = old[:cut] * scales[:cut]
    rows[features : features + len(stored.parts)] = old[cut:] * scales[cut:]
    return rows
