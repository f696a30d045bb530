"""Finding a glossary's terms in an f-structure, and making one node of each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from fsmt.corrections.glossary_file import Term
from fsmt.corrections.known_words import Lexicon
from fsmt.structures.fstructure import (
    CLOSE,
    END,
    OPEN,
    Features,
    FStructure,
    Node,
    canonical_order,
)

VERBS = ("VERB", "AUX")
_PARTICLES = ("ADP", "ADV", "ADJ", "PART")
# Categories that taggers confuse, or that a glossary does not tell apart.
_ALIKE = ({"NOUN", "PROPN", "X"}, set(VERBS), {"ADJ", "ADV"}, {"CCONJ", "SCONJ"})


@dataclass(frozen=True)
class Occurrence:
    """A term at some nodes, the first of which is the highest, and at some source words."""

    term: Term
    nodes: list[int]
    positions: list[int]


@dataclass(frozen=True)
class _Reading:
    """A word of the input: one node, or a verb and the particle that the parser left apart."""

    spellings: tuple[str, str]  # predicate and form
    nodes: list[int]


class TermFinder:
    """Finds where a glossary's source terms occur in an f-structure."""

    def __init__(
        self,
        terms: list[Term],
        lexicon: Lexicon,
        split: Callable[[str], list[str]],
        is_reflexive: Callable[[str], bool],
    ) -> None:
        """`split` gives the words of a term; `is_reflexive` tells a word such as "sich"."""
        self._lexicon = lexicon
        self._is_reflexive = is_reflexive
        self._terms = [(term, split(term.source) or [term.source]) for term in terms]
        self._by_stem: dict[str, list[int]] = {}
        for number, (_, words) in enumerate(self._terms):
            for stem in lexicon.stems(max(words, key=len)):
                self._by_stem.setdefault(stem, []).append(number)

    def find(self, structure: FStructure) -> list[Occurrence]:
        """All occurrences, which may overlap: the longest first, then the closest in spelling."""
        readings = list(_readings(structure))
        spellings = {spelling for reading in readings for spelling in reading.spellings}
        stems = {stem for spelling in spellings for stem in self._lexicon.stems(spelling)}
        found: list[Occurrence] = []
        for number in sorted({n for stem in stems for n in self._by_stem.get(stem, ())}):
            term, words = self._terms[number]
            if len(words) == 1:
                found += self._single(structure, readings, term)
            else:
                found += self._adjacent(structure, term, words)
                found += self._connected(structure, readings, term, words)

        def preference(occurrence: Occurrence) -> tuple[int, bool, bool, bool]:
            term, node = occurrence.term, structure.nodes[occurrence.nodes[0]]
            return (
                -len(occurrence.nodes),
                term.source != node.pred,
                term.cat != node.cat,
                not term.cat,
            )

        return sorted(found, key=preference)

    def _single(
        self, structure: FStructure, readings: list[_Reading], term: Term
    ) -> Iterator[Occurrence]:
        for reading in readings:
            node = structure.nodes[reading.nodes[0]]
            if len(reading.nodes) > 1 and self._lexicon.resembles((node.pred,) * 2, term.source):
                continue  # The verb alone is the term; its particle only looks like an infix.
            is_command = len(structure.nodes) == 1 and reading.spellings[1].lower() == term.source
            if is_command or (
                self._lexicon.is_form_of(node, reading.spellings, term.source)
                and (fits_category(term, node.cat) or not self._lexicon.knows(node.pred))
            ):  # Alone, as on a button, a verb has a capital and is tagged as a noun.
                yield occurrence_at(structure, term, reading.nodes)

    def _adjacent(
        self, structure: FStructure, term: Term, words: list[str]
    ) -> Iterator[Occurrence]:
        """Words in a row are the term, whatever the parser made of them."""
        node_at = nodes_by_position(structure)
        spellings = [
            (structure.nodes[node_at[position]].pred if position in node_at else form, form)
            for position, form in enumerate(structure.words)
        ]
        for start in range(len(spellings) - len(words) + 1):
            positions = list(range(start, start + len(words)))
            if all(map(self._lexicon.resembles, spellings[start:], words)):
                nodes = [node_at[position] for position in positions if position in node_at]
                if nodes:
                    yield Occurrence(term, highest_first(structure, nodes), positions)

    def _connected(
        self, structure: FStructure, readings: list[_Reading], term: Term, words: list[str]
    ) -> Iterator[Occurrence]:
        """A verb's phrase may be scattered. So may any, in a structure without words."""
        for reading in readings:
            if structure.words and structure.nodes[reading.nodes[0]].cat not in VERBS:
                continue
            for place, word in enumerate(words):
                if self._lexicon.resembles(reading.spellings, word):
                    nodes = self._grow(structure, reading.nodes, words[:place] + words[place + 1 :])
                    if nodes:
                        yield occurrence_at(structure, term, nodes)

    def _grow(self, structure: FStructure, start: list[int], words: list[str]) -> list[int]:
        """The nodes with a descendant for each of the words, or none."""
        nodes = list(start)
        for mother in nodes:
            for daughter in structure.daughters[mother]:
                word = next((w for w in words if self._stands_for(structure, daughter, w)), None)
                if word is not None and daughter not in nodes:
                    words.remove(word)
                    nodes.append(daughter)
        return [] if words else nodes

    def _stands_for(self, structure: FStructure, index: int, word: str) -> bool:
        node = structure.nodes[index]
        if self._lexicon.resembles((node.pred, structure.word(index) or node.pred), word):
            return True
        return _is_reflexive(structure, index) and self._is_reflexive(word)


