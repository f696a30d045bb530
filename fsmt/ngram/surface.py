"""The surface language model: each word given the words before it."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from fsmt.ngram.kneser_ney import train_model


def train_surface_model(
    sentences: Iterable[Sequence[str]], path: str | Path, order: int = 5, prune: Sequence[int] = ()
) -> None:
    """Write an ARPA model of tokenised sentences. `prune` is as lmplz's --prune."""
    train_model(((words, range(-1, len(words) - 1)) for words in sentences), path, order, prune)
