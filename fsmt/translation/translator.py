"""The `Translator`: a loaded model that turns lines of text into lines of text."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Self

from fsmt.corrections.corrector import Corrections, read_titles
from fsmt.corrections.names import greeting_pattern
from fsmt.engines.interface import Engine, Sentence
from fsmt.engines.rendering import Translated
from fsmt.engines.transfer import TransferEngine
from fsmt.errors import FsmtError
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.settings import UNLIMITED, Search
from fsmt.search.nbest import Hypothesis
from fsmt.structures.tree import Tree
from fsmt.translation.lines import SourceLine, TranslatedLine, best_sequences
from fsmt.translation.placeholders import cut_between, keeps_order, ordered_tokens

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
        self.corrections = corrections or Corrections()
        if self.corrections != Corrections():
            self.require_trace("use a glossary or rules")
        self.source = Language.of_model(model, "source")
        self._greeting = greeting_pattern(read_titles(model))
        self.engine = _open_engine(model, self.source, self.corrections)
        self.configure(model.manifest.weights, search)

    @classmethod
    def load(
        cls,
        model: str | PathLike[str] | None = None,
        *,
        beam: int = Search.beam,
        m: int = Search.m,
        k: int = Search.k,
        k_option: str = Search.k_option,
        max_rule_size: int | None = None,
        margin: float | None = None,
        glossary: str | PathLike[str] | None = None,
        rules: str | PathLike[str] | None = None,
    ) -> Self:
        """Load a model's folder or archive; by default, the shipped German→English model.

        `glossary` and `rules` name files that correct it; see docs/correcting.md.
        """
        size = UNLIMITED if max_rule_size is None else max_rule_size
        search = Search(beam, m, k, k_option, size, margin)
        folder = ModelFolder.open(None if model is None else Path(model))
        return cls(folder, search, Corrections.read(folder, glossary, rules))

    def configure(self, weights: Mapping[str, float], search: Search) -> None:
        self._weights, self._search = dict(weights), search
        self.engine.configure(self._weights, search)

    def __reduce__(self) -> tuple[object, ...]:
        """A cluster's worker loads the model itself."""
        return _worker_translator, (self.model, self._weights, self._search, self.corrections)

    def require_trace(self, purpose: str) -> None:
        """Refuse what only a model that translates by rules can do."""
        engine = self.model.manifest.engine
        if engine != "transfer":
            cause = f"a {engine} model cannot {purpose}; train one with --engine transfer"
            raise FsmtError(cause, self.model.path)

    def translate(self, text: str, *, mark_unknown: bool = False) -> str:
        """Translate each line of the text. A line may hold several sentences.

        `mark_unknown` puts "*" before each word that was copied for want of a rule.
        """
        translations = []
        for number, line in enumerate(text.split("\n"), 1):
            try:
                source = self.analyse(line)
            except FsmtError as error:
                raise FsmtError(error.cause, error.path, error.line or number) from None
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
            raise FsmtError(f"{alternatives} alternatives; ask for 0 or more")
        source, lists = self._lists(self.analyse(line), alternatives + 1)
        checked = self.checker.check(TranslatedLine(source, [each[0] for each in lists], False))
        explanation = self._explainer.explain(source, lists, self._weights)
        return replace(explanation, confidence=checked.confidence, warnings=checked.warnings)

    @cached_property
    def _explainer(self) -> "Explainer":
        from fsmt.translation.explainer import Explainer

        return Explainer(self.model, self.source)

    def analyse(self, line: str, is_tokenised: bool = False) -> SourceLine:
        return SourceLine.of_text(line, self.source, is_tokenised, self._greeting)

    def translate_sentences(self, sentences: Sequence[Sentence], count: int) -> list[Hypothesis]:
        """Like `nbest`, for the analysed sentences of a line. No sentence gives one empty text."""
        return self.hypotheses(self.translate_line(SourceLine.of_sentences(sentences), count))

    def translate_line(
        self, source: SourceLine, count: int, mark_unknown: bool = False
    ) -> list[TranslatedLine]:
        if count < 1:
            raise FsmtError(f"an n-best list of {count}; ask for at least 1")
        if mark_unknown:
            self.require_trace("mark unknown words")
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
        source = source.with_whole_entities(self.source.entities)
        sentences: list[Sentence] = []
        lists: list[list[Translated]] = []
        resumed: set[int] = set()
        for sentence in source.sentences:
            pieces, found = [sentence], [self._translations(sentence, count)]
            if isinstance(sentence, Tree) and (places := ordered_tokens(sentence)):
                found = [self._in_order(sentence, places, found[0], count)]
                if not found[0]:
                    pieces = [*cut_between(sentence, places)]
                    found = [self._translations(piece, count) for piece in pieces]
                    resumed.update(range(len(sentences) + 1, len(sentences) + len(pieces)))
            sentences += pieces
            lists += found
        if resumed:
            source = replace(source, sentences=sentences, resumed=frozenset(resumed))
        return source, lists

    def _in_order(
        self, tree: Tree, places: list[int], found: list[Translated], count: int
    ) -> list[Translated]:
        """Whether there are any does not depend on `count`, or the best translation would."""
        if not keeps_order(tree, places, found[0]):
            if tree.tokens[0].upos == "ADP":  # Such a phrase reads well where it stands.
                return []
            found = self._translations(tree, _ORDER_CANDIDATES)
        return [each for each in found if keeps_order(tree, places, each)][:count]

    def _translations(self, sentence: Sentence, count: int) -> list[Translated]:
        if isinstance(self.engine, TransferEngine):
            return self.engine.trace(sentence, count)
        return [Translated(each) for each in self.engine.translate(sentence, count)]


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


def _open_engine(model: ModelFolder, source: Language, corrections: Corrections) -> Engine:
    engine = model.manifest.engine
    if engine == "treelet":
        from fsmt.engines.treelet import TreeletEngine  # Spares other models its imports.

        return TreeletEngine(model)
    if engine == "two-step":
        from fsmt.engines.two_step import TwoStepEngine

        return TwoStepEngine(model)
    if engine != "transfer":
        raise FsmtError(
            f"a {engine!r} model does not translate; name one made by `fsmt train`", model.path
        )
    return TransferEngine(model, source, corrections)
