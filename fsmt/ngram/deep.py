"""The deep language model: each node given its chain of heads (Graham and van Genabith 2012).

To score a tree, step from `begin` to the root and from each node's state to its dependents, and
add `end` at each leaf.

This is equation 4 of their section 3, and with order 3 equation 5.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from fsmt.ngram.training import train_model
from fsmt.ngram.vocabulary import BEGIN, END, escape_word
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


def deep_ngrams(
    words: Sequence[str], heads: Sequence[int], order: int = 3
) -> list[tuple[str, ...]]:
    """The n-grams that a tree's probability is made of: one a node, and one more a leaf."""
    spellings = [escape_word(word) for word in words]
    inner_nodes = set(heads)
    ngrams = []
    for node, spelling in enumerate(spellings):
        chain: tuple[str, ...] = (spelling,)
        ancestor = node
        while ancestor >= 0 and len(chain) < order:
            ancestor = heads[ancestor]
            chain = (spellings[ancestor] if ancestor >= 0 else BEGIN, *chain)
        ngrams.append(chain)
        if node not in inner_nodes:
            ngrams.append((*chain, END)[-order:])
    return ngrams
