import re

import pytest

from fsmt.text.markup import lift_markup
from fsmt.text.placement import AlignedLine, place_marks, write_slot


def reordered(line, order):
    """The line with its words in another order, and its marks put back."""
    plain = lift_markup(line)
    spans = [word.span() for word in re.finditer(r"\S+", plain.text)]
    aligned = AlignedLine(
        plain.text, spans, [[at] for at in order], [0, len(spans)], [0, len(order)]
    )
    marks = place_marks(plain.marks, aligned)
    words = [*(plain.text[slice(*spans[at])] for at in order), ""]
    return "".join(
        write_slot(marks.get(slot, []), True, slot == 0, not word) + word
        for slot, word in enumerate(words)
    )


@pytest.mark.parametrize(
    ("line", "order", "expected"),
    [
        ("<b>a</b> b c", [2, 1, 0], "c b <b>a</b>"),
        ("<b>a <i>b</i></b> c", [2, 1, 0], "c <b><i>b</i> a</b>"),
        ("<b>a b</b> c", [0, 2, 1], "<b>a c b</b>"),
        ("<b>a b</b> <i>c</i>", [0, 2, 1], "<b>a</b> <i>c</i> b"),
        ("a <b>b</b> c", [0, 2], "a <b></b> c"),
        ("<p>a b</p>", [1, 0], "<p>b a</p>"),
        ("a 🙂 b c 🎉", [1, 0, 2], "b a 🙂 c 🎉"),
        ("a™ b", [1, 0], "b a™"),
        ("a <b> b </b> c", [0, 1, 2], "a <b> b </b> c"),
    ],
)
def test_marks_follow_their_words(line, order, expected):
    assert reordered(line, order) == expected


def test_plain_text_and_segments():
    plain = lift_markup("<b>H</b>aus<br>Hof | ein <x/> Tor")
    assert [segment.strip() for segment in plain.segments()] == ["Haus", "Hof", "ein <x/> Tor"]
