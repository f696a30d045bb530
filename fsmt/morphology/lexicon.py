"""The inflector of a language: lemma and UD features to form, and back."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Final, NamedTuple

from fsmt.morphology.category import CACHE_SIZE, Category
from fsmt.morphology.guessing import Guesser
from fsmt.morphology.slots import NOUNS, OPEN_CATEGORIES, OPTIONAL, Request
from fsmt.morphology.storage import read_inflector, unpack

# Taggers often confuse these, and a word inflects alike in both.
_SIBLINGS: Final = {"AUX": "VERB", "VERB": "AUX", "DET": "PRON", "PRON": "DET"}
_NOUN_FEATURES: Final[tuple[str, ...]] = ("Gender", "Animacy")


class Form(NamedTuple):
    """An inflected form. It is `known` if the lexicon has it, and else a guess."""

    text: str
    known: bool  # from the lexicon, not guessed


class Reading(NamedTuple):
    """One analysis of a word form."""

    lemma: str
    upos: str
    features: Mapping[str, str]


class Morphology:
    """An inflector file. Each part of speech is unpacked when it is first asked for."""

    def __init__(self, path: Path | str) -> None:
        self._path = Path(path)
        self._packed = read_inflector(self._path)
        self._category = lru_cache(None)(self._unpack)
        self._guesser = lru_cache(None)(Guesser)
        self._entry = lru_cache(CACHE_SIZE)(self._find)
        self._forms = lru_cache(CACHE_SIZE)(self._inflect)
        self._inherent = lru_cache(CACHE_SIZE)(self._find_inherent)
        self._readings = lru_cache(CACHE_SIZE)(self._read)

    def __reduce__(self) -> tuple[object, ...]:
        """A cluster's worker loads the file itself."""
        return Morphology, (self._path,)

    def inflect(self, lemma: str, upos: str, features: Mapping[str, str]) -> list[Form]:
        """The forms, best first; none if the category does not inflect so.

        Features that the paradigm does not distinguish are ignored. Missing ones take their
        unmarked values, and a word that can do without Case does.
        """
        return list(self._forms(lemma, upos, frozenset(features.items())))

    def paradigm(
        self, lemma: str, upos: str, features: Mapping[str, str]
    ) -> list[tuple[Form, dict[str, str]]]:
        """All forms whose slots do not contradict the features, each with its slot's features."""
        category, number = self._entry(lemma, upos)
        if category is None:
            return []
        allowed = category.fits(frozenset(features.items()))
        found = []
        if number is not None:
            split = category.tables.lemma_splits[number]
            found = [
                (Form(edit.apply(lemma, split), True), dict(category.tags[tag]))
                for tag, edits in category.paradigm_of(number).slots.items()
                if tag in allowed
                for edit in edits
            ]
            if category.upos not in OPEN_CATEGORIES:
                return found
        inherent = self._inherent(lemma, upos)
        for tag in category.tables.common_tags:
            slot = category.tags[tag]
            is_foreign = upos in NOUNS and (
                any(slot.get(name) != value for name, value in inherent.items())
                or not OPTIONAL.isdisjoint(slot)
            )
            if tag in allowed and not is_foreign:
                forms = self.inflect(lemma, upos, slot)
                found += [(form, dict(slot)) for form in forms[:1] if not form.known]
        return found

    def inherent(self, lemma: str, upos: str) -> dict[str, str]:
        """A noun's Gender and Animacy, guessed if need be, and Number if it is always plural."""
        return dict(self._inherent(lemma, upos))

    def knows(self, lemma: str, upos: str) -> bool:
        return self._entry(lemma, upos)[1] is not None

    def readings(self, form: str) -> list[Reading]:
        """Every reading that the lexicon has for the form, spelt with just these capitals."""
        return [Reading(lemma, upos, dict(tag)) for lemma, upos, tag in self._readings(form)]

    def separable_prefix(self, lemma: str) -> str:
        """Of a verb: "an" for "anrufen". `inflect` leaves it joined to the finite forms."""
        category, number = self._entry(lemma, "VERB")
        if category is None:
            return ""
        if number is None:
            return lemma[: self._guesser(category).split(lemma)]
        return lemma[: category.tables.lemma_splits[number]]

    def _unpack(self, upos: str) -> Category | None:
        if upos not in self._packed:
            return None
        return unpack(upos, self._packed[upos], self._path)

    def _find(self, lemma: str, upos: str) -> tuple[Category | None, int | None]:
        for name in (upos, _SIBLINGS.get(upos, "")):
            category = self._category(name)
            if category is not None and (number := category.find(lemma)) is not None:
                return category, number
        return self._category("VERB" if upos == "AUX" else upos), None

    def _inflect(self, lemma: str, upos: str, features: Request) -> list[Form]:
        category, number = self._entry(lemma, upos)
        if category is None or not lemma:
            return []
        if number is not None and upos in NOUNS:
            inherent = self._inherent(lemma, upos)
            fixed = {"Number": inherent["Number"]} if "Number" in inherent else {}
            features = frozenset((inherent | dict(features) | fixed).items())
        request = category.request(features)
        if request is None:
            return []
        known: list[Form] = []
        regular = category.regular_fit(request)
        if number is not None:
            paradigm = category.paradigm_of(number)
            found, tags = category.best_slots(paradigm.shape, request)
            split = category.tables.lemma_splits[number]
            texts = (edit.apply(lemma, split) for tag in tags for edit in paradigm.slots[tag])
            known = [Form(text, True) for text in dict.fromkeys(texts)]
            if category.upos not in OPEN_CATEGORIES or regular is None:
                return known
            if found is not None and not found.is_worse_than(regular):
                return known
        if regular is None:
            return []
        guessed = self._guesser(category).forms(lemma, request, number)
        # A lemma like no other, such as a loan or a numeral, is best left as it is.
        return [Form(text, False) for text in guessed] or known or [Form(lemma, False)]

    def _find_inherent(self, lemma: str, upos: str) -> dict[str, str]:
        category, number = self._entry(lemma, upos)
        if category is None or upos not in NOUNS:
            return {}
        if number is None:
            return self._guesser(category).first_tag(lemma, _NOUN_FEATURES)
        slots = category.paradigm_of(number).slots
        first = category.tags[next(iter(slots))]
        inherent = {name: first[name] for name in _NOUN_FEATURES if name in first}
        # A noun that was merely never seen in the singular has a lemma unlike its plural.
        if all(category.tags[tag].get("Number") == "Plur" for tag in slots) and any(
            category.tags[tag].get("Case", "Nom") == "Nom" and edits[0].apply(lemma, 0) == lemma
            for tag, edits in slots.items()
        ):
            inherent["Number"] = "Plur"
        return inherent

    def _read(self, form: str) -> list[Reading]:
        readings = []
        for category in filter(None, map(self._category, self._packed)):
            for number in sorted(category.candidate_lemmas(form)):
                lemma, split = category.lemma(number), category.tables.lemma_splits[number]
                slots = category.paradigm_of(number).slots
                giving = {
                    edits
                    for edits in set(slots.values())
                    if any(edit.apply(lemma, split) == form for edit in edits)
                }
                readings += [
                    Reading(lemma, category.upos, category.tags[tag])
                    for tag, edits in slots.items()
                    if edits in giving
                ]
        return readings
