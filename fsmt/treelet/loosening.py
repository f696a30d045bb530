"""Freeing function words from accidental links.

An aligner ties many particles, articles and endings to whatever stands near. Without those links
a content word has few translations, each seen often, and the free words are predicted on their own.
"""

import unicodedata
from collections import Counter
from typing import Final

MAX_FREE_WORDS: Final = 64

_MIN_UNALIGNED: Final = 10
_MIN_UNALIGNED_SHARE: Final = 0.04
# A free word keeps its link to a word that accounts for this share of its occurrences,
_OWN_SHARE: Final = 0.2
# and to a word that has no other link and is this often translated so.
_PARTNER_SHARE: Final = 0.1

Links = list[tuple[int, int]]


def loosen(
    source: list[list[str]], target: list[list[str]], links: list[Links]
) -> tuple[list[Links], list[str]]:
    """The links that remain, and the free words of the target language."""
    flipped, _ = _loosen_side(target, source, [_flip(each) for each in links])
    return _loosen_side(source, target, [_flip(each) for each in flipped])


def _flip(links: Links) -> Links:
    return sorted([(other, one) for one, other in links])


def _loosen_side(
    partners: list[list[str]], sentences: list[list[str]], links: list[Links]
) -> tuple[list[Links], list[str]]:
    partner_counts: Counter[str] = Counter()
    counts: Counter[str] = Counter()
    unaligned: Counter[str] = Counter()
    linked: Counter[tuple[str, str]] = Counter()
    for others, words, own in zip(partners, sentences, links, strict=True):
        partner_counts.update(others)
        counts.update(words)
        aligned = {j for _, j in own}
        unaligned.update([word for j, word in enumerate(words) if j not in aligned])
        linked.update([(others[i], words[j]) for i, j in own])
    free = [
        word
        for word, count in unaligned.most_common()
        if count >= max(_MIN_UNALIGNED, _MIN_UNALIGNED_SHARE * counts[word]) and _may_be_free(word)
    ][:MAX_FREE_WORDS]

    is_free = set(free)
    remaining: list[Links] = []
    for others, words, own in zip(partners, sentences, links, strict=True):
        settled = {i for i, j in own if words[j] not in is_free}
        kept: Links = []
        for i, j in own:
            partner, word = others[i], words[j]
            count = linked[partner, word]
            if (
                word not in is_free
                or count >= _OWN_SHARE * counts[word]
                or (i not in settled and count >= _PARTNER_SHARE * partner_counts[partner])
            ):
                kept.append((i, j))
        remaining.append(kept)
    return remaining, free


def _may_be_free(word: str) -> bool:
    """Numbers, symbols, brackets and quotation marks never come from nowhere."""
    kinds = [unicodedata.category(character) for character in word]
    return all(kind[0] in "LM" or kind == "Po" for kind in kinds)
