"""Top-down beam search for the m best target f-structures.

A hypothesis translates a source node in a *setting*: its target function, its mother, and the
state of the deep language model. Hypotheses that leave a dependent in the same setting recombine,
so the search builds a forest, from which the m best distinct structures are read lazily.

This is the decoder of Graham and van Genabith (2012), section 4. A hypothesis is scored by the log-
linear model of equation 1, with the deep language model of equation 5 inside the search.
"""

from typing import Final

from fsmt.learning.scoring import Context
from fsmt.ngram.model import LanguageModel, State
from fsmt.rules.matching import Match, Matcher
from fsmt.rules.rule import UNALIGNED
from fsmt.search.forest import Derivation, Vertex
from fsmt.structures.fstructure import ROOT, FStructure
from fsmt.transfer.choices import ChoiceModel, ScoredFeatures, ScoredLink
from fsmt.transfer.constraints import Constraints
from fsmt.transfer.context import setting_features
from fsmt.transfer.edges import Application, LinkEdge, RuleEdge
from fsmt.transfer.forced import Forced
from fsmt.transfer.options import Option, OptionChart, Slot, Weights
from fsmt.transfer.polarity import Polarity
from fsmt.transfer.readings import having

NO_MARGIN: Final = 1e9
_OPTIONS_PER_BEAM: Final = 2
# An option may gain from its setting, so at first the margin is widened by this share.
_LOOSENESS: Final = 0.3


class Decoder:
    """Transfers a source f-structure into its m best target f-structures."""

    def __init__(
        self,
        matcher: Matcher,
        choices: ChoiceModel,
        deep_model: LanguageModel,
        weights: dict[str, float],
        polarity: Polarity,
        max_rule_size: int,
    ) -> None:
        self.matcher = matcher
        self.choices = choices
        self.deep_model = deep_model
        self.weights = Weights(weights)
        self.polarity = polarity
        self._max_rule_size = max_rule_size

    def chart(
        self,
        structure: FStructure,
        margin: float = NO_MARGIN,
        forced: list[Forced] | None = None,
        constraints: Constraints | None = None,
    ) -> OptionChart:
        self.matcher.trim()
        self.deep_model.trim()
        return OptionChart(
            structure,
            self.matcher,
            self.choices,
            self.deep_model,
            self.weights,
            self._max_rule_size,
            margin * (1 + _LOOSENESS),
            forced or [],
            constraints,
        )

    def forest(
        self,
        structure: FStructure,
        beam: int,
        margin: float,
        forced: list[Forced] | None = None,
        constraints: Constraints | None = None,
    ) -> Vertex:
        """The root of the forest of target structures that one search finds."""
        return _Search(self, self.chart(structure, margin, forced, constraints), beam, margin).run()

    def decode(
        self,
        structure: FStructure,
        beam: int,
        m: int,
        margin: float = NO_MARGIN,
        forced: list[Forced] | None = None,
        constraints: Constraints | None = None,
    ) -> list[Derivation]:
        """The m best distinct structures, best first, but none over `margin` below the best.

        The beam widens for as long as it is what keeps the list short.
        """
        chart = self.chart(structure, margin, forced, constraints)
        while True:
            search = _Search(self, chart, beam, margin)
            root = search.run()
            floor = root.best_score() - margin
            found: list[Derivation] = []
            while len(found) < m:
                derivation = root.derivation(len(found))
                if derivation is None or derivation.score < floor:
                    break
                found.append(derivation)
            exhausted = len(found) < m and root.derivation(len(found)) is None
            if not (exhausted and search.beam_was_full):
                return found
            beam *= 2


class _Setting:
    """A target function and mother, with what the choice model says of a node there."""

    def __init__(self, function: str, mother: str, negated: bool, context: Context) -> None:
        self.function = function
        self.mother = mother
        self.negated = negated
        self.context = context
        self.rule_scores: dict[Match, list[float]] = {}
        self.features: dict[Context, list[ScoredFeatures]] = {}
        self.items: dict[State, _Item] = {}


class _Item:
    """A source node in a setting. `outside` estimates the best score of all around it."""

    def __init__(self, setting: _Setting, state: State, outside: float) -> None:
        self.setting = setting
        self.state = state
        self.outside = outside
        self.vertex = Vertex()


class _Hypothesis:
    """One rule that is tried for a source node in a setting."""

    def __init__(self, item: _Item, option: Option) -> None:
        self.item = item
        self.option = option
        self.context = 0.0
        self.deep_lm = 0.0
        self.polarity = 0.0
        self.states: list[State] = []
        self.total = 0.0


