"""The lemmas and paradigm classes of one part of speech."""

from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Final

from fsmt.morphology.edits import Edit, fold
from fsmt.morphology.slots import Fit, Request, fit, inherent_names
from fsmt.structures.conllu import parse_features

CACHE_SIZE: Final = 1 << 16

_MEANINGFUL: Final = ("Polarity", "Degree")


@dataclass
class Tables:
    """A category as it is stored. Lists of numbers are text, parsed only when they are needed."""

    tags: list[str]
    common_tags: list[int]  # the slots that a regular paradigm may be expected to have
    edits: list[list[str]]
    shapes: list[str]  # the tags of a paradigm
    classes: list[str]  # a shape, then the edits of each of its slots, best first: "3 0 5,6"
    backward_lemmas: list[str]  # sorted without regard to case, so that like endings adjoin
    lemma_classes: list[int]
    lemma_splits: list[int]  # the length of each separable prefix


@dataclass(frozen=True)
class Paradigm:
    """The edits that make each form of the lemmas of one inflection class."""

    shape: int
    slots: dict[int, tuple[Edit, ...]]  # by tag; those of a noun's usual gender come first


class Category:
    """One part of speech of an inflector, with lookups by lemma and by ending."""

    def __init__(self, upos: str, tables: Tables) -> None:
        self.upos = upos
        self.tables = tables
        self.tags = [parse_features(tag) for tag in tables.tags]
        self._inherent = inherent_names(upos)
        self._edits = [Edit(*edit) for edit in tables.edits]
        self._values: dict[str, set[str]] = {}
        for tag in self.tags:
            for name, value in tag.items():
                self._values.setdefault(name, set()).add(value)
        names = Counter(name for tag in self.tags for name in tag if name not in self._inherent)
        self._central = {name for name, count in names.items() if 2 * count > len(self.tags)}
        self.paradigm = lru_cache(None)(self._paradigm)
        self.best_slots = lru_cache(CACHE_SIZE)(self._best_slots)
        self.regular_fit = lru_cache(CACHE_SIZE)(self._regular_fit)
        self.fits = lru_cache(CACHE_SIZE)(self._fit_all)
        self._shape = lru_cache(None)(self._parse_shape)

    def request(self, features: Request) -> Request | None:
        """Without what the category does not distinguish; None for a case or such that it lacks."""
        kept = []
        for name, value in features:
            if not self._values.get(name, set()).isdisjoint(value.split(",")):
                kept.append((name, value))
            elif name in self._central:
                return None
        return frozenset(kept)

    def find(self, lemma: str) -> int | None:
        """The number of a lemma."""
        backward = lemma[::-1]
        return next((n for n in self.spellings(lemma) if self._backward[n] == backward), None)

    def spellings(self, lemma: str) -> range:
        """The lemmas that differ from this one in case at most."""
        key = fold(lemma[::-1])
        start = end = bisect_left(self._keys, key)
        while end < len(self._keys) and self._keys[end] == key:
            end += 1
        return range(start, end)

    def ending_in(self, ending: str) -> range:
        key = fold(ending[::-1])
        return range(bisect_left(self._keys, key), bisect_left(self._keys, key + "\U0010ffff"))

    def lemma(self, number: int) -> str:
        return self._backward[number][::-1]

    def paradigm_of(self, number: int) -> Paradigm:
        return self.paradigm(self.tables.lemma_classes[number])

    def candidate_lemmas(self, form: str) -> set[int]:
        """The lemmas that some edit of the category would turn into the form."""
        form = fold(form)
        bare = {form}
        for insertion in self.insertions:
            start = form.find(insertion)
            while start >= 0:
                bare.add(form[:start] + form[start + len(insertion) :])
                start = form.find(insertion, start + 1)
        return {
            number
            for word in bare
            for end in range(len(word) + 1)
            for cut in self._cuts.get(word[end:], ())
            for number in self.spellings(word[:end] + cut)
        }

    @cached_property
    def insertions(self) -> set[str]:
        return {edit.insertion for edit in self._edits} - {""}

    @property
    def _backward(self) -> list[str]:
        return self.tables.backward_lemmas

    @cached_property
    def _keys(self) -> list[str]:
        return [lemma if lemma.islower() else fold(lemma) for lemma in self._backward]

    @cached_property
    def _cuts(self) -> dict[str, set[str]]:
        cuts: dict[str, set[str]] = {}
        for edit in self._edits:
            cuts.setdefault(edit.ending, set()).add(edit.cut)
        return cuts

    def _parse_shape(self, shape: int) -> list[int]:
        return [int(tag) for tag in self.tables.shapes[shape].split()]

    def _paradigm(self, number: int) -> Paradigm:
        shape, *slots = self.tables.classes[number].split()
        edits = {slot: tuple(self._edits[int(n)] for n in slot.split(",")) for slot in set(slots)}
        tags = self._shape(int(shape))
        return Paradigm(int(shape), {t: edits[slot] for t, slot in zip(tags, slots, strict=True)})

    def _fit_all(self, request: Request) -> dict[int, Fit]:
        wanted = dict(request)
        fits = (fit(tag, wanted, self._inherent) for tag in self.tags)
        return {tag: found for tag, found in enumerate(fits) if found is not None}

    def _best_slots(self, shape: int, request: Request) -> tuple[Fit | None, list[int]]:
        fits = self.fits(request)
        possible = [tag for tag in self._shape(shape) if tag in fits]
        best = min((fits[tag] for tag in possible), default=None)
        return best, [tag for tag in possible if fits[tag] == best]

    def _regular_fit(self, request: Request) -> Fit | None:
        fits = self.fits(request)
        # A guess must not drop a negation or a comparison, as the slot of an ordinal would.
        needed = {name for name, value in request if name in _MEANINGFUL and value != "Pos"}
        tags = (tag for tag in self.tables.common_tags if tag in fits)
        return min((fits[tag] for tag in tags if needed <= self.tags[tag].keys()), default=None)
