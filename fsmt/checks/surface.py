"""Checks that compare a sentence with the text of its translation, and so serve every engine."""

import re
from collections.abc import Collection, Iterator

from fsmt.checks.results import Doubt
from fsmt.structures.tree import Tree

_DIGITS = re.compile(r"\d+(?:[.,:'’]\d+)*")
_SHORTEST_COPY = 4  # letters; shorter words are often the same in two languages by chance
_OPEN_CLASSES = ("NOUN", "VERB", "ADJ", "ADV")


def changed_numbers(tree: Tree, words: list[str]) -> Iterator[Doubt]:
    """Numbers in digits that the translation lacks, whatever separators it writes."""
    written = {_value(number) for word in words for number in _DIGITS.findall(word)}
    for at, token in enumerate(tree.tokens):
        if any(_value(number) not in written for number in _DIGITS.findall(token.form)):
            yield missing_number(token.form, at)


def missing_number(form: str, at: int) -> Doubt:
    return Doubt("changed-number", f'The number "{form}" is not in the translation.', [at])


def _value(number: str) -> str:
    return "".join(filter(str.isdigit, number))


def copied_words(tree: Tree, words: list[str]) -> Iterator[Doubt]:
    """Common words that stand in the translation as they stood in the source."""
    for at, token in enumerate(tree.tokens):
        is_word = token.form.isalpha() and len(token.form) >= _SHORTEST_COPY
        if is_word and token.upos in _OPEN_CLASSES and token.form in words[1:]:
            text = f'"{token.form}" is the same as in the source, and may be untranslated.'
            yield Doubt("unknown-word", text, [at], [words.index(token.form, 1)])


def negative_words(words: list[str], negatives: Collection[str]) -> list[int]:
    """The places of the words that negate, in any inflection that only adds an ending."""
    stems = tuple(word for word in negatives if len(word) >= _SHORTEST_COPY)
    found = []
    for at, word in enumerate(word.lower().strip("\"'„“”()") for word in words):
        is_inflected = any(word.startswith(stem) and len(word) <= len(stem) + 2 for stem in stems)
        if word in negatives or word.endswith(("n't", "n’t", "cannot")) or is_inflected:
            found.append(at)
    return found


def changed_negation(before: int, after: int, tokens: list[int], words: list[int]) -> Doubt:
    """The doubt about a translation with `after` negations, where the source has `before`."""
    change = "lost" if before > after else "gained"
    counts = f"the source has {before} and the translation {after}"
    return Doubt("changed-negation", f"A negation may be {change}: {counts}.", tokens, words)
