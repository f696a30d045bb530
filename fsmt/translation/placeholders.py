"""Keeping placeholders such as %s and {} in the order in which a program fills them."""

from dataclasses import replace
from itertools import pairwise

from fsmt.engines.interface import Sentence
from fsmt.engines.rendering import Translated
from fsmt.structures.tree import Tree
from fsmt.text.protect import unnumbered_placeholders

_CLOSING_MARKS = frozenset("“”\"'‘’«»)],;:")


def ordered_tokens(sentence: Sentence) -> list[int]:
    """The tokens that hold an unnumbered placeholder, if there are several."""
    if not isinstance(sentence, Tree):
        return []
    places = [at for at, token in enumerate(sentence.tokens) if unnumbered_placeholders(token.form)]
    return places if len(places) > 1 else []


def keeps_order(tree: Tree, places: list[int], translated: Translated) -> bool:
    text = translated.hypothesis.text
    wanted = [each for at in places for each in unnumbered_placeholders(tree.tokens[at].form)]
    if unnumbered_placeholders(text) != wanted:
        return False
    if translated.rendering is None:  # Nothing tells one %s from another.
        return len(set(wanted)) == len(wanted)
    sources = [
        at
        for word in translated.rendering.words
        if unnumbered_placeholders(text[word.start : word.end])
        for at in word.sources
        if at in places
    ]
    return sources == sorted(sources)


def cut_between(tree: Tree, places: list[int]) -> list[Tree]:
    """Pieces with one of the tokens each, cut after the largest phrase that has only that one."""
    cuts = [_phrase_end(tree, *pair) for pair in pairwise(places)]
    return [_piece(tree, *bounds) for bounds in pairwise([0, *cuts, len(tree.tokens)])]


def _phrase_end(tree: Tree, place: int, following: int) -> int:
    above_following = set(_lineage(tree, following))
    own = [at for at in _lineage(tree, place) if at not in above_following]
    top = own[-1] if own else place
    members = (at for at in range(place, following) if top in _lineage(tree, at))
    end = max(members) + 1 if own else place + 1
    while end < following and tree.tokens[end].form in _CLOSING_MARKS:
        if tree.tokens[end - 1].space_after:
            break
        end += 1
    return next((first for first, last, _ in tree.multiwords if first < end <= last), end)


def _lineage(tree: Tree, index: int) -> list[int]:
    lineage = []
    while index >= 0:
        lineage.append(index)
        index = tree.tokens[index].head
    return lineage


def _piece(tree: Tree, start: int, stop: int) -> Tree:
    """The highest word becomes the root, and the words that lose their heads hang on it."""
    inside = range(start, stop)
    root = min(inside, key=lambda at: (tree.tokens[at].upos == "PUNCT", len(_lineage(tree, at))))
    tokens = []
    for at in inside:
        token = tree.tokens[at]
        head = token.head if token.head in inside else root
        if at == root:
            tokens.append(replace(token, head=-1, deprel="root"))
        else:
            tokens.append(replace(token, head=head - start))
    ranges = [(a - start, b - start, form) for a, b, form in tree.multiwords if a in inside]
    return Tree(tokens, ranges)
