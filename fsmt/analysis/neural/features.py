"""What the network knows of a word before it sees the sentence."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from zlib import crc32

from fsmt.analysis.neural.lexicon import Candidate, Source, Tag

ROOT = "root"  # the only feature of the artificial word that opens each sentence
EVERY_WORD = "word"
# What a tag's score gains when the lexicon offers it, by `Source`. Training adds the same.
BONUSES = (4.0, 3.0, 2.0)

_DIGIT = re.compile(r"\d")


def word_features(form: str, candidates: Sequence[Candidate], tags: Sequence[Tag]) -> list[str]:
    """The names of the vectors whose sum stands for the word: spelling, lemmas, possible tags."""
    lower = _DIGIT.sub("0", form.lower())
    names = [EVERY_WORD, "w " + lower, "shape " + _shape(form), "start " + lower[:3]]
    names += [f"end {lower[-size:]}" for size in range(1, min(len(lower), 5))]
    for source in Source:
        if found := [candidate for candidate in candidates if candidate.source is source]:
            names += _tag_features(source, frozenset([tags[candidate.tag] for candidate in found]))
    names += sorted({f"l {lemma}" for _, lemma, source in candidates if source < Source.LAST_PART})
    return names


def tag_bonuses(candidates: Sequence[Candidate]) -> dict[int, float]:
    """The bonus of each tag that the lexicon offers."""
    return {tag: BONUSES[source] for tag, _, source in reversed(candidates)}


@lru_cache(maxsize=20_000)
def _tag_features(source: Source, tags: frozenset[Tag]) -> list[str]:
    """The set of tags as a whole, and its parts, which rare sets share with common ones."""
    parts = {f"set {crc32(repr(sorted(map(tuple, tags))).encode())}"}
    for tag in tags:
        parts.add(tag.xpos.partition(".")[0])
        parts.update(f"{tag.upos} {feature}" for feature in tag.features.split("|"))
    return [f"{source.value} {part}" for part in sorted(parts)]


def _shape(form: str) -> str:
    kinds = (
        "A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c for c in form
    )
    return "".join([kind for kind, _ in groupby(kinds)][:4])
