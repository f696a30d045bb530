"""Examples for the choice network: the rule, links and features that each source node took."""

from collections import Counter
from collections.abc import Iterable
from typing import Final

from fsmt.learning.examples import CandidateSet, Examples
from fsmt.rules.counting import Extraction
from fsmt.rules.extraction import Instance, PackedRules
from fsmt.rules.links import Link
from fsmt.rules.matching import Core, Matcher
from fsmt.rules.pairs import AlignedPair
from fsmt.rules.rule import TargetNode, split_target
from fsmt.transfer.context import (
    bundle_parts,
    link_parts,
    no_rule_parts,
    rule_parts,
    setting_features,
    site_features,
    site_parts,
    source_features,
    word_features,
)
from fsmt.transfer.inventory import (
    Inventory,
    bundle_class,
    link_class,
    open_groups,
    select_inventory,
    split_factors,
)

# The network must also serve input without words, and estimates made before the mother is known.
_WITHOUT_WORDS: Final = 12
_WITHOUT_SETTING: Final = 7
_MAX_SIZE: Final = 5


def collect_inventory(pairs: Iterable[AlignedPair]) -> Inventory:
    links: dict[str, Counter[str]] = {}
    bundles: dict[str, Counter[str]] = {}
    for pair in pairs:
        packed = PackedRules(pair, True)
        for minimal in packed.minimal.values():
            for attachment in packed.instance([minimal]).attachments:
                _note(links, link_class(pair.source.nodes[attachment.dependent]), attachment.label)
        for node in pair.target.nodes:
            for group, text in enumerate(split_factors(node.features)):
                if text != "?":
                    _note(bundles, bundle_class(node.cat, group), text)
    return select_inventory(links, bundles)


def _note(counts: dict[str, Counter[str]], name: str, text: str) -> None:
    if name not in counts:
        counts[name] = Counter()
    counts[name][text] += 1


class _Choice:
    """One decision of a training pair, kept until it becomes an example."""

    def __init__(self, features: list[str], candidates: CandidateSet, gold: int) -> None:
        self.features = features
        self.candidates = candidates
        self.gold = gold
        self.altered = -1
        self.stand_in: list[str] | None = None


