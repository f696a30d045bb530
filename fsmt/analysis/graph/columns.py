"""The columns that templates read: one string for each word."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby, pairwise

from fsmt.structures.tree import Token

Columns = dict[str, Sequence[str]]

_MARKERS = frozenset(("ADP", "SCONJ", "CCONJ", "PART", "PUNCT"))
_FUNCTION_WORDS = frozenset(("ADP", "SCONJ", "CCONJ", "PART", "AUX"))
_VERBS = frozenset(("VERB", "AUX"))
_NOUNS = frozenset(("NOUN", "PROPN"))
_MODIFIERS = frozenset(("DET", "ADJ", "NUM", "ADV"))
_MOST_CHILDREN = 4


@dataclass(frozen=True)
class Extras:
    """Further columns of one sentence, for templates that plug in.

    An edge column maps (head, dependent) to a value; words count from 0 and the root is -1. The
    edges that it leaves out share one blank value, as do all words if a column is absent.
    """

    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    edges: Mapping[str, Mapping[tuple[int, int], str]] = field(default_factory=dict)


def word_columns(tokens: Sequence[Token]) -> Columns:
    """What is known before parsing."""
    forms = [token.form.lower() for token in tokens]
    tags = [_coarse_tag(token) for token in tokens]
    return {
        "form": forms,
        "lemma": [
            form if token.lemma == "_" else token.lemma.lower()
            for token, form in zip(tokens, forms, strict=True)
        ],
        "suffix": [form[-3:] for form in forms],
        "shape": [_shape(token.form) for token in tokens],
        "upos": [token.upos for token in tokens],
        "tag": tags,
        "fine": [
            tag if token.xpos == "_" else token.upos + token.xpos
            for token, tag in zip(tokens, tags, strict=True)
        ],
        "agreement": [
            token.feats.get("Gender", "") + token.feats.get("Number", "") for token in tokens
        ],
        "divider": [
            form if token.upos == "PUNCT" else token.upos if token.upos == "CCONJ" else ""
            for token, form in zip(tokens, forms, strict=True)
        ],
        "marker": _markers(tokens, forms),
        "opening": _openings(tokens, forms),
        "ahead": _tags_ahead(tokens),
    }


def tree_columns(words: Columns, heads: Sequence[int]) -> Columns:
    """What the labeller knows besides."""
    upos, lemmas = words["upos"], words["lemma"]
    children: list[list[int]] = [[] for _ in range(len(heads) + 1)]
    for word, head in enumerate(heads):
        children[head].append(word)
    left_siblings, right_siblings = [""] * len(heads), [""] * len(heads)
    for family in children:
        for left, right in pairwise(family):
            left_siblings[right], right_siblings[left] = upos[left], upos[right]
    families = list(enumerate(children[:-1]))
    return {
        "is_first": ["no" if sibling else "yes" for sibling in left_siblings],
        "is_last": ["no" if sibling else "yes" for sibling in right_siblings],
        "child_count": [str(min(len(family), _MOST_CHILDREN)) for _, family in families],
        "left_sibling": left_siblings,
        "right_sibling": right_siblings,
        "parent": [upos[head] if head >= 0 else "" for head in heads],
        "function_words": [
            " ".join([lemmas[child] for child in family if upos[child] in _FUNCTION_WORDS])
            for _, family in families
        ],
        "left_children": [
            " ".join([upos[child] for child in family if child < word][:_MOST_CHILDREN])
            for word, family in families
        ],
        "right_children": [
            " ".join([upos[child] for child in family if child > word][:2])
            for word, family in families
        ],
    }


def _coarse_tag(token: Token) -> str:
    feats = token.feats
    return token.upos + (feats.get("Case") or feats.get("VerbForm") or feats.get("PronType", ""))


@lru_cache(maxsize=50_000)
def _shape(form: str) -> str:
    kinds = (
        "A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c for c in form
    )
    return "".join(kind for kind, _ in groupby(kinds))[:3]


def _markers(tokens: Sequence[Token], forms: Sequence[str]) -> list[str]:
    """What stands before each word's phrase: "in" for each word of "the old town hall"."""
    markers = []
    marker, follows_noun = "", False
    for token, form in zip(tokens, forms, strict=True):
        if follows_noun and token.upos not in _NOUNS:
            marker = "NOUN"
        markers.append(marker)
        follows_noun = token.upos in _NOUNS
        if token.upos in _MARKERS or token.upos == "AUX":
            marker = form
        elif not (follows_noun or token.upos in _MODIFIERS or "Poss" in token.feats):
            marker = token.upos
    return markers


def _openings(tokens: Sequence[Token], forms: Sequence[str]) -> list[str]:
    """The last conjunction, relative word, punctuation mark or full verb before each word."""
    openings = []
    opening = ""
    for token, form in zip(tokens, forms, strict=True):
        openings.append(opening)
        if token.upos in ("SCONJ", "CCONJ", "PUNCT"):
            opening = form
        elif token.feats.get("PronType", "").endswith(("Rel", "Int")):
            opening = "relative"
        elif token.upos == "VERB":
            opening = "VERB"
    return openings


def _tags_ahead(tokens: Sequence[Token]) -> list[str]:
    """The tag of the next verb, conjunction or punctuation mark after each word."""
    tags = []
    tag = ""
    for token in reversed(tokens):
        tags.append(tag)
        if token.upos in _VERBS or token.upos in ("SCONJ", "CCONJ", "PUNCT"):
            tag = _coarse_tag(token)
    return tags[::-1]
