import pytest
from hypothesis import given
from hypothesis import strategies as st

from fsmt.text.normalise import normalise


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("scho\u0308n", "schön"),
        ("\ufeff a\u00a0b\tc\u2028d\x00e\u3000\u200bf \r", "a b c d e f"),
        ("geht’s, don´t, it`s", "geht's, don't, it's"),
        ("‘quoted’ and Hans’ Hut", "‘quoted’ and Hans’ Hut"),
        ("Sil\u00adbe E\u2011Mail", "Silbe E-Mail"),
        ("👩\u200d🚀", "👩\u200d🚀"),
        ("\x1b[1;32mDer\x1b[0m Hund", "Der Hund"),
        ("a\udcffb", "a\ufffdb"),
        (" \t\u00a0", ""),
    ],
)
def test_normalise(line, expected):
    assert normalise(line) == expected


@given(st.text())
def test_the_result_is_one_line_with_single_spaces(text):
    line = normalise(text)
    assert line == " ".join(line.split())
    assert len(line.splitlines()) <= 1


def test_a_long_run_of_marks_is_composed_in_pieces():
    marks = "\u0301\u0323" * 1_000
    composed = normalise(f"Tu\u0308r x{marks}")
    assert composed.startswith("Tür x") and sorted(composed[5:]) == sorted(marks)
    assert composed[5:].index("\u0301") < 64
