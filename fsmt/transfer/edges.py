"""The edges of the transfer forest, and the target structures that they build."""

from typing import Final

from fsmt.search.forest import Derivation, Edge, Vertex, add
from fsmt.structures.fstructure import NO_FEATURES, Features, Node
from fsmt.transfer.choices import ScoredLink
from fsmt.transfer.options import Option, Slot

_PREPOSITION: Final = "ADP"


class Application:
    """An option in a setting, with the features of its inner target nodes."""

    def __init__(
        self, option: Option, function: str, slots: list[Slot], positions: list[int]
    ) -> None:
        self.option = option
        self.function = function
        self.slots = slots
        self.positions = positions
        self.inner_features: list[Features] = []
        self.context = 0.0
        self.deep_lm = 0.0
        self.factors = 0.0
        self.sites = 0.0
        self.polarity = 0.0


class RuleEdge(Edge):
    """An application, with one choice of features for its root. Its tails are its slots."""

    def __init__(
        self,
        tails: list[Vertex],
        score: float,
        application: Application,
        features: Features,
        factors: float,
    ) -> None:
        super().__init__(tails, score)
        self.application = application
        self._features = features
        self._factors = factors

    def build(self, derivation: Derivation) -> None:
        node = self._node(0, derivation.children)
        derivation.value, derivation.identity = node, node.identity

    def _node(self, index: int, filled: list[Derivation]) -> Node:
        application = self.application
        nodes = application.option.rule.nodes
        children = [
            self._node(other, filled)
            for other in range(index + 1, len(nodes))
            if nodes[other].mother == index
        ]
        for place, slot in enumerate(application.slots):
            value = filled[place].value
            if slot.site == index and isinstance(value, Node):
                children.append(value)
        own, position = nodes[index], application.positions[index]
        if index == 0:
            return Node(own.pred, own.cat, self._features, application.function, children, position)
        features = application.inner_features[index - 1]
        return Node(own.pred, own.cat, features, own.function, children, position)

    def add_features(self, features: dict[str, float]) -> None:
        application = self.application
        application.option.add_features(features)
        add(features, "context", application.context)
        add(features, "deep_lm", application.deep_lm)
        add(features, "factors", application.factors + self._factors)
        add(features, "links", application.sites)
        add(features, "polarity", application.polarity)


class LinkEdge(Edge):
    """Attaches a translated dependent, perhaps under a new preposition, or deletes it."""

    def __init__(
        self, tails: list[Vertex], score: float, scored: ScoredLink, deep_lm: float, polarity: float
    ) -> None:
        super().__init__(tails, score)
        self.scored = scored
        self._deep_lm = deep_lm
        self._polarity = polarity

    def build(self, derivation: Derivation) -> None:
        if not derivation.children:
            return
        node, link = derivation.children[0].value, self.scored.link
        assert isinstance(node, Node)
        if link.preposition:
            node = Node(
                link.preposition, _PREPOSITION, NO_FEATURES, link.function, [node], node.position
            )
        derivation.value, derivation.identity = node, node.identity

    def add_features(self, features: dict[str, float]) -> None:
        link = self.scored.link
        add(features, "links", self.scored.log_p)
        add(features, "deep_lm", self._deep_lm)
        add(features, "polarity", self._polarity)
        if link.deletes or link.unwraps:
            add(features, "deletions", 1.0)
        if link.preposition:
            add(features, "nodes", 1.0)
            add(features, "insertions", 1.0)
