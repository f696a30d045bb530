from array import array

import pytest

from fsmt.analysis.graph.weights import AveragedWeights, expand, quantise


def zeros():
    return AveragedWeights(memoryview(array("f", [0] * 3)), memoryview(array("f", [0] * 3)))


def test_mira_takes_the_smallest_step_to_the_margin():
    weights = zeros()
    right, wrong = array("I", [0, 0, 1]), array("I", [1, 2])  # The difference is (2, 0, -1).
    weights.mira_update(right, wrong, 10)
    assert list(weights.current) == [4, 0, -2]
    weights.mira_update(right, wrong, 5)
    assert list(weights.current) == [4, 0, -2]
    weights.mira_update(right, wrong, 15)
    assert list(weights.current) == [6, 0, -3]


def test_answers_with_the_same_features_change_nothing():
    weights = zeros()
    weights.mira_update(array("I", [0, 1]), array("I", [1, 0]), 1)
    assert list(weights.current) == [0, 0, 0]


def test_the_average_is_the_mean_over_all_steps():
    weights, history = zeros(), []
    for update in [(0, 1), None, (2, 0), None, None, (0, 1)]:
        if update:
            weights.perceptron_update(array("I", update[:1]), array("I", update[1:]), 0.5)
        weights.tick()
        history.append(list(weights.current))
    weights.average()
    means = [sum(column) / len(history) for column in zip(*history, strict=True)]
    assert list(weights.current) == pytest.approx(means)


def test_quantising_keeps_proportions_also_of_small_weights():
    weights = [2.0, -1.0, 0.02, 0.0]
    restored = expand(quantise(memoryview(array("f", weights))))
    assert [2 * value / restored[0] for value in restored] == pytest.approx(weights, rel=0.05)
