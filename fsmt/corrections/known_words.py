"""What the rules know of single source words, and which words are forms of the same one."""

import unicodedata

from fsmt.analysis.grammar import Grammar
from fsmt.rules.matching import Matcher
from fsmt.structures.fstructure import Node

_SHORTEST_STEM = 3
_LONGEST_ENDING = 3
_PARTICIPLE_INFIX = "ge"  # of the languages that join particles to their verbs


class Lexicon:
    """Looks up single source words in a model's rules."""

    def __init__(self, matcher: Matcher, grammar: Grammar) -> None:
        self._matcher = matcher
        single = {"", *(end for end, _ in grammar.endings if len(end) <= _LONGEST_ENDING)}
        self._endings = {first + second for first in single for second in single}
        self._infixes = [_PARTICIPLE_INFIX, *grammar.infinitive_markers] * grammar.join_particles

    def translations(self, pred: str, least_count: int = 1) -> list[str]:
        """The heads of a word's translations, most frequent first."""
        rules = self._matcher.core(pred).rules
        return [rule.nodes[0].pred for rule in rules if rule.count >= least_count]

    def usual_category(self, pred: str) -> str:
        """That of the word's most frequent translation, if it has one."""
        rules = self._matcher.core(pred).rules
        return rules[0].nodes[0].cat if rules else ""

    def knows(self, pred: str) -> bool:
        return bool(self._matcher.core(pred).rules)

    def stems(self, word: str) -> set[str]:
        """All that may be left of a word without its case, accents and inflection."""
        plain = _fold(word)
        spellings = {plain, *(plain.replace(infix, "", 1) for infix in self._infixes)}
        return {plain} | {
            spelling[:cut]
            for spelling in (spellings if word.islower() else [plain])
            for cut in range(max(_SHORTEST_STEM, len(spelling) - 5), len(spelling) + 1)
            if self._is_ending(spelling[cut:])
        }

    def _is_ending(self, text: str) -> bool:
        return text in self._endings if len(self._endings) > 1 else len(text) <= 2

    def resembles(self, spellings: tuple[str, str], word: str, in_phrase: bool = True) -> bool:
        """Whether a (predicate, form) could be `word`. A capitalised word alone is a bare stem."""
        stems = self.stems(word) if in_phrase or word.islower() else {_fold(word)}
        return any(not stems.isdisjoint(self.stems(spelling)) for spelling in spellings)

    def is_form_of(self, node: Node, spellings: tuple[str, str], word: str) -> bool:
        """Taggers get lemmas wrong. But "Reise" is no form of "Reis": it translates otherwise."""
        pred, form = spellings
        if pred == word:
            return True
        if not self.resembles(spellings, word, in_phrase=False):
            return False
        if not self.knows(pred):
            return True
        if self.knows(word):
            return self.translations(pred)[0].lower() == self.translations(word)[0].lower()
        is_inflected = node.cat == "VERB" or node.features.get("NUM") == "plur"
        return word.casefold() in (pred.casefold(), form.casefold()) or (
            is_inflected and word.islower() == pred.islower()
        )


def _fold(word: str) -> str:
    letters = unicodedata.normalize("NFD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
