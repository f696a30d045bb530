"""Scoring a model on a few pairs, and moving its weights as far as so few pairs warrant."""

from collections.abc import Sequence

from fsmt.engines.transfer import margin_of
from fsmt.evaluation.metrics import corpus_bleu
from fsmt.files.failures import attempt
from fsmt.models.settings import Search
from fsmt.parallel import ordered_map
from fsmt.progress import progress
from fsmt.search.nbest import Hypothesis
from fsmt.training.tuning import UNTUNED_FEATURES
from fsmt.translation.translator import Translator
from fsmt.tuning.loop import optimise

_LIST_SIZE = 50
_LEAST_PAIRS_TO_TUNE = 50
# The base's weights count as if they had been tuned on this many of the user's pairs.
_PRIOR_PAIRS = 3_000


class Scorer:
    """Source lines with their references, one list of lines for each reference file."""

    def __init__(self, sources: list[str], references: list[list[str]], jobs: int) -> None:
        self.sources, self._references, self._jobs = sources, references, jobs

    def bleu(self, translator: Translator) -> float:
        return self._bleu_of(self._lists(translator, 1))

    def tune(self, translator: Translator) -> tuple[dict[str, float], float]:
        """Better weights, or else the model's own, and their BLEU.

        Twenty weights that are fitted freely to a hundred pairs fit their noise, so the weights
        go only part of the way to MIRA's.
        """
        weights = translator.model.manifest.weights
        if len(self.sources) < _LEAST_PAIRS_TO_TUNE:
            return weights, self.bleu(translator)
        margin = margin_of(Search(), translator.model.manifest)
        translator.configure(weights, Search(margin=margin))  # A stated margin keeps lists short.
        lists = self._lists(translator, _LIST_SIZE)
        free = {name: value for name, value in weights.items() if name not in UNTUNED_FEATURES}
        fitted = optimise(lists, self._references, free, method="mira").weights
        share = len(lists) / (len(lists) + _PRIOR_PAIRS)
        moved = weights | {name: old + share * (fitted[name] - old) for name, old in free.items()}
        translator.configure(moved, Search())
        before, after = self._bleu_of(lists), self.bleu(translator)
        return (moved, after) if after > before else (weights, before)

    def _lists(self, translator: Translator, count: int) -> list[list[Hypothesis]]:
        def translate(line: str) -> list[Hypothesis]:
            found = attempt(lambda text: translator.nbest(text, count), (0, line))
            return found if isinstance(found, list) else translator.nbest("", 1)

        _ = translator.source.analyser  # Loaded before the workers fork.
        lists = ordered_map(translate, self.sources, self._jobs)
        return list(progress(lists, "translating", len(self.sources)))

    def _bleu_of(self, lists: Sequence[Sequence[Hypothesis]]) -> float:
        return corpus_bleu([each[0].text for each in lists], self._references).value
