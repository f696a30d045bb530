"""Names, which are never translated: "Herr Koch" is not a cook. Placeholders act as names."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise

from fsmt.analysis.grammar import Grammar
from fsmt.corrections.glossary_file import Term
from fsmt.corrections.terms import Occurrence, highest_first, nodes_by_position, occurrence_at
from fsmt.rules.links import is_entity
from fsmt.rules.matching import Matcher
from fsmt.rules.rule import extend_key
from fsmt.structures.fstructure import PREDLINK, SPEC, SUBJ, FStructure
from fsmt.structures.tree import Token, Tree
from fsmt.text.protect import SpanKind, protected_spans

ORIGIN = "name"

_DETERMINING = (SPEC, "POSS")
_NAME_LIKE = (SpanKind.URL, SpanKind.EMAIL, SpanKind.PLACEHOLDER, SpanKind.TAG)
_RELATIONS = frozenset("<>=≤≥≠")
_LONGEST_OPENING = 2  # words; a longer greeting needs no name after it
_LEAST_EVIDENCE = 5  # for a phrase such as "Herr Präsident"


class TitledNames:
    """Finds the names that follow titles such as "Herr", and the greetings around them."""

    def __init__(
        self,
        matcher: Matcher,
        grammar: Grammar,
        titles: list[Term],
        target_titles: Callable[[], set[str]],
    ) -> None:
        """A title that is not among the `titles` of the language pair is left to the model."""
        self._target_titles = target_titles
        self._matcher = matcher
        self._titles = grammar.titles
        self._translations = {term.source: term.target for term in titles if not term.cat}
        self._offices = tuple(term.source.lower() for term in titles if term.cat == "NOUN")
        self._greetings = {term.source: term.target for term in titles if term.cat == "INTJ"}
        self._greeting_starts = {greeting.split()[0] for greeting in self._greetings}

    def mistaken(self, tree: Tree) -> list[range]:
        """Each run of titles with its name, where the parser cannot have seen that it is one."""
        tokens, spans = tree.tokens, []
        for start, token in enumerate(tokens):
            if token.form not in self._translations or not self._opens_name(tokens, start):
                continue
            name = start + 1
            while name < len(tokens) and tokens[name].form in self._titles:
                name += 1
            if name < len(tokens) and self._may_be_name(tokens[name]):
                is_plain = name == start + 1 and tokens[name].upos == "PROPN"
                is_plain = is_plain and not is_possessor(tokens, name)
                spans += [] if is_plain else [range(start, name + 1)]
        return spans

    def _opens_name(self, tokens: list[Token], start: int) -> bool:
        """Not in "eine junge Frau Wasser", "als Frau Kinder" or "Mann und Frau Kinder"."""
        if " ".join(token.form for token in tokens[:start]) in self._greetings or not start:
            return True
        before = tokens[start - 1]
        if before.upos == "CCONJ" and start > 1:
            earlier = tokens[max(start - 3, 0) : start - 1]
            return earlier[-1].upos != "NOUN" or any(t.form in self._titles for t in earlier)
        compares = before.upos in ("ADP", "SCONJ", "CCONJ") and before.xpos == "KOKOM"
        determines = before.upos in ("DET", "ADJ", "NUM") or "Poss" in before.feats
        return not (compares or determines or before.form in self._titles)

    def _may_be_name(self, token: Token) -> bool:
        form = token.form
        return (
            form.istitle()
            and token.upos not in ("PRON", "DET", "SYM")
            and not self._is_office(form)
        )

    def _is_office(self, word: str) -> bool:
        """Its compounds and case forms count too."""
        return any(
            word.lower().removesuffix(end).endswith(self._offices) for end in ("", "n", "en")
        )

    def find(self, structure: FStructure) -> Iterator[Occurrence]:
        titled = list(self._titled(structure))
        if structure.words and structure.words[0] in self._greeting_starts:
            yield from self._greeting(structure, titled)
        yield from titled

    def _greeting(self, structure: FStructure, titled: list[Occurrence]) -> Iterator[Occurrence]:
        """A sentence that is only a greeting and a name."""
        words = structure.words[: -1 if structure.words[-1] in (",", "!", ":", ".") else None]
        node_at = nodes_by_position(structure)
        for cut in range(len(words), 0, -1):
            if (greeting := self._greetings.get(" ".join(words[:cut]))) is None:
                continue
            rest = list(range(cut, len(words)))
            cats = {structure.nodes[node_at[at]].cat if at in node_at else "" for at in rest}
            if titled and titled[0].positions == rest:
                target = f"{greeting} {titled[0].term.target}"
            elif cats <= {"PROPN", "SYM"} and (rest or cut > _LONGEST_OPENING):
                target = " ".join([greeting, *words[cut:]])
            else:
                are_offices = all(word == "und" or self._is_office(word) for word in words[cut:])
                if cats == {"NOUN"} or (rest and are_offices):
                    yield from _greeting_alone(structure, greeting, cut)
                return
            term = Term(" ".join(words), target, "PROPN", ORIGIN)
            yield Occurrence(term, list(range(len(structure.nodes))), list(range(len(words))))
            return

    def _titled(self, structure: FStructure) -> Iterator[Occurrence]:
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
                titles = [self._translation(structure, node_at, at) for at in range(start, name)]
                first = start if all(titles) else name
                # "Herr Dr. Weber" is "Dr. Weber".
                target = [titles[-1] or "", *words[name:stop]] if all(titles) else words[name:stop]
                if structure.nodes[node_at[start]].features.get("CASE") == "gen":
                    target[-1] = structure.nodes[node_at[stop - 1]].pred
                term = Term(" ".join(words[first:stop]), " ".join(target), "PROPN", ORIGIN)
                positions = list(range(first, stop))
                nodes = highest_first(structure, [node_at[at] for at in positions if at in node_at])
                yield Occurrence(term, nodes, positions)

    def _translation(self, structure: FStructure, node_at: dict[int, int], at: int) -> str | None:
        """The abbreviated title that the corpus has most often, or else the table's."""
        word = structure.words[at]
        if word not in self._translations:
            return None
        pred = structure.nodes[node_at[at]].pred if at in node_at else word
        counts: Counter[str] = Counter()
        for rule in self._matcher.core(pred).rules:
            title = rule.nodes[0].pred
            if title.rstrip(".") + "." in self._target_titles():
                counts[title] += rule.count
        return max(counts, key=counts.__getitem__, default=self._translations[word])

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