class ChoiceExamples:
    """Collects the choice network's training examples from aligned pairs.

    Without a matcher, no examples of rule choice are made.
    """

    def __init__(
        self,
        inventory: Inventory,
        matcher: Matcher | None,
        extraction: Extraction,
        negation: set[str],
        uses_words: bool = True,
    ) -> None:
        self._uses_words = uses_words
        self.examples = Examples()
        self._inventory = inventory
        self._matcher = matcher
        self._extraction = extraction
        self._limit = min(extraction.max_size, _MAX_SIZE)
        self._negation = negation
        self._pairs = 0
        self._roots = 0
        self._cores: dict[str, CandidateSet] = {}
        self._links = {
            name: self.examples.register([link_parts(Link(label)) for label in labels])
            for name, labels in inventory.links.items()
        }
        self._bundles: dict[str, CandidateSet] = {}
        for name, texts in inventory.bundles.items():
            cat, _, group = name.rpartition(" ")
            parts = [bundle_parts(cat, int(group), text) for text in texts]
            self._bundles[name] = self.examples.register(parts)

    def add(self, pair: AlignedPair) -> None:
        packed = PackedRules(pair, True)
        choices: list[list[_Choice]] = [[] for _ in pair.source.nodes]
        for source, minimal in packed.minimal.items():
            smallest = packed.instance([minimal])
            instances = packed.instances(source, self._limit)
            nodes = split_target(smallest.target, smallest.alignment())
            self._add_links(pair, smallest, nodes, choices)
            self._add_bundles(pair, smallest, nodes, choices)
            # The smallest rule and one of the others show where dependents attach.
            self._roots += 1
            for instance in instances[:1] + instances[1:][self._roots % 4 :][:1]:
                self._add_sites(pair, instance, choices)
            if self._matcher is not None:
                setting = self._setting(pair, minimal.target)
                setting = setting if self._roots % _WITHOUT_SETTING else []
                self._add_rules(self._matcher, pair, source, instances, setting, choices[source])

        self._pairs += 1
        structure = pair.source.structure
        with_words = self._uses_words and self._pairs % _WITHOUT_WORDS
        words = [word.lower() for word in structure.words] if with_words else []
        for index, own in enumerate(choices):
            if own:
                self.examples.begin_group(source_features(structure, index, words))
                for c in own:
                    self.examples.add_choice(
                        c.features, c.candidates, c.gold, c.altered, c.stand_in
                    )

    def _setting(self, pair: AlignedPair, target: int) -> list[str]:
        structure = pair.target.structure
        mother = above = structure.mothers[target]
        negated = False
        while above >= 0:
            for sister in structure.daughters[above]:
                if structure.nodes[sister].pred in self._negation:
                    negated = negated or not pair.target.partners[sister]
            above = structure.mothers[above]
        mother_pred = structure.nodes[mother].pred if mother >= 0 else ""
        return setting_features(structure.nodes[target].function, mother_pred, negated)

    def _add_links(
        self,
        pair: AlignedPair,
        instance: Instance,
        nodes: list[TargetNode],
        choices: list[list[_Choice]],
    ) -> None:
        for attachment in instance.attachments:
            name = link_class(pair.source.nodes[attachment.dependent])
            labels = self._inventory.links.get(name, [])
            if len(labels) > 1 and attachment.label in labels:
                features = site_features(nodes, max(attachment.site, 0))
                choice = _Choice(features, self._links[name], labels.index(attachment.label))
                choices[attachment.dependent].append(choice)

    def _add_sites(
        self, pair: AlignedPair, instance: Instance, choices: list[list[_Choice]]
    ) -> None:
        if len(instance.targets) < 2:
            return
        nodes = split_target(instance.target, instance.alignment())
        for attachment in instance.attachments:
            if attachment.site >= 0:
                mother = instance.sources.index(pair.source.mothers[attachment.dependent])
                sites = self.examples.register(site_parts(nodes, mother))
                choices[attachment.dependent].append(_Choice(["site"], sites, attachment.site))

    def _add_bundles(
        self,
        pair: AlignedPair,
        instance: Instance,
        nodes: list[TargetNode],
        choices: list[list[_Choice]],
    ) -> None:
        for index, target in enumerate(instance.targets):
            node = pair.target.nodes[target]
            source = instance.sources[max(nodes[index].source, 0) if index else 0]
            texts = split_factors(node.features)
            features = self._setting(pair, target) + word_features(nodes, index)
            for group in open_groups(None if index else pair.source.nodes[source]):
                name = bundle_class(node.cat, group)
                known = self._inventory.bundles.get(name, [])
                if len(known) > 1 and texts[group] in known:
                    gold = known.index(texts[group])
                    choices[source].append(_Choice(features, self._bundles[name], gold))

    def _add_rules(
        self,
        matcher: Matcher,
        pair: AlignedPair,
        source: int,
        instances: list[Instance],
        setting: list[str],
        choices: list[_Choice],
    ) -> None:
        """Each matching core chooses among its rules, with this sentence left out of the counts."""
        matcher.trim()
        for match in matcher.matches(pair.source.structure, source, self._limit):
            rules = match.core.rules
            gold = len(rules)
            for instance in instances:
                if instance.sources == match.nodes:
                    gold = _rank(match.core, instance)
            if gold == len(rules):
                choices.append(_Choice(setting, self._candidates(match.core), gold))
                continue
            rule = rules[gold]
            still_known = self._extraction.keeps(rule.count - 1, rule.size, len(rule.nodes))
            if still_known or len(rules) > 1:
                choice = _Choice(
                    setting, self._candidates(match.core), gold if still_known else len(rules)
                )
                choice.altered = gold
                choice.stand_in = rule_parts(rule, 1) if still_known else None
                choices.append(choice)

    def _candidates(self, core: Core) -> CandidateSet:
        candidates = self._cores.get(core.key)
        if candidates is None:
            parts = [rule_parts(rule) for rule in core.rules]
            candidates = self.examples.register([*parts, no_rule_parts(core.rules)])
            self._cores[core.key] = candidates
        return candidates


def _rank(core: Core, instance: Instance) -> int:
    for rank, rule in enumerate(core.rules):
        if rule.target == instance.target and rule.frame == instance.frame:
            return rank
    return len(core.rules)
