import pytest

from fsmt.errors import FsmtError
from fsmt.search.nbest import Hypothesis, format_nbest, read_nbest


def test_the_format_is_moses():
    hypothesis = Hypothesis("It's small.", {"lm": -4.25, "words": 3.0}, -1.5)
    assert format_nbest(7, hypothesis) == "7 ||| It's small. ||| lm= -4.25 words= 3 ||| -1.5"


@pytest.mark.parametrize("text", ["a ||| b", "|", "&#124; &amp; & &lt;", "", "a\nb", "a\u2028b"])
def test_any_text_survives(tmp_path, text):
    hypothesis = Hypothesis(text, {"lm": -0.5}, 2.0)
    line = format_nbest(0, hypothesis)
    (tmp_path / "nbest").write_text(line + "\n", encoding="utf-8")
    assert len(line.split("|||")) == 4
    assert read_nbest(tmp_path / "nbest") == [[hypothesis]]


def test_lists_are_grouped_by_id(tmp_path):
    (tmp_path / "nbest").write_text(
        "0 ||| a ||| tm= 1 2 lm= 3 ||| 1\n0 ||| b |||  ||| 0\n2 ||| it &apos;s ||| lm= 1 ||| 0\n"
    )
    assert read_nbest(tmp_path / "nbest") == [
        [Hypothesis("a", {"tm": 1, "tm_2": 2, "lm": 3}, 1), Hypothesis("b", {}, 0)],
        [],
        [Hypothesis("it 's", {"lm": 1}, 0)],
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("0 ||| a ||| lm= 1", "3 field"),
        ("-1 ||| a ||| lm= 1 ||| 0", "not a sentence id"),
        ("0 ||| a ||| 1 ||| 0", "no feature name"),
        ("0 ||| a ||| lm= tm= 1 ||| 0", "'lm' has no value"),
        ("0 ||| a ||| lm= nan ||| 0", "not a finite number"),
        ("0 ||| a ||| lm= 1 ||| high", "not a finite number"),
    ],
)
def test_a_bad_line_is_named(tmp_path, line, cause):
    (tmp_path / "nbest").write_text(f"0 ||| a ||| lm= 1 ||| 0\n{line}\n")
    with pytest.raises(FsmtError, match=f"line 2: .*{cause}"):
        read_nbest(tmp_path / "nbest")
