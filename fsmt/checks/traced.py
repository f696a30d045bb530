"""Checks that read the trace of a transfer: what each rule copied, dropped or added."""

from collections.abc import Iterator

from fsmt.checks.results import Doubt
from fsmt.checks.surface import changed_negation, missing_number
from fsmt.engines.rendering import Rendering
from fsmt.rules.links import Link
from fsmt.rules.rule import UNALIGNED
from fsmt.transfer.options import Option
from fsmt.transfer.polarity import Polarity
from fsmt.transfer.steps import Step

_CONTENT = ("NOUN", "PROPN", "VERB", "ADJ", "NUM")
_TRUSTED_COUNT = 3  # A rule seen so often is an idiom, and not a slip of the alignment.


class TraceChecks:
    """The doubts about one sentence that the transfer engine translated."""

    def __init__(self, rendering: Rendering, polarity: Polarity) -> None:
        self._rendering = rendering
        self._structure = rendering.source.corrected.structure
        self._polarity = polarity

    def doubts(self) -> Iterator[Doubt]:
        for number, step in enumerate(self._rendering.steps):
            yield from self._unknown(number, step)
            yield from self._dropped(step)
            yield from self._added(number, step)
        yield from self._guessed()
        yield from self._negation()
        if self._rendering.candidate.generated.fragments:
            yield Doubt("fragment", "Some parts did not fit into a clause, and stand loose.")

    def _word(self, index: int) -> str:
        return self._structure.word(index) or self._structure.nodes[index].pred

    def _tokens(self, index: int) -> list[int]:
        position = self._structure.nodes[index].position
        return [position] if position >= 0 else []

    def _unknown(self, number: int, step: Step) -> Iterator[Doubt]:
        words = self._rendering.words
        copies = [at for at, word in enumerate(words) if word.step == number and word.is_unknown]
        if copies:
            text = f'"{self._word(step.sources[0])}" is unknown, and was copied.'
            yield Doubt("unknown-word", text, self._tokens(step.sources[0]), copies)

    def _dropped(self, step: Step) -> Iterator[Doubt]:
        used = step.used
        if isinstance(used, Link):
            lost = step.sources if used.deletes else []
        elif used.forced is None and used.rule.count < _TRUSTED_COUNT and not used.rule.insertions:
            lost = [used.match.nodes[place] for place in used.rule.unaligned_sources()]
        else:
            lost = []
        for index in lost:
            node = self._structure.nodes[index]
            if node.cat == "NUM" and node.position >= 0:
                yield missing_number(self._word(index), node.position)
            elif node.cat in _CONTENT:
                text = f'"{self._word(index)}" has no counterpart in the translation.'
                yield Doubt("dropped-word", text, self._tokens(index))

    def _added(self, number: int, step: Step) -> Iterator[Doubt]:
        used = step.used
        if not isinstance(used, Option) or used.forced or used.rule.count >= _TRUSTED_COUNT:
            return
        constraints = self._rendering.source.constraints
        if constraints.surplus(used.rule, used.match) <= 0 if constraints else used.rule.deletions:
            return
        added = [n.pred for n in used.rule.nodes if n.source == UNALIGNED and n.cat in _CONTENT]
        if added:
            words = self._rendering.words
            own = [at for at, word in enumerate(words) if word.step == number and word.is_inserted]
            yield Doubt("added-word", f'"{added[0]}" has no counterpart in the source.', [], own)

    def _guessed(self) -> Iterator[Doubt]:
        """A verb that no rule knows is translated without its prefix."""
        source = self._rendering.source
        verbs = {node.position: node.pred for node in (source.analysed or self._structure).nodes}
        for index, node in enumerate(self._structure.nodes):
            whole = (
                verbs.get(node.position, "") if node.cat == "VERB" and node.position >= 0 else ""
            )
            if whole != node.pred and whole.endswith(node.pred):
                tokens = source.positions(index)
                text = f'"{whole}" is unknown, and was translated as "{node.pred}".'
                yield Doubt("guessed-word", text, tokens, self._words_of(tokens))

    def _words_of(self, tokens: list[int]) -> list[int]:
        words = self._rendering.words
        return [at for at, word in enumerate(words) if not set(tokens).isdisjoint(word.sources)]

    def _negation(self) -> Iterator[Doubt]:
        rendering = self._rendering
        if rendering.candidate.polarity:
            negatives = self._polarity.negative_nodes(self._structure)
            tokens = [self._structure.nodes[index].position for index in negatives]
            words = rendering.words_where(self._polarity.is_target_negative)
            counts = (len(negatives), rendering.candidate.generated.negations)
            yield changed_negation(*counts, [at for at in tokens if at >= 0], words)
