"""Breaking a translation into lines like those of its source, or sharing it among cues."""

import re
from collections.abc import Sequence
from itertools import accumulate

from fsmt.documents.passages import LINE_END, Markup, Piece, Role, Text, prose

_SENTENCE_END = re.compile(r"""[.!?…:。！？][)\]"'“”‘’«»*_]*$""")
# An ordinal, an initial or a common abbreviation, such as "3." or "z. B.", ends no sentence.
_ABBREVIATION = re.compile(r"(?<![\w.,:])(?:\d{1,2}|[^\W\d]|[DN]r|Mrs?|Prof|bzw|ca|vgl|z\.B)\.$")
# How many characters a cut may move from its proportional place to follow a mark.
_PULL_OF_SENTENCE_END = 14
_PULL_OF_COMMA = 8


def ends_sentence(text: str, following: str = "") -> bool:
    """Whether a sentence seems to end with a text, given the text that follows it."""
    end = text.rstrip()[-12:]
    is_final = _SENTENCE_END.search(end) and not _ABBREVIATION.search(end)
    return bool(is_final) and not following.lstrip()[:1].islower()


def is_line_end(piece: Piece) -> bool:
    """Whether a piece is a line end that only wraps the text, with the next line's indentation."""
    if not isinstance(piece, Text):
        return False
    return not piece.meaning.strip() and LINE_END.search(piece.written) is not None


def split_words(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """The pieces of a translation, cut at the spaces of its text. Markup is never cut."""
    words: list[list[Piece]] = [[]]
    for piece in pieces:
        if isinstance(piece, Markup):
            if _ends_line(piece) and len(words) > 1 and not words[-1]:
                words.pop()
            words[-1].append(piece)
            continue
        follows_line_end = bool(words[-1]) and _ends_line(words[-1][-1])
        text = piece.meaning.lstrip(" ") if follows_line_end else piece.meaning
        for at, word in enumerate(text.split(" ")):
            if at and words[-1]:
                words.append([])
            if word:
                words[-1].append(Text(word, word))
    return [word for word in words if word]


def _ends_line(piece: Piece) -> bool:
    is_break = isinstance(piece, Markup) and piece.role is Role.BREAK
    return is_break and LINE_END.search(piece.written) is not None


def fill(words: list[str], source: Sequence[Piece], opens_block: re.Pattern[str] | None) -> str:
    """Words in lines no wider than the source's, and indented alike. One line stays one line."""
    line_end = next((piece.written for piece in source if is_line_end(piece)), None)
    if line_end is None:
        return " ".join(words)
    breaks = list(LINE_END.finditer(line_end))
    line_end = line_end[breaks[-1].start() :]
    unindented = "".join("\n" if is_line_end(piece) else piece.written for piece in source)
    width = max(map(len, LINE_END.split(unindented)))
    parts: list[str] = []
    column = 0
    for word in words:
        first, *others = LINE_END.split(word)
        if parts:
            is_full = column + 1 + len(first) > width
            may_break = is_full and not (opens_block and opens_block.match(word))
            parts.append(line_end if may_break else " ")
            column = 0 if may_break else column + 1
        parts.append(word)
        column = len(others[-1]) if others else column + len(first)
    return "".join(parts)


def share_out(
    words: list[list[Piece]], weights: Sequence[int], heeds_marks: bool = True
) -> list[list[list[Piece]]]:
    """Cut words into a part for each weight, of about that share, and after a mark if one is near.

    Each part gets a word. If there are too few, there are fewer parts.
    """
    weights = weights[: len(words)]
    texts = [prose(word) for word in words]
    ends = list(accumulate(len(text) + 1 for text in texts))
    pulls = [_pull(text) * heeds_marks for text in texts]
    parts, start = [], 0
    for number, weight in enumerate(accumulate(weights[:-1]), 1):
        ideal = ends[-1] * weight / sum(weights)
        stops = range(start + 1, len(words) - (len(weights) - number) + 1)
        _, stop = min((abs(ends[at - 1] - ideal) - pulls[at - 1], at) for at in stops)
        parts.append(words[start:stop])
        start = stop
    return [*parts, words[start:]]


def _pull(word: str) -> int:
    if ends_sentence(word):
        return _PULL_OF_SENTENCE_END
    return _PULL_OF_COMMA * word.endswith((",", ";", "–", "—"))
