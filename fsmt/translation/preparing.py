"""What happens to a line before it is analysed: it is respelt, and cut into pieces."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Self

from fsmt.models.folder import ModelFolder
from fsmt.models.tables import table_file
from fsmt.text.markup import PlainLine
from fsmt.text.pieces import Cutter, Pieces
from fsmt.text.reading import Reading, Span
from fsmt.text.respelling import Respeller
from fsmt.text.spellings import Spellings
from fsmt.text.typing_rules import TypingRules

_INDENTATION = re.compile(r"[ \t]*")
_COMMON = (2_000, 30)  # the least count of a word of three letters, and of a longer one
_SMILEY = re.compile(r"[:;]-?[()DP]")  # In chat it stands for a full stop.


@dataclass(frozen=True)
class PreparedLine:
    """The pieces of a line, and what their translations must get back. Spans are as typed."""

    pieces: Pieces
    source: TypingRules
    target: TypingRules
    indentation: str = ""
    shouted: list[Span] = field(default_factory=list)
    as_typed: set[Span] = field(default_factory=set)

    @property
    def changes_layout(self) -> bool:
        """Whether the translation is more than that of the pieces, one after the other."""
        pieces = self.pieces
        return any((pieces.fixed, pieces.insertions, self.indentation, self.shouted, self.as_typed))


class Preparer:
    """Prepares the lines of one model."""

    def __init__(
        self,
        source: TypingRules,
        target: TypingRules,
        spellings: Spellings,
        abbreviations: Collection[str] = (),
    ) -> None:
        self._spellings = spellings
        self._abbreviations = {each.lower() for each in abbreviations}
        self._rules = (source, target)
        self._respeller = Respeller(source, spellings)
        self._cutter = Cutter(source, target, self._is_word)

    def _is_word(self, word: str) -> bool:
        """Whether a full stop after the word ends a sentence. A short word must be common."""
        if f"{word.lower()}." in self._abbreviations or not word.isalpha() or len(word) < 3:
            return False
        return len(word) > 6 or self._spellings.frequency(word) > _COMMON[len(word) > 3]

    @classmethod
    def of_model(cls, model: ModelFolder, abbreviations: Collection[str]) -> Self | None:
        """None for a model that has no tables for it."""
        source, target, spellings = (
            table_file(model, role)
            for role in ("source_respelling", "target_respelling", "spellings")
        )
        if source is None or spellings is None:
            return None
        return cls(
            TypingRules.load(source), TypingRules.load(target), Spellings(spellings), abbreviations
        )

    def prepare(self, line: str, plain: PlainLine) -> PreparedLine:
        indentation = _INDENTATION.match(line)
        assert indentation is not None
        prepared = PreparedLine(Pieces(), *self._rules, indentation[0] if line.strip() else "")
        cuts = [m.offset for m in plain.all_marks if m.divides or _SMILEY.fullmatch(m.text)]
        for start, end in pairwise([0, *cuts, len(plain.text)]):
            segment = Reading.of(plain.text[start:end], start).part(0, end - start)
            if segment.text:
                respelt = self._respeller.respell(segment)
                prepared.shouted.extend(respelt.shouted)
                prepared.as_typed.update(respelt.as_typed)
                self._cutter.cut(respelt.reading, prepared.pieces)
        prepared.as_typed.update(prepared.pieces.stand_ins)
        return prepared
