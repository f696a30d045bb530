from itertools import product

import pytest
from helpers import deep_ngrams, shape, structure

from fsmt.analysis.derive import derive
from fsmt.engines.weights import DEFAULT_WEIGHTS, PAPER_WEIGHTS
from fsmt.learning.storage import read_network
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.ngram.model import LanguageModel
from fsmt.rules.matching import Matcher
from fsmt.rules.table import RuleTable
from fsmt.structures.fstructure import NO_FEATURES, FStructure, Node
from fsmt.transfer.choices import ChoiceModel
from fsmt.transfer.context import setting_features, word_features
from fsmt.transfer.decoder import Decoder, usable_links
from fsmt.transfer.inventory import read_inventory
from fsmt.transfer.polarity import Polarity

SENTENCES = ["Das Kind sucht doch das Haus.", "Der Lehrer kauft das Haus.", "Der Mann ist Lehrer."]


def make_decoder(folder, weights, max_rule_size=5):
    model = ModelFolder.open(folder)
    choices = ChoiceModel(
        read_network(model.file("choices")), read_inventory(model.file("inventory")), True
    )
    polarity = Polarity(Language.find("de").grammar, Language.find("en").grammar)
    matcher = Matcher(RuleTable(model.file("rules")))
    return Decoder(
        matcher, choices, LanguageModel(model.file("deep_lm")), weights, polarity, max_rule_size
    )


@pytest.fixture(scope="module")
def inputs():
    german = Language.find("de")
    return [
        derive(german.analyser.analyse(line)[0], german.grammar).structure for line in SENTENCES
    ]


class Exhaustive:
    """Builds every target structure, and scores the deep model on each one as a whole."""

    def __init__(self, decoder, source):
        self.decoder, self.chart, self.weights = decoder, decoder.chart(source), decoder.weights

    def scores(self):
        best = {}
        for node, score in self.translations(0, "ROOT", ""):
            score += self.weights.deep_lm * self.deep_score(FStructure(node))
            best[node.identity] = max(score, best.get(node.identity, score))
        return best

    def deep_score(self, target):
        model, total = self.decoder.deep_model, 0.0
        for *history, word in deep_ngrams(target.preds(), target.mothers):
            state = model.empty
            for earlier in history:
                state = model.begin if earlier == "<s>" else model.step(state, earlier).state
            total += model.end(state) if word == "</s>" else model.step(state, word).score
        return total

    def translations(self, index, function, mother):
        choices, weights = self.decoder.choices, self.weights
        contexts = [
            self.chart.contexts[index],
            choices.context(setting_features(function, mother, False)),
        ]
        for option in self.chart.options[index]:
            slots = self.chart.slots(option)
            score = option.score + weights.links * sum(slot.site_log_p for slot in slots)
            if not option.is_copy:
                score += weights.context * choices.rules(option.match.core, contexts)[option.rank]
            for filled in product(*(self.fillings(option, slots, slot) for slot in slots)):
                below = score + sum(part for _, _, part in filled)
                for node, factors in self.nodes(option, 0, function, mother, filled):
                    yield node, below + weights.factors * factors

    def fillings(self, option, slots, slot):
        for scored in usable_links(option, slots, slot):
            link, score = scored.link, self.chart.link_score(scored)
            if link.deletes:
                yield None, None, score
                continue
            mother = link.preposition or option.rule.nodes[slot.site].pred
            for node, below in self.translations(
                slot.dependent + link.unwraps, link.inner_function, mother
            ):
                if link.preposition:
                    node = Node(link.preposition, "ADP", NO_FEATURES, link.function, [node])
                yield slot.site, node, score + below

    def nodes(self, option, place, function, mother, filled):
        choices, nodes = self.decoder.choices, option.rule.nodes
        own = nodes[place]
        inner = [
            self.nodes(option, other, node.function, own.pred, filled)[0]
            for other, node in enumerate(nodes)
            if node.mother == place
        ]
        children = [node for node, _ in inner] + [node for site, node, _ in filled if site == place]
        source = option.match.nodes[max(own.source, 0) if place else 0]
        features = setting_features(function, mother, False) + word_features(nodes, place)
        contexts = [self.chart.contexts[source], choices.context(features)]
        root = None if place else self.chart.structure.nodes[source]
        return [
            (
                Node(own.pred, own.cat, each.features, function, children),
                each.log_p + sum(p for _, p in inner),
            )
            for each in choices.features(own.cat, root, contexts)
        ]


@pytest.mark.parametrize(
    "weights", [DEFAULT_WEIGHTS, PAPER_WEIGHTS, PAPER_WEIGHTS | {"reattached": -0.5}]
)
def test_the_m_best_equal_exhaustive_search(small_model, inputs, weights):
    decoder = make_decoder(small_model, weights)
    compared = 0
    for source in inputs:
        expected = Exhaustive(decoder, source).scores()
        found = decoder.decode(source, beam=10_000, m=50)
        assert [each.score for each in found] == pytest.approx(
            sorted(expected.values(), reverse=True)[:50], abs=1e-3
        )
        assert len({each.identity for each in found}) == len(found)
        for each in found:
            assert each.score == pytest.approx(expected[each.identity], abs=1e-3)
            values = each.features()
            assert each.score == pytest.approx(
                sum(w * values.get(name, 0) for name, w in weights.items())
            )
        compared += len(found)
    assert compared > 30


def test_the_beam_widens_until_it_holds_m_structures(small_model, inputs):
    decoder = make_decoder(small_model, DEFAULT_WEIGHTS)
    available = len(decoder.decode(inputs[0], beam=10_000, m=12))
    assert len(decoder.decode(inputs[0], beam=1, m=12)) == available == 12


def test_unseen_dependents_do_not_cost_the_head_its_translation(small_model):
    source = structure("verkaufen/VERB(VOCATIVE Kind, APP Quorxel/PROPN)")
    best = make_decoder(small_model, DEFAULT_WEIGHTS).decode(source, 10, 1)[0]
    assert shape(best.value) == "sell(APP Quorxel, VOCATIVE child)"
    assert best.features()["copies"] == 1


def test_the_size_limit_holds_on_both_sides(small_model, inputs):
    for source in inputs:
        options = [
            o
            for found in make_decoder(small_model, DEFAULT_WEIGHTS, 1).chart(source).options
            for o in found
        ]
        assert {(option.rule.size, len(option.rule.nodes)) for option in options} == {(1, 1)}
