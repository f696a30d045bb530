import pytest

from fsmt.corpora.parallel_text import read_parallel, usable_pairs
from fsmt.errors import FsmtError


def test_each_file_gives_one_list(tmp_path):
    (tmp_path / "de").write_bytes("Tür\r\nHaus".encode("cp1252"))
    (tmp_path / "en").write_text("door\nhouse\n")
    sides = read_parallel([tmp_path / "de", tmp_path / "en"], "cp1252")
    assert sides == [["Tür", "Haus"], ["door", "house"]]


def test_different_lengths_are_refused_with_both_counts(tmp_path):
    (tmp_path / "de").write_text("eins\nzwei\ndrei\n")
    (tmp_path / "en").write_text("one\ntwo\n")
    with pytest.raises(FsmtError, match=r"en: has 2 lines but .*de has 3;"):
        read_parallel([tmp_path / "de", tmp_path / "en"])


def test_empty_and_long_pairs_are_skipped_with_one_warning(caplog):
    source = ["a b", "\u00a0 ", "a", "a b c", "a"]
    target = ["x y", "x", "", "x", "x"]
    assert usable_pairs(source, target, max_words=2) == [0, 4]
    assert caplog.messages == [
        "skipped 3 pairs with a side that is empty or over 2 words: lines 2, 3, 4"
    ]


def test_a_long_list_of_lines_is_cut_short(caplog):
    assert usable_pairs([""] * 50, ["x"] * 50, max_words=2) == []
    assert caplog.messages[0].endswith("19, 20 and 30 more")


def test_blank_lines_at_the_end_do_not_count_as_a_difference(tmp_path):
    (tmp_path / "output").write_text("one\n\n")
    (tmp_path / "reference").write_text("one\ntwo\n \n\n")
    sides = read_parallel([tmp_path / "output", tmp_path / "reference"])
    assert sides == [["one", ""], ["one", "two"]]
