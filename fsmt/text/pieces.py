"""Cutting a line into pieces that are translated alone, so that its structure stays in place.

A label, a clause after a colon, and the items of a menu path follow each other. An *insertion*,
such as a parenthesis, is taken out of its sentence, and put back beside the word that it followed.
A wrong parse of one piece cannot then move the words of another.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from fsmt.text.messages import Choice, find_choices
from fsmt.text.protect import masked, unnumbered_placeholders
from fsmt.text.reading import Edit, Reading, Span
from fsmt.text.typing_rules import TypingRules

_ARROW = r"(?:[>→▸►»]|[-=]{1,2}>)"
_DASH = r"(?:[-–—]|--)"
_MAY_HAVE_STRUCTURE = re.compile(r"[:;(\[{/>→▸►»–—•·]| -|^[^A-Za-zÀ-ÿ]|^\w\.|\w\. ?\w\.")
_SEPARATOR = re.compile(
    rf"(?<=\S) ?[:;](?= |$)|(?<=[^\W\d]{{2}}):(?=[A-ZÄÖÜ][a-zäöü])| {_DASH}(?= |$)|(?<=\w)—(?=\w)"
    rf"| [•·] | {_ARROW}(?= )"
)
_BRACKETS = re.compile(r"(?<!\w)\((?:[^()]|\([^()]*\))*\)(?!\w)|\[[^\[\]]*\](?![\w(])")
_DASHED = re.compile(rf"(?<=\w )({_DASH}) (?:(?![.?!:;] | {_DASH} ).)+ \1(?=,? [^\W\d])")
_ITEM = r"[^\W\d][\w-]*"
_PATH = re.compile(rf"(?<=\w )(?:{_ARROW} {_ITEM}(?: {_ITEM}){{0,2}} )*{_ARROW} [A-ZÄÖÜ][\w-]*")
_ALTERNATIVES = re.compile(rf"(?<=[^\W\d])(?:/{_ITEM})+|(?<=[^\W\d] )/ {_ITEM}(?: / {_ITEM})*")
_LIST_OF_LABELS = re.compile(
    rf"(?:{_ITEM}(?: {_ITEM})? ?(?:/|{_ARROW}) ?)+{_ITEM}(?: {_ITEM})?[.…]*"
)
_BETWEEN_LABELS = re.compile(rf"/|{_ARROW}")
_SHORT_QUOTATION = re.compile(r"(?<!\w)[„“\"»«][^„“”\"»«.?!]{1,50}[“”\"»«](?!\w)")
_HASHTAGS = re.compile(r"(?:(?<=[.?!])| #\w+)(?: #\w+){1,30}$")
_END_BEFORE_SMALL_LETTER = re.compile(r"\b(\w+)(\.|[?!]+) (?=[a-zäöü])")
_LAST_PLACEHOLDER = re.compile(r"(?:[^\W\d]+ ){0,2}[A-ZÄÖÜ][^\W\d]+ ([„“\"'»]?0+[“”\"'«]?)")
_WORD = re.compile(r"[^\W\d_]{2}")
_HAS_LOCAL_MARKS = re.compile(r"[„“«»]\S+[“”«»]|\d[.,]\d|\d ?[%€$£]|[€$£] ?\d")
_COUNT = re.compile(r"(?<![\w#])#(?![\w#])")
_SINGULAR = ("one", "=1")
_DEEPEST = 8


@dataclass(frozen=True)
class Fixed:
    """Typed text that is written as it stands, or as `text` if that is given."""

    span: Span
    text: str = ""
    is_plural_ending: bool = False  # as in "file(s)"; the text depends on the word before


@dataclass(frozen=True)
class Insertion:
    span: Span
    is_bound: bool  # to the word before it, even if that is the last of its sentence


@dataclass
class Pieces:
    """The readings to analyse, and how the rest of the line is laid out. Spans are as typed."""

    readings: list[Reading] = field(default_factory=list)
    fixed: list[Fixed] = field(default_factory=list)
    insertions: list[Insertion] = field(default_factory=list)
    stand_ins: list[Span] = field(default_factory=list)  # read as something else, written as typed
    continuing: set[int] = field(default_factory=set)  # the starts of pieces inside a sentence


class Cutter:
    """Cuts the text of one language. Of the `target` it needs the words for "e.g." and "i.e."."""

    def __init__(
        self, source: TypingRules, target: TypingRules, is_word: Callable[[str], bool]
    ) -> None:
        """`is_word` tells a word before a full stop from an abbreviation."""
        self._is_word = is_word
        self._source = source
        self._connectives = {
            name: target.connectives[name][0]
            for name in source.connectives
            if name in target.connectives
        }
        start = "|".join(["[A-ZÄÖÜ]", *(f"{word} " for word in source.determiners)])
        self._opening = re.compile(
            rf"(?:\d\d?(?:\.\d\d?)*\.|[A-Z]\.|[IVX]+\.) (?={start})(?!{source.months})"
            rf"|(?:@\w+ )*@\w+(?:[,:] | (?={start}))|\d\d?\)(?=[A-ZÄÖÜ])|-(?=[A-ZÄÖÜ][a-zäöü])"
        )
        self._greeting = re.compile(rf"(?:{source.greetings})(?: [A-ZÄÖÜ0][\w.-]*){{0,4}},(?= |$)")
        self._optional_ending = re.compile(rf"(?<=\w\w)\((?:{source.optional_ending})\)")

    @cached_property
    def _connective(self) -> re.Pattern[str]:
        names = [f"(?P<{name}>{self._source.connectives[name][1]})" for name in self._connectives]
        return re.compile(rf"(?:^|(?<=, ))(?:{'|'.join(names) or '(?!)'}),?(?= )")

    def cut(self, reading: Reading, pieces: Pieces) -> None:
        """Add the pieces of one stretch of a line."""
        reading = reading.part(0, len(reading.text))
        if opening := self._opening.match(reading.text):
            _fix(reading, 0, opening.end(), pieces)
            reading = reading.part(opening.end(), len(reading.text))
        if "#" in reading.text and (tags := _HASHTAGS.search(reading.text)):
            _fix(reading, *tags.span(), pieces)
            reading = reading.part(0, tags.start())
        if "," in reading.text and (greeting := self._greeting.match(masked(reading.text))):
            self._add_labels(reading.part(0, greeting.end() - 1), pieces, False, False)
            _fix(reading, greeting.end() - 1, greeting.end(), pieces)
            reading = reading.part(greeting.end(), len(reading.text))
            pieces.continuing.update(start for start, _ in reading.origins[:1])
        if not _MAY_HAVE_STRUCTURE.search(reading.text):
            self._add(reading, pieces, False)
            return
        inner = Pieces([], pieces.fixed, pieces.insertions, pieces.stand_ins, pieces.continuing)
        reading = self._take_choices(reading, inner)
        reading = self._take_insertions(reading, inner)
        self._divide(reading, pieces, 0)
        pieces.readings += inner.readings

    def _take_choices(self, reading: Reading, pieces: Pieces) -> Reading:
        """The opening of each argument stands for it in the sentence, and the rest follows it."""
        edits: list[Edit] = []
        for choice in find_choices(reading.text):
            pieces.stand_ins.append(reading.typed_span(choice.start, choice.head_end))
            rest = reading.typed_span(choice.head_end, choice.end)
            pieces.insertions.append(Insertion(rest, True))
            self._add_branches(reading, choice, choice.head_end, pieces, 1)
            edits += [(choice.start, choice.head_end, "{name}"), (choice.head_end, choice.end, "")]
        return reading.edited(edits)

    def _add_branches(
        self, reading: Reading, choice: Choice, position: int, pieces: Pieces, depth: int
    ) -> None:
        for selector, (start, end) in choice.branches:
            _fix(reading, position, start, pieces)
            branch, position = reading.part(start, end), end
            nested = find_choices(branch.text) if depth < _DEEPEST else []
            counts = [each.span() for each in _COUNT.finditer(branch.text) if not nested]
            pieces.stand_ins += [branch.typed_span(*span) for span in counts]
            number = "1" if selector in _SINGULAR and choice.is_count else "25"
            branch, done = branch.edited([(*span, number) for span in counts]), 0
            for each in nested:
                self._divide(branch.part(done, each.start), pieces, depth)
                self._add_branches(branch, each, each.start, pieces, depth + 1)
                done = each.end
            self._divide(branch.part(done, len(branch.text)), pieces, depth)
        _fix(reading, position, choice.end, pieces)

    def _take_insertions(self, reading: Reading, pieces: Pieces, depth: int = 0) -> Reading:
        # A program fills %s and {} in turn, so they must not be carried past each other.
        has_order = len(unnumbered_placeholders(reading.text)) > 1
        edits: list[Edit] = []
        text = masked(reading.text)
        for start, end, opening, closing, is_bound in sorted(self._insertions(text)):
            if (edits and start < edits[-1][1]) or (
                has_order and unnumbered_placeholders(reading.text[start:end])
            ):
                continue
            pieces.insertions.append(Insertion(reading.typed_span(start, end), is_bound))
            if self._optional_ending.match(text, start):
                pieces.fixed.append(Fixed(reading.typed_span(start, end), is_plural_ending=True))
            else:
                _fix(reading, start, start + opening, pieces)
                inside = reading.part(start + opening, end - closing)
                if not is_bound and depth < _DEEPEST:
                    inside = self._take_insertions(inside, pieces, depth + 1)
                self._divide(inside, pieces, 1, splits_labels=is_bound)
                _fix(reading, end - closing, end, pieces)
            earliest = edits[-1][1] if edits else 0
            edits.append((max(start - (text[start - 1 : start] == " "), earliest), end, ""))
        return reading.edited(edits)

    def _insertions(self, text: str) -> Iterator[tuple[int, int, int, int, bool]]:
        """The start and end of each, the lengths of its two marks, and whether it is bound."""
        for match in self._optional_ending.finditer(text):
            yield *match.span(), 0, 0, True
        for match in _BRACKETS.finditer(text):
            yield *match.span(), 1, 1, False
        for match in _DASHED.finditer(text):
            yield *match.span(), len(match[1]), len(match[1]), False
        if not _LIST_OF_LABELS.fullmatch(text):
            for match in _PATH.finditer(text):
                yield *match.span(), 0, 0, True
            for match in _ALTERNATIVES.finditer(text):
                yield *match.span(), 1, 0, True  # With its slash, "/oder" would be a path.
        for match in self._connective.finditer(text, 1) if "." in text else ():
            yield match.start() - 2, self._examples_end(text, match.end()), 1, 0, False

    def _examples_end(self, text: str, start: int) -> int:
        """Examples run to the end of the sentence, or to a comma that does not go on a list."""
        joint = "|".join(self._source.conjunctions) or "(?!)"
        end = re.compile(rf"[.?!:;]+(?= [A-ZÄÖÜ]|$)|,(?= (?!{joint})[a-zäöü]+ (?!{joint}))|$")
        found = end.search(text, start)
        assert found is not None
        return found.start() + (found[0] == ",")

    def _divide(
        self, reading: Reading, pieces: Pieces, depth: int, splits_labels: bool = False
    ) -> None:
        """Add the stretches between the separators, which stay fixed."""
        text = masked(reading.text)
        kept = [each.span() for each in _SHORT_QUOTATION.finditer(text)]
        kept += [each.span() for each in _BRACKETS.finditer(text)]
        position, continues = 0, depth > 0
        for separator in _SEPARATOR.finditer(text):
            start, end = separator.span()
            is_range = text[start - 1 : start].isdigit() and text[end : end + 2].strip().isdigit()
            if not is_range and not any(first < start < last for first, last in kept):
                self._add_labels(reading.part(position, start), pieces, continues, splits_labels)
                _fix(reading, start, end, pieces)
                position, continues = end, separator[0].strip() in (";", "-", "–", "—")
        self._add_labels(reading.part(position, len(text)), pieces, continues, splits_labels)

    def _add_labels(
        self, reading: Reading, pieces: Pieces, continues: bool, splits_labels: bool
    ) -> None:
        text, position = masked(reading.text), 0
        if splits_labels or _LIST_OF_LABELS.fullmatch(text):
            for separator in _BETWEEN_LABELS.finditer(text):
                self._add(reading.part(position, separator.start()), pieces, continues)
                _fix(reading, *separator.span(), pieces)
                position = separator.end()
                continues = continues and separator[0] == "/"
        elif "." in text and (connective := self._connective.match(text)):
            assert connective.lastgroup is not None
            written = self._connectives[connective.lastgroup]
            pieces.fixed.append(Fixed(reading.typed_span(*connective.span()), written))
            position, continues = connective.end(), True
        self._add(reading.part(position, len(text)), pieces, continues)

    def _add(self, reading: Reading, pieces: Pieces, continues: bool) -> None:
        """Add a piece. The tokeniser would miss a sentence in it that starts in lower case."""
        text, position = masked(reading.text), 0
        last = None if self._greeting.match(f"{text},") else _LAST_PLACEHOLDER.fullmatch(text)
        # In "Unknown command %s" the placeholder stays last.
        if last and not reading.text[last.start(1)].isalnum() and not reading.text[-1].isdigit():
            self._add_sentences(reading.part(0, last.start(1)), pieces, continues)
            self._add_sentences(reading.part(last.start(1), len(text)), pieces, True)
            return
        for end in _END_BEFORE_SMALL_LETTER.finditer(text):
            if end[2] != "." or self._is_word(end[1]):
                self._add_sentences(reading.part(position, end.end()), pieces, continues)
                position, continues = end.end(), False
                if text.count(" ", position, position + 60) > 1:
                    reading = reading.edited([(position, position + 1, text[position].upper())])
        self._add_sentences(reading.part(position, len(text)), pieces, continues)

    def _add_sentences(self, reading: Reading, pieces: Pieces, continues: bool) -> None:
        """Text with no word, and no number or quotation to rewrite, needs no translation."""
        if _WORD.search(masked(reading.text)) or _HAS_LOCAL_MARKS.search(reading.text):
            pieces.readings.append(reading)
            if continues:
                pieces.continuing.add(reading.origins[0][0])
        elif reading.text:
            _fix(reading, 0, len(reading.text), pieces)


def _fix(reading: Reading, start: int, end: int, pieces: Pieces) -> None:
    """Keep a stretch as typed. It is parted where an insertion was taken out of it."""
    origins = reading.origins
    holes = [at for at in range(start + 1, end) if origins[at][0] > origins[at - 1][1]]
    for bounds in pairwise([start, *holes, end]):
        if (part := reading.part(*bounds)).text:
            pieces.fixed.append(Fixed(part.typed_span(0, len(part.text))))
