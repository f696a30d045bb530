import pytest

from fsmt.errors import FsmtError
from fsmt.search.weights import read_weights, write_weights


def test_weights_survive_exactly(tmp_path):
    weights = {"words": -1, "lm": 0.1 + 0.2}
    write_weights(tmp_path / "weights.json", weights)
    assert read_weights(tmp_path / "weights.json") == weights


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"version": 1,\n"weights"}', "line 2: not JSON"),
        ("[]", "not a weights file"),
        ('{"version": 1}', "not a weights file"),
        ('{"version": 2}', "upgrade fsmt"),
        ('{"version": 1, "weights": {"lm": "high"}}', "give a finite number"),
        ('{"version": 1, "weights": {"lm": NaN}}', "give a finite number"),
    ],
)
def test_a_bad_file_is_reported(tmp_path, content, cause):
    (tmp_path / "weights.json").write_text(content)
    with pytest.raises(FsmtError, match=cause):
        read_weights(tmp_path / "weights.json")
