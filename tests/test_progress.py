import itertools
import logging
import sys

import pytest

import fsmt.progress
from fsmt.progress import progress


@pytest.fixture(autouse=True)
def ten_seconds_an_item(monkeypatch):
    monkeypatch.setattr(fsmt.progress, "monotonic", itertools.count(0, 10).__next__)


def test_a_log_gets_sparse_plain_lines(caplog, capsys):
    caplog.set_level(logging.INFO, "fsmt")
    assert "".join(progress("abcdefg", "parsing")) == "abcdefg"
    assert capsys.readouterr() == ("", "parsing: 3/7 in 30 s\nparsing: 6/7 in 60 s\n")


def test_a_terminal_gets_a_bar(caplog, capsys, monkeypatch):
    caplog.set_level(logging.INFO, "fsmt")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(fsmt.progress, "_SECONDS_BEFORE_BAR", 0)
    assert list(progress(iter("ab"), "parsing", total=2)) == ["a", "b"]
    assert "parsing: 100%|" in capsys.readouterr().err


def test_a_quiet_logger_silences_it(caplog, capsys):
    caplog.set_level(logging.WARNING, "fsmt")
    assert "".join(progress("abcdefg", "parsing")) == "abcdefg"
    assert capsys.readouterr() == ("", "")
