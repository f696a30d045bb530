"""Online learners of a table of weights."""

import random
from array import array
from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from fsmt.analysis.graph.weights import AveragedWeights
from fsmt.parallel import ordered_map
from fsmt.progress import progress

Table = NDArray[np.float32]

# Right answers must win by 1 for each error, so a smaller step asks for a wider margin.
PERCEPTRON_STEP = 1 / 64


class Mistake(NamedTuple):
    """The weights of the right and of the chosen answer, where the two differ."""

    right: "array[int]"
    wrong: "array[int]"
    loss: int


class Task(Protocol):
    """Sentences, each in one or more readings that differ in their tags."""

    name: str
    table_size: int

    @property
    def sentences(self) -> int: ...

    def attempt(self, sentence: int, turn: int, weights: "memoryview[float]") -> Mistake | None:
        """Decode the reading whose turn it is, with a bonus of 1 for each error."""


def mira(task: Task, epochs: int, seed: int) -> Table:
    """Single-best MIRA (McDonald et al. 2005), averaged."""
    weights = _zeros(task)
    order = _shuffles(task, epochs, f"{seed}")
    for sentence, turn in progress(order, f"learning {task.name}", epochs * task.sentences):
        if mistake := task.attempt(sentence, turn, weights.current):
            weights.mira_update(*mistake)
        weights.tick()
    weights.average()
    return np.asarray(weights.current)


def bayes_point(task: Task, epochs: int, seed: int, perceptrons: int, jobs: int) -> Table:
    """The mean direction of averaged perceptrons that each see their own shuffles."""

    def perceptron(number: int) -> Table:
        weights = _zeros(task)
        for sentence, turn in _shuffles(task, epochs, f"{seed} {number}"):
            if mistake := task.attempt(sentence, turn, weights.current):
                weights.perceptron_update(mistake.right, mistake.wrong, PERCEPTRON_STEP)
            weights.tick()
        weights.average()
        return np.asarray(weights.current)

    total = np.zeros(task.table_size, dtype=np.float32)
    tables = ordered_map(perceptron, range(perceptrons), jobs, chunk_size=1)
    for table in progress(tables, f"learning {task.name}", perceptrons):
        total += table / (float(np.sqrt(np.square(table).sum(dtype=np.float64))) or 1.0)
    return total


def _zeros(task: Task) -> AveragedWeights:
    current, lag = (np.zeros(task.table_size, dtype=np.float32).data for _ in range(2))
    return AveragedWeights(current.cast("B").cast("f"), lag.cast("B").cast("f"))


def _shuffles(task: Task, epochs: int, seed: str) -> Iterator[tuple[int, int]]:
    """Sentences with their turns, which are staggered so that every epoch mixes the readings."""
    generator = random.Random(seed)
    first_turns = generator.sample(range(task.sentences), task.sentences)
    for epoch in range(epochs):
        for sentence in generator.sample(range(task.sentences), task.sentences):
            yield sentence, first_turns[sentence] + epoch
