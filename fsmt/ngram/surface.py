"""The surface language model: each word given the words before it."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from fsmt.ngram.counts import Tree
from fsmt.ngram.training import train_model
from fsmt.parallel import Executor


def train_surface_model(
    sentences: Iterable[Sequence[str]],
    path: str | Path,
    order: int = 5,
    prune: Sequence[int] = (),
    jobs: Executor = 1,
    scratch: Path | None = None,
) -> None:
    """Write an ARPA model of tokenised sentences. `prune` is as lmplz's --prune."""
    train_model(chains(sentences), path, order, prune, jobs, scratch)


def chains(sentences: Iterable[Sequence[str]]) -> Iterator[Tree]:
    """Sentences as trees, in which each word hangs from the one before it."""
    return ((words, range(-1, len(words) - 1)) for words in sentences)