class _Search:
    """The beam search over one sentence."""

    def __init__(self, decoder: Decoder, chart: OptionChart, beam: int, margin: float) -> None:
        self._choices = decoder.choices
        self._model = decoder.deep_model
        self._weights = decoder.weights
        self._polarity = decoder.polarity
        self._negative_nodes = decoder.polarity.negative_nodes(chart.structure)
        self._chart = chart
        self._beam = beam
        self._margin = margin
        self._floor = -1e30
        self._settings: list[dict[str, _Setting]] = [{} for _ in chart.structure.nodes]
        self._contexts: dict[str, Context] = {}
        self.beam_was_full = False

    def run(self) -> Vertex:
        root = self._item(0, ROOT, "", False, self._model.begin, 0.0)
        for index, settings in enumerate(self._settings):
            items = [item for setting in settings.values() for item in setting.items.values()]
            if items:
                self._translate(index, items)
            for setting in settings.values():
                setting.items.clear()  # a cycle here would leave the forest to the collector
        return root

    def _setting(self, index: int, function: str, mother: str, negated: bool) -> _Setting:
        key = f"{function} {mother}\t" if negated else f"{function} {mother}"
        setting = self._settings[index].get(key)
        if setting is None:
            context = self._contexts.get(key)
            if context is None:
                context = self._choices.context(setting_features(function, mother, negated))
                self._contexts[key] = context
            setting = self._settings[index][key] = _Setting(function, mother, negated, context)
        return setting

    def _item(
        self, index: int, function: str, mother: str, negated: bool, state: State, outside: float
    ) -> Vertex:
        setting = self._setting(index, function, mother, negated)
        item = setting.items.get(state)
        if item is None:
            item = setting.items[state] = _Item(setting, state, outside)
        item.outside = max(item.outside, outside)
        return item.vertex

    def _translate(self, index: int, items: list[_Item]) -> None:
        """Keep the `beam` best hypotheses for a node, and the best of each item in any case."""
        options = self._chart.options[index]
        tried = _OPTIONS_PER_BEAM * self._beam
        best_outside = items[0].outside
        for item in items:
            best_outside = max(best_outside, item.outside)
        hypotheses = []
        for item in items:
            least = options[0].estimate - max(self._margin - (best_outside - item.outside), 0.0)
            least -= self._margin * _LOOSENESS
            for rank, option in enumerate(options):
                if option.estimate < least:
                    break
                if rank == tried:
                    self.beam_was_full = True
                    break
                hypotheses.append(self._hypothesis(index, item, option))
        hypotheses.sort(key=lambda hypothesis: -hypothesis.total)
        self._floor = hypotheses[0].total - self._margin
        for rank, hypothesis in enumerate(hypotheses):
            is_close = hypothesis.total >= self._floor
            if (is_close and rank < self._beam) or not hypothesis.item.vertex.edges:
                self._expand(index, hypothesis)
            elif is_close:
                self.beam_was_full = True

    def _hypothesis(self, index: int, item: _Item, option: Option) -> _Hypothesis:
        hypothesis = _Hypothesis(item, option)
        weights, setting, states = self._weights, item.setting, hypothesis.states
        if weights.has_context and not option.is_copy and option.forced is None:
            scores = setting.rule_scores.get(option.match)
            if scores is None:
                contexts = [self._chart.contexts[index], setting.context]
                scores = self._choices.rules(option.match.core, contexts)
                setting.rule_scores[option.match] = scores
            hypothesis.context = scores[option.rank]
        for node in option.rule.nodes:
            step = self._model.step(
                states[node.mother] if node.mother >= 0 else item.state, node.pred
            )
            states.append(step.state)
            hypothesis.deep_lm += step.score
        hypothesis.polarity = float(self._loses_negation(hypothesis, option.match.nodes))
        hypothesis.total = (
            item.outside
            + option.score
            + option.future
            + weights.context * hypothesis.context
            + weights.deep_lm * hypothesis.deep_lm
            + weights.polarity * hypothesis.polarity
        )
        return hypothesis

    def _expand(self, index: int, hypothesis: _Hypothesis) -> None:
        option, item, weights = hypothesis.option, hypothesis.item, self._weights
        application = self._apply(hypothesis)
        tails = [self._open(slot, hypothesis, application) for slot in application.slots]
        score = (
            option.score
            + weights.context * application.context
            + weights.deep_lm * application.deep_lm
            + weights.factors * application.factors
            + weights.links * application.sites
            + weights.polarity * application.polarity
        )
        variants = self._features(index, item.setting, option, 0)
        for variant in variants:
            loss = weights.factors * (variant.log_p - variants[0].log_p)
            if variant is variants[0] or hypothesis.total + loss >= self._floor:
                total = score + weights.factors * variant.log_p
                item.vertex.edges.append(
                    RuleEdge(tails, total, application, variant.features, variant.log_p)
                )

    def _apply(self, hypothesis: _Hypothesis) -> Application:
        option, setting, structure = (
            hypothesis.option,
            hypothesis.item.setting,
            self._chart.structure,
        )
        nodes, covered = option.rule.nodes, option.match.nodes
        slots = self._chart.slots(option)
        positions = [structure.nodes[covered[0]].position]
        application = Application(option, setting.function, slots, positions)
        application.context, application.deep_lm = hypothesis.context, hypothesis.deep_lm
        application.polarity = hypothesis.polarity
        for place in range(1, len(nodes)):
            node = nodes[place]
            source = covered[max(node.source, 0)]
            positions.append(-1 if node.source == UNALIGNED else structure.nodes[source].position)
            negated = self._is_negated(hypothesis, node.mother)
            inner = self._setting(source, node.function, nodes[node.mother].pred, negated)
            best = self._features(source, inner, option, place)[0]
            application.inner_features.append(best.features)
            application.factors += best.log_p
        for slot in slots:
            application.sites += slot.site_log_p
        for place in range(len(nodes)):
            if _dependents(option, slots, place) == 0:
                application.deep_lm += self._model.end(hypothesis.states[place])
        return application

    def _is_negated(self, hypothesis: _Hypothesis, site: int) -> bool:
        """Whether a rule has added a negation at this target node or above it."""
        nodes = hypothesis.option.rule.nodes
        return hypothesis.item.setting.negated or self._polarity.adds_negation(nodes, site)

    def _loses_negation(self, hypothesis: _Hypothesis, sources: list[int]) -> bool:
        """Whether one of these source nodes is negative, and the target will not show it."""
        for negative in self._negative_nodes:
            if negative in sources:
                shown = self._polarity.has_negative_word(hypothesis.option.rule.nodes)
                return not (shown or hypothesis.item.setting.negated)
        return False

    def _features(
        self, source: int, setting: _Setting, option: Option, place: int
    ) -> list[ScoredFeatures]:
        word = self._choices.word_context(option.rule.nodes, place)
        variants = setting.features.get(word)
        if variants is None:
            contexts = [self._chart.contexts[source], setting.context, word]
            target, node = option.rule.nodes[place], self._chart.structure.nodes[source]
            variants = self._choices.node_features(target, setting.function, node, contexts)
            setting.features[word] = variants
        forced, constraints = option.forced, self._chart.constraints
        if constraints is not None:
            target = option.rule.nodes[place]
            variants = constraints.features(
                source, setting.function, setting.mother, target, variants
            )
        if forced is not None and forced.features.get(place):
            return having(variants, forced.features[place])
        return variants

    def _open(self, slot: Slot, hypothesis: _Hypothesis, application: Application) -> Vertex:
        """The vertex of an open dependent: one edge for each of its links."""
        chart = self._chart
        links = usable_links(hypothesis.option, application.slots, slot)
        estimates = [
            chart.link_estimate(slot.dependent, scored)
            + self._weights.polarity * self._link_polarity(slot, scored, hypothesis)
            for scored in links
        ]
        best = estimates[0]
        for estimate in estimates:
            best = max(best, estimate)
        vertex = Vertex()
        for rank, scored in enumerate(links):
            total = hypothesis.total + estimates[rank] - best
            if estimates[rank] == best or total >= self._floor:
                vertex.edges.append(self._link(slot, scored, hypothesis, application, total))
        return vertex

    def _link(
        self,
        slot: Slot,
        scored: ScoredLink,
        hypothesis: _Hypothesis,
        application: Application,
        total: float,
    ) -> LinkEdge:
        link, state = scored.link, hypothesis.states[slot.site]
        tails: list[Vertex] = []
        deep_lm = 0.0
        polarity = self._link_polarity(slot, scored, hypothesis)
        if link.deletes:
            if _dependents(hypothesis.option, application.slots, slot.site) == 1:
                deep_lm = self._model.end(state)
        else:
            mother = hypothesis.option.rule.nodes[slot.site].pred
            if link.preposition:
                step = self._model.step(state, link.preposition)
                mother, state, deep_lm = link.preposition, step.state, step.score
            index = slot.dependent + 1 if link.unwraps else slot.dependent
            negated = self._is_negated(hypothesis, slot.site)
            outside = total - self._chart.future[index]
            tails.append(self._item(index, link.inner_function, mother, negated, state, outside))
        score = self._chart.link_score(scored) + self._weights.deep_lm * deep_lm
        return LinkEdge(tails, score + self._weights.polarity * polarity, scored, deep_lm, polarity)

    def _link_polarity(self, slot: Slot, scored: ScoredLink, hypothesis: _Hypothesis) -> float:
        drops = scored.link.deletes or scored.link.unwraps
        return float(drops and self._loses_negation(hypothesis, [slot.dependent]))


def _dependents(option: Option, slots: list[Slot], site: int) -> int:
    count = 0
    for node in option.rule.nodes:
        count += node.mother == site
    for slot in slots:
        count += slot.site == site
    return count


def usable_links(option: Option, slots: list[Slot], slot: Slot) -> list[ScoredLink]:
    """Of several dependents that are all that a node has, and could all go, one must stay.

    Whether a node is a leaf, which the deep model needs to know, then depends on one link at most.
    """
    own_loss = _deletion_log_p(slot)
    if own_loss is None:
        return slot.links
    sisters = [other for other in slots if other.site == slot.site and other is not slot]
    if not sisters or _dependents(option, slots, slot.site) > len(sisters) + 1:
        return slot.links
    for other in sisters:
        loss = _deletion_log_p(other)
        if loss is None or (loss, other.dependent) < (own_loss, slot.dependent):
            return slot.links
    return [scored for scored in slot.links if not scored.link.deletes]


def _deletion_log_p(slot: Slot) -> float | None:
    for scored in slot.links:
        if scored.link.deletes:
            return scored.log_p
    return None
