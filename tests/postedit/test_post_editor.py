import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fsmt.errors import FsmtError
from fsmt.postedit.editing import edit
from fsmt.postedit.post_editor import PostEditor
from fsmt.postedit.rules.catalogue import RULES
from fsmt.resources import GRAMMARS

SOURCE = "Some people came later."
PIECES = st.sampled_from(
    [
        *("vláda", "schválil", "se", "v", "vodě", "nový", "knihu", "který", "abych", "je", "On"),
        *("firma", "turner", "5", "května", "B", "52", "2.5", "the", "'s", "Turner", "not", "B-52"),
        *(" ", " ", " ", " ", "  ", "\t", "\xa0", "\xad", "\u0301", "\u200b", "😀", "<b>"),
        *(",", ".", ":", "-", '"', "„", "“", "’", "İ", "ß"),
    ]
)
LINES = st.lists(PIECES, max_size=25).map("".join) | st.lists(PIECES, max_size=12).map(" ".join)


@pytest.mark.parametrize(
    "line",
    [
        "  Někteří\u00a0lidé   {}\tpozději .  ",
        '"Někteří lidé {} později," 😀',
        "»Někteří li\u00addé {} později…«",
        unicodedata.normalize("NFD", "Někteří lidé {} později."),
    ],
)
def test_only_the_repaired_word_changes(editor, line):
    edited = editor.edit(SOURCE, line.format("přišel"))
    assert edited.text == line.format("přišli")
    assert [change.rule for change in edited.changes] == ["SubjPP"]


def test_each_sentence_of_a_line_is_repaired(editor):
    edited = editor.edit("The woman came. The men left.", "Žena přišel.  Muži odešla.")
    assert edited.text == "Žena přišla.  Muži odešli."


@pytest.mark.parametrize("pair", [("", ""), (SOURCE, " "), ("", "Ahoj."), ("a " * 400, "a " * 400)])
def test_empty_and_very_long_lines_pass_through(editor, pair):
    assert editor.edit(*pair).text == pair[1]


@settings(max_examples=200, deadline=None, derandomize=True)
@given(LINES, LINES)
def test_the_changes_account_for_every_difference(editor, source, translation):
    pair = editor.analyse(source, translation)
    text, edited = translation, edit(pair, editor.knowledge)
    for change in edited.changes:
        assert text.startswith(change.before, change.start)
        text = text[: change.start] + change.after + text[change.start + len(change.before) :]
    assert text == edited.text
    assert edit(pair, editor.knowledge, [rule.name for rule in RULES]).text == translation


def test_other_pairs_and_models_are_refused():
    with pytest.raises(FsmtError, match="the only pair is en-cs"):
        PostEditor.load("de-en")
    with pytest.raises(FsmtError, match="not a post-editing model"):
        PostEditor.load(model=GRAMMARS / "de-en")
