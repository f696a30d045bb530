import pytest
from helpers import read_nbest

from fsmt.search.nbest import Hypothesis, format_nbest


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