def _is_reflexive(structure: FStructure, index: int) -> bool:
    """Taggers often take the "mich" of "ich freue mich" for a plain pronoun."""
    node = structure.nodes[index]
    if node.cat != "PRON" or node.function == "SUBJ":
        return False
    return bool(node.features.get("REFL")) or any(
        other.function == "SUBJ" and other.pred == node.pred for other in structure.nodes
    )


def nodes_by_position(structure: FStructure) -> dict[int, int]:
    """An understood subject shares the position of its verb, which is the one that counts."""
    return {node.position: index for index, node in reversed(list(enumerate(structure.nodes)))}


def fits_category(term: Term, cat: str) -> bool:
    return term.cat in ("", "X", cat) or any({term.cat, cat} <= group for group in _ALIKE)


def occurrence_at(structure: FStructure, term: Term, nodes: list[int]) -> Occurrence:
    positions = [structure.nodes[index].position for index in nodes]
    return Occurrence(term, nodes, [position for position in positions if position >= 0])


def highest_first(structure: FStructure, nodes: list[int]) -> list[int]:
    """Of nodes that the parser tore apart, the one under a preposition leads."""

    def rank(index: int) -> tuple[bool, bool, int]:
        above = []
        while (index := structure.mothers[index]) >= 0:
            above.append(index)
        is_governed = bool(above) and structure.nodes[above[0]].cat == "ADP"
        return not set(above).isdisjoint(nodes), not is_governed, len(above)

    return sorted(nodes, key=rank)


def _readings(structure: FStructure) -> Iterator[_Reading]:
    taken = {node.position for node in structure.nodes}
    absorbed = [word.lower() for at, word in enumerate(structure.words) if at not in taken]
    for index, node in enumerate(structure.nodes):
        form = structure.word(index) or node.pred
        if node.cat not in VERBS:
            yield _Reading((node.pred, form), [index])
            continue
        form = form.lower()
        joined = (w for w in absorbed if node.pred.startswith(w) and not form.startswith(w))
        yield _Reading((node.pred, next(joined, "") + form), [index])
        for other in _loose_particles(structure, index):
            particle = structure.word(other).lower()
            yield _Reading((particle + node.pred, particle + form), [index, other])


def _loose_particles(structure: FStructure, verb: int) -> Iterator[int]:
    """The leaves after a verb, in its clause, that could be its particle."""
    below = list(structure.daughters[verb])
    for index in below:
        node = structure.nodes[index]
        if node.cat not in VERBS:
            below += structure.daughters[index]
        follows = node.position > structure.nodes[verb].position
        if follows and node.cat in _PARTICLES and not node.children:
            yield index


def without_overlaps(occurrences: list[Occurrence]) -> list[Occurrence]:
    taken: set[int] = set()
    kept = []
    for occurrence in occurrences:
        if taken.isdisjoint(occurrence.nodes):
            taken.update(occurrence.nodes)
            kept.append(occurrence)
    return kept


def collapse(structure: FStructure, occurrences: list[Occurrence]) -> FStructure:
    """Each occurrence becomes one node, named by its term, with the dependents of all its nodes."""
    at_head = {occurrence.nodes[0]: occurrence for occurrence in occurrences}
    absorbed = {index for occurrence in occurrences for index in occurrence.nodes[1:]}

    def rebuild(index: int) -> Node:
        node, occurrence = structure.nodes[index], at_head.get(index)
        members = occurrence.nodes if occurrence else [index]
        below = [each for member in members for each in structure.daughters[member]]
        children = canonical_order([rebuild(each) for each in below if each not in absorbed])
        if occurrence is None:
            return node.with_children(children)
        values = dict(node.features.values)
        for member in members[1:]:
            add_marks(values, structure.nodes[member])
        pred, cat = occurrence.term.source, occurrence.term.cat
        cat = cat if node.cat == "SYM" and cat else node.cat
        return Node(pred, cat, Features(values), node.function, children, node.position)

    return FStructure(rebuild(0), structure.words)


def add_marks(values: dict[str, str], node: Node) -> None:
    """Take over the punctuation of a node that is about to disappear."""
    for name in (OPEN, CLOSE, END):
        if name in node.features.values:
            values[name] = f"{values.get(name, '')} {node.features.get(name)}".strip()
