"""The rules that apply at each node of one input, scored before their setting is known.

The features are those of Graham and van Genabith (2012), sections 2.2 and 6. A word that no rule
covers is copied, by the default rule of their footnote 9.
"""

from typing import Final

from fsmt.learning.scoring import Context
from fsmt.ngram.model import LanguageModel, State
from fsmt.rules.links import Link
from fsmt.rules.matching import Core, Match, Matcher, bind_variables
from fsmt.rules.rule import Rule, copy_rule
from fsmt.search.forest import NO_SCORE, add
from fsmt.structures.fstructure import MOD, PUNCTUATION, SPEC, SUBJ, FStructure, parse_bundle
from fsmt.transfer.choices import ChoiceModel, ScoredLink
from fsmt.transfer.constraints import Constraints
from fsmt.transfer.forced import Forced, as_context, labels

_KEEPS_CATEGORY: Final = {"NUM", "SYM", "PUNCT"}
_APART: Final = ("POSS", "APP")  # links that part a label from its noun
_UNLIKELY: Final = -8.0  # the log probability of a link that the model did not offer
_COPY_CATEGORIES: Final = {"NOUN": "PROPN", "PROPN": "PROPN"}


class Weights:
    """The weights of the decoder's features. One that the model does not have is 0."""

    def __init__(self, weights: dict[str, float]) -> None:
        self.p_target = weights.get("p_target", 0.0)
        self.p_source = weights.get("p_source", 0.0)
        self.lex_target = weights.get("lex_target", 0.0)
        self.lex_source = weights.get("lex_source", 0.0)
        self.rules = weights.get("rules", 0.0)
        self.nodes = weights.get("nodes", 0.0)
        self.copies = weights.get("copies", 0.0)
        self.reattached = weights.get("reattached", 0.0)
        self.morph_match = weights.get("morph_match", 0.0)
        self.factors = weights.get("factors", 0.0)
        self.deep_lm = weights.get("deep_lm", 0.0)
        self.context = weights.get("context", 0.0)
        self.links = weights.get("links", 0.0)
        self.rarity = weights.get("rarity", 0.0)
        self.insertions = weights.get("insertions", 0.0)
        self.deletions = weights.get("deletions", 0.0)
        self.polarity = weights.get("polarity", 0.0)
        self.has_context = "context" in weights
        self.has_links = "links" in weights
        # Otherwise rules are exact: each open dependent needs a variable of the rule.
        self.reattaches = self.has_links or "reattached" in weights

    def of_rule(self, rule: Rule) -> float:
        """The part of a rule's score that depends on no input."""
        if rule.weighed_by is not self:
            rule.weighed_by = self
            rule.score = (
                self.p_target * rule.log_p_target()
                + self.p_source * rule.log_p_source()
                + self.lex_target * rule.lexical_target
                + self.lex_source * rule.lexical_source
                + self.rules
                + self.nodes * len(rule.nodes)
                - self.reattached * len(rule.variables)
                + self.rarity / rule.count
                + self.insertions * rule.insertions
                + self.deletions * rule.deletions
            )
        return rule.score


class Slot:
    """An open dependent: the target node that it goes under, and the links that it may take."""

    def __init__(
        self, dependent: int, site: int, site_log_p: float, links: list[ScoredLink]
    ) -> None:
        self.dependent = dependent
        self.site = site
        self.site_log_p = site_log_p
        self.links = links


class Option:
    """A rule that applies at a node."""

    def __init__(self, match: Match, rank: int, bound: list[int], is_copy: bool) -> None:
        self.match = match
        self.rank = rank
        self.rule: Rule = match.core.rules[rank]
        self.bound = bound
        self.is_copy = is_copy
        self.forced: Forced | None = None
        self.morph_match = 0
        self.score = 0.0  # of the features below
        self.future = 0.0  # an estimate for its open dependents
        self.estimate = 0.0
        self.slots: list[Slot] | None = None

    def add_features(self, features: dict[str, float]) -> None:
        rule = self.rule
        add(features, "p_target", rule.log_p_target())
        add(features, "p_source", rule.log_p_source())
        add(features, "lex_target", rule.lexical_target)
        add(features, "lex_source", rule.lexical_source)
        add(features, "rules", 1.0)
        add(features, "nodes", float(len(rule.nodes)))
        add(features, "copies", float(self.is_copy))
        add(features, "reattached", float(len(self.match.open) - len(self.bound)))
        add(features, "rarity", 1 / rule.count)
        add(features, "insertions", float(rule.insertions))
        add(features, "deletions", float(rule.deletions))
        add(features, "morph_match", float(self.morph_match))


