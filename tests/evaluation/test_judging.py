import pytest

from fsmt.evaluation.judging import Agreement, agreement, differing_lines, draw_items, sign_test


def test_kappa_of_a_worked_example():
    one = ["improved"] * 25 + ["worsened"] * 25
    other = ["improved"] * 20 + ["worsened"] * 5 + ["improved"] * 10 + ["worsened"] * 15
    found = agreement(dict(enumerate([*one, "indefinite"])), dict(enumerate(other)))
    assert found == Agreement(50, 70, pytest.approx((0.7 - 0.5) / (1 - 0.5)))


def test_kappa_is_not_defined_without_variety_or_common_items():
    assert agreement({"a": "improved"}, {"a": "improved"}) == Agreement(1, 100, None)
    assert agreement({"a": "improved"}, {"b": "improved"}) == Agreement(0, None, None)


def test_differences_that_nobody_can_see_do_not_count():
    assert differing_lines(["a b", "Tür", "a"], ["a\u00a0 b ", "Tu\u0308r", "A"]) == [3]


def test_the_draw_is_shuffled_balanced_and_seeded():
    items = draw_items(range(100), 40, 1, "texts")
    lines = [item.line for item in items.values()]
    assert len(set(lines)) == 40
    assert lines != sorted(lines)
    assert sum(item.system_side == "A" for item in items.values()) == 20
    assert items == draw_items(range(100), 40, 1, "texts")
    assert not items.keys() & draw_items(range(100), 40, 2, "texts").keys()


def test_the_sign_test_counts_each_item_once_and_leaves_out_ties():
    judge = dict.fromkeys("abcdef", "improved") | {"g": "indefinite"}
    assert sign_test([judge]).p_value == pytest.approx(2 / 2**6)
    assert sign_test([judge, judge]) == sign_test([judge])
    assert sign_test([judge, {"a": "worsened"}]).improved == 5
    assert sign_test([{}]).p_value == 1
