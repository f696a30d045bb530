"""Trees and a lexicon, turned into the numbered examples that fit.py reads."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from fsmt.analysis.neural.features import ROOT, tag_bonuses, word_features
from fsmt.analysis.neural.lexicon import FormLexicon, Tag
from fsmt.structures.conllu import format_features
from fsmt.structures.tree import Token

UNKNOWN_HEAD = -2
UNKNOWN = "_"  # as a relation; or as UPOS, and then any tag with the token's XPOS is right
MOST_FEATURES = 64_000
_RAREST_FEATURE = 3
_RAREST_TAG = 3
_RAREST_LABEL = 20
_MOST_TAGS_IN_SET = 24
_WELL_KNOWN = 200  # A word that is more frequent is seldom hidden from the network in training.

Entries = Mapping[str, Sequence[tuple[Tag, str]]]


class Part(NamedTuple):
    """Sentences of one origin, and how many times training, and then fine-tuning, meets each."""

    sentences: Sequence[list[Token]]
    passes: float
    is_second_kind: bool = False
    final_passes: float = 0.0


class Examples:
    """The tags, labels, features and lexicon of a network, with its training data as arrays."""

    def __init__(self, parts: Sequence[Part], entries: Entries) -> None:
        self._parts = parts
        self._tokens = [token for part in parts for words in part.sentences for token in words]
        self._token_tags = [_tag_of(token, entries) for token in self._tokens]
        counts = Counter(tag for tag in self._token_tags if tag.upos != UNKNOWN)
        listed = {tag for readings in entries.values() for tag, _ in readings}
        self.tags = sorted(listed | {tag for tag, n in counts.items() if n >= _RAREST_TAG})
        self._tag_counts = counts
        self._numbers = {tag: number for number, tag in enumerate(self.tags)}
        self.lexicon = FormLexicon.pack(
            {form: [(self._numbers[t], lemma) for t, lemma in entries[form]] for form in entries}
        )
        relations = Counter(token.deprel for token in self._tokens)
        usual = {name for name, count in relations.items() if count >= _RAREST_LABEL}
        self.labels = ["root", *sorted((usual | {"dep"}) - {"root", UNKNOWN})]
        self.features: list[str] = []
        self.arrays = self._word_arrays() | self._tag_arrays() | self._tree_arrays()

    def _word_arrays(self) -> dict[str, Any]:
        forms = Counter(token.form for token in self._tokens)
        named, feature_counts = [[ROOT]], Counter({ROOT: len(self._tokens)})
        offers: dict[tuple[tuple[int, float], ...], int] = {(): 0}
        bonus_rows = [0]
        for form, count in forms.items():
            candidates = self.lexicon.candidates(form, self.tags)
            named.append(word_features(form, candidates, self.tags))
            for name in named[-1]:
                feature_counts[name] += count
            offer = tuple(sorted(tag_bonuses(candidates).items()))
            bonus_rows.append(offers.setdefault(offer, len(offers)))
        common = feature_counts.most_common(MOST_FEATURES)
        self.features = sorted(name for name, count in common if count >= _RAREST_FEATURE)
        number_of = {name: number for number, name in enumerate(self.features)}
        numbered = [[number_of[name] for name in names if name in number_of] for names in named]
        bonuses = np.zeros((len(offers), len(self.tags)), np.float32)
        for row, offer in enumerate(offers):
            bonuses[row, [tag for tag, _ in offer]] = [bonus for _, bonus in offer]
        type_of = {form: number for number, form in enumerate(forms, 1)}
        return {
            "types": _integers(type_of[token.form] for token in self._tokens),
            "features": _integers(number for numbers in numbered for number in numbers),
            "feature_counts": _integers(map(len, numbered)),
            "is_lexical": np.array([name.startswith(("w ", "l ")) for name in self.features]),
            "rarity": np.array([0, *(2 / (1 + n / _WELL_KNOWN) for n in forms.values())]),
            "bonuses": bonuses,
            "bonus_rows": _integers(bonus_rows),
        }

    def _tag_arrays(self) -> dict[str, Any]:
        set_of = {tag: number for number, tag in enumerate(dict.fromkeys(self._token_tags))}
        allowed = [self._allowed(tag) for tag in set_of]
        tag_sets = np.full((len(allowed), max(map(len, allowed))), -1)
        for row, numbers in zip(tag_sets, allowed, strict=True):
            row[: len(numbers)] = numbers
        parts = [
            {tag.upos, f"x {tag.xpos.partition('.')[0]}", *tag.features.split("|")}
            | {f"rank {tag.lemma_rank}"}
            for tag in self.tags
        ]
        names = sorted(set().union(*parts))
        return {
            "tags": _integers(set_of[tag] for tag in self._token_tags),
            "tag_sets": tag_sets,
            "tag_parts": np.array([[name in own for name in names] for own in parts], np.float32),
        }

    def _allowed(self, tag: Tag) -> list[int]:
        """The tags that count as right. For one that is rare or partial, those that are alike."""
        if tag in self._numbers:
            return [self._numbers[tag]]
        alike = [other for other in self.tags if other.xpos == tag.xpos]
        alike = alike or [other for other in self.tags if other.upos == tag.upos] or self.tags
        alike = sorted(alike, key=lambda other: -self._tag_counts[other])
        return [self._numbers[other] for other in alike[:_MOST_TAGS_IN_SET]]

    def _tree_arrays(self) -> dict[str, Any]:
        label_of = {label: number for number, label in enumerate(self.labels)}
        sentences = [(part, words) for part in self._parts for words in part.sentences]
        return {
            "heads": _integers(token.head + 1 for token in self._tokens),
            "labels": _integers(
                -1 if token.head == UNKNOWN_HEAD else label_of.get(token.deprel, -1)
                for token in self._tokens
            ),
            "label_count": len(self.labels),
            "lengths": _integers(len(words) for _, words in sentences),
            "passes": np.array([part.passes for part, _ in sentences]),
            "final_passes": np.array([part.final_passes for part, _ in sentences]),
            "is_second_kind": np.array([part.is_second_kind for part, _ in sentences]),
        }


def _tag_of(token: Token, entries: Entries) -> Tag:
    tag = Tag(token.upos, token.xpos, format_features(token.feats))
    for form in (token.form, token.form.lower(), token.form.capitalize()):
        for listed, lemma in entries.get(form, ()):
            if listed.lemma_rank and lemma == token.lemma and listed[:3] == tag[:3]:
                return listed
    return tag


def _integers(values: Iterable[int]) -> Any:
    return np.fromiter(values, np.int64)
