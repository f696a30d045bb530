"""The lemma of a word whose tag has been chosen."""

from collections.abc import Sequence
from typing import NamedTuple

from fsmt.analysis.neural.lexicon import Candidate, Source, Tag

_SHORTEST_STEM = 3


class Ending(NamedTuple):
    """How a word outside the lexicon loses its inflection: ge-googel-t becomes googel-n.

    It serves tags whose XPOS starts with `xpos`, and whose features contain `feature`.
    """

    xpos: str
    feature: str
    prefix: str
    suffix: str
    replacement: str


def lemma_of(
    form: str,
    tag: Tag,
    candidates: Sequence[Candidate],
    tags: Sequence[Tag],
    endings: Sequence[Ending],
) -> str:
    """The lemma of the reading nearest to the tag, or else the form without its ending.

    A name is never a form of some other word: "Essen" stays "Essen", and "Kochs" becomes "Koch".
    """
    for candidate in candidates:
        if tags[candidate.tag] == tag and tag.upos != "PROPN":
            return candidate.lemma
    features = set(tag.features.split("|"))

    def likeness(candidate: Candidate) -> tuple[bool, bool, int, int]:
        other = tags[candidate.tag]
        shared = len(features.intersection(other.features.split("|")))
        return other == tag, other.xpos == tag.xpos, shared, -other.lemma_rank

    related = [found for found in candidates if _is_related(tags[found.tag], tag)]
    if tag.upos == "PROPN" and form.isupper():
        related = [found for found in related if found.source is Source.LISTED]
    if related:
        return max(related, key=likeness).lemma
    if tag.upos == "ADJ" and form[0].isupper() and "-" not in form:
        return form  # It is made from a name: "Kazakh", "Weddinger".
    word = form if tag.upos in ("PROPN", "NOUN", "X", "SYM", "NUM") else _without_capital(form)
    for xpos, feature, prefix, suffix, replacement in endings:
        if (
            word.endswith(suffix)
            and word.startswith(prefix)
            and tag.xpos.startswith(xpos)
            and feature in tag.features
            and len(word) - len(prefix) - len(suffix) + len(replacement) >= _SHORTEST_STEM
        ):
            return word[len(prefix) : len(word) - len(suffix)] + replacement
    return word


def _is_related(listed: Tag, chosen: Tag) -> bool:
    if chosen.upos == "PROPN":
        return listed.upos == "PROPN" and listed.xpos == chosen.xpos
    return listed.upos == chosen.upos or {listed.upos, chosen.upos} == {"VERB", "AUX"}


def _without_capital(form: str) -> str:
    return form if "-" in form else form.lower()
