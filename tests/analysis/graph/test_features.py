import random
from array import array

import pytest

from fsmt.analysis.graph.features import Features, Sentence
from fsmt.analysis.graph.templates import Templates
from fsmt.errors import FsmtError


def features(template, values, edges=(), bits=28):
    templates = Templates([template])
    columns = [list(values)] * len(templates.columns)
    return Features(templates, Sentence(len(values), columns, edges), bits)


def slots(template, values, head, word, edges=()):
    return set(features(template, values, edges).edge_slots([head] * len(values), [word]))


def test_a_feature_fires_with_its_direction_and_again_with_its_distance():
    near = slots("head.x dep.x", "ab", 0, 1)
    assert len(near) == 2
    assert slots("head.x dep.x", "cab", 1, 2) == near
    assert len(slots("head.x dep.x", "acb", 0, 2) & near) == 1
    assert not slots("head.x dep.x", "ba", 1, 0) & near
    assert not slots("head.x dep.x", "ba", 0, 1) & near


def test_distances_share_the_buckets_6_to_10_and_11_up():
    found = [frozenset(slots("head.x", "a" * 15, 0, word)) for word in range(1, 15)]
    assert [found.index(one) + 1 for one in found] == [1, 2, 3, 4, 5, *[6] * 5, *[11] * 4]


def test_offsets_read_neighbours_and_the_sentence_edge():
    assert slots("dep-1.x head+1.x", "abcd", 2, 1) == slots("dep-1.x head+1.x", "axyd", 2, 1)
    assert slots("dep-1.x", "abcd", 2, 1) != slots("dep-1.x", "xbcd", 2, 1)
    assert slots("dep-9.x", "ab", 0, 1) == slots("dep-9.x", "cd", 0, 1)


def test_between_is_a_bag_with_counts():
    assert slots("between.x", "ab", 0, 1) == set()
    bag = slots("between.x", "axyxb", 0, 4)
    assert len(bag) == 6
    assert slots("between.x", "xyxxy", 0, 4) == bag
    assert len(slots("between.x", "axyyb", 0, 4) & bag) == 4


def test_an_edge_column_marks_only_its_edges():
    edges = [{(0, 1): "yes", (-1, 0): "yes"}]
    assert not slots("edge.x", "abc", 0, 1, edges) & slots("edge.x", "abc", 1, 2, edges)
    assert slots("edge.x", "abc", 0, 1, edges) == slots("edge.x", "abc", -1, 0, edges)


def test_an_edge_scores_the_sum_of_its_slots():
    generator = random.Random(1)
    weights = memoryview(array("f", (generator.randint(-9, 9) for _ in range(256))))
    sentence = features("head.x between.x edge.y", "abcab", [{(3, 0): "yes"}], bits=8)
    scores = sentence.edge_scores(weights)
    for head in range(-1, 5):
        for word in set(range(5)) - {head}:
            expected = sum(weights[slot] for slot in sentence.edge_slots([head] * 5, [word]))
            assert scores[(head + 1) * 6 + word + 1] == expected


@pytest.mark.parametrize("template", ["head", "parent.x", "edge+1.x", "between.x between.y"])
def test_bad_templates(template):
    with pytest.raises(FsmtError, match="template"):
        Templates([template])


def test_columns_must_fit_the_sentence():
    with pytest.raises(ValueError, match="1 values for 2 words"):
        Sentence(2, [["a"]], [])
    with pytest.raises(ValueError, match="outside"):
        Sentence(2, [], [{(2, 0): "yes"}])
