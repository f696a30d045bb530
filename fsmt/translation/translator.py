"""The `Translator`: a loaded model that turns lines of text into lines of text."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, Self

from fsmt.corrections.corrector import Corrections, read_titles
from fsmt.corrections.names import greeting_pattern
from fsmt.engines.interface import Sentence
from fsmt.engines.rendering import Translated
from fsmt.engines.table import engine_kind
from fsmt.errors import FsmtError, UsageError
from fsmt.models.catalogue import open_model
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.settings import Search
from fsmt.search.nbest import Hypothesis
from fsmt.structures.tree import Tree
from fsmt.text.protect import unnumbered_placeholders
from fsmt.translation.lines import SourceLine
from fsmt.translation.placeholders import cut_between, keeps_order, ordered_tokens
from fsmt.translation.preparing import Preparer
from fsmt.translation.translated_line import TranslatedLine, best_sequences

if TYPE_CHECKING:
    from fsmt.checks.results import Checked
    from fsmt.explain.explanation import Explanation
    from fsmt.translation.checker import Checker
    from fsmt.translation.explainer import Explainer

# How far down to look for a translation that keeps unnumbered placeholders in order.
_ORDER_CANDIDATES = 100


class Translator:
    """Translates with one model. Use a translator in one thread at a time.

    >>> Translator.load().translate("Das Haus ist klein.")
    'The house is small.'
    """

    def __init__(
        self, model: ModelFolder, search: Search, corrections: Corrections | None = None
    ) -> None:
        self.model = model
        self.kind = engine_kind(model)
        self.corrections = corrections or Corrections()
        if self.corrections != Corrections():
            self.require_trace("use a glossary or rules")
        self.source = Language.of_model(model, "source")
        self._sees_words = not self.kind.uses_rules or model.manifest.uses("word_forms")
        self._greeting = greeting_pattern(read_titles(model))
        is_prepared = self.kind.uses_rules and model.manifest.uses("entities")
        self._preparer = (
            Preparer.of_model(model, self.source.tokeniser_rules.abbreviations)
            if is_prepared
            else None
        )
        self.engine = self.kind.engine_class()(model, self.source, self.corrections)
        self.configure(model.manifest.weights, search)

    @classmethod
    def load(
        cls,
        model: str | PathLike[str] | None = None,
        *,
        pair: str | None = None,
        beam: int = Search.beam,
        m: int = Search.m,
        k: int = Search.k,
        k_option: str = Search.k_option,
        max_rule_size: int | None = None,
        margin: float | None = None,
        formality: str | None = None,
        glossary: str | PathLike[str] | None = None,
        rules: str | PathLike[str] | None = None,
        **settings: Any,
    ) -> Self:
        """Load a model's folder or archive, or else the shipped model of `pair` ("de-en").

        `glossary` and `rules` name files that correct it; see docs/correcting.md. The other
        keywords are the settings of the search; see docs/translation.md.
        """
        search = Search.from_keywords(locals(), settings)
        folder = open_model(model, pair)
        return cls(folder, search, Corrections.read(folder, glossary, rules))

    def configure(self, weights: Mapping[str, float], search: Search) -> None:
        if search.formality:
            self.require_trace("choose a form of address")
        self._weights, self._search = dict(weights), search
        self.engine.configure(self._weights, search)

    def with_corrections(self, corrections: Corrections) -> Self:
        """A translator with other terms and rules, which shares this one's loaded model."""
        self.require_trace("use a glossary or rules")
        # Not `copy`, which would load the model again, nor what is cached for this engine.
        other = object.__new__(type(self))
        vars(other).update({k: v for k, v in vars(self).items() if not hasattr(type(self), k)})
        other.corrections = corrections
        other.engine = self.engine.with_corrections(self.model, self.source, corrections)
        other.configure(self._weights, self._search)
        return other

    def __reduce__(self) -> tuple[object, ...]:
        """A cluster's worker loads the model itself."""
        return _worker_translator, (self.model, self._weights, self._search, self.corrections)

    def require_trace(self, purpose: str) -> None:
        """Refuse what only a model that translates by rules can do."""
        if not self.kind.uses_rules:
            engine = self.model.manifest.engine
            cause = f"a {engine} model cannot {purpose}; train one with --engine transfer"
            raise UsageError(cause, self.model.path)

    def translate(self, text: str, *, mark_unknown: bool = False) -> str:
        """Translate each line of the text. A line may hold several sentences.

        `mark_unknown` puts "*" before each word that was copied for want of a rule.
        """
        translations = []
        for number, line in enumerate(text.split("\n"), 1):
            try:
                source = self.analyse(line)
            except FsmtError as error:
                raise error.at(error.path, error.line or number) from None
            translations.append(self.translate_line(source, 1, mark_unknown)[0].text)
        return "\n".join(translations)

    def nbest(self, line: str, count: int) -> list[Hypothesis]:
        """Up to `count` distinct translations of one line, best first."""
        return self.hypotheses(self.translate_line(self.analyse(line), count))

    def align(self, line: str) -> tuple[str, list[tuple[int, int]]]:
        """A line's translation, and which words of `line.split()` gave which of its own."""
        self.require_trace("align words")
        best = self.translate_line(self.analyse(line), 1)[0]
        return best.text, best.alignment()

    def check(self, line: str) -> "Checked":
        """A line's translation with its confidence and warnings; see docs/checks.md."""
        return self.checker.check(self.translate_line(self.analyse(line), 1)[0])

    @cached_property
    def checker(self) -> "Checker":
        """Its `check` takes a line that `translate_line` gave."""
        from fsmt.translation.checker import Checker

        return Checker(self.model, self.source, self.engine)

    def explain(self, line: str, alternatives: int = 5) -> "Explanation":
        """How `translate` comes to its translation of one line; see docs/explain.md."""
        if alternatives < 0:
            raise UsageError(f"{alternatives} alternatives; ask for 0 or more")
        source, lists = self._lists(self.analyse(line), alternatives + 1)
        checked = self.checker.check(TranslatedLine(source, [each[0] for each in lists], False))
        explanation = self._explainer.explain(source, lists, self._weights)
        return replace(explanation, confidence=checked.confidence, warnings=checked.warnings)

    @cached_property
    def _explainer(self) -> "Explainer":
        from fsmt.translation.explainer import Explainer

        return Explainer(self.model, self.source)

    def analyse(self, line: str, is_tokenised: bool = False) -> SourceLine:
        if not self._sees_words:
            return SourceLine.as_parsed(line, self.source, is_tokenised)
        return SourceLine.of_text(line, self.source, is_tokenised, self._greeting, self._preparer)

    def translate_sentences(self, sentences: Sequence[Sentence], count: int) -> list[Hypothesis]:
        """Like `nbest`, for the analysed sentences of a line. No sentence gives one empty text."""
        return self.hypotheses(self.translate_line(SourceLine.of_sentences(sentences), count))

    def translate_line(
        self, source: SourceLine, count: int, mark_unknown: bool = False
    ) -> list[TranslatedLine]:
        if count < 1:
            raise UsageError(f"an n-best list of {count}; ask for at least 1")
        if mark_unknown:
            self.require_trace("mark unknown words")
        placeholders = unnumbered_placeholders(source.written)
        tags = (mark.text for mark in source.plain.all_marks)
        if len(placeholders) < 2 or not any(map(unnumbered_placeholders, tags)):
            return self._lines(source, count, mark_unknown)
        # A tag moves with its words, so only the written line shows the order of its placeholders.
        lines = self._lines(source, max(count, _ORDER_CANDIDATES), mark_unknown)
        in_order = [each for each in lines if unnumbered_placeholders(each.text) == placeholders]
        return (in_order or lines)[:count]

    def _lines(self, source: SourceLine, count: int, mark_unknown: bool) -> list[TranslatedLine]:
        source, lists = self._lists(source, count)
        distinct: dict[str, TranslatedLine] = {}
        for parts in best_sequences(lists, count):
            line = TranslatedLine(source, parts, mark_unknown)
            distinct.setdefault(line.text, line)
        return list(distinct.values())

    def hypotheses(self, lines: list[TranslatedLine]) -> list[Hypothesis]:
        return [line.hypothesis(list(self._weights)) for line in lines]

    def _lists(self, source: SourceLine, count: int) -> tuple[SourceLine, list[list[Translated]]]:
        """Each sentence's translations. It is cut if none keeps its placeholders in order."""
        if not self._sees_words:
            found_for_each = [self.engine.trace(each, count) for each in source.sentences]
            return replace(source, joins_sentences=False), found_for_each
        source = source.with_whole_entities(self.source.entities)
        sentences: list[Sentence] = []
        lists: list[list[Translated]] = []
        resumed: set[int] = set()
        for sentence in source.sentences:
            pieces, found = [sentence], [self.engine.trace(sentence, count)]
            if isinstance(sentence, Tree) and (places := ordered_tokens(sentence)):
                found = [self._in_order(sentence, places, found[0], count)]
                if not found[0]:
                    pieces = [*cut_between(sentence, places)]
                    found = [self.engine.trace(piece, count) for piece in pieces]
                    resumed.update(range(len(sentences) + 1, len(sentences) + len(pieces)))
            sentences += pieces
            lists += found
        if resumed:
            source = replace(source, sentences=sentences, resumed=frozenset(resumed))
        return source, lists

    def _in_order(
        self, tree: Tree, places: list[int], found: list[Translated], count: int
    ) -> list[Translated]:
        """Return up to `count` translations that keep unnumbered placeholders in source order."""
        if not keeps_order(tree, places, found[0]):
            if tree.tokens[0].upos == "ADP":  # Such a phrase reads well where it stands.
                return []
            # Always search as many, so that asking for an n-best list cannot change the best one.
            found = self.engine.trace(tree, _ORDER_CANDIDATES)
        return [each for each in found if keeps_order(tree, places, each)][:count]


# The last model that this worker loaded, by its folder, checksums and corrections.
_worker_models: dict[str, Translator] = {}


def _worker_translator(
    model: ModelFolder, weights: dict[str, float], search: Search, corrections: Corrections
) -> Translator:
    key = repr((model.folder.absolute(), model.manifest, corrections))
    if key not in _worker_models:
        _worker_models.clear()
        opened = ModelFolder.open(model.path.absolute())
        _worker_models[key] = Translator(opened, search, corrections)
    _worker_models[key].configure(weights, search)
    return _worker_models[key]
