import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fsmt.web.documents import Html, PlainText


@pytest.mark.parametrize(
    "kept",
    [
        "<!DOCTYPE html>",
        "<!-- <p>rot</p> -->",
        "<STYLE>p > a { content: 'rot' }</style>",
        "<pre>rot <b>rot</b></pre>",
        "<code>rot</code>",
        '<div translate="no"><div>rot</div>rot</div>',
        "<img alt='rot > blau' translate=no>",
        "<p data-rot>",
    ],
)
def test_only_the_text_of_html_is_translated(kept):
    document = Html(f" rot {kept} rot\n")
    assert document.join([line.strip().replace("rot", "red") for line in document.lines]) == (
        f" red {kept} red\n"
    )


def test_text_that_looks_like_a_stand_in_stays_text():
    source = "<b>a</b> &lt;b id=fsmt0_0&gt; {fsmt1_7}"
    document = Html(source)
    assert document.join(document.lines) == source


_HTML = ["<p>", "</p>", "<b x='>'>", "</b>", "<br>", "<!--c-->", "<code>", "</code>", "<script>"]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*_HTML, "&amp;", "&lt;", "Wort", " ", "\n"])).map("".join))
def test_untranslated_html_comes_back_as_it_was(source):
    document = Html(source)
    assert document.join([line.strip() for line in document.lines]).split() == source.split()


@settings(derandomize=True, deadline=None)
@given(st.text("a \r\n\u2028"))
def test_untranslated_text_comes_back_as_it_was(source):
    document = PlainText(source)
    assert document.join(document.lines) == source
    assert not {"\r", "\n"} & set("".join(document.lines))
