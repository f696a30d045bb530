"""From a graph of matrices to an f-structure, in which every node has one mother."""

from collections import deque
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Final

from fsmt.errors import FsmtError
from fsmt.structures.fstructure import CONJ, ROOT, Features, FStructure, Node, canonical_order
from fsmt.structures.jsonl import MAX_DEPTH
from fsmt.structures.xle.constraints import Matrix

PRED: Final = "PRED"
CATEGORY: Final = "UPOS"
_CONJUNCTION: Final = "COORD"
_NOT_FEATURES: Final = (PRED, CATEGORY, "CHECK")
_COORDINATION_MARKS: Final = ("COORD", "COORD-FORM", "COORD-LEVEL")
_DISCOURSE_FUNCTIONS: Final = ("TOPIC", "FOCUS", "PRON-REL", "PRON-INT")
_DETERMINERS: Final = ("DET", "QUANT")
# ParGram's features, in the order in which they decide a part of speech.
_CATEGORY_BY_FEATURE: Final = {
    "VTYPE": "VERB",
    "PRON-TYPE": "PRON",
    "PROPER-TYPE": "PROPN",
    "PTYPE": "ADP",
    "DET-TYPE": "DET",
    "QUANT-TYPE": "DET",
    "NUMBER-TYPE": "NUM",
    "NSYN": "NOUN",
    "NTYPE": "NOUN",
    "ATYPE": "ADJ",
    "ADV-TYPE": "ADV",
    "DEGREE": "ADV",
    "TENSE": "VERB",
    "ASPECT": "VERB",
    "CASE": "NOUN",
}

Edge = tuple[Matrix, str, Matrix]


@dataclass(eq=False)
class _Word:
    """A matrix that has a predicate, with all that lies between it and the next ones."""

    matrix: Matrix
    pred: str
    category: str = ""
    features: dict[str, str] = field(default_factory=dict)
    dependents: "list[tuple[str, _Word]]" = field(default_factory=list)
    children: "list[tuple[str, _Word]]" = field(default_factory=list)


def structure_of(root: Matrix, shared: Collection[Edge]) -> FStructure | None:
    """None if there is no predicate. An edge in `shared` is not the one to a node's mother."""
    top = _Words().top(root)
    if top is None:
        return None
    _choose_mothers(top, shared)
    nodes: dict[_Word, Node] = {}
    structure = FStructure(_freeze(top, ROOT, 1, nodes))
    for word, node in nodes.items():
        others = [edge for edge in word.dependents if edge not in word.children]
        node.shared = tuple((function, nodes[other]) for function, other in others)
    return structure


class _Words:
    """Collects the matrices that have a predicate, which become the nodes."""

    def __init__(self) -> None:
        self._words: dict[Matrix, _Word | None] = {}
        self._unfilled: deque[tuple[_Word, Matrix]] = deque()

    def top(self, root: Matrix) -> _Word | None:
        top = self._word(root)
        holder = _Word(root, "")
        if top is None:
            self._unfilled.append((holder, root))
        while self._unfilled:
            self._fill(*self._unfilled.popleft())
        if top is None and holder.dependents:
            # As in a parse of fragments, which hang from the first of them.
            (_, top), *others = holder.dependents
            for function, other in others:
                _attach(top, function, other)
        return top

    def _word(self, matrix: Matrix) -> _Word | None:
        if matrix not in self._words:
            self._words[matrix] = None  # A set may hold itself.
            if matrix.members and matrix.attributes and (head := self._coordination(matrix)):
                self._words[matrix] = head
            elif pred := _predicate(matrix):
                word = self._words[matrix] = _Word(matrix, pred, _text(matrix.atom_at(CATEGORY)))
                self._unfilled.append((word, matrix))
        return self._words[matrix]

    def _coordination(self, matrix: Matrix) -> _Word | None:
        """A chain in the order of the words, as analysis makes it. The first conjunct heads it."""
        found = dict.fromkeys(self._word(member.resolved()) for member in matrix.members)
        conjuncts = sorted(filter(None, found), key=_lexical_id)
        if not conjuncts:
            return None
        for earlier, later in pairwise(conjuncts):
            _attach(earlier, CONJ, later)
        if conjunction := _text(matrix.atom_at("COORD-FORM")):
            _attach(conjuncts[-1], _CONJUNCTION, _Word(Matrix(), conjunction, "CCONJ"))
        common = Matrix()
        common.attributes = {
            name: value
            for name, value in matrix.attributes.items()
            if name not in _COORDINATION_MARKS
        }
        self._unfilled.append((conjuncts[0], common))
        return conjuncts[0]

    def _fill(self, word: _Word, start: Matrix) -> None:
        """Sets and groups such as TNS-ASP are opened. Of two values the outer one is kept."""
        pending, opened = deque([(CONJ, start)]), {start}
        while pending:
            own_name, matrix = pending.popleft()
            inside = [(_name(name), value) for name, value in sorted(matrix.attributes.items())]
            atoms: dict[str, set[str]] = {}
            for name, value in inside + [(own_name, member) for member in matrix.members]:
                value = value.resolved()
                if name in _NOT_FEATURES:
                    continue
                if (other := self._word(value)) is not None:
                    _attach(word, name, other)
                elif atom := _text(value.atom or ""):
                    atoms.setdefault(name, set()).add(atom)
                elif value not in opened:
                    opened.add(value)
                    pending.append((name, value))
            for name, values in atoms.items():
                word.features.setdefault(name, ",".join(sorted(values)))


def _attach(word: _Word, function: str, dependent: _Word) -> None:
    if (function, dependent) not in word.dependents:
        word.dependents.append((function, dependent))


def _predicate(matrix: Matrix) -> str:
    pred = matrix.atom_at(PRED)
    if pred in ("", "pro"):
        pred = matrix.atom_at("PRON-FORM") or matrix.atom_at("TOKEN") or pred
    return _text(pred)


def _lexical_id(word: _Word) -> int:
    pred = word.matrix.attributes.get(PRED)
    return 0 if pred is None else pred.resolved().lexical_id or 0


def _text(atom: str) -> str:
    return " ".join(atom.split())


def _name(attribute: str) -> str:
    return "-".join(attribute.split()) or "_"


def _choose_mothers(top: _Word, shared: Collection[Edge]) -> None:
    """The highest mother wins; a discourse function counts only where there is no other."""
    placed = {top}
    queues: list[deque[tuple[_Word, str, _Word]]] = [deque(), deque(), deque()]

    def offer(word: _Word) -> None:
        for function, other in word.dependents:
            is_shared = (word.matrix, function, other.matrix) in shared
            rank = 2 if is_shared else int(function.startswith(_DISCOURSE_FUNCTIONS))
            queues[rank].append((word, function, other))

    offer(top)
    while queue := next(filter(None, queues), None):
        mother, function, word = queue.popleft()
        if word not in placed:
            placed.add(word)
            mother.children.append((function, word))
            offer(word)


def _freeze(word: _Word, function: str, depth: int, nodes: dict[_Word, Node]) -> Node:
    if depth > MAX_DEPTH:
        raise FsmtError(f"an f-structure is nested more than {MAX_DEPTH} levels deep")
    children = [_freeze(child, name, depth + 1, nodes) for name, child in word.children]
    guesses = (cat for name, cat in _CATEGORY_BY_FEATURE.items() if name in word.features)
    category = word.category or next(guesses, "DET" if function in _DETERMINERS else "X")
    features = Features(word.features)
    nodes[word] = Node(word.pred, category, features, function, canonical_order(children))
    return nodes[word]
