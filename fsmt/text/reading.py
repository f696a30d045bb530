"""Text as the analyser is to read it, which remembers where each character was typed."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

Span = tuple[int, int]
Edit = tuple[int, int, str]  # where it starts and ends, and the new text


@dataclass(frozen=True)
class Reading:
    """`origins` holds, for each character of `text`, its span in the text as typed.

    >>> Reading.of("ca. 5").edited([(0, 3, "etwa")]).typed_span(0, 4)
    (0, 3)
    """

    text: str
    origins: list[Span]

    @classmethod
    def of(cls, text: str, offset: int = 0) -> Self:
        """Text as it was typed, from `offset` on."""
        return cls(text, [(at, at + 1) for at in range(offset, offset + len(text))])

    @classmethod
    def joined(cls, parts: Iterable["Reading"]) -> Self:
        """The parts with a space after each."""
        texts: list[str] = []
        origins: list[Span] = []
        for part in parts:
            texts += (part.text, " ")
            origins += (*part.origins, part.origins[-1])
        return cls("".join(texts), origins)

    def part(self, start: int, end: int) -> "Reading":
        """A stretch, without the spaces at its ends."""
        text = self.text[start:end]
        start += len(text) - len(text.lstrip(" "))
        text = text.strip(" ")
        return Reading(text, self.origins[start : start + len(text)])

    def typed_span(self, start: int, end: int) -> Span:
        last = len(self.origins) - 1
        return self.origins[min(start, last)][0], self.origins[min(end - 1, last)][1]

    def edited(self, edits: list[Edit]) -> "Reading":
        """The reading after edits that are in order, and neither overlap nor start from nothing."""
        if not edits:
            return self
        texts: list[str] = []
        origins: list[Span] = []
        position = 0
        for start, end, new in edits:
            texts += (self.text[position:start], new)
            origins += self.origins[position:start]
            is_respelt = len(new) == end - start and " " not in new
            origins += (
                self.origins[start:end] if is_respelt else [self.typed_span(start, end)] * len(new)
            )
            position = end
        return Reading("".join(texts) + self.text[position:], origins + self.origins[position:])
