"""F-structures: predicates with atomic features and labelled grammatical functions."""

from typing import Any, Final

ROOT: Final = "ROOT"
SUBJ: Final = "SUBJ"
OBJ: Final = "OBJ"
XCOMP: Final = "XCOMP"
COMP: Final = "COMP"
PREDLINK: Final = "PREDLINK"
ADJUNCT: Final = "ADJUNCT"
SPEC: Final = "SPEC"
CONJ: Final = "CONJ"
MOD: Final = "MOD"
COMPOUND: Final = "COMPOUND"  # a part of a word, written together with its head

# Punctuation is kept in these four features.
OPEN: Final = "OPEN"  # quotation marks and brackets before the phrase
CLOSE: Final = "CLOSE"  # and after it
END: Final = "END"  # the mark that ends a sentence or a quotation
SET_OFF: Final = "SET-OFF"  # the mark that separates a dependent from its head
PUNCTUATION: Final = (OPEN, CLOSE, END, SET_OFF)

_IDENTITY_BITS: Final = (1 << 61) - 1
_HALF_BITS: Final = (1 << 30) - 1


class Features:
    """An immutable set of atomic features.

    >>> Features({"TENSE": "past", "PERF": "+"}).text
    'PERF=+|TENSE=past'
    """

    def __init__(self, values: dict[str, str]) -> None:
        self.values = {name: values[name] for name in sorted(values)}
        self.text = "|".join([f"{name}={value}" for name, value in self.values.items()])

    def get(self, name: str) -> str:
        """The feature's value, or "" if it is absent."""
        return self.values.get(name, "")

    def matches(self, wanted: dict[str, str]) -> bool:
        for name, value in wanted.items():  # noqa: SIM110 - generators are slow when compiled
            if self.values.get(name, "") != value:
                return False
        return True


def parse_bundle(text: str) -> dict[str, str]:
    """The values that a `Features.text` stands for."""
    pairs = [feature.partition("=") for feature in text.split("|") if feature]
    return {name: value for name, _, value in pairs}


NO_FEATURES: Final = Features({})


class Node:
    """A local f-structure, with the grammatical function that it has in its mother.

    `children` are the nodes that have this one as their only mother. `shared` lists arguments
    that belong to another mother too, such as the subject of an XCOMP.

    Two nodes are the same structure when their `identity` is equal (within one process). It
    ignores the order of children, and `position`, the index of the source word. A node is not
    changed after it is built, but for `shared`.
    """

    def __init__(
        self,
        pred: str,
        cat: str,
        features: Features,
        function: str,
        children: list["Node"],
        position: int = -1,
    ) -> None:
        self.pred = pred
        self.cat = cat
        self.features = features
        self.function = function
        self.children = children
        self.position = position
        self.shared: tuple[tuple[str, Node], ...] = ()
        below = 0
        for child in children:
            below = (below + child.identity) & _IDENTITY_BITS
        own = hash((pred, cat, features.text, function, below)) & _IDENTITY_BITS
        # A tuple's hash is nearly additive, so sisters that swap functions would sum the same.
        self.identity: int = own ^ ((own & _HALF_BITS) * (own >> 31))

    def child(self, function: str) -> "Node | None":
        for child in self.children:
            if child.function == function:
                return child
        return None

    def with_children(self, children: list["Node"]) -> "Node":
        return Node(self.pred, self.cat, self.features, self.function, children, self.position)

    def with_function(self, function: str) -> "Node":
        return Node(self.pred, self.cat, self.features, function, self.children, self.position)

    def __repr__(self) -> str:
        features = f"[{self.features.text}]" if self.features.text else ""
        below = ", ".join([f"{child.function} {child!r}" for child in self.children])
        return f"{self.pred}{features}({below})" if below else f"{self.pred}{features}"


def _canonical_key(node: Node) -> tuple[str, str, str]:
    return node.function, node.pred, repr(node)


def canonical_order(nodes: list[Node]) -> list[Node]:
    """Sisters in an order that says nothing about the order of their words."""
    if len({(node.function, node.pred) for node in nodes}) == len(nodes):
        return sorted(nodes, key=lambda node: (node.function, node.pred))
    return sorted(nodes, key=_canonical_key)


def _without_positions(node: Node) -> Node:
    children = [_without_positions(child) for child in node.children]
    return Node(node.pred, node.cat, node.features, node.function, children)


class FStructure:
    """The f-structure of a sentence, with its nodes numbered in preorder.

    `words` holds the source words that the nodes' positions point to. It travels beside the
    structure, and is empty for a structure that was read from a file.
    """

    def __init__(self, root: Node, words: list[str] | None = None) -> None:
        self.root = root
        self.words: list[str] = words or []
        self.nodes: list[Node] = []
        self.mothers: list[int] = []
        self.daughters: list[list[int]] = []
        self._number(root, -1)

    def _number(self, node: Node, mother: int) -> None:
        index = len(self.nodes)
        self.nodes.append(node)
        self.mothers.append(mother)
        self.daughters.append([])
        if mother >= 0:
            self.daughters[mother].append(index)
        for child in node.children:
            self._number(child, index)

    def preds(self) -> list[str]:
        return [node.pred for node in self.nodes]

    def without_words(self) -> "FStructure":
        """The same nodes under the same numbers, with nothing that shows source forms or order."""
        return FStructure(_without_positions(self.root))

    def word(self, index: int) -> str:
        """The source word of a node, or "" if it is not known."""
        position = self.nodes[index].position
        return self.words[position] if 0 <= position < len(self.words) else ""

    def to_networkx(self) -> Any:
        """The structure as a `networkx.MultiDiGraph` whose nodes are the preorder numbers.

        A node has `pred`, `cat` and its features as attributes. An edge leads from a mother to a
        daughter and has its `function`; `shared` is true where the daughter has another mother.
        """
        import networkx

        graph = networkx.MultiDiGraph()
        numbers = {id(node): number for number, node in enumerate(self.nodes)}
        for number, node in enumerate(self.nodes):
            graph.add_nodes_from(
                [(number, node.features.values | {"pred": node.pred, "cat": node.cat})]
            )
        for number, node in enumerate(self.nodes):
            for daughter in self.daughters[number]:
                function = self.nodes[daughter].function
                graph.add_edge(number, daughter, function=function, shared=False)
            for function, argument in node.shared:
                if id(argument) in numbers:
                    graph.add_edge(number, numbers[id(argument)], function=function, shared=True)
        return graph
