"""A line of text: its analysed sentences, its marks, and where each token was typed."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import Self

from fsmt.analysis.tokeniser import MAX_SENTENCE_TOKENS
from fsmt.engines.interface import Sentence
from fsmt.entities.finding import EntityFinder
from fsmt.entities.trees import merge_entities
from fsmt.errors import FsmtError
from fsmt.files.limits import too_long
from fsmt.models.languages import Language
from fsmt.structures.conllu import written_text, written_tokens
from fsmt.structures.tree import Tree
from fsmt.text.markup import PlainLine, lift_markup, spell_out_letters
from fsmt.text.normalise import normalise
from fsmt.text.reading import Reading, Span
from fsmt.translation.preparing import PreparedLine, Preparer
from fsmt.translation.unfinished import read_as_finished

MAX_LINE_CHARACTERS = 100_000
# Time grows with the tokens, of which junk has five times as many as prose of the same length.
MAX_LINE_TOKENS = 25_000
MAX_RUN_ON_TOKENS = 5_000  # in those sentences of a line that must be cut; they cost the most
MAX_SENTENCE_SIZE = 2_000  # words or nodes of a sentence that comes parsed, and cannot be split

_AFTER_LABEL = re.compile(r"(?<=[^\W\d]: )(?=%\S|\$?\{)|(?<=[%{]\S: )(?=%\S|\$?\{)")
_LOOK_AHEAD = 8  # characters, for a token after one that is not written as it is analysed


@dataclass(frozen=True)
class SourceLine:
    """`written` is the line as it came; `plain` is what the sentences were analysed from."""

    sentences: Sequence[Sentence]
    written: str = ""
    plain: PlainLine = field(default_factory=lambda: PlainLine(""))
    resumed: frozenset[int] = frozenset()  # the sentences that were cut off the one before
    joins_sentences: bool = True  # whether one sentence may be written as the rest of another
    prepared: PreparedLine | None = None  # if the sentences are those of its pieces

    @classmethod
    def of_text(
        cls,
        line: str,
        language: Language,
        is_tokenised: bool = False,
        greeting: re.Pattern[str] | None = None,
        preparer: Preparer | None = None,
    ) -> Self:
        """A `greeting` at the start of a stretch is analysed apart, and so is a label."""
        if len(line) > MAX_LINE_CHARACTERS:
            raise too_long(MAX_LINE_CHARACTERS)
        line = spell_out_letters(line)
        plain = lift_markup(line)
        is_long = len(line) > MAX_RUN_ON_TOKENS
        if is_long:
            _check_size(_segments(plain.segments(), greeting), language, is_tokenised)
        prepared = preparer.prepare(line, plain) if preparer and not is_tokenised else None
        texts = [each.text for each in prepared.pieces.readings] if prepared else plain.segments()
        segments = _segments(texts, greeting)
        if is_long and prepared:  # Taking out a parenthesis may have joined two sentences.
            _check_size(segments, language, is_tokenised)
        trees = [tree for text in segments for tree in _analyse(text, language, is_tokenised)]
        source = cls(trees, line, plain, prepared=prepared)
        if prepared and re.search(prepared.source.plural_forms, plain.text):
            # "Lehrer*innen" was read as "Lehrer", which does not show its number.
            tokens = (token for tree in trees for token in tree.tokens)
            for token, (start, end) in zip(tokens, source.spans, strict=True):
                typed = plain.text[start:end]
                if typed != token.form and re.search(prepared.source.plural_forms, typed):
                    token.feats |= {"Number": "Plur"}
        return source

    @classmethod
    def as_parsed(cls, line: str, language: Language, is_tokenised: bool = False) -> Self:
        """The sentences that `fsmt parse` finds, with no regard for markup or missing marks."""
        if len(line) > MAX_LINE_CHARACTERS:
            raise too_long(MAX_LINE_CHARACTERS)
        if len(line) > MAX_RUN_ON_TOKENS:
            _check_size([line], language, is_tokenised)
        return cls(language.analyse(line, is_tokenised), line, PlainLine(normalise(line)))

    @classmethod
    def of_sentences(cls, sentences: Sequence[Sentence]) -> Self:
        for each in sentences:
            if len(each.tokens if isinstance(each, Tree) else each.nodes) > MAX_SENTENCE_SIZE:
                raise FsmtError(f"a sentence has over {MAX_SENTENCE_SIZE:,} words; split it")
        text = " ".join(written_text(each) for each in sentences if isinstance(each, Tree))
        return cls(sentences, text, PlainLine(text))

    def with_whole_entities(self, finder: EntityFinder | None) -> Self:
        """The line with one token for each entity, which is how the engine numbers them."""
        if finder is None:
            return self
        merged = [
            merge_entities(each, finder)[0] if isinstance(each, Tree) else each
            for each in self.sentences
        ]
        return replace(self, sentences=merged)

    @cached_property
    def gaps(self) -> list[int]:
        """The number in the line of each sentence's first token, and then the count of all."""
        sizes = (len(each.tokens) if isinstance(each, Tree) else 0 for each in self.sentences)
        return [0, *accumulate(sizes)]

    @cached_property
    def spans(self) -> list[Span]:
        """Where each token stands in the plain text. The words of "im" share a span."""
        if self.prepared is None:
            return self._spans_in(self.plain.text)
        read = Reading.joined(self.prepared.pieces.readings)
        return [read.typed_span(*span) for span in self._spans_in(read.text)]

    def _spans_in(self, text: str) -> list[Span]:
        position = 0
        spans: list[Span] = []
        for tree in (each for each in self.sentences if isinstance(each, Tree)):
            for first, last, form in written_tokens(tree):
                position += text[position : position + 1] == " "
                later = text.find(f" {form}", position, position + len(form) + _LOOK_AHEAD)
                if later >= 0 and not text.startswith(form, position):
                    position = later + 1
                start = position
                position += len(form) * text.startswith(form, position)
                spans += [(start, max(position, start + 1))] * (last - first + 1)
        return spans

    def continues(self, number: int) -> bool:
        """Whether a sentence is the rest of one that was cut at a mark or for its length."""
        before, own = self.sentences[number - 1], self.sentences[number]
        prepared = self.prepared
        starts = prepared.pieces.continuing if prepared else set()
        if starts and isinstance(own, Tree) and self.spans[self.gaps[number]][0] in starts:
            assert prepared is not None
            is_noun = own.tokens[0].upos == "NOUN" and prepared.source.capitalises_nouns
            return is_noun or not own.tokens[0].form[0].isupper()
        if not (number and isinstance(before, Tree) and isinstance(own, Tree)):
            return False
        if not self.joins_sentences:
            return False
        is_cut = number in self.resumed or before.tokens[-1].form == ","
        return is_cut or own.tokens[0].form[0].islower()

    @cached_property
    def normalised(self) -> str:
        return normalise(self.written)

    def normalised_spans(self) -> list[Span]:
        """Where each token stands in `normalised`."""
        places = [at for at, character in enumerate(self.normalised) if character != " "]
        last = len(places) - 1
        return [(places[min(a, last)], places[min(b - 1, last)] + 1) for a, b in self._letters()]

    def word_numbers(self) -> list[range]:
        """For each token, the numbers of its words among those of `written.split()`."""
        ends = list(accumulate(map(_count_letters, self.written.split())))[:-1]
        return [
            range(bisect_right(ends, a), bisect_right(ends, b - 1) + 1) for a, b in self._letters()
        ]

    def _letters(self) -> list[Span]:
        """The tokens' spans, counted without spaces but with marks, as all spellings agree on."""
        lifted: Counter[int] = Counter()
        for mark in self.plain.all_marks:
            lifted[mark.offset] += _count_letters(mark.text)
        counts, count = [], 0
        for offset, character in enumerate(self.plain.text + " "):
            counts.append(count + lifted[offset])
            count = counts[-1] + (character != " ")
        return [(counts[start], counts[end - 1] + 1) for start, end in self.spans]


