"""The choice model: how likely each rule, link and feature bundle is in its context.

The network is fsmt's addition. It takes the place of the factored model of morphology in Graham and
van Genabith (2012), section 4.
"""

from typing import Final

from fsmt.caches import capacity
from fsmt.learning.scoring import Candidates, Context, Network
from fsmt.rules.links import Link, can_delete, can_unwrap
from fsmt.rules.matching import Core
from fsmt.rules.rule import TargetNode
from fsmt.structures.fstructure import END, Features, FStructure, Node, parse_bundle
from fsmt.transfer.context import (
    bundle_parts,
    link_parts,
    no_rule_parts,
    rule_parts,
    site_features,
    site_parts,
    source_features,
    word_features,
)
from fsmt.transfer.inventory import (
    END_GROUP,
    Inventory,
    bundle_class,
    copied_marks,
    link_class,
    open_groups,
)

_MAX_VARIANTS: Final = 4
_VARIANT_MARGIN: Final = 4.0  # in nats
_CACHED_FEATURES: Final = 20_000
_CACHED_CONTEXTS: Final = 25_000


class ScoredLink:
    """A way to attach a dependent, with its log probability in context."""

    def __init__(self, link: Link, log_p: float) -> None:
        self.link = link
        self.log_p = log_p


class ScoredFeatures:
    """A target node's features, with their log probability in context."""

    def __init__(self, features: Features, log_p: float) -> None:
        self.features = features
        self.log_p = log_p


class ChoiceModel:
    """Asks the choice network which rules, links and features suit a source node."""

    def __init__(self, network: Network, inventory: Inventory, uses_words: bool) -> None:
        self._network = network
        self._uses_words = uses_words
        self._site = network.context(["site"])
        self._links: dict[str, tuple[list[Link], Candidates]] = {}
        for name, labels in inventory.links.items():
            links = [Link(label) for label in labels]
            self._links[name] = (links, network.candidates([link_parts(link) for link in links]))
        self._bundles: dict[str, tuple[list[str], Candidates]] = {}
        for name, texts in inventory.bundles.items():
            cat, _, group = name.rpartition(" ")
            parts = [bundle_parts(cat, int(group), text) for text in texts]
            self._bundles[name] = (texts, network.candidates(parts))
        self._features: dict[str, Features] = {}
        self._contexts: dict[str, Context] = {}

    def source_contexts(self, structure: FStructure) -> list[Context]:
        words = [word.lower() for word in structure.words] if self._uses_words else []
        return [
            self._network.context(source_features(structure, index, words))
            for index in range(len(structure.nodes))
        ]

    def context(self, features: list[str]) -> Context:
        """Equal features give the same object, as long as it is remembered."""
        key = "\t".join(features)
        context = self._contexts.get(key)
        if context is None:
            if len(self._contexts) >= capacity(_CACHED_CONTEXTS):
                self._contexts = {}
            context = self._contexts[key] = self._network.context(features)
        return context

    def word_context(self, nodes: list[TargetNode], place: int) -> Context:
        """A rule's target node, as one whose features are to be chosen."""
        context = nodes[place].as_word
        if context is None:
            context = nodes[place].as_word = self.context(word_features(nodes, place))
        return context

    def site_context(self, nodes: list[TargetNode], place: int) -> Context:
        """A rule's target node, as one to which a dependent is to be linked."""
        context = nodes[place].as_site
        if context is None:
            context = nodes[place].as_site = self.context(site_features(nodes, place))
        return context

    def rules(self, core: Core, contexts: list[Context]) -> list[float]:
        """The log probability of each rule of the core."""
        candidates = core.candidates
        if candidates is None:
            parts = [rule_parts(rule) for rule in core.rules]
            parts.append(no_rule_parts(core.rules))
            candidates = core.candidates = self._network.candidates(parts)
        return self._network.log_probabilities(candidates, contexts)

    def site(self, nodes: list[TargetNode], mother: int, dependent: Context) -> tuple[int, float]:
        """The target node that a dependent of the core node `mother` most likely attaches to."""
        if len(nodes) == 1:
            return 0, 0.0
        sites = self._network.candidates(site_parts(nodes, mother))
        return self._likeliest(sites, [dependent, self._site])[0]

    def links(self, dependent: Node, contexts: list[Context]) -> list[ScoredLink]:
        """The likely links, best first. One of them always keeps the dependent."""
        found = []
        known = self._links.get(link_class(dependent))
        if known is not None:
            links, candidates = known
            deletable, unwrappable = can_delete(dependent), can_unwrap(dependent)
            for rank, log_p in self._likeliest(candidates, contexts):
                link = links[rank]
                if (deletable or not link.deletes) and (unwrappable or not link.unwraps):
                    found.append(ScoredLink(link, log_p))
        if not found or (len(found) == 1 and found[0].link.deletes):
            found.append(
                ScoredLink(Link(dependent.function), -2 * _VARIANT_MARGIN if found else 0.0)
            )
        return found

    def node_features(
        self, target: TargetNode, function: str, source: Node, contexts: list[Context]
    ) -> list[ScoredFeatures]:
        """The likely features of a rule's target node, where it has this function and source."""
        return self.features(target.cat, source if target.mother < 0 else None, contexts)

    def features(
        self, cat: str, source: Node | None, contexts: list[Context]
    ) -> list[ScoredFeatures]:
        """The likely features of a target node, best first. `source` is given for a rule's root."""
        variants = [("", 0.0)]
        marks = {} if source is None else copied_marks(source)
        for group in open_groups(source):
            known = self._bundles.get(bundle_class(cat, group))
            if known is None:
                if source is not None and group == END_GROUP:
                    marks[END] = source.features.get(END)
                continue
            texts, candidates = known
            if len(texts) == 1:
                variants = [(text + "|" + texts[0], score) for text, score in variants]
                continue
            likeliest = self._likeliest(candidates, contexts)
            variants = [
                (text + "|" + texts[rank], score + log_p)
                for text, score in variants
                for rank, log_p in likeliest
            ]
        return [
            ScoredFeatures(self._bundle(variants[rank][0], marks), variants[rank][1])
            for rank in _best_ranks([score for _, score in variants])
        ]

    def _likeliest(
        self, candidates: Candidates, contexts: list[Context]
    ) -> list[tuple[int, float]]:
        return self._network.likeliest(candidates, contexts, _MAX_VARIANTS, _VARIANT_MARGIN)

    def _bundle(self, text: str, marks: dict[str, str]) -> Features:
        key = text
        for name, mark in marks.items():
            key += f"\t{name} {mark}"
        features = self._features.get(key)
        if features is None:
            features = Features(parse_bundle(text) | marks)
            if len(self._features) < _CACHED_FEATURES:
                self._features[key] = features
        return features


def _best_ranks(scores: list[float]) -> list[int]:
    """The indices of the few best scores, best first."""
    floor = scores[0]
    for score in scores:
        floor = max(floor, score)
    floor -= _VARIANT_MARGIN
    ranks: list[int] = []
    for index, score in enumerate(scores):
        if score > floor:
            place = len(ranks)
            while place and scores[ranks[place - 1]] < score:
                place -= 1
            ranks.insert(place, index)
    return ranks[:_MAX_VARIANTS]
