"""The compiled forward pass, against the same equations in NumPy."""

from array import array

import numpy as np
import pytest

from fsmt.analysis.graph.decoders import eisner
from fsmt.analysis.neural.network import Network


def affine(inputs, matrix):
    return inputs @ matrix[:-1] + matrix[-1]


def lstm(inputs, weights, name):
    state = cell = np.zeros(len(weights[f"{name}.recurrent"]))
    states = []
    for sums in affine(inputs, weights[f"{name}.inputs"]):
        enter, keep, new, leave = np.split(sums + state @ weights[f"{name}.recurrent"], 4)
        cell = cell / (1 + np.exp(-keep)) + np.tanh(new) / (1 + np.exp(-enter))
        state = np.tanh(cell) / (1 + np.exp(-leave))
        states.append(state)
    return np.array(states)


def layer(inputs, weights, name):
    backward = lstm(inputs[::-1], weights, f"{name}.backward")[::-1]
    return np.hstack([lstm(inputs, weights, f"{name}.forward"), backward])


def leaky(values):
    return np.maximum(values, 0.1 * values)


def softmax(scores):
    return np.exp(scores - scores.max()) / np.exp(scores - scores.max()).sum()


@pytest.mark.parametrize("words", [1, 2, 6, 17, 90])
def test_the_kernel_computes_the_equations(model, words):
    weights, random = model.weights, np.random.default_rng(words)
    features = random.integers(len(model.features), size=(words + 1, 2))
    first = layer((model.embeddings * model.scales[:, None])[features].sum(1), weights, "first")
    views = affine(first + layer(first, weights, "second"), weights["views"])
    edge, label = len(weights["edges"]) - 1, len(weights["labels"]) - 1
    dependent, head, child, parent, tag = np.split(views, np.cumsum([edge, edge, label, label]), 1)
    nodes = np.arange(words + 1)
    edges = affine(leaky(dependent), weights["edges"]) @ leaky(head).T
    edges += weights["lengths"][np.clip(nodes - nodes[:, None], -3, 3) + 3]
    np.fill_diagonal(edges, -1e4)
    tag_scores = tag @ weights["tags"]
    tag_scores[:, 2] += 0.5

    def decode(scores, count):
        table = np.array(scores).reshape(words + 1, -1).T
        assert table == pytest.approx(edges, abs=0.1, rel=0.02)
        return eisner(array("d", scores), count)

    network = Network(model.embeddings, model.scales, weights)
    found = network.analyse([network.word(row, {2: 0.5}) for row in features.tolist()], decode)

    assert [analysis[0] for analysis in found] == tag_scores[1:].argmax(1).tolist()
    for node, (_, head_word, label_number, doubt) in enumerate(found, 1):
        labels = softmax(affine(leaky(child[node] + parent[head_word + 1]), weights["labels"])[1:])
        chance = softmax(edges[node])[head_word + 1]
        assert label_number == (labels.argmax() + 1 if head_word >= 0 else 0)
        assert 1 - doubt == pytest.approx(chance * (labels.max() if label_number else 1), abs=0.03)


def test_layers_that_do_not_fit_are_refused(model):
    for name, matrix in model.weights.items():
        for cut in (matrix[:-1], np.ascontiguousarray(matrix[..., :1].repeat(5000, -1))):
            with pytest.raises(ValueError, match="network"):
                Network(model.embeddings, model.scales, {**model.weights, name: cut})


def test_words_are_checked(model):
    network, other = (Network(model.embeddings, model.scales, model.weights) for _ in range(2))
    for features, bonuses in (([-1], {}), ([99], {}), ([], {99: 1.0})):
        with pytest.raises(IndexError):
            network.word(features, bonuses)
    with pytest.raises(ValueError, match="another network"):
        network.analyse([other.word([], {})] * 2, eisner)