def _segments(texts: Iterable[str], greeting: re.Pattern[str] | None) -> list[str]:
    return [part for text in texts for part in _parts(text, greeting) if part.strip()]


def _parts(text: str, greeting: re.Pattern[str] | None) -> list[str]:
    """The parser would read "Hallo Tom, du …" and "Fehler: %s" as one phrase."""
    opening = greeting and greeting.match(text)
    cut = opening.end() if opening else 0
    return [text[:cut], *(_AFTER_LABEL.split(text[cut:]) if ": " in text else [text[cut:]])]


def _analyse(text: str, language: Language, is_tokenised: bool) -> list[Tree]:
    trees = language.analyse(text, is_tokenised)
    if trees and not is_tokenised:
        trees[-1] = read_as_finished(trees[-1], language)
    return trees


def _check_size(segments: list[str], language: Language, is_tokenised: bool) -> None:
    tokens = run_on = 0
    for text in segments:
        for size in [len(text.split())] if is_tokenised else language.analyser.sentence_sizes(text):
            tokens += size
            run_on += size * (size > MAX_SENTENCE_TOKENS)
        if tokens > MAX_LINE_TOKENS:
            raise FsmtError(f"the line is over the limit of {MAX_LINE_TOKENS:,} tokens; split it")
        if run_on > MAX_RUN_ON_TOKENS:
            raise FsmtError(
                f"the line is over the limit of {MAX_RUN_ON_TOKENS:,} tokens in sentences of more "
                f"than {MAX_SENTENCE_TOKENS}; split it"
            )


def _count_letters(text: str) -> int:
    return len(normalise(text).replace(" ", ""))
