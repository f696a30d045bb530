import gzip
import zlib
from itertools import chain, repeat

import pytest

from fsmt.errors import FsmtError
from fsmt.files import text_files
from fsmt.files.decoding import split_lines
from fsmt.files.limits import MAX_LINE_CHARACTERS, inflate
from fsmt.files.text_files import read_document, read_lines
from fsmt.structures.conllu import read_conllu


@pytest.mark.parametrize(("opening", "line"), [("", 1), ("one\ntwo\n", 3), ("one\rtwo\r", 3)])
def test_an_endless_line_is_refused(opening, line):
    with pytest.raises(FsmtError, match=f"line {line}: .*1,000,000 characters"):
        list(split_lines(chain([opening], repeat("a" * 50_000)), "input"))


def test_a_line_at_the_limit_is_read(tmp_path):
    (tmp_path / "text").write_text("ä" * MAX_LINE_CHARACTERS + "\nend\n", encoding="utf-8")
    assert [len(line) for line in read_lines(tmp_path / "text")] == [MAX_LINE_CHARACTERS, 3]


def test_a_large_file_with_old_mac_line_ends_is_not_one_long_line(tmp_path):
    (tmp_path / "text").write_bytes((b"a" * 99 + b"\r") * 20_000)
    assert list(read_lines(tmp_path / "text")) == ["a" * 99] * 20_000


def test_a_bomb_is_refused_before_its_end(tmp_path, monkeypatch):
    # Reading on to the end would report the damage there instead.
    (tmp_path / "bomb.gz").write_bytes(gzip.compress(b"a" * 1_000_000) * 50 + b"damage")
    with pytest.raises(FsmtError, match="over the limit"):
        list(read_lines(tmp_path / "bomb.gz"))
    monkeypatch.setattr(text_files, "MAX_DOCUMENT_CHARACTERS", 2_000_000)
    with pytest.raises(FsmtError, match="over the limit"):
        read_document(tmp_path / "bomb.gz")


def test_a_compressed_part_of_a_model_is_bounded():
    assert inflate(zlib.compress(bytes(1_000_000))) == bytes(1_000_000)
    with pytest.raises(zlib.error, match="100 times"):
        inflate(zlib.compress(bytes(120_000_000), 1))


def test_an_endless_conllu_sentence_is_refused(tmp_path):
    (tmp_path / "trees").write_text("# comment\n" * 10_001)
    with pytest.raises(FsmtError, match=r"line 1: .*10,000 rows"):
        list(read_conllu(tmp_path / "trees"))
