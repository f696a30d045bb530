"""The deep language model: each node given its chain of heads (Graham and van Genabith 2012).

To score a tree, step from `begin` to the root and from each node's state to its dependents, and
add `end` at each leaf.

This is equation 4 of their section 3, and with order 3 equation 5.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from fsmt.ngram.training import train_model
from fsmt.parallel import Executor


def train_deep_model(
    trees: Iterable[tuple[Sequence[str], Sequence[int]]],
    path: str | Path,
    order: int = 3,
    prune: Sequence[int] = (),
    jobs: Executor = 1,
    scratch: Path | None = None,
) -> None:
    """Write an ARPA model of trees, each given as words and head positions (-1 for a root)."""
    train_model(trees, path, order, prune, jobs, scratch)