class OptionChart:
    """For each node, its best options and an estimate of the best score of its subtree."""

    def __init__(
        self,
        structure: FStructure,
        matcher: Matcher,
        choices: ChoiceModel,
        deep_model: LanguageModel,
        weights: Weights,
        max_rule_size: int,
        reach: float,
        forced: list[Forced],
        constraints: Constraints | None = None,
    ) -> None:
        """Options that are estimated more than `reach` below a node's best are left out.

        No other rule may cover a node of a `forced` one, and no link may drop it.
        """
        self._forced = forced
        self.constraints = constraints
        self._reserved: set[int] = set()
        for each in forced:
            self._reserved.update(each.nodes)
        self._names = {each.nodes[0] for each in forced if each.authority == "name"}
        self._labels = labels(structure, forced)
        self._reach = reach
        self.structure = structure
        self.contexts: list[Context] = choices.source_contexts(as_context(structure, forced))
        self._matcher = matcher
        self._choices = choices
        self._deep_model = deep_model
        self._weights = weights
        self._links: list[dict[Context, list[ScoredLink]]] = [{} for _ in structure.nodes]
        self.options: list[list[Option]] = [[] for _ in structure.nodes]
        self.future = [0.0] * len(structure.nodes)
        self._linked_future = [0.0] * len(structure.nodes)
        for index in range(len(structure.nodes) - 1, -1, -1):
            options = self._options(index, max_rule_size)
            options.sort(key=lambda option: -option.estimate)
            self.options[index] = options
            self.future[index] = options[0].estimate
            if index:
                self._linked_future[index] = self._estimate_linked(index)

    def _options(self, index: int, max_rule_size: int) -> list[Option]:
        structure, weights = self.structure, self._weights
        if index in self._reserved:
            rooted = [self._force(each) for each in self._forced if each.nodes[0] == index]
            return rooted or [self._copy(index)]
        options = []
        has_own_rule = False
        constraints = self.constraints
        refused: list[Rule] = []
        floor = NO_SCORE
        for match in self._matcher.matches(structure, index, max_rule_size):
            if self._reserved and not self._reserved.isdisjoint(match.nodes):
                continue
            scores: list[float] = []
            if weights.has_context:
                scores = self._choices.rules(match.core, [self.contexts[index]])
            future = 0.0
            for dependent in match.open:
                future += self._linked_future[dependent] + weights.reattached
            for rank, rule in enumerate(match.core.rules):
                if not weights.reattaches and len(rule.variables) != len(match.open):
                    continue
                context_score = weights.context * scores[rank] if scores else 0.0
                # The deep model, still to come, can only lower this.
                if future + context_score + weights.of_rule(rule) < floor:
                    continue
                if constraints is not None and not constraints.permits(rule, match):
                    if rule.size == 1:
                        refused.append(rule)
                    continue
                bound = bind_variables(rule, match, structure)
                if bound is not None and len(rule.nodes) <= max_rule_size:
                    option = Option(match, rank, bound, False)
                    if constraints is not None:
                        option.rule = constraints.reworded(rule, match)
                    self._estimate(option, context_score)
                    options.append(option)
                    floor = max(floor, option.estimate - self._reach)
                    has_own_rule = has_own_rule or rule.size == 1
        if not has_own_rule:
            supplied = None if constraints is None else constraints.supplied(index, refused)
            options.append(self._copy(index) if supplied is None else self._force(supplied))
        return options

    def _copy(self, index: int) -> Option:
        node = self.structure.nodes[index]
        cat = node.cat if node.cat in _KEEPS_CATEGORY else _COPY_CATEGORIES.get(node.cat, "X")
        rule = copy_rule(node.pred, cat, " ".join(self.structure.word(index).split()) or node.pred)
        match = Match(Core(node.pred, [rule], False), [index], self.structure)
        option = Option(match, 0, [], True)
        self._estimate(option, 0.0)
        return option

    def _force(self, forced: Forced) -> Option:
        match = Match(Core(forced.rule.key, [forced.rule], False), forced.nodes, self.structure)
        option = Option(match, 0, forced.bound, False)
        option.forced = forced
        self._estimate(option, 0.0)
        return option

    def _likely_links(self, dependent: int, contexts: list[Context]) -> list[ScoredLink]:
        node = self.structure.nodes[dependent]
        constraints = self.constraints
        function = "" if constraints is None else constraints.required_function(dependent)
        if function:
            return [ScoredLink(Link(function), 0.0)]
        links = self._choices.links(node, contexts)
        if dependent in self._reserved:
            links = [each for each in links if not (each.link.deletes or each.link.unwraps)]
            if dependent in self._labels:
                links = [e for e in links if e.link.label not in _APART and not e.link.preposition]
                noun = self.structure.nodes[self.structure.mothers[dependent]]
                if noun.child(SPEC) is None:  # "the %s file", but "file %s"
                    links = [each for each in links if each.link.label not in (MOD, "ATTRIBUTE")]
                return links or [ScoredLink(Link("NAME"), 0.0)]
            return links or [ScoredLink(Link(node.function), 0.0)]
        if constraints is not None:
            links = [each for each in links if constraints.permits_link(dependent, each.link)]
            if not links or (len(links) == 1 and links[0].link.deletes):
                links.append(ScoredLink(Link(node.function), _UNLIKELY if links else 0.0))
        if dependent + 1 in self._names:  # "In %s fehlt …" does not make %s the subject.
            return [e for e in links if not (e.link.unwraps and e.link.function == SUBJ)] or links
        return links

    def _estimate(self, option: Option, context_score: float) -> None:
        weights, model = self._weights, self._deep_model
        if weights.morph_match:
            option.morph_match = self._count_matching_features(option)
        option.score = (
            weights.of_rule(option.rule)
            + (weights.copies if option.is_copy else 0.0)
            + weights.reattached * len(option.match.open)
            + weights.morph_match * option.morph_match
        )
        for dependent in option.match.open:
            is_bound = dependent in option.bound
            option.future += self.future[dependent] if is_bound else self._linked_future[dependent]
        lm = 0.0
        states: list[State] = []
        for node in option.rule.nodes:
            step = model.step(states[node.mother] if node.mother >= 0 else model.empty, node.pred)
            states.append(step.state)
            # A word is likelier under its mother than alone; rules of any size must compare.
            lm += step.score if node.mother >= 0 else 0.6 * step.score
        option.estimate = option.score + context_score + option.future + weights.deep_lm * lm

    def _count_matching_features(self, option: Option) -> int:
        """The fuzzy match between the input's features and those that the rule was seen with."""
        count = 0
        for place, number in enumerate(option.rule.morphology()):
            seen = parse_bundle(self._matcher.source.bundles[number])
            values = self.structure.nodes[option.match.nodes[place]].features.values
            for name, value in values.items():
                count += name not in PUNCTUATION and seen.get(name) == value
        return count

    def _estimate_linked(self, index: int) -> float:
        """The best score of a dependent with its link, under an unknown mother."""
        links = self._likely_links(index, [self.contexts[index]])
        best = -1e30
        for scored in links if self._weights.has_links else links[:1]:
            best = max(best, self.link_estimate(index, scored))
        return best

    def link_score(self, scored: ScoredLink) -> float:
        weights, link = self._weights, scored.link
        score = weights.links * scored.log_p
        if link.deletes or link.unwraps:
            score += weights.deletions
        if link.preposition:
            score += weights.nodes + weights.insertions
        return score

    def link_estimate(self, dependent: int, scored: ScoredLink) -> float:
        link = scored.link
        if link.deletes:
            return self.link_score(scored)
        below = self.future[dependent + 1 if link.unwraps else dependent]
        return (
            self.link_score(scored)
            + below
            - (3 * self._weights.deep_lm if link.preposition else 0.0)
        )

    def slots(self, option: Option) -> list[Slot]:
        slots = option.slots
        if slots is None:
            slots = option.slots = [
                self._slot(option, dependent) for dependent in option.match.open
            ]
        return slots

    def _slot(self, option: Option, dependent: int) -> Slot:
        rule, structure = option.rule, self.structure
        if dependent in option.bound:
            variable = rule.variables[option.bound.index(dependent)]
            return Slot(
                dependent, variable.site, 0.0, [ScoredLink(Link(variable.target_function), 0.0)]
            )
        context = self.contexts[dependent]
        mother = option.match.nodes.index(structure.mothers[dependent])
        site, site_log_p = self._choices.site(rule.nodes, mother, context)
        head = self._choices.site_context(rule.nodes, site)
        links = self._links[dependent].get(head)
        if links is None:
            links = self._likely_links(dependent, [context, head])
            if not self._weights.has_links:
                links = links[: 2 if links[0].link.deletes else 1]
            self._links[dependent][head] = links
        return Slot(dependent, site, site_log_p, links)
