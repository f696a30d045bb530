import pytest

from fsmt.errors import FsmtError
from fsmt.evaluation.alignment_error import alignment_scores, read_gold


@pytest.fixture
def gold(tmp_path):
    def gold(text):
        (tmp_path / "gold").write_text(text)
        return read_gold(tmp_path / "gold", [(4, 3)] * 3)

    return gold


def test_a_worked_example(gold):
    found = [[(0, 0), (2, 2), (3, 0)], [(1, 1)], [(0, 1)], [(0, 0)]]
    scores = alignment_scores(found, gold("0-0 1-1 2?2 3p2\n\n0-1\n"))
    assert scores == pytest.approx({"precision": 75, "recall": 200 / 3, "AER": 100 * (1 - 5 / 7)})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0-0\n1-1 4?3\n", "line 2: link 4-3 is outside 4 source and 3 target"),
        ("0-0 1:1\n", "line 1: '1:1' is not a link"),
        ("0-0\n" * 4, "line 4: the corpus has only 3 lines"),
        ("0?0\n", "no sure link"),
    ],
)
def test_bad_gold_links_are_refused(gold, text, cause):
    with pytest.raises(FsmtError, match=cause):
        gold(text)


def test_words_are_aligned_without_an_analyser(run, corpus, tmp_path):
    align = ("align", "--pair", "xx-yy", "--source", corpus / "train.de")
    align += ("--target", corpus / "train.en")
    assert run(*align, "--words")[1].splitlines()[0] == "0-0 1-1 2-2 3-3 4-4"
    (tmp_path / "gold").write_text("0-0 1-1 2-2 3?3 4-3\n")
    scores = run(*align, "--gold", tmp_path / "gold")[1]
    assert scores == "precision\t80.00\nrecall\t75.00\nAER\t22.22\n"


def test_a_rare_slip_costs_only_its_line(tmp_path, caplog):
    (tmp_path / "gold").write_text("0-0 1-9\n" + "0-0\n" * 59)
    gold = read_gold(tmp_path / "gold", [(2, 2)] * 60)
    assert "line 1: link 1-9 is outside" in caplog.text
    assert alignment_scores([[(1, 1)]] + [[(0, 0)]] * 59, gold)["AER"] == 0
