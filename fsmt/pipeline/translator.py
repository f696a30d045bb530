"""The `Translator`: a loaded model that turns lines of text into lines of text."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Self

from fsmt.errors import FsmtError
from fsmt.pipeline.engine import Engine, Sentence
from fsmt.pipeline.languages import Language
from fsmt.pipeline.model_folder import ModelFolder
from fsmt.pipeline.settings import UNLIMITED, Search
from fsmt.pipeline.transfer_engine import TransferEngine
from fsmt.search.nbest import Hypothesis


class Translator:
    """Translates with one model. Use a translator in one thread at a time.

    >>> Translator.load().translate("Das Haus ist klein.")
    'The house is small.'
    """

    def __init__(self, model: ModelFolder, search: Search) -> None:
        self.model = model
        self.source = Language.of_model(model, "source")
        self.engine = _open_engine(model, self.source)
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
    ) -> Self:
        """Load a model's folder or archive; by default, the shipped German→English model."""
        size = UNLIMITED if max_rule_size is None else max_rule_size
        search = Search(beam, m, k, k_option, size, margin)
        return cls(ModelFolder.open(None if model is None else Path(model)), search)

    def configure(self, weights: Mapping[str, float], search: Search) -> None:
        self._weights, self._search = dict(weights), search
        self.engine.configure(self._weights, search)

    def __reduce__(self) -> tuple[object, ...]:
        """A cluster's worker loads the model itself."""
        return _worker_translator, (self.model, self._weights, self._search)

    def translate(self, text: str) -> str:
        """Translate each line of the text. A line may hold several sentences."""
        return "\n".join(self.nbest(line, 1)[0].text for line in text.split("\n"))

    def nbest(self, line: str, count: int) -> list[Hypothesis]:
        """Up to `count` distinct translations of one line, best first."""
        return self.translate_sentences(self.source.analyse(line), count)

    def translate_sentences(self, sentences: Sequence[Sentence], count: int) -> list[Hypothesis]:
        """The same for the analysed sentences of a line. No sentence gives one empty text."""
        if count < 1:
            raise FsmtError(f"an n-best list of {count}; ask for at least 1")
        if not sentences:
            return [Hypothesis("", dict.fromkeys(self._weights, 0.0), 0.0)]
        best = self.engine.translate(sentences[0], count)
        for sentence in sentences[1:]:
            best = _best_sequences(best, self.engine.translate(sentence, count), count)
        return best


# The last model that this worker loaded, by its folder and checksums.
_worker_models: dict[str, Translator] = {}


def _worker_translator(model: ModelFolder, weights: dict[str, float], search: Search) -> Translator:
    key = repr((model.folder.absolute(), model.manifest))
    if key not in _worker_models:
        _worker_models.clear()
        _worker_models[key] = Translator(ModelFolder.open(model.path.absolute()), search)
    _worker_models[key].configure(weights, search)
    return _worker_models[key]


def _open_engine(model: ModelFolder, source: Language) -> Engine:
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
    return TransferEngine(model, source)


def _best_sequences(
    firsts: list[Hypothesis], seconds: list[Hypothesis], count: int
) -> list[Hypothesis]:
    # The pair of ranks i and j, from 1, has i * j - 1 pairs above it.
    pairs = [
        (first, second)
        for rank, first in enumerate(firsts, 1)
        for second in seconds[: count // rank]
    ]
    pairs.sort(key=lambda pair: -(pair[0].score + pair[1].score))
    joined: dict[str, Hypothesis] = {}
    for first, second in pairs[:count]:
        text = f"{first.text} {second.text}"
        features = {name: value + second.features[name] for name, value in first.features.items()}
        joined.setdefault(text, Hypothesis(text, features, first.score + second.score))
    return list(joined.values())
