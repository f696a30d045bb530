"""The words of a sentence's translation, each traced to its rule and its source words."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from fsmt.analysis.grammar import Grammar
from fsmt.corrections.corrector import Corrected
from fsmt.engines.quotations import QUOTES, tightened
from fsmt.entities.finding import Entity
from fsmt.entities.writing import EntityWriter
from fsmt.generation.tracing import trace
from fsmt.rules.links import is_entity, is_literal
from fsmt.search.nbest import Hypothesis
from fsmt.structures.fstructure import END, PUNCTUATION, FStructure, Node
from fsmt.structures.tree import Tree
from fsmt.text.detokenise import CLOSING_QUOTE, COMPOUND_MARK, is_sentence_end
from fsmt.transfer.constraints import Constraints
from fsmt.transfer.forced import Wording
from fsmt.transfer.options import Option
from fsmt.transfer.reranking import Candidate
from fsmt.transfer.steps import Built, Step, steps_of

_SEPARATED_DIGITS = re.compile(r"\d+[.,]\d")
_WORD = re.compile(r"\S+?(?=[.,;:?!]*(?:\s|$))")


@dataclass(frozen=True)
class TracedWord:
    """A span of the sentence's translation. `sources` are token numbers, `step` a step's."""

    start: int
    end: int
    sources: list[int]
    step: int | None = None
    is_inserted: bool = False
    is_unknown: bool = False
    uncapitalised: str = ""  # its first letter, were it inside a sentence


@dataclass(frozen=True)
class Source:
    """A sentence as the decoder got it, and the positions of the words that became features."""

    corrected: Corrected
    function_words: dict[int, list[tuple[str, int]]]
    reparsed: Tree | None = None  # if a glossary or a title overruled the tagger
    has_implied_end: bool = False  # Its last word is then a mark that is not to be written.
    entities: dict[int, Entity] = field(default_factory=dict)  # by position
    writer: EntityWriter | None = None
    analysed: FStructure | None = None  # before terms were joined and compounds split
    constraints: Constraints | None = None

    @property
    def moves_commas(self) -> bool:
        return self.constraints is not None and self.constraints.moves_commas

    @cached_property
    def has_wordings(self) -> bool:
        """Whether a rule may bring fixed words that the generator does not see."""
        demands = self.constraints.demands if self.constraints else []
        senses = (sense for demand in demands for sense in demand.senses[:1])
        return any(each.wordings for each in self.corrected.forced) or any(
            sense.wordings for sense in senses
        )

    @cached_property
    def has_values(self) -> bool:
        """Whether the translation will have numbers to write."""
        words = self.corrected.structure.words if self.writer else []
        return bool(self.entities) or any(map(_SEPARATED_DIGITS.match, words))

    @cached_property
    def has_quotation(self) -> bool:
        """Whether quotation marks may need moving. Models without constraints leave them."""
        words = self.corrected.structure.words if self.constraints else []
        return any(word in QUOTES for word in words)

    def positions(self, index: int) -> list[int]:
        """The words of a node. A part of a compound has those of the whole."""
        structure = self.corrected.structure
        while index and structure.nodes[index].position < 0:
            index = structure.mothers[index]
        own = self.corrected.positions.get(index) or [structure.nodes[index].position]
        absorbed = [at for position in own for _, at in self.function_words.get(position, [])]
        return sorted({position for position in own + absorbed if position >= 0})


class Rendering:
    """The text of a candidate. It is traced only on demand, or for a term or an implied mark."""

    def __init__(self, source: Source, candidate: Candidate, grammar: Grammar) -> None:
        self.source = source
        self.candidate = candidate
        self._grammar = grammar
        if (
            source.moves_commas
            or source.has_quotation
            or source.has_wordings
            or source.has_values
            or source.has_implied_end
        ):
            self.text = self._spelt[0]
        else:
            self.text = grammar.spelling.write(candidate.phrase.words())

    @cached_property
    def root(self) -> Node:
        root = self.candidate.derivation.value
        assert isinstance(root, Node)
        return root

    @cached_property
    def steps(self) -> list[Step]:
        """In the order of their source words."""
        nodes = self.source.corrected.structure.nodes
        steps = steps_of(self.candidate.derivation)
        return sorted(steps, key=lambda step: nodes[step.sources[0]].position)

    @cached_property
    def origins(self) -> dict[Node, tuple[int, Built]]:
        """The step that built each target node."""
        return {b.node: (number, b) for number, step in enumerate(self.steps) for b in step.built}

    @cached_property
    def wordings(self) -> dict[Node, Wording]:
        return {
            step.built[place].node: wording
            for step in self.steps
            if isinstance(step.used, Option) and step.used.forced is not None
            for place, wording in step.used.forced.wordings.items()
        }

    @cached_property
    def _tokens(self) -> list[tuple[str, Node]]:
        """The generator's tokens and their nodes, with the fixed words of terms filled in."""
        phrase, wordings = self.candidate.phrase, dict(self.wordings)
        tokens: list[tuple[str, Node]] = []
        for token, node in zip(phrase.words(), trace(self.root, phrase), strict=True):
            words = [token]
            is_marker = token in self._grammar.possessive_markers and token != node.pred
            if node in wordings and not (is_marker or _is_mark(token, node)):
                wording = wordings.pop(node)
                words = [*wording.before, wording.form or token, *wording.after]
                if wording.before and tokens and tokens[-1][0].lower() == words[0].lower():
                    tokens.pop()  # "the the White House"
            if self.source.has_values:
                previous = tokens[-1][0].removesuffix("@") if tokens else ""
                words = [self._with_value(word, node, previous) for word in words]
            tokens += [(word, node) for word in words]
        if self.source.has_quotation:
            tokens = tightened(tokens, self.source.corrected.structure.words, self._positions)
        end = (self.root.features.get(END), self.root)
        if self.source.has_implied_end and end in tokens:
            tokens.remove(end)
        if self.source.moves_commas:
            _move_commas(tokens)
        return tokens

    def _positions(self, node: Node) -> list[int]:
        """The source words of the step that built a target node."""
        step, built = self.origins[node]
        sources = built.sources or self.steps[step].sources
        return [at for index in sources for at in self.source.positions(index)]

    def _with_value(self, token: str, node: Node, previous: str) -> str:
        """A class as its entity, and a copied word such as 2,5-mm with the right decimal mark."""
        source, writer = self.source, self.source.writer
        assert writer is not None
        if "⟨" not in token:
            is_number = node.cat != "SYM" and _SEPARATED_DIGITS.match(token)
            return writer.digits(token) if is_number else token
        # A rule holds a class at most once, so the entity is the one of that class in its step.
        for index in self.steps[self.origins[node][0]].sources:
            for at in source.positions(index):
                if at in source.entities and source.entities[at].symbol in token:
                    text = writer.write(source.entities[at], previous)
                    return f"{text}-{COMPOUND_MARK}" if token.endswith(COMPOUND_MARK) else text
        return token

    @cached_property
    def _spelt(self) -> tuple[str, list[tuple[int, int]]]:
        """A placeholder is spelt as a number, or the word after it would get the first capital."""
        forms = (wording.form for wording in self.wordings.values())
        fixed = {form for form in forms if len(form) > 1 and not form[0].isalnum()}
        tokens = [token for token, _ in self._tokens]
        text, spans = self._grammar.spelling.spans(
            ["0" * (len(token) - 1) + token[-1] if token in fixed else token for token in tokens]
        )
        for token, (start, end) in zip(tokens, spans, strict=True):
            if token in fixed:
                text = text[:start] + token + text[end:]
        return text, spans

    @cached_property
    def words(self) -> list[TracedWord]:
        spans = self._spelt[1]
        marks = self._source_marks()
        words: list[TracedWord] = []
        for (token, node), (start, end) in zip(self._tokens, spans, strict=True):
            number, built = self.origins[node]
            if _is_mark(token, node):
                waiting = marks.get(_mark_class(token), [])
                word = TracedWord(start, end, [waiting.pop(0)] if waiting else [], number)
            else:
                sources = sorted(
                    {at for each in built.sources for at in self.source.positions(each)}
                )
                is_unknown = self._is_unknown(self.steps[number])
                word = TracedWord(
                    start, end, sources, number, built.is_inserted, is_unknown, token[0]
                )
            if words and words[-1].start == start:  # The parts of a contraction.
                first = words.pop()
                sources = sorted({*first.sources, *word.sources})
                word = TracedWord(
                    start, end, sources, first.step, uncapitalised=first.uncapitalised
                )
            if start < end and not (words and start < words[-1].end):  # "p.m." has the full stop.
                words.append(word)
        return words

    def words_where(self, is_wanted: Callable[[Node], bool]) -> list[int]:
        """The numbers of the `words` that were written by the wanted target nodes."""
        spans = zip(self._tokens, self._spelt[1], strict=True)
        starts = {span[0] for (token, node), span in spans if is_wanted(node) and token[0] != ","}
        return [at for at, word in enumerate(self.words) if word.start in starts]

    def _source_marks(self) -> dict[str, list[int]]:
        structure = self.source.corrected.structure
        taken = {at for index in range(len(structure.nodes)) for at in self.source.positions(index)}
        words = structure.words[:-1] if self.source.has_implied_end else structure.words
        marks: dict[str, list[int]] = {}
        for position, word in enumerate(words):
            if position not in taken:
                marks.setdefault(_mark_class(word), []).append(position)
        return marks

    def _is_unknown(self, step: Step) -> bool:
        node = self.source.corrected.structure.nodes[step.sources[0]]
        is_copy = isinstance(step.used, Option) and step.used.is_copy
        is_number = is_entity(node) or (node.cat == "NUM" and not node.pred.isalpha())
        return is_copy and not is_literal(node) and not is_number


