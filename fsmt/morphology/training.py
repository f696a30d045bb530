"""Learning paradigm classes: lemmas whose forms come from the same edits share one."""

import sys
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from functools import cache
from itertools import product
from typing import Final, TypeVar

from fsmt.errors import FsmtError
from fsmt.morphology.category import Tables
from fsmt.morphology.edits import Edit, find_edit, fold, shared_length
from fsmt.morphology.rows import Row
from fsmt.morphology.slots import LEXICAL, NOUNS, OPEN_CATEGORIES
from fsmt.structures.conllu import format_features, parse_features

_Key = TypeVar("_Key", bound=Hashable)
# The weight of each form of a lemma, by tag.
_Forms = dict[str, dict[str, float]]

_INSERTION_LETTERS: Final = range(2, 6)
_STEM_LETTERS: Final = 3
# The share of a category's lemmas that makes an insertion, or a slot, a regular one.
_REGULAR_INSERTION: Final = 0.005
_REGULAR_SLOT: Final = 0.005


def learn(rows: Iterable[Row]) -> dict[str, Tables]:
    """The tables of each part of speech. They do not depend on the order of the rows."""
    categories: dict[str, dict[str, _Forms]] = defaultdict(lambda: defaultdict(dict))
    for form, lemma, upos, features, weight in rows:
        weights = categories[upos][lemma].setdefault(fold(form), {})
        for tag in single_valued(features, upos):
            weights[tag] = weights[tag] + weight if tag in weights else weight
    if not categories:
        raise FsmtError("there is no word to learn from; give a lexicon or a lemmatised treebank")
    return {upos: _tables(upos, lemmas) for upos, lemmas in categories.items()}


@cache
def single_valued(features: str, upos: str) -> list[str]:
    """One tag for each choice among values such as "Fem,Neut"."""
    kept = {
        name: value.split(",")
        for name, value in parse_features(features).items()
        if name not in LEXICAL or upos not in OPEN_CATEGORIES
    }
    choices = (dict(zip(kept, values, strict=True)) for values in product(*kept.values()))
    return [sys.intern(format_features(choice)) for choice in choices]


def _tables(upos: str, lemmas: dict[str, _Forms]) -> Tables:
    prefixes, infixes = _regular_insertions(lemmas)
    insertions = sorted(prefixes | infixes)
    ordered = sorted(lemmas, key=lambda lemma: (fold(lemma[::-1]), lemma))
    splits = [_split(lemma, lemmas[lemma], insertions) if infixes else 0 for lemma in ordered]
    edits = [
        {form: find_edit(lemma, form, split, insertions) for form in lemmas[lemma]}
        for lemma, split in zip(ordered, splits, strict=True)
    ]
    popularity = Counter(edit for each in edits for edit in each.values())
    tag_numbers: dict[str, int] = {}
    edit_numbers: dict[Edit, int] = {}
    shapes: dict[str, int] = {}
    classes: dict[tuple[tuple[str, ...], tuple[tuple[Edit, ...], ...]], int] = {}
    lemma_classes = []
    for lemma, own in zip(ordered, edits, strict=True):
        slots = _slots(lemmas[lemma], own, popularity, upos in NOUNS)
        lemma_classes.append(_number(classes, (tuple(slots), tuple(slots.values()))))
    lines = []
    use: Counter[str] = Counter()
    sizes = Counter(lemma_classes)
    for (tags, variants), number in classes.items():
        shape = _number(shapes, " ".join(str(_number(tag_numbers, tag)) for tag in tags))
        cells = (",".join(str(_number(edit_numbers, edit)) for edit in each) for each in variants)
        lines.append(f"{shape} {' '.join(cells)}")
        use.update(dict.fromkeys(tags, sizes[number]))
    return Tables(
        tags=list(tag_numbers),
        common_tags=[
            n for tag, n in tag_numbers.items() if use[tag] >= _REGULAR_SLOT * len(lemmas)
        ],
        edits=[list(edit) for edit in edit_numbers],
        shapes=list(shapes),
        classes=lines,
        backward_lemmas=[lemma[::-1] for lemma in ordered],
        lemma_classes=lemma_classes,
        lemma_splits=splits,
    )


def _number(numbers: dict[_Key, int], key: _Key) -> int:
    return numbers.setdefault(key, len(numbers))


def _slots(
    forms: _Forms, edits: dict[str, Edit], popularity: Counter[Edit], is_noun: bool
) -> dict[str, tuple[Edit, ...]]:
    by_tag: dict[str, list[str]] = defaultdict(list)
    genders: dict[tuple[str, str], float] = defaultdict(float)
    for form, weights in forms.items():
        for tag, weight in weights.items():
            by_tag[tag].append(form)
            if is_noun:
                genders[_gender(tag)] += weight
    tags = sorted(by_tag)
    if len(genders) > 1:
        tags.sort(
            key=lambda tag: (not _gender(tag)[0], -round(genders[_gender(tag)], 6), _gender(tag))
        )
    for tag, rivals in by_tag.items():
        if len(rivals) > 1:
            ranked = sorted((-forms[form][tag], -popularity[edits[form]], form) for form in rivals)
            rivals[:] = [form for _, _, form in ranked]
    return {tag: tuple([edits[form] for form in by_tag[tag]]) for tag in tags}


@cache
def _gender(tag: str) -> tuple[str, str]:
    features = parse_features(tag)
    return features.get("Gender", ""), features.get("Animacy", "")


def _regular_insertions(lemmas: dict[str, _Forms]) -> tuple[set[str], set[str]]:
    """What forms often put before their lemma ("ge", "nej"), and into it ("zu")."""
    prefixes: Counter[str] = Counter()
    infixes: Counter[str] = Counter()
    for written, forms in lemmas.items():
        lemma = fold(written)
        if len(lemma) <= _STEM_LETTERS:
            continue
        start, end = lemma[:_STEM_LETTERS], lemma[-_STEM_LETTERS:]
        others = (form for form in forms if not form.startswith(start))
        prefixes.update({f[: f.find(start)] for f in others if f.find(start) in _INSERTION_LETTERS})
        for form in forms:
            added = len(form) - len(lemma)
            if added in _INSERTION_LETTERS and form.endswith(end):
                at = shared_length(lemma, form)
                if 2 <= at <= len(lemma) - _STEM_LETTERS and form[at + added :] == lemma[at:]:
                    infixes[form[at : at + added]] += 1
    least = max(2, _REGULAR_INSERTION * len(lemmas))
    return (
        {prefix for prefix, count in prefixes.items() if count >= least},
        {infix for infix, count in infixes.items() if count >= least},
    )


def _split(written: str, forms: _Forms, insertions: list[str]) -> int:
    """The length of the lemma's separable prefix: where insertions explain most of its forms."""
    lemma = fold(written)
    gains: Counter[int] = Counter()
    for form in forms:
        shared = shared_length(lemma, form)
        for insertion in insertions:
            at = form.find(insertion)
            while 0 <= at <= min(shared, len(lemma) - _STEM_LETTERS):
                kept = shared_length(lemma[at:], form[at + len(insertion) :])
                if kept and at + len(insertion) + kept > shared + 1:
                    gains[at] += kept
                at = form.find(insertion, at + 1)
    return min(gains, key=lambda at: (-gains[at], at), default=0)
