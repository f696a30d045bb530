"""Finding the entities of a text by the patterns of its language."""

import re
from dataclasses import dataclass
from functools import cached_property

import regex

from fsmt.entities.notation import Notation

# An entity is not part of a word, an address, a placeholder or a longer number.
_START = r"(?<![\w@#%&/\\{]|\w[-.]|\d[,:'])(?=[\w€$£±+−½¼¾<>≤≥≈~-])"
_END = r"(?![\w@}]|-\w|[.,:/']\d|\.\p{Ll})"


@dataclass(frozen=True)
class Entity:
    """A stretch of text that has a value. `fields` are the named groups of its pattern."""

    kind: str
    text: str
    start: int
    fields: dict[str, str]

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def symbol(self) -> str:
        """The word that stands for its class in f-structures, rules and language models."""
        return f"⟨{self.kind}⟩"


class EntityFinder:
    """Finds entities from left to right. At each place the first pattern that fits wins."""

    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self._trigger = re.compile(notation.trigger)
        self._compiled: dict[int, regex.Pattern[str]] = {}

    @cached_property
    def _opening(self) -> regex.Pattern[str]:
        return regex.compile(_START + self.notation.expand("<<opening>>"))

    @cached_property
    def _needs(self) -> list[re.Pattern[str] | None]:
        return [re.compile(each[2]) if each[2:] else None for each in self.notation.patterns]

    def find(self, text: str) -> list[Entity]:
        if not self._trigger.search(text):
            return []
        # Compiling all patterns would slow every start, and trying them all every line.
        usable = [at for at, need in enumerate(self._needs) if need is None or need.search(text)]
        found: list[Entity] = []
        end = 0
        for opening in self._opening.finditer(text):
            start = opening.start()
            for number in usable if start >= end else ():
                if match := self._pattern(number).match(text, start):
                    fields = {name: part for name, part in match.groupdict().items() if part}
                    found.append(Entity(self.notation.patterns[number][0], match[0], start, fields))
                    end = match.end()
                    break
        return found

    def _pattern(self, number: int) -> regex.Pattern[str]:
        if number not in self._compiled:
            pattern = self.notation.expand(self.notation.patterns[number][1])
            self._compiled[number] = regex.compile(f"(?:{pattern}){_END}")
        return self._compiled[number]