@dataclass(frozen=True)
class Translated:
    """A translation of one sentence, with its trace if the engine keeps one."""

    hypothesis: Hypothesis
    rendering: Rendering | None = None


def _move_commas(tokens: list[tuple[str, Node]]) -> None:
    """Write the comma after quoted speech inside it, in place of a full stop."""
    for at in range(len(tokens) - 1, 1, -1):
        (last, _), (quote, speech), (comma, _) = tokens[at - 2 : at + 1]
        if comma == "," and quote == CLOSING_QUOTE and speech.cat in ("VERB", "AUX"):
            if last == ".":
                tokens[at - 2] = tokens.pop(at)
            elif is_sentence_end(last):
                del tokens[at]
            else:
                tokens[at - 1], tokens[at] = tokens[at], tokens[at - 1]


def _is_mark(token: str, node: Node) -> bool:
    return any(token in node.features.get(name).split() for name in PUNCTUATION)


def _mark_class(mark: str) -> str:
    return "." if is_sentence_end(mark) else '"' if mark in QUOTES else mark.strip("@")


def guess_words(text: str, tokens: int) -> list[TracedWord]:
    """For an engine that keeps no trace: words are taken to stay in proportion."""
    spans = [match.span() for match in _WORD.finditer(text)]
    return [
        TracedWord(
            start, end, list(range(at * tokens // len(spans), -(-(at + 1) * tokens // len(spans))))
        )
        for at, (start, end) in enumerate(spans)
    ]
