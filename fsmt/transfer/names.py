"""Names, which are never translated: "Herr Koch" is not a cook. Placeholders act as names."""

from collections.abc import Iterator
from itertools import pairwise

from fsmt.analysis.grammar import Grammar
from fsmt.structures.fstructure import PREDLINK, SPEC, SUBJ, FStructure
from fsmt.text.protect import SpanKind, protected_spans
from fsmt.transfer.glossary_file import Term
from fsmt.transfer.matching import Matcher
from fsmt.transfer.rules import extend_key
from fsmt.transfer.terms import Occurrence, highest_first, nodes_by_position, occurrence_at

ORIGIN = "name"

_DETERMINING = (SPEC, "POSS")
_NAME_LIKE = (SpanKind.URL, SpanKind.EMAIL, SpanKind.PLACEHOLDER, SpanKind.TAG)
_RELATIONS = frozenset("<>=≤≥≠")
_LEAST_EVIDENCE = 5  # for a phrase such as "Herr Präsident"


class TitledNames:
    def __init__(self, matcher: Matcher, grammar: Grammar, titles: list[Term]) -> None:
        """A title that is not among the `titles` of the language pair is left to the model."""
        self._matcher = matcher
        self._titles = grammar.titles
        self._translations = {term.source: term.target for term in titles}

    def find(self, structure: FStructure) -> Iterator[Occurrence]:
        words = structure.words
        if self._titles.isdisjoint(words):
            return
        node_at = nodes_by_position(structure)
        for start, word in enumerate(words):
            if word not in self._titles or start not in node_at:
                continue
            if _is_determined(structure, node_at, start):
                continue
            name = start + 1
            while name < len(words) and words[name] in self._titles:
                name += 1
            stop = name
            while stop in node_at and self._is_name(structure, node_at[stop], word, stop == name):
                stop += 1
            if stop > name:
                titles = [self._translations.get(title) for title in words[start:name]]
                first = start if all(titles) else name
                # "Herr Dr. Weber" is "Dr. Weber".
                target = [titles[-1] or "", *words[name:stop]] if all(titles) else words[name:stop]
                term = Term(" ".join(words[first:stop]), " ".join(target), "PROPN", ORIGIN)
                positions = list(range(first, stop))
                nodes = highest_first(structure, [node_at[at] for at in positions if at in node_at])
                yield Occurrence(term, nodes, positions)

    def _is_name(self, structure: FStructure, index: int, title: str, is_first: bool) -> bool:
        node = structure.nodes[index]
        if not structure.word(index)[0].isupper() or node.features.get("CASE") == "gen":
            return False
        if not is_first:
            return node.cat == "PROPN" and node.function == "NAME"
        learned = self._matcher.core(extend_key(node.pred, 0, "TITLE", title)).rules
        if learned and learned[0].source_total >= _LEAST_EVIDENCE:
            return False
        return node.cat == "PROPN" or (
            node.cat == "NOUN" and not self._matcher.core(node.pred).rules
        )


def find_literals(structure: FStructure) -> Iterator[Occurrence]:
    """The model has seen few symbols, so it places them well only as names or numbers."""
    yield from _amounts(structure)
    for index, node in enumerate(structure.nodes):
        if node.cat == "SYM":
            span = next(protected_spans(node.pred), None)
            if span is not None and span.kind in _NAME_LIKE and not node.pred.startswith("&"):
                yield occurrence_at(structure, Term(node.pred, node.pred, "PROPN", ORIGIN), [index])
        elif node.cat == "NUM" and not node.pred[0].isalnum():
            yield occurrence_at(structure, Term(node.pred, node.pred, "NUM", ORIGIN), [index])
        elif node.cat == "NUM" and node.function == PREDLINK and _RELATIONS & set(node.pred):
            # A formula is a clause by itself, as in "dass 3 < 5 ist".
            copula = structure.mothers[index]
            if structure.nodes[copula].child(SUBJ) is None:
                term = Term(node.pred, node.pred, "NUM", ORIGIN)
                yield occurrence_at(structure, term, [copula, index])


def _amounts(structure: FStructure) -> Iterator[Occurrence]:
    """The tokens of "$12" and "5%" must not be parted."""
    words = structure.words
    if "$" not in words and "%" not in words:
        return
    node_at = nodes_by_position(structure)
    for at, (first, second) in enumerate(pairwise(words)):
        is_amount = (first == "$" and second[0].isdigit()) or (
            first[-1].isdigit() and second == "%"
        )
        if is_amount and at in node_at and at + 1 in node_at:
            nodes = highest_first(structure, [node_at[at], node_at[at + 1]])
            yield Occurrence(
                Term(first + second, first + second, "NUM", ORIGIN), nodes, [at, at + 1]
            )


def _is_determined(structure: FStructure, node_at: dict[int, int], position: int) -> bool:
    """In "meine Frau Anna" the word is no title."""
    before = node_at.get(position - 1)
    return before is not None and structure.nodes[before].function in _DETERMINING
