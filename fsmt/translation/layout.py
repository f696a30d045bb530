"""Putting the translations of a line's pieces together, with the fixed text between them."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import accumulate, pairwise

from fsmt.structures.tree import Token
from fsmt.text.pieces import Fixed, Insertion
from fsmt.text.placement import AlignedLine
from fsmt.text.reading import Span
from fsmt.translation.preparing import PreparedLine

_NOUNS = ("NOUN", "PROPN")
_LEAN_FORWARD = ("DET", "ADP", "CCONJ", "SCONJ")
_DASHES = ("-", "--", "–", "—")
_NEAR = 4  # tokens between a noun and the head that English writes after it
_MARK = Token("", upos="PUNCT")


@dataclass(eq=False)
class Word:
    """A word of the output, and the numbers in the line of the tokens that it translates."""

    text: str
    has_space: bool
    tokens: list[int]
    after: str = ""  # written behind it, and no part of it
    is_plural_ending: bool = False


@dataclass
class _Unit:
    """A sentence, or a fixed text, with the insertions that it has taken in."""

    start: int
    end: int
    tokens: list[int]
    words: list[Word]


class Layout:
    """Orders the words of a line. A fixed text counts as one more token, and one more word."""

    def __init__(
        self, text: str, tokens: list[Token], spans: list[Span], line: PreparedLine
    ) -> None:
        self._text = text
        self._line = line
        self._first_fixed = len(tokens)
        self._tokens = tokens + [_MARK] * len(line.pieces.fixed)
        self._spans = spans + [each.span for each in line.pieces.fixed]

    def arrange(
        self, sentences: list[list[Word]], gaps: list[int]
    ) -> tuple[list[Word], AlignedLine]:
        """All words in order, and their alignment. `gaps` are the sentences' first tokens."""
        fixed_ends = {each.span[1] for each in self._line.pieces.fixed}
        units = []
        for words, (first, stop) in zip(sentences, pairwise(gaps), strict=True):
            start, end = self._spans[first][0], self._spans[stop - 1][1]
            self._respell(words, range(first, stop))
            if words and start in fixed_ends:
                words[0].has_space = False
            units.append(_Unit(start, end, list(range(first, stop)), list(words)))
        for token, fixed in enumerate(self._line.pieces.fixed, self._first_fixed):
            units.append(_Unit(*fixed.span, [token], [self._fixed_word(fixed, token)]))
        units.sort(key=lambda unit: unit.start)
        for insertion in sorted(
            self._line.pieces.insertions, key=lambda i: (i.span[1], -i.span[0])
        ):
            self._insert(insertion, units)
        words = [word for unit in units for word in unit.words]
        for before, word in pairwise(words):
            if word.is_plural_ending:
                endings = self._line.target.plural_endings
                word.text = next(
                    (new for old, new in endings if re.search(old, before.text)), word.text
                )
        return words, self._aligned(units, words)

    def _fixed_word(self, fixed: Fixed, token: int) -> Word:
        start, end = fixed.span
        text = fixed.text or self._text[start:end]
        has_space = self._text[start - 1 : start] in (" ", "")
        return Word(text, has_space, [token], is_plural_ending=fixed.is_plural_ending)

    def _aligned(self, units: list[_Unit], words: list[Word]) -> AlignedLine:
        order = [token for unit in units for token in unit.tokens]
        numbers = {token: number for number, token in enumerate(order)}
        return AlignedLine(
            self._text,
            [self._spans[token] for token in order],
            [[numbers[token] for token in word.tokens] for word in words],
            [0, *accumulate(len(unit.tokens) for unit in units)],
            [0, *accumulate(len(unit.words) for unit in units)],
        )

    def _respell(self, words: list[Word], tokens: range) -> None:
        """Give copied words their typed spelling back, and shouted words their capitals."""
        line = self._line
        for word in words if line.as_typed else ():
            for token in word.tokens:
                form, (start, end) = self._tokens[token].form, self._spans[token]
                if (start, end) in line.as_typed and word.text.lstrip("*") == form:
                    word.text = word.text.replace(form, self._text[start:end])
        if not line.shouted:
            return
        plain = {t for t in tokens if self._tokens[t].upos != "SYM" and self._is_spelt(t)}
        shouted = {token for token in plain if self._is_shouted(token)}
        for word in words:
            is_kept = any(self._tokens[token].upos == "SYM" for token in word.tokens)
            if (
                shouted
                and not is_kept
                and (shouted == plain or not shouted.isdisjoint(word.tokens))
            ):
                word.text = word.text.upper()

    def _is_spelt(self, token: int) -> bool:
        start, end = self._spans[token]
        return any(map(str.isalpha, self._text[start:end]))

    def _is_shouted(self, token: int) -> bool:
        start, end = self._spans[token]
        runs = self._line.shouted
        run = bisect_left(runs, (end, 0)) - 1
        return run >= 0 and start < runs[run][1] and self._text[start:end].isupper()

    def _insert(self, insertion: Insertion, units: list[_Unit]) -> None:
        """Move the insertion's units into the sentence round it. Without one they stay in order."""
        start, end = insertion.span
        first, stop = (bisect_left(units, at, key=lambda unit: unit.start) for at in (start, end))
        if not first or start >= units[first - 1].end + 2 * insertion.is_bound:
            return
        host, inner = units[first - 1], units[first:stop]
        gap = bisect_right(host.tokens, start - 1, key=lambda token: self._spans[token][0])
        slot = self._slot(host, gap, insertion.is_bound)
        words = [word for unit in inner for word in unit.words]
        is_dashed = len(words) > 2 and words[0].text == words[-1].text and words[0].text in _DASHES
        if is_dashed and [word.text for word in host.words[slot:]] in (["."], ["?"], ["!"]):
            words.pop()  # The end of the sentence closes it.
        host.words[slot:slot] = words
        host.tokens[gap:gap] = [token for unit in inner for token in unit.tokens]
        host.end = max(host.end, end)
        del units[first:stop]

    def _slot(self, host: _Unit, gap: int, is_bound: bool) -> int:
        """Where, among the host's words, the insertion goes that stood before its token `gap`."""
        places: dict[int, list[int]] = {}
        for place, word in enumerate(host.words):
            for token in word.tokens:
                places.setdefault(token, []).append(place)
        before, after = host.tokens[:gap], host.tokens[gap:]
        previous = self._tokens[before[-1]]
        leans_forward = previous.upos in _LEAN_FORWARD and previous.deprel != "compound:prt"
        if not is_bound and after and leans_forward and after[0] in places:
            return max(places[after[0]][0], 1)
        anchors = next(([token] for token in reversed(before) if token in places), [])
        ends_clause = not after or self._tokens[after[0]].upos in ("PUNCT", "CCONJ")
        if not is_bound and ends_clause and previous.upos not in (*_NOUNS, "PUNCT"):
            for token in reversed(before):
                if self._tokens[token].upos == "PUNCT":
                    break
                anchors.append(token)
        slot = max((places[token][-1] + 1 for token in anchors if token in places), default=0)
        near = {token for token in before[-_NEAR:] if self._tokens[token].upos in _NOUNS}
        for word in host.words[slot:]:
            is_clitic = not word.has_space and word.text[-1:].isalpha()
            is_head = not is_bound and previous.upos in _NOUNS and not near.isdisjoint(word.tokens)
            if not (is_clitic or is_head):
                break
            slot += 1
        return slot
