"""Regular forms for a user's words, which the model would guess from a few similar ones."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

from fsmt.files.versioned import read_toml, reporting_damage
from fsmt.generation.inflection import Inflector

_KIND, _VERSION = "table of endings", 1
_CATEGORIES = ("NOUN", "VERB", "ADJ")


class Endings:
    """A language's rules for regular endings, read from its `endings.toml`."""

    def __init__(self, path: Path) -> None:
        table = read_toml(path, _KIND, _VERSION)
        self._rules: dict[str, list[tuple[re.Pattern[str], str]]] = {}
        with reporting_damage(_KIND, path):
            self._prefix = re.compile(table["prefixed"])
            for group in table["spelling"]:
                rules = [(re.compile(pattern), stem) for pattern, stem in group["rules"]]
                for ending in group["endings"]:
                    self._rules.setdefault(ending, []).extend(rules)

    def add(self, lemma: str, ending: str) -> str:
        for pattern, stem in self._rules[ending]:
            if pattern.search(lemma):
                return pattern.sub(stem, lemma, count=1) + ending
        return lemma + ending

    def teach(
        self, inflector: Inflector, lemmas: Iterable[str], is_seen: Callable[[str], bool]
    ) -> None:
        """A guess stands if it is a plural such as "foremen", or only it is in the target text."""
        slots = [
            (key[:-1], ending)
            for key, (cut, ending) in inflector.rules.items()
            if key.endswith("\t") and key.startswith(_CATEGORIES)
            if not cut and ending in self._rules
        ]
        for lemma in sorted(filter(str.isalpha, lemmas), key=lambda word: (len(word), word)):
            prefix = self._prefix.match(lemma)
            for place, ending in slots:
                cat, slot = place.split("\t")
                form = self.add(lemma, ending)
                if prefix and cat == "VERB" and is_seen(base := lemma[prefix.end() :]):
                    own = inflector.forms(base, cat, slot)[0][0]
                    form = prefix[0] + own if is_seen(own) else form
                guess = inflector.forms(lemma, cat, slot)[0][0]
                is_regular = guess.endswith(ending) if cat == "NOUN" else not is_seen(guess)
                if is_regular or is_seen(form):
                    inflector.attested.setdefault(f"{lemma}\t{place}", [(form, 0.0)])
