"""Which language a text is in, by py3langid's naive Bayes model (Lui and Baldwin 2012)."""

import math
import re
from collections.abc import Collection
from functools import cache
from typing import Any, NamedTuple

_SAMPLE_CHARACTERS = 2_000
# The model knows 140 languages. In a few words the small ones mostly win by chance.
_COMMON_LANGUAGES = (
    "ar bg bn ca cs da de el en es et fa fi fr he hi hr hu id it ja ko lt lv nl no pl pt ro ru sk "
    "sl sq sr sv ta th tr uk ur vi zh"
)
# The prior odds of a language that the caller expects, against one that it does not.
_EXPECTED_ODDS = 100.0
# Frequent words that few other languages have. In a short text they say more than its letters.
_TELLING_WORDS = {
    "de": "aber auch auf bitte danke das ein eine für guten hallo ich ist mit nein nicht sie sind "
    "und von wir zu",
    "en": "and are for from good has have hello it not of please thank thanks that the this what "
    "with yes you",
}
_TELLING_WORD_ODDS = 10.0
# Addresses, tags, placeholders, mentions and numbers look alike in every language.
_NOT_PROSE = re.compile(
    r"<[^<>]{0,200}>|\{[^{}]{0,50}\}|&#?\w{1,8};|%\w|(?<!\S)\S*?(?:://|www\.|[@#_\d])\S*"
)


class Guess(NamedTuple):
    """A language's ISO 639 code, and its probability. A text without words gives ("", 0.0)."""

    language: str
    confidence: float


def identify(text: str, expected: Collection[str] = ()) -> Guess:
    """The likeliest language of a text, judged by its first 2,000 characters.

    A word or two fit many languages, so the `expected` ones win unless the text speaks clearly
    for another: `identify("Danke", ["de", "en"])` is German, and "Merci à tous" still French.
    """
    found = language_probabilities(text, expected)
    return Guess(*max(found.items(), key=lambda each: each[1])) if found else Guess("", 0.0)


def language_probabilities(text: str, expected: Collection[str] = ()) -> dict[str, float]:
    """The probability of each common or expected language; empty for a text without words."""
    prose = " ".join(_NOT_PROSE.sub(" ", text[:_SAMPLE_CHARACTERS]).split())
    if not any(map(str.isalpha, prose)):
        return {}
    # Overlapping n-grams count the same evidence many times, the more so in a longer text.
    temperature = 1 + math.sqrt(len(prose)) / 2
    candidates = {*_COMMON_LANGUAGES.split(), *expected}
    scores = {
        language: score / temperature + (language in expected) * math.log(_EXPECTED_ODDS)
        for language, score in _identifier().rank(f" {prose} ")
        if language in candidates
    }
    words = set(re.findall(r"\w+", prose.lower()))
    for language, telling in _TELLING_WORDS.items():
        scores[language] += len(words.intersection(telling.split())) * math.log(_TELLING_WORD_ODDS)
    best = max(scores.values())
    odds = {language: math.exp(score - best) for language, score in scores.items()}
    total = sum(odds.values())
    return {language: each / total for language, each in odds.items()}


def can_identify(language: str) -> bool:
    """Whether the model knows the language well enough to say that a text is not in it."""
    return language in _COMMON_LANGUAGES.split()


@cache
def _identifier() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE)
