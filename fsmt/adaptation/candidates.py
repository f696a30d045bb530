"""The terms and rules that could explain each change of a correction, the smallest first."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fsmt.adaptation.comparison import Comparison, word_class
from fsmt.corrections.plurals import base_form, singular
from fsmt.models.languages import Language
from fsmt.rules.extraction import Instance
from fsmt.rules.links import is_entity, is_literal
from fsmt.rules.pairs import Side
from fsmt.rules.rule import split_target
from fsmt.structures.fstructure import COMPOUND, MOD, SUBJ
from fsmt.transfer.forced import make_rule

_PARTS_OF_SPEECH = {
    "NOUN": "noun",
    "PROPN": "name",
    "VERB": "verb",
    "ADJ": "adjective",
    "ADV": "adverb",
}
_MOST_NODES = 6  # on each side; more would not recur


class ProposedTerm(NamedTuple):
    """A row of a glossary."""

    source: str
    target: str
    pos: str


Languages = tuple[Language, Language]  # the source and the target
Candidate = ProposedTerm | str  # A rule is its line in a rules file.


class _Change(NamedTuple):
    """Two linked nodes, each followed by the unlinked ones below it that were changed."""

    sources: list[int]
    targets: list[int]


def candidates(comparison: Comparison, languages: Languages) -> Iterator[list[Candidate]]:
    """For each change, the alternatives to try."""
    for change in _changes(comparison):
        found: list[Candidate] = [
            *_terms(comparison, change, languages),
            *_rules(comparison, change),
        ]
        yield list(dict.fromkeys(found))


def _changes(comparison: Comparison) -> Iterator[_Change]:
    source, target = comparison.pair.source, comparison.pair.target
    for one, partners in enumerate(source.partners):
        if not partners or comparison.is_misread(min(partners)):
            continue
        top = min(partners)
        mother = target.mothers[top]
        # In "layer" -> "layer dialog" the new word is the head.
        is_modifier = target.nodes[top].function in (MOD, COMPOUND)
        if is_modifier and mother in comparison.added and not target.partners[mother]:
            top = mother
        absorbed = {at for at in comparison.lost if source.nodes[at].function != SUBJ}
        sources = _connected(source, one, {at for at in absorbed if not source.partners[at]})
        unlinked = {at for at in comparison.added if not target.partners[at]}
        targets = _connected(target, top, unlinked | set(partners))
        if comparison.lost.intersection(sources) or comparison.added.intersection(targets):
            yield _Change(sources, targets)


def _connected(side: Side, root: int, allowed: set[int]) -> list[int]:
    """The root and the allowed nodes that hang from it, in preorder."""
    nodes = [root]
    for index in nodes:
        nodes += [daughter for daughter in side.daughters[index] if daughter in allowed]
    return sorted(nodes)


def _terms(comparison: Comparison, change: _Change, languages: Languages) -> Iterator[ProposedTerm]:
    """The head alone, the head with a phrase for its translation, and a phrase for a phrase."""
    source, target = comparison.pair.source, comparison.pair.target
    node = source.nodes[change.sources[0]]
    if node.cat not in _PARTS_OF_SPEECH or is_literal(node) or is_entity(node):
        return
    pos = _PARTS_OF_SPEECH[node.cat]
    sources, targets = _phrase(source, change.sources), _phrase(target, change.targets)
    is_verb = node.cat == "VERB"
    if not is_verb and not _is_unbroken(target, targets):
        targets = targets[:1]
    words = [node.pred, *map(source.structure.word, sources[1:])]
    phrase = _citation(source, sources, words, languages[0] if is_verb else None)
    # A lone word must not stand for a phrase that the user replaced as a whole.
    is_alone = not any(word_class(source.nodes[at].cat) for at in sources[1:])
    for lemma in _lemmas(comparison, change, languages[1].code):
        forms = [lemma, *(_inner_form(comparison, at) for at in targets[1:])]
        translation = _citation(target, targets, forms, languages[1] if is_verb else None)
        pairs = [(node.pred, lemma), (node.pred, translation)] if is_alone else []
        for one, other in (*pairs, (phrase, translation)):
            if one[:1].isalnum() and other[:1].isalnum():  # A spreadsheet would run "=" or "+".
                yield ProposedTerm(one, other, pos)


def _citation(side: Side, nodes: list[int], words: list[str], language: Language | None) -> str:
    """A phrase as a dictionary gives it. For a verb, `language` says at which end it stands."""
    places = [float(side.nodes[at].position) for at in nodes]
    if language is not None:
        places[0] = math.inf if language.grammar.join_particles else -1
    return " ".join(word for _, word in sorted(zip(places, words, strict=True)))


def _phrase(side: Side, nodes: list[int]) -> list[int]:
    """The nodes that can be part of a term: no article of its head, no preposition left open."""
    kept = nodes[:1]
    for index in nodes[1:]:
        node = side.nodes[index]
        is_open = node.cat == "ADP" and any(each not in nodes for each in side.daughters[index])
        is_article = node.cat == "DET" and side.mothers[index] == nodes[0]
        if side.mothers[index] in kept and not (is_open or is_article or node.position < 0):
            kept.append(index)
    return kept


def _is_unbroken(side: Side, nodes: list[int]) -> bool:
    """Whether the nodes' words stand in a row, with at most hyphens between them."""
    positions = {side.nodes[at].position for at in nodes}
    between = set(range(min(positions), max(positions))) - positions
    return all(side.structure.words[at].strip("@") == "-" for at in between)


