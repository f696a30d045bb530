"""Punctuation becomes features. Marks are placed by position: parsers attach them poorly."""

from typing import Final

from fsmt.analysis.draft import Draft
from fsmt.structures.fstructure import CLOSE, COMP, END, OPEN, SET_OFF, SUBJ
from fsmt.structures.tree import Token
from fsmt.text.detokenise import (
    CLOSING_QUOTE,
    OPENING_QUOTE,
    TIGHT_HYPHEN,
    TIGHT_SLASH,
    is_sentence_end,
)

_DOUBLE_QUOTES: Final = {'"', "„", "“", "”", "«", "»", "``", "''"}
_SINGLE_QUOTES: Final = {"'", "‚", "‘", "’", "‹", "›"}
_SEPARATORS: Final = {",", ";", ":", "-", "--", "–", "—", "―", "/"}
_CLOSER: Final = {OPENING_QUOTE: CLOSING_QUOTE, "‘": "’", "(": ")", "[": "]", "{": "}"}
_CLOSERS: Final = set(_CLOSER.values())
_FAR: Final = 1 << 30
_ALL_MARKS: Final = _DOUBLE_QUOTES | _SINGLE_QUOTES | _SEPARATORS | _CLOSERS | set(_CLOSER)


def find_marks(tokens: list[Token]) -> dict[int, str]:
    """The punctuation marks by position, with quotation marks told apart by side.

    Signs that are not known here stay words, and so does everything in a sentence without words.
    """
    marks: dict[int, str] = {}
    for position, token in enumerate(tokens):
        form = token.form
        if not (form in _ALL_MARKS or is_sentence_end(form)):
            continue
        if form == "'" and token.deprel == "case":
            continue
        space_before = position == 0 or tokens[position - 1].space_after
        if form in _DOUBLE_QUOTES or form in _SINGLE_QUOTES:
            opener = OPENING_QUOTE if form in _DOUBLE_QUOTES else "‘"
            if position == len(tokens) - 1 or space_before != token.space_after:
                opens = space_before and not token.space_after and position < len(tokens) - 1
            else:
                seen = list(marks.values())
                opens = seen.count(opener) <= seen.count(_CLOSER[opener]) and (
                    space_before or marks.get(position - 1) in _CLOSER
                )
            form = opener if opens else _CLOSER[opener]
        elif form in ("-", "/") and not space_before and not token.space_after:
            form = TIGHT_HYPHEN if form == "-" else TIGHT_SLASH
        marks[position] = form
    return marks if len(marks) < len(tokens) else {}


def place_marks(top: Draft, marks: dict[int, str]) -> None:
    """Record each mark as a feature of the phrase that it encloses, ends or sets off.

    `top` is the technical node above the root.
    """
    for start, stop in _pairs(marks):
        if start in marks and stop in marks:
            _make_constituent(top, start, stop)
    if marks:
        _Placer(top.children[0], marks).place()


def _pairs(marks: dict[int, str]) -> list[tuple[int, int]]:
    """Where marks open and close, inner pairs first. A lone mark spans to an edge."""
    pairs: list[tuple[int, int]] = []
    waiting: list[int] = []
    for position, mark in marks.items():
        if mark in _CLOSER:
            waiting.append(position)
        elif mark in _CLOSERS:
            paired = bool(waiting) and _CLOSER[marks[waiting[-1]]] == mark
            pairs.append((waiting.pop() if paired else -1, position))
    return pairs + [(start, _FAR) for start in reversed(waiting)]


def _make_constituent(top: Draft, start: int, stop: int) -> None:
    """Where the parser let an enclosed word head words outside, turn that relation round."""
    head = next((draft for draft in top.descendants() if start < draft.position < stop), None)
    if head is None:
        return
    outside = [child for child in head.children if not start < child.position < stop]
    content = [child for child in outside if child.cat in ("NOUN", "PROPN", "VERB")]
    content = [child for child in content if child.function not in (SUBJ, "POSS")]
    if content:
        content[0].replace_as_head(head, COMP if content[0].cat == "VERB" else "APP", outside)


class _Placer:
    def __init__(self, root: Draft, marks: dict[int, str]) -> None:
        self._root = root
        self._marks = marks
        self._owners: dict[int, Draft] = {}  # word position -> its node, mothers first
        for draft in root.descendants():
            for word in [draft, *draft.absorbed]:
                self._owners.setdefault(word.position, draft)
        self._first = min(self._owners)
        self._last = max(self._owners)

    def place(self) -> None:
        enclosed = {stop: self._enclose(start, stop) for start, stop in _pairs(self._marks)}
        for position, mark in self._marks.items():
            if mark in _CLOSER or mark in _CLOSERS:
                continue
            ends = enclosed.get(position + 1)
            if ends is not None:
                _add(ends, END, mark)
            elif position > self._last:
                if CLOSE in self._root.features and self._marks.get(position - 1) in _CLOSERS:
                    _add(self._root, CLOSE, mark)
                else:
                    _add(self._root, END, mark)
            elif position < self._first:
                self._root.features[OPEN] = f"{mark} {self._root.features.get(OPEN, '')}".strip()
            else:
                self._set_off(position, mark)

    def _enclose(self, start: int, stop: int) -> Draft:
        inside = (draft for at, draft in self._owners.items() if start < at < stop)
        phrase = next(inside, None) or self._owners[min(self._owners, key=lambda p: abs(p - stop))]
        if start in self._marks:
            phrase.features[OPEN] = f"{self._marks[start]} {phrase.features.get(OPEN, '')}".strip()
        if stop in self._marks:
            _add(phrase, CLOSE, self._marks[stop])
        return phrase

    def _set_off(self, position: int, mark: str) -> None:
        """Give the mark to the dependent that it separates from the head."""
        left = _path(self._owners[max(at for at in self._owners if at < position)])
        right = _path(self._owners[min(at for at in self._owners if at > position)])
        common = sum(1 for one, other in zip(left, right, strict=False) if one is other)
        before_head = position < left[common - 1].position
        outer, inner = (left, right) if before_head else (right, left)
        for side in (outer, inner):
            if len(side) > common:
                _add(side[common], SET_OFF, mark)
                return


def _path(draft: Draft) -> list[Draft]:
    path = [draft]
    while (mother := path[-1].mother) is not None:
        path.append(mother)
    return path[::-1]


def _add(draft: Draft, name: str, mark: str) -> None:
    present = draft.features.get(name)
    if present is None:
        draft.features[name] = mark
    elif not (name == SET_OFF and present == mark):
        draft.features[name] = f"{present} {mark}"
