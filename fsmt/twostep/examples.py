"""Training examples for step 2, from target text alone."""

from fsmt.learning.examples import CandidateSet, Examples
from fsmt.twostep.context import NO_OPTION, history_features, is_noun, option_parts, word_features
from fsmt.twostep.forms import Entry, FormTable


class FormExamples:
    """Collects the training examples of the network that chooses forms.

    Each choice is judged by counts that leave it out, which teaches when to risk a new form.
    """

    def __init__(self, table: FormTable) -> None:
        self.examples = Examples()
        self._table = table
        self._candidates: dict[str, CandidateSet] = {}

    def add(self, tokens: list[str], forms: list[str]) -> None:
        words = [self._table.entry(token) for token in tokens]
        before = last = noun = NO_OPTION
        for position, word in enumerate(words):
            listed = [option.form for option in word.options]
            gold = listed.index(forms[position]) if forms[position] in listed else -1
            option = word.options[gold] if gold >= 0 else NO_OPTION
            if len(listed) > 1 and (option.count > 1 or option.is_regular):
                self.examples.begin_group(word_features(words, position))
                history = history_features(before, last, noun)
                stand_in = option_parts(word, option, 1)
                self.examples.add_choice(history, self._registered(word), gold, gold, stand_in)
            before, last = last, option
            if is_noun(word):
                noun = option

    def _registered(self, word: Entry) -> CandidateSet:
        if word.token not in self._candidates:
            parts = [option_parts(word, option) for option in word.options]
            self._candidates[word.token] = self.examples.register(parts)
        return self._candidates[word.token]
