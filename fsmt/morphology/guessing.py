"""Forms that the lexicon lacks, by analogy with the lemmas that end in the same way."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache
from typing import Final, TypeVar

from fsmt.morphology.category import CACHE_SIZE, Category, Paradigm
from fsmt.morphology.edits import Edit, fold
from fsmt.morphology.slots import Request

_Answer = TypeVar("_Answer")
_Classes = list[tuple[int, int]]  # with the number of their lemmas

_CLASSES_ASKED: Final = 40
# An ending that n lemmas share takes n / (n + this) of the weight that longer ones have left.
_DOUBT: Final = 1.5
_NEGLIGIBLE: Final = 0.03
# A known lemma at the end of a longer one is probably its last member, and counts as many.
_MEMBER_LETTERS: Final = 4
_MEMBER_VOTES: Final = 3
_CONTRADICTION: Final = 0.01
_STEM_LETTERS: Final = 4
_BEGINNING, _ENDING = 3, 4  # the letters that tell which insertion a lemma takes
_SEPARABLE, _WHOLE = "<separable>", "<whole>"  # stand in for a beginning
_RIVAL_SHARE: Final = 0.2


class Guesser:
    """Guesses a lemma's forms by a vote among the lemmas that share its ending."""

    def __init__(self, category: Category) -> None:
        self._category = category
        self._classes_by_ending = lru_cache(CACHE_SIZE)(self._count_classes)
        self._agreement = lru_cache(CACHE_SIZE)(self._weigh_agreement)
        self._insertions = lru_cache(CACHE_SIZE)(self._share_insertions)
        self.split = lru_cache(CACHE_SIZE)(self._split)

    def forms(self, lemma: str, request: Request, number: int | None) -> list[str]:
        """The likely forms. A lemma with a `number` follows the classes that fit its known ones."""
        split = self.split(lemma) if number is None else self._category.tables.lemma_splits[number]

        def change(paradigm: Paradigm) -> Edit | None:
            edit = self._edit(paradigm, request)
            if edit is None or not edit.fits(lemma, split) or len(edit.cut) == len(lemma):
                return None
            return edit._replace(insertion="")

        votes = self._vote(lemma, change, number).most_common()
        insertion = self._insertion(fold(lemma[split:]), split, request) if votes else ""
        forms = (
            edit._replace(insertion=insertion).apply(lemma, split)
            for edit, weight in votes
            if weight >= _RIVAL_SHARE * votes[0][1]
        )
        return list(dict.fromkeys(forms))

    def first_tag(self, lemma: str, names: Iterable[str]) -> dict[str, str]:
        """The likely values of a noun's inherent features."""

        def values(paradigm: Paradigm) -> tuple[tuple[str, str], ...] | None:
            tag = self._category.tags[next(iter(paradigm.slots))]
            return tuple((name, tag[name]) for name in names if name in tag) or None

        votes = self._vote(lemma, values, None).most_common(1)
        return dict(votes[0][0]) if votes else {}

    def _vote(
        self, lemma: str, answer: Callable[[Paradigm], _Answer | None], number: int | None
    ) -> "Counter[_Answer]":
        votes: dict[_Answer, float] = defaultdict(float)
        left = 1.0
        for classes in self._models(lemma):
            level: dict[_Answer, float] = defaultdict(float)
            for model, count in classes:
                found = answer(self._category.paradigm(model))
                if found is not None:
                    level[found] += count * (
                        1 if number is None else self._agreement(number, model)
                    )
            total = sum(level.values()) + _DOUBT
            for found, weight in level.items():
                votes[found] += left * weight / total
            left *= _DOUBT / total
            if left < _NEGLIGIBLE:
                break
        return Counter(votes)

    def _models(self, lemma: str) -> Iterator[_Classes]:
        """The inflection classes of the lemmas that share ever shorter endings with this one."""
        category = self._category
        endings = [""]
        while len(endings) <= len(lemma) and category.ending_in(lemma[-len(endings) :]):
            endings.append(fold(lemma[-len(endings) :]))
        previous = None
        for ending in reversed(endings):
            if len(ending) >= _MEMBER_LETTERS and len(lemma) - len(ending) != 1:
                members = category.spellings(ending)
                yield [(category.tables.lemma_classes[n], _MEMBER_VOTES) for n in members]
            if (lemmas := category.ending_in(ending)) != previous:
                previous = lemmas
                yield self._classes_by_ending(ending)

    def _count_classes(self, ending: str) -> _Classes:
        lemmas = self._category.ending_in(ending)
        classes = self._category.tables.lemma_classes[lemmas.start : lemmas.stop]
        return Counter(classes).most_common(_CLASSES_ASKED)

    def _edit(self, paradigm: Paradigm, request: Request) -> Edit | None:
        regular = self._category.regular_fit(request)
        found, tags = self._category.best_slots(paradigm.shape, request)
        if found is None or regular is None or found.is_worse_than(regular):
            return None
        return (
            paradigm.slots[tags[0]][0]
            if found.inherent_clashes <= regular.inherent_clashes
            else None
        )

    def _weigh_agreement(self, number: int, model: int) -> float:
        theirs = self._category.paradigm(model).slots
        for tag, edits in self._category.paradigm_of(number).slots.items():
            if tag in theirs and all(edit[1:] != edits[0][1:] for edit in theirs[tag]):
                return _CONTRADICTION
        return 1.0

    def _insertion(self, stem: str, split: int, request: Request) -> str:
        """Both ends of a stem have a say: neither "besuchen" nor "studieren" takes "ge"."""
        if not self._category.insertions:
            return ""
        overall = self._insertions(("", ""), request)
        if len(overall) < 2:
            return next(iter(overall), "")
        views = [
            [self._insertions((stem[:n], ""), request) for n in (_BEGINNING - 1, _BEGINNING)],
            [self._insertions(("", stem[-_ENDING:]), request)],
            [self._insertions((_SEPARABLE if split else _WHOLE, ""), request)],
        ]

        def likelihood(insertion: str) -> float:
            prior = overall[insertion] / overall.total()
            product = 1 / prior
            for view in views:
                share = prior
                for counts in view:
                    share = (counts[insertion] + share) / (counts.total() + 1)
                product *= share
            return product

        return max(overall, key=likelihood)

    def _share_insertions(self, ends: tuple[str, str], request: Request) -> Counter[str]:
        beginning, ending = ends
        counts: Counter[str] = Counter()
        if beginning:
            classes = self._by_beginning.get(beginning, Counter()).most_common(_CLASSES_ASKED)
        else:
            classes = self._classes_by_ending(ending)
        for model, count in classes:
            if edit := self._edit(self._category.paradigm(model), request):
                counts[edit.insertion] += count
        return counts

    @cached_property
    def _by_beginning(self) -> dict[str, Counter[int]]:
        tables = self._category.tables
        classes: dict[str, Counter[int]] = defaultdict(Counter)
        for number, model in enumerate(tables.lemma_classes):
            stem = fold(self._category.lemma(number)[tables.lemma_splits[number] :])
            classes[_SEPARABLE if tables.lemma_splits[number] else _WHOLE][model] += 1
            for length in (_BEGINNING - 1, _BEGINNING):
                classes[stem[:length]][model] += 1
        return classes

    def _split(self, lemma: str) -> int:
        """The length of the longest beginning that is usually a separable prefix."""
        for length in range(len(lemma) - _STEM_LETTERS, 1, -1):
            share = self._separable_shares.get(fold(lemma[:length]), 0.0)
            is_compound = share and self._category.find(lemma[length:]) is not None
            if share > (0.35 if is_compound else 0.6):
                return length
        return 0

    @cached_property
    def _separable_shares(self) -> dict[str, float]:
        """For each prefix, how often a lemma that begins with it is split there and not later."""
        splits = self._category.tables.lemma_splits
        if not any(splits):
            return {}
        lemmas = [(fold(self._category.lemma(n)), split) for n, split in enumerate(splits)]
        separated = Counter(lemma[:split] for lemma, split in lemmas if split)
        begun = Counter(
            lemma[:length]
            for lemma, split in lemmas
            for length in range(max(split, 2), len(lemma) - 2)
            if lemma[:length] in separated
        )
        return {
            prefix: count / (max(begun[prefix], count) + 0.5) for prefix, count in separated.items()
        }
