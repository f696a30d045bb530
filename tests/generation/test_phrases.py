import random
from itertools import permutations, product

import pytest

from fsmt.generation.phrases import Joiner
from fsmt.ngram.model import LanguageModel
from fsmt.ngram.surface import train_surface_model

LM, ORDER, INFLECTION, WORDS = 0.7, 2.0, 1.5, 0.3
UNITS = [
    {"a": -0.1, "b a": -1.0},
    {"c": 0.0, "zebra": -0.5, "": -3.0},
    {"a b c a b c a b c a": -0.2, "b": -0.4},
]
ORDERS = {order: -0.3 * rank for rank, order in enumerate(permutations(range(3)))}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    generator, path = random.Random(1), tmp_path_factory.mktemp("lm") / "lm.arpa"
    train_surface_model([generator.choices("abc", k=8) for _ in range(30)], path, 4)
    return LanguageModel(path)


def written(joiner, model, forms):
    texts = [(text.split(), log_p) for text, log_p in forms.items()]
    return joiner.written([(words, [*map(model.word_number, words)], p) for words, p in texts])


def arranged(model, width, margin):
    joiner = Joiner(model.trie, LM, ORDER, INFLECTION, WORDS, width, margin)
    units = [written(joiner, model, forms) for forms in UNITS]
    orders = [([units[at] for at in order], log_p, False) for order, log_p in ORDERS.items()]
    return joiner.arranged(orders, True, "node").phrases()


def test_without_pruning_every_string_comes_with_its_exact_score(model):
    expected = []
    for (order, log_p), forms in product(ORDERS.items(), product(*UNITS)):
        words = " ".join(forms[at] for at in order).split()
        inflection = sum(unit[form] for unit, form in zip(UNITS, forms, strict=True))
        own = ORDER * log_p + INFLECTION * inflection + WORDS * len(words)
        expected.append(LM * model.score(words) + own)
    phrases = arranged(model, 100, 1e9)
    assert [phrase.score for phrase in phrases] == pytest.approx(sorted(expected, reverse=True))
    for phrase in phrases:
        assert phrase.lm == pytest.approx(model.score(phrase.words()))
        own = ORDER * phrase.order + INFLECTION * phrase.inflection + WORDS * phrase.length
        assert phrase.score == pytest.approx(LM * phrase.lm + own)
        assert [word for part in phrase.parts() for word in part.words()] == phrase.words()
        assert phrase.node == "node"


def test_pruning_keeps_the_best_within_the_width_and_the_margin(model):
    phrases = arranged(model, 4, 3.0)
    assert phrases[0].words() == arranged(model, 100, 1e9)[0].words()
    assert len(phrases) <= 4
    assert phrases[-1].score >= phrases[0].score - 3.0


def test_merging_keeps_each_string_once(model):
    joiner = Joiner(model.trie, 0, ORDER, 1, 0, 4, 1e9)
    one, other = written(joiner, model, {"a b": 0.0}), written(joiner, model, {"a b": 0, "b a": -1})
    phrases = joiner.merged([(one, -0.5), (other, -1.0)]).phrases()
    assert [(each.words(), each.inflection) for each in phrases] == [
        (["a", "b"], -0.5),
        (["b", "a"], -2.0),
    ]


def test_strings_of_another_sentence_are_refused(model):
    one, other = (Joiner(model.trie, LM, ORDER, INFLECTION, WORDS, 4, 1.0) for _ in range(2))
    with pytest.raises(ValueError, match="another sentence"):
        one.arranged([([written(other, model, UNITS[0])], 0.0, False)], False, None)