def _inner_form(comparison: Comparison, index: int) -> str:
    """A word of the correction as it would stand inside a sentence."""
    position = comparison.pair.target.nodes[index].position
    token = comparison.tokens[position]
    is_capitalised = position == 0 and token.lemma[:1].islower()
    return token.form[0].lower() + token.form[1:] if is_capitalised else token.form


def _lemmas(comparison: Comparison, change: _Change, language: str) -> list[str]:
    """What a dictionary might list for the new head. Taggers often err on a user's rare word."""
    node = comparison.pair.source.nodes[change.sources[0]]
    pred = comparison.pair.target.nodes[change.targets[0]].pred
    form = _inner_form(comparison, change.targets[0])
    if node.cat == "VERB":
        found = [pred, base_form(form, language)]
        return sorted(dict.fromkeys(found), key=lambda lemma: lemma == form)
    if node.cat == "NOUN" and node.features.get("NUM") == "plur":
        return [singular(form, language) or pred, form]
    return [form] if node.cat == "PROPN" or pred.lower() == form.lower() else [pred, form]


def _rules(comparison: Comparison, change: _Change) -> Iterator[str]:
    """The change as a rule, with a variable for each dependent that it puts in another place."""
    pair = comparison.pair
    nodes = [pair.source.nodes[at] for at in change.sources]
    nodes += [pair.target.nodes[at] for at in change.targets]
    is_lexical = any(word_class(node.cat) for node in nodes[: len(change.sources)])
    if max(map(len, change)) > _MOST_NODES or not is_lexical:
        return
    if any(is_literal(node) or is_entity(node) for node in nodes):
        return
    moved, prepositional = [], []
    for place, mother in enumerate(change.sources):
        for one in pair.source.daughters[mother]:
            other = min(pair.source.partners[one], default=-1)
            if (
                one in change.sources
                or other < 0
                or pair.target.mothers[other] not in change.targets
            ):
                continue
            site = change.targets.index(pair.target.mothers[other])
            functions = pair.source.nodes[one].function, pair.target.nodes[other].function
            variable = f"{place} {functions[0]} {site} {functions[1]}"
            if "ADP" in (
                pair.source.nodes[mother].cat,
                pair.target.nodes[change.targets[site]].cat,
            ):
                prepositional.append(variable)
            elif place or site or functions[0] != functions[1]:
                moved.append(variable)
    instance = Instance(pair, change.sources, change.targets)
    for variables in (prepositional, prepositional + moved):
        frame = "\t".join(sorted(variables))
        yield str(
            make_rule(instance.key, split_target(instance.target, instance.alignment()), frame)
        )