def _greeting_alone(structure: FStructure, greeting: str, size: int) -> Iterator[Occurrence]:
    """In "Liebe Gäste" the rules translate those who are greeted, but not in "Liebe Gottes"."""
    own = [index for index, node in enumerate(structure.nodes) if 0 <= node.position < size]
    is_plural = any(node.features.get("NUM") == "plur" for node in structure.nodes)
    if own and (is_plural or structure.nodes[own[0]].cat != "NOUN"):
        term = Term(" ".join(structure.words[:size]), greeting, "ADJ", ORIGIN)
        yield Occurrence(term, own, list(range(size)))


def is_possessor(tokens: list[Token], at: int) -> bool:
    """As "Müllers" is in "Herrn Müllers Hund"."""
    token, following = tokens[at], tokens[at + 1 : at + 2]
    is_inflected = token.lemma != token.form or token.feats.get("Case") == "Gen"
    return (
        token.form.endswith("s") and is_inflected and any(each.upos == "NOUN" for each in following)
    )


def greeting_pattern(titles: list[Term]) -> re.Pattern[str] | None:
    """Matches a greeting with its name and comma."""
    greetings = "|".join(re.escape(term.source) for term in titles if term.cat == "INTJ")
    name = r"(?: (?:[A-ZÄÖÜ%${@][^\s,]*|und)){1,5}"
    return re.compile(rf" ?(?:{greetings}){name},(?= )") if greetings else None


def find_literals(structure: FStructure) -> Iterator[Occurrence]:
    """The model has seen few symbols, so it places them well only as names or numbers."""
    yield from _amounts(structure)
    for index, node in enumerate(structure.nodes):
        if node.cat == "SYM":
            span = next(protected_spans(node.pred), None)
            if span is not None and span.kind in _NAME_LIKE and not node.pred.startswith("&"):
                name = node.pred[:-1] if node.pred.endswith("}s") else node.pred  # a genitive
                yield occurrence_at(structure, Term(node.pred, name, "PROPN", ORIGIN), [index])
        elif node.cat == "NUM" and not (node.pred[0].isalnum() or is_entity(node)):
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
