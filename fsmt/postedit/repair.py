"""What the rules know about one line, and what they have concluded so far."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from fsmt.postedit.czech.cells import NUMBERS, Cells, of_features, prefer, spread
from fsmt.postedit.czech.lexicon import Lexicon
from fsmt.postedit.sentence import Line, Word
from fsmt.postedit.thresholds import Thresholds
from fsmt.postedit.valency import Valency

_EDGE_MARKS = re.compile(r"^\W+|('s)?\W*$")


@dataclass(frozen=True)
class Knowledge:
    """What the rules know of Czech apart from any line."""

    lexicon: Lexicon
    valency: Valency
    thresholds: Thresholds


@dataclass
class Repair:
    """The state of one line while the rules run over it.

    `line` is the translation. `retagged` counts the changes to its tags and edges.
    """

    source: Line
    line: Line
    knowledge: Knowledge
    retagged: int = 0
    _possible: dict[Word, Cells] = field(default_factory=dict)
    _tagged: dict[Word, Cells] = field(default_factory=dict)

    @cached_property
    def source_spellings(self) -> dict[str, str]:
        """The words between the source's spaces, by their lower-case spelling."""
        chunks = (_EDGE_MARKS.sub("", chunk) for chunk in self.source.text.split())
        return {chunk.lower(): chunk for chunk in chunks}

    @property
    def lexicon(self) -> Lexicon:
        return self.knowledge.lexicon

    def readings(self, word: Word) -> Cells:
        """Every reading of the word's form that no rule has ruled out. 0 if it is unknown."""
        if word not in self._possible:
            readings = 0
            for paradigm in self.lexicon.paradigms(word):
                readings |= paradigm.readings(word.form)
            self._possible[word] = readings
        return self._possible[word]

    def tagged(self, word: Word) -> Cells:
        """The tagger's choice, or a rule's correction of it."""
        return self._tagged.get(word) or of_features(word.feats)

    def number(self, word: Word) -> Cells:
        """The likeliest grammatical number."""
        wish = spread(self.tagged(word), NUMBERS)
        return spread(prefer(self.readings(word), wish), NUMBERS) or wish

    def retag(self, word: Word, cells: Cells) -> None:
        self._tagged[word] = cells
        self.retagged += 1

    def narrow(self, word: Word, cells: Cells) -> bool:
        """Keep the readings among `cells`, if there are any."""
        if readings := self.readings(word) & cells:
            self._possible[word] = readings
        return bool(readings)

    def form(self, word: Word, cells: Cells) -> tuple[str, Cells] | None:
        """The word's trusted form for these cells, if it has just one, and the cells it fills."""
        for paradigm in self.lexicon.paradigms(word)[:1]:
            own = cells & paradigm.cells
            if form := paradigm.form(own):
                return form, own
        return None

    def inflect(self, word: Word, cells: Cells) -> bool:
        """Put the word into these cells, unless it is there already. False if that is not safe."""
        if self.narrow(word, cells):
            return True
        if word.fused or not (found := self.form(word, cells)):
            return False
        self.line.inflect(word, found[0])
        self.settle(word, found[1])
        return True

    def settle(self, word: Word, cells: Cells) -> None:
        """Note the readings of a word that has a new form."""
        self._possible[word] = self._tagged[word] = cells
