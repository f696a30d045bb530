from hypothesis import given, settings
from hypothesis import strategies as st

from fsmt.web.documents import HtmlText, PlainText


def test_attributes_and_a_translation_that_spoils_markup_are_left_alone():
    text = HtmlText('<p title="rot">rot</p><p>sehr <b>rot</b></p>')
    assert text.join(["red", "very red"]) == '<p title="rot">red</p><p>sehr <b>rot</b></p>'


_HTML = ["<p>", "</p>", "<b x='>'>", "</b>", "<br>", "<!--c-->", "<code>", "</code>", "<script>"]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*_HTML, "&amp;", "&lt;", "Wort", " ", "\n"])).map("".join))
def test_untranslated_html_comes_back_as_it_was(source):
    document = HtmlText(source)
    assert document.join(document.lines) == source


@settings(derandomize=True, deadline=None)
@given(st.text("a \r\n\u2028"))
def test_untranslated_text_comes_back_as_it_was(source):
    document = PlainText(source)
    assert document.join(document.lines) == source
    assert not {"\r", "\n"} & set("".join(document.lines))
