"""A trained network with its lexicon: tagged, lemmatised and parsed words from plain ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fsmt.analysis.graph.parser import DECODE
from fsmt.analysis.neural.features import ROOT, tag_bonuses, word_features
from fsmt.analysis.neural.homographs import Homograph, Homographs
from fsmt.analysis.neural.lemmas import Ending, lemma_of
from fsmt.analysis.neural.lexicon import FormLexicon, Tag
from fsmt.analysis.neural.network import Network, Word
from fsmt.errors import FsmtError
from fsmt.files.versioned import reporting_damage
from fsmt.structures.conllu import parse_features
from fsmt.structures.tree import Token

_CACHED_FORMS = 100_000
_LONGEST_SENTENCE = 1000
# Clauses often stand apart from their heads: "Er hat ein Buch gekauft, das ...".
_CLAUSES = ("acl", "advcl", "ccomp", "conj", "xcomp")


@dataclass(frozen=True, eq=False)
class NetworkModel:
    """All that training yields. `features` names the rows of `embeddings`; `labels[0]` is root."""

    tags: Sequence[Tag]
    labels: Sequence[str]
    features: Sequence[str]
    lexicon: FormLexicon
    endings: Sequence[Ending]
    decoder: str
    embeddings: NDArray[np.int8]
    scales: NDArray[np.float32]
    weights: Mapping[str, NDArray[np.float32]]
    homographs: Sequence[Homograph] = ()


class _Form(NamedTuple):
    word: Word
    lemmas: dict[int, str]  # by tag, as they come to be needed


class Annotator:
    """Runs a model. `path` names its file in messages."""

    def __init__(self, model: NetworkModel, path: Path) -> None:
        self._model, self._path = model, path
        with reporting_damage("analyser", path):
            self._network = network = Network(model.embeddings, model.scales, model.weights)
            if (network.tag_count, network.label_count) != (len(model.tags), len(model.labels)):
                raise ValueError("the network does not fit its tags and labels")
            self._rows = dict(zip(model.features, range(len(model.scales)), strict=True))
            self._root = network.word([self._rows[ROOT]], {})
            self._decode = DECODE[model.decoder]
            self._tags = [(t.upos, t.xpos, parse_features(t.features)) for t in model.tags]
        self._clauses = frozenset(n for n, x in enumerate(model.labels) if x.startswith(_CLAUSES))
        self._homographs = Homographs(model.homographs)
        self._form = lru_cache(_CACHED_FORMS)(self._read_form)
        self._candidates = lru_cache(2 * _LONGEST_SENTENCE)(
            lambda form: model.lexicon.candidates(form, model.tags)
        )

    def annotate(self, forms: list[str]) -> list[Token]:
        """The sentence's tokens. Those with the same tag share their `feats`."""
        if not forms:
            return []
        if len(forms) > _LONGEST_SENTENCE:
            cause = f"a sentence of {len(forms)} words is too long; the most is {_LONGEST_SENTENCE}"
            raise FsmtError(cause)
        known = list(map(self._form, forms))
        words = [self._root, *[form.word for form in known]]
        analyses = self._network.analyse(words, self._decode, self._clauses)
        tokens = []
        tags, labels = self._tags, self._model.labels
        for form, (_, lemmas), (tag, head, label, doubt) in zip(
            forms, known, analyses, strict=True
        ):
            lemma = lemmas.get(tag) or lemmas.setdefault(tag, self._lemma(form, tag))
            upos, xpos, features = tags[tag]
            tokens.append(
                Token(form, lemma, upos, xpos, features, head, labels[label], True, doubt)
            )
        self._homographs.settle(tokens)
        return tokens

    def _read_form(self, form: str) -> _Form:
        # The lexicon's lines are first taken apart here, so this is where their damage shows.
        with reporting_damage("analyser", self._path):
            candidates = self._candidates(form)
            names = word_features(form, candidates, self._model.tags)
            rows = [row for row in map(self._rows.get, names) if row is not None]
            return _Form(self._network.word(rows, tag_bonuses(candidates)), {})

    def _lemma(self, form: str, tag: int) -> str:
        tags = self._model.tags
        return lemma_of(form, tags[tag], self._candidates(form), tags, self._model.endings) or form
