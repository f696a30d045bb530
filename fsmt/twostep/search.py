"""Step 2: a beam search from left to right through the forms of a string of enriched lemmas."""

from typing import Final

from fsmt.learning.scoring import Candidates, Network
from fsmt.ngram.model import LanguageModel, State
from fsmt.twostep.context import NO_OPTION, history_features, is_noun, option_parts, word_features
from fsmt.twostep.forms import Entry, FormTable, Option
from fsmt.twostep.weights import FormWeights

# A form is not tried if the network finds it this much less likely than another, in nats.
_CHOICE_MARGIN: Final = 5.0
# Nor does a path go on that the two models together put this far behind, in nats of either.
_PATH_MARGIN: Final = 4.0


class Path:
    """The forms chosen so far, and their features."""

    def __init__(self, previous: "Path | None", option: Option, state: State) -> None:
        self.previous = previous
        self.option = option
        self.state = state
        self.noun = NO_OPTION
        self.lm = 0.0
        self.choice = 0.0
        self.unseen = 0
        self.score = 0.0

    def forms(self) -> list[str]:
        forms = []
        path = self
        while path.previous is not None:
            forms.append(path.option.form)
            path = path.previous
        return forms[::-1]

    def features(self) -> dict[str, float]:
        return {"form_lm": self.lm, "form_choice": self.choice, "unseen_forms": float(self.unseen)}


class FormSearch:
    """Inflects a string of enriched lemmas in its most likely ways."""

    def __init__(self, table: FormTable, network: Network, lm: LanguageModel) -> None:
        self._table = table
        self._network = network
        self._lm = lm
        self._candidates: dict[str, Candidates] = {}

    def inflect(self, tokens: list[str], weights: FormWeights, beam: int) -> list[Path]:
        """From one to `beam` whole paths, best first."""
        self._lm.trim()
        words = [self._table.entry(token) for token in tokens]
        margin = _PATH_MARGIN * (abs(weights.lm) + abs(weights.choice))
        paths = [Path(None, NO_OPTION, self._lm.begin)]
        for position, word in enumerate(words):
            if len(word.options) == 1:
                paths = [self._extend(path, word, 0, 0.0, weights) for path in paths]
            else:
                paths = self._choose(paths, words, position, weights)
                paths.sort(key=_cost)
                paths = [path for path in paths[:beam] if path.score >= paths[0].score - margin]
        for path in paths:
            end = self._lm.end(path.state)
            path.lm += end
            path.score += weights.lm * end
        paths.sort(key=_cost)
        return paths

    def _choose(
        self, paths: list[Path], words: list[Entry], position: int, weights: FormWeights
    ) -> list[Path]:
        network, word = self._network, words[position]
        candidates = self._candidates.get(word.token)
        if candidates is None:
            parts = [option_parts(word, option) for option in word.options]
            candidates = self._candidates[word.token] = network.candidates(parts)
        surroundings = network.context(word_features(words, position))
        extended = []
        for path in paths:
            before = NO_OPTION if path.previous is None else path.previous.option
            context = network.context(
                history_features(before, path.option, path.noun), surroundings
            )
            scores = network.log_probabilities(candidates, [context])
            floor = max(scores) - _CHOICE_MARGIN
            for number, score in enumerate(scores):
                if score >= floor:
                    extended.append(self._extend(path, word, number, score, weights))
        return extended

    def _extend(
        self, path: Path, word: Entry, number: int, choice: float, weights: FormWeights
    ) -> Path:
        option = word.options[number]
        step = self._lm.step(path.state, option.form)
        longer = Path(path, option, step.state)
        longer.noun = option if is_noun(word) else path.noun
        longer.lm = path.lm + step.score
        longer.choice = path.choice + choice
        longer.unseen = path.unseen + (0 if option.count else 1)
        longer.score = (
            weights.lm * longer.lm + weights.choice * longer.choice + weights.unseen * longer.unseen
        )
        return longer


def _cost(path: Path) -> float:
    return -path.score
