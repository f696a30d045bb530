"""The translation of a line: that of each sentence, written out with the line's marks."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, product

from fsmt.engines.rendering import TracedWord, Translated, guess_words
from fsmt.search.nbest import Hypothesis
from fsmt.structures.tree import Tree
from fsmt.text.placement import AlignedLine, place_marks, write_slot
from fsmt.text.protect import unnumbered_placeholders
from fsmt.text.reading import Span
from fsmt.translation.layout import Layout, Word
from fsmt.translation.lines import SourceLine

UNKNOWN_MARK = "*"

_PUNCTUATION = ".,;:?!…\"'„“”‚‘’«»()[]-–—/"


class TranslatedLine:
    """One translation for each sentence of a line, written out with the line's marks."""

    def __init__(self, source: SourceLine, parts: list[Translated], marks_unknown: bool) -> None:
        self.source = source
        self.parts = parts
        self._marks_unknown = marks_unknown

    def hypothesis(self, features: Sequence[str]) -> Hypothesis:
        hypotheses = [part.hypothesis for part in self.parts]
        values = {name: sum((h.features[name] for h in hypotheses), 0.0) for name in features}
        return Hypothesis(self.text, values, sum((each.score for each in hypotheses), 0.0))

    def corrections(self) -> frozenset[str]:
        """The file and line of each of the user's terms and rules that applied."""
        sources = (part.rendering.source for part in self.parts if part.rendering)
        return frozenset(each.origin for source in sources for each in source.corrected.forced)

    @cached_property
    def text(self) -> str:
        source = self.source
        if (
            source.plain.marks
            or (source.prepared and source.prepared.changes_layout)
            or self._marks_unknown
            or any(map(source.continues, range(len(self.parts))))
        ):
            return self._written[0]
        return " ".join(part.hypothesis.text for part in self.parts)

    @cached_property
    def words(self) -> list[list[TracedWord]]:
        """The words of each sentence."""
        gaps = self.source.gaps
        return [
            part.rendering.words
            if part.rendering
            else guess_words(part.hypothesis.text, gaps[number + 1] - gaps[number])
            for number, part in enumerate(self.parts)
        ]

    @property
    def spans(self) -> list[Span]:
        """Where each of all the words stands in `text`."""
        return self._written[1]

    @cached_property
    def _sources(self) -> list[list[int]]:
        """The tokens of the line that each of all the words is aligned to."""
        return [
            [] if word.is_inserted else [gap + token for token in word.sources]
            for gap, words in zip(self.source.gaps, self.words, strict=False)
            for word in words
        ]

    def alignment(self) -> list[tuple[int, int]]:
        """Pairs of an input and an output word, both counted from 0 between white space."""
        numbers = self.source.word_numbers()
        starts = [word.start() for word in re.finditer(r"\S+", self.text)]
        pairs: set[tuple[int, int]] = set()
        for (start, end), tokens in zip(self.spans, self._sources, strict=True):
            if self.text[start:end].strip(_PUNCTUATION):
                words = range(bisect_right(starts, start) - 1, bisect_right(starts, end - 1))
                for own in (numbers[token] for token in tokens):
                    is_copy = len(own) == len(words)
                    pairs.update(zip(own, words, strict=True) if is_copy else product(own, words))
        return sorted(pairs)

    @cached_property
    def _written(self) -> tuple[str, list[Span]]:
        source, prepared = self.source, self.source.prepared
        sources = iter(self._sources)
        sentences = [
            [Word(text, has_space, next(sources)) for has_space, text in self._spelt(number)]
            for number in range(len(self.parts))
        ]
        for number in filter(self._needs_comma, range(len(sentences))):
            sentences[number][-1].after = ","
        own = [word for sentence in sentences for word in sentence]
        if prepared is None:
            slots = [0, *accumulate(map(len, sentences))]
            words = own
            aligned = AlignedLine(
                source.plain.text, source.spans, self._sources, source.gaps, slots
            )
        else:
            tokens = [t for each in source.sentences if isinstance(each, Tree) for t in each.tokens]
            layout = Layout(source.plain.text, tokens, source.spans, prepared)
            words, aligned = layout.arrange(sentences, source.gaps)
        marks = place_marks(source.plain.marks, aligned)
        text = prepared.indentation if prepared else ""
        spans: dict[Word, Span] = {}
        for slot, word in enumerate(words):
            text += write_slot(marks.get(slot, []), word.has_space, not slot, False)
            spans[word] = (len(text), len(text) + len(word.text))
            text += word.text + word.after
        text += write_slot(marks.get(len(words), []), True, not words, True)
        return text, [spans[word] for word in own]

    def _needs_comma(self, number: int) -> bool:
        """Between two placeholders that a cut has brought together, as in "For %s, %s has …"."""
        if number + 1 not in self.source.resumed:
            return False
        first, second = (part.hypothesis.text for part in self.parts[number : number + 2])
        return first.endswith(tuple(unnumbered_placeholders(first))) and second.startswith(
            tuple(unnumbered_placeholders(second))
        )

    def _spelt(self, number: int) -> list[tuple[bool, str]]:
        """The words of a sentence, each with whether a space comes before it."""
        text = self.parts[number].hypothesis.text
        spelt = []
        for place, word in enumerate(self.words[number]):
            form = text[word.start : word.end]
            if (
                place == 0
                and word.uncapitalised == form[0].lower()
                and self.source.continues(number)
            ):
                form = word.uncapitalised + form[1:]
            if word.is_unknown and self._marks_unknown:
                form = UNKNOWN_MARK + form
            spelt.append((place == 0 or text[word.start - 1] == " ", form))
        return spelt


def best_sequences(lists: list[list[Translated]], count: int) -> list[list[Translated]]:
    """The best ways to take one translation from each sentence's list."""
    scores = [0.0]
    steps: list[list[tuple[float, int, Translated]]] = []
    for seconds in lists:
        # The pair of ranks i and j, from 1, has i * j - 1 pairs above it.
        pairs = [
            (score + second.hypothesis.score, rank, second)
            for rank, score in enumerate(scores)
            for second in seconds[: count // (rank + 1)]
        ]
        steps.append(sorted(pairs, key=lambda pair: -pair[0])[:count])
        scores = [score for score, _, _ in steps[-1]]
    sequences = []
    for rank in range(len(scores)):
        backwards = []
        for step in reversed(steps):
            _, rank, last = step[rank]
            backwards.append(last)
        sequences.append(backwards[::-1])
    return sequences
