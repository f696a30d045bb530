"""Parsing tagged words: the graph parser, and the right-branching baseline."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from fsmt.analysis.graph.columns import Columns, Extras, tree_columns, word_columns
from fsmt.analysis.graph.decoders import chu_liu_edmonds, eisner
from fsmt.analysis.graph.features import Features, Sentence
from fsmt.analysis.graph.templates import Templates
from fsmt.analysis.graph.weights import expand
from fsmt.structures.tree import Token

DECODE = {"eisner": eisner, "chu-liu-edmonds": chu_liu_edmonds}
NO_EXTRAS = Extras()


@dataclass(frozen=True)
class LinearModel:
    """Templates, and a table of 2 ** `bits` weights for their features, one byte each."""

    templates: Templates
    bits: int
    codes: bytes

    @cached_property
    def weights(self) -> "memoryview[float]":
        return expand(self.codes)

    def features(self, columns: Columns, extras: Extras) -> Features:
        return Features(self.templates, encode(self.templates, columns, extras), self.bits)


@dataclass(frozen=True)
class GraphParser:
    """Finds the best unlabelled tree, then labels its edges. `labels` begins with the root's."""

    decoder: str
    attacher: LinearModel
    labeller: LinearModel
    labels: Sequence[str]

    def parse(self, tokens: Sequence[Token], extras: Extras = NO_EXTRAS) -> None:
        """Set the head and relation of each token."""
        if not tokens:
            return
        columns = word_columns(tokens)
        scores = self.attacher.features(columns, extras).edge_scores(self.attacher.weights)
        heads = DECODE[self.decoder](scores, len(tokens))
        features = self.labeller.features(columns | tree_columns(columns, heads), extras)
        labels = features.best_labels(self.labeller.weights, heads, len(self.labels))
        for token, head, label in zip(tokens, heads, labels, strict=True):
            token.head, token.deprel = head, self.labels[label]


class RightBranchingParser:
    """Each word depends on the word before it (Quirk and Corston-Oliver 2006)."""

    def parse(self, tokens: Sequence[Token], extras: Extras = NO_EXTRAS) -> None:
        for index, token in enumerate(tokens):
            token.head, token.deprel = index - 1, "dep" if index else "root"


class NetworkTrees:
    """Stands for the parser behind the network, which makes the tree along with the tags."""

    def parse(self, tokens: Sequence[Token], extras: Extras = NO_EXTRAS) -> None:
        pass


Parser = GraphParser | RightBranchingParser | NetworkTrees


def encode(templates: Templates, columns: Columns, extras: Extras) -> Sentence:
    """The columns that the templates read, hashed."""
    words = len(columns["form"])
    named = {**columns, **extras.columns}
    blank = [""] * words
    return Sentence(
        words,
        [named.get(name, blank) for name in templates.columns],
        [extras.edges.get(name, {}) for name in templates.edge_columns],
    )
