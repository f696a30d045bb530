"""From a translated line to its warnings and its confidence."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

from fsmt.checks import confidence, surface
from fsmt.checks.confidence import ConfidenceModel
from fsmt.checks.parse import parse_doubts
from fsmt.checks.results import Checked, Doubt, TranslationWarning
from fsmt.checks.traced import TraceChecks
from fsmt.engines.interface import Engine
from fsmt.engines.transfer import TransferEngine
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.structures.tree import Tree
from fsmt.translation.translated_line import TranslatedLine

# Some kinds of word are more often translated as a person would than others.
_WORD_KINDS = {
    "names and numbers": ("PROPN", "NUM", "SYM"),
    "verbs": ("VERB",),
    "adverbs": ("ADV",),
    "pronouns": ("PRON",),
}
_LONGEST_WORD = 20  # An address or the like must not count for more.
_CUT = Doubt("fragment", "The sentence was translated in pieces, which may not fit together.")


class Checker:
    """Checks the lines that one model translates."""

    def __init__(self, model: ModelFolder, source: Language, engine: Engine) -> None:
        self._engine = engine
        self._grammars = (source.grammar, Language.of_model(model, "target").grammar)
        self._confidence = (
            ConfidenceModel.read(model.file(confidence.ROLE))
            if model.has(confidence.ROLE)
            else ConfidenceModel.default()
        )

    def check(self, line: TranslatedLine) -> Checked:
        warnings = self.warnings(line)
        trust = self._confidence.confidence(evidence(line, warnings)) if line.parts else 1.0
        return Checked(line.text, trust, warnings, line.source.normalised)

    def warnings(self, line: TranslatedLine) -> list[TranslationWarning]:
        doubts = [(n, each) for n in range(len(line.parts)) for each in self._doubts(line, n)]
        if not doubts:
            return []
        gaps, token_spans = line.source.gaps, line.source.normalised_spans()
        starts = [0, *accumulate(map(len, line.words))]
        return [
            TranslationWarning(
                doubt.code,
                doubt.text,
                sorted({line.spans[starts[n] + at] for at in doubt.words}),
                sorted(
                    {token_spans[gaps[n] + at] for at in doubt.tokens if gaps[n] + at < gaps[n + 1]}
                ),
            )
            for n, doubt in doubts
        ]

    def _doubts(self, line: TranslatedLine, number: int) -> Iterator[Doubt]:
        sentence, part = line.source.sentences[number], line.parts[number]
        tree = sentence if isinstance(sentence, Tree) else None
        if part.rendering and isinstance(self._engine, TransferEngine):
            yield from TraceChecks(part.rendering, self._engine.polarity).doubts()
            tree = part.rendering.source.reparsed or tree
        elif tree is not None:
            text = part.hypothesis.text
            yield from self._untraced(tree, [text[w.start : w.end] for w in line.words[number]])
        if tree is not None:
            yield from parse_doubts(tree)
        if number in line.source.resumed:
            yield _CUT

    def _untraced(self, tree: Tree, words: list[str]) -> Iterator[Doubt]:
        yield from surface.copied_words(tree, words)
        yield from surface.changed_numbers(tree, words)
        source, target = self._grammars
        # A negation that is a prefix cannot be told from the spelling alone.
        if source.negation and target.negation and not target.negation_prefix:
            tokens = [
                at
                for at, token in enumerate(tree.tokens)
                if token.lemma in source.negative_words or token.feats.get("Polarity") == "Neg"
            ]
            found = surface.negative_words(words, target.negative_words)
            if len(tokens) != len(found):
                yield surface.changed_negation(len(tokens), len(found), tokens, found)


def evidence(line: TranslatedLine, warnings: list[TranslationWarning]) -> dict[str, float]:
    """What the confidence rests on: the length, and features and warnings for each source word."""
    sentences = line.source.sentences
    size = sum(len(each.tokens if isinstance(each, Tree) else each.nodes) for each in sentences)
    totals = dict[str, float](Counter(str(warning.code) for warning in warnings))
    for part in line.parts:
        for name, value in part.hypothesis.features.items():
            totals[name] = totals.get(name, 0.0) + value
    tokens = [token for each in sentences if isinstance(each, Tree) for token in each.tokens]
    totals["parser's doubt"] = sum(token.doubt for token in tokens)
    for kind, categories in _WORD_KINDS.items():
        totals[kind] = sum(token.upos in categories for token in tokens)
    totals["letters"] = sum(min(len(token.form), _LONGEST_WORD) for token in tokens)
    shares = {name: total / size for name, total in totals.items()}
    return shares | {confidence.LENGTH: math.log(size / len(sentences))}
