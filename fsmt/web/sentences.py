"""Cutting a line between its sentences, so that each can be a job of its own."""

import re
from collections.abc import Callable

from fsmt.text.protect import TAG

_POSSIBLE_END = re.compile(r"""[.!?…][)\]"'“”‘’«»*_]{0,4}(?:</[^<>]{1,40}>){0,9}\s+(?=\S)""")
_LONE_TAG = re.compile(r"<(?:br|hr|img|wbr|!--)|.*/>$", re.I)
_CONTEXT = 40  # characters on each side of a cut that the tokeniser is shown
# A quotation or a pair of tags is kept in one piece up to this length.
_LONGEST_ENCLOSED = 1_000


def sentence_starts(text: str, count_sentences: Callable[[str], int]) -> list[int]:
    """Where a text's second and later sentences start, if nothing that must pair is open there.

    `count_sentences` is the tokeniser's judgement, which knows abbreviations and ordinals.
    """
    starts = [0]
    for end in _POSSIBLE_END.finditer(text):
        cut = end.end()
        if cut - starts[-1] <= _LONGEST_ENCLOSED and not _is_closed(text[starts[-1] : cut]):
            continue
        before = TAG.sub("", text[max(starts[-1], cut - 3 * _CONTEXT) : cut])[-_CONTEXT:]
        after = TAG.sub("", text[cut : cut + 3 * _CONTEXT])[:_CONTEXT]
        if count_sentences(before + after) == count_sentences(before) + count_sentences(after):
            starts.append(cut)
    return starts[1:]


def _is_closed(text: str) -> bool:
    tags = [tag for tag in TAG.findall(text) if not _LONE_TAG.match(tag)]
    text = TAG.sub("", text)
    return (
        2 * sum(tag.startswith("</") for tag in tags) == len(tags)
        and all(
            text.count(opening) <= text.count(closing) for opening, closing in ("()", "[]", "{}")
        )
        and all(sum(map(text.count, signs)) % 2 == 0 for signs in ('"„“”', "«»", "`", "*"))
        and text.count("**") % 2 == 0
    )
