"""The `Translator`: a loaded model that turns lines of text into lines of text."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Self

from fsmt.errors import FsmtError
from fsmt.pipeline.corrections import Corrections
from fsmt.pipeline.engine import Engine, Sentence
from fsmt.pipeline.languages import Language
from fsmt.pipeline.lines import SourceLine, Translated, TranslatedLine, best_sequences
from fsmt.pipeline.model_folder import ModelFolder
from fsmt.pipeline.settings import UNLIMITED, Search
from fsmt.pipeline.transfer_engine import TransferEngine
from fsmt.search.nbest import Hypothesis

if TYPE_CHECKING:
    from fsmt.explain.explanation import Explanation
    from fsmt.pipeline.explainer import Explainer


class Translator:
    """Translates with one model. Use a translator in one thread at a time.

    >>> Translator.load().translate("Das Haus ist klein.")
    'The house is small.'
    """

    def __init__(
        self, model: ModelFolder, search: Search, corrections: Corrections | None = None
    ) -> None:
        self.model = model
        self._corrections = corrections or Corrections()
        if self._corrections != Corrections():
            self.require_trace("use a glossary or rules")
        self.source = Language.of_model(model, "source")
        self.engine = _open_engine(model, self.source, self._corrections)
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
        return _worker_translator, (self.model, self._weights, self._search, self._corrections)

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
                source = SourceLine.of_text(line, self.source)
            except FsmtError as error:
                raise FsmtError(error.cause, error.path, error.line or number) from None
            translations.append(self.translate_line(source, 1, mark_unknown)[0].text)
        return "\n".join(translations)

    def nbest(self, line: str, count: int) -> list[Hypothesis]:
        """Up to `count` distinct translations of one line, best first."""
        return self.hypotheses(self.translate_line(SourceLine.of_text(line, self.source), count))

    def align(self, line: str) -> tuple[str, list[tuple[int, int]]]:
        """A line's translation, and which words of `line.split()` gave which of its own."""
        self.require_trace("align words")
        best = self.translate_line(SourceLine.of_text(line, self.source), 1)[0]
        return best.text, best.alignment()

    def explain(self, line: str, alternatives: int = 5) -> "Explanation":
        """How `translate` comes to its translation of one line; see docs/explain.md."""
        if alternatives < 0:
            raise FsmtError(f"{alternatives} alternatives; ask for 0 or more")
        source = SourceLine.of_text(line, self.source)
        lists = [self._translations(each, alternatives + 1) for each in source.sentences]
        return self._explainer.explain(source, lists, self._weights)

    @cached_property
    def _explainer(self) -> "Explainer":
        from fsmt.pipeline.explainer import Explainer

        return Explainer(self.model, self.source)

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
        lists = [self._translations(sentence, count) for sentence in source.sentences]
        distinct: dict[str, TranslatedLine] = {}
        for parts in best_sequences(lists, count):
            line = TranslatedLine(source, parts, mark_unknown)
            distinct.setdefault(line.text, line)
        return list(distinct.values())

    def hypotheses(self, lines: list[TranslatedLine]) -> list[Hypothesis]:
        return [line.hypothesis(list(self._weights)) for line in lines]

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
        from fsmt.pipeline.treelet_engine import TreeletEngine  # Spares other models its imports.

        return TreeletEngine(model)
    if engine == "two-step":
        from fsmt.pipeline.two_step_engine import TwoStepEngine

        return TwoStepEngine(model)
    if engine != "transfer":
        raise FsmtError(
            f"a {engine!r} model does not translate; name one made by `fsmt train`", model.path
        )
    return TransferEngine(model, source, corrections)
