import pytest


@pytest.mark.parametrize(
    "kept",
    [
        "<!DOCTYPE html>",
        "<!-- <p>Haus</p> -->",
        "<STYLE>p > a { content: 'Haus' }</style>",
        "<pre>Haus <b>Haus</b></pre>",
        "<code>Haus</code>",
        '<div translate="no"><div>Haus</div>Haus</div>',
        '<span class="big notranslate">Haus</span>',
        '<q lang="fr">Haus</q>',
        "<img alt='Haus > Bild' translate=no>",
        '<p data-Haus="Haus">',
        '<a href="/t">#<span>Haus</span></a>',
        "<?php echo 'Haus > 1' ?>",
        "{{ Haus }}",
        '<input type="submit" name="do" value="Haus">',
    ],
)
def test_only_the_text_is_translated(translated, kept):
    assert translated("html", f" Haus {kept} Haus\n") == f" house {kept} house\n"


def test_language_title_and_alt_texts_are_updated(translated):
    page = (
        '<html lang="{0}"><head><title>{1}</title><meta name="description" content="{1}"></head>\n'
        "<p title='{1} &amp; {1}'>{1} <img src=Haus.png alt={2}> <a hreflang=de lang={0}>{1}</a>"
    )
    output = translated("html", page.format("de", "Haus", "Haus"))
    assert output == page.format("en", "house", '"house"')


def test_an_unclosed_element_keeps_only_its_own_block(translated):
    assert translated("html", "<p><code>Haus<p>Haus") == "<p><code>Haus<p>house"


def test_translated_text_stays_text(translated):
    output = translated("html", '<p title="Haus">Haus', lambda _: '"><script>')
    assert output == '<p title="&quot;&gt;&lt;script&gt;">"&gt;&lt;script&gt;'


def test_text_that_looks_like_a_stand_in_stays_text(translated):
    source = "<b>{0}</b> &lt;m0_0&gt; {{m1_0}} {0}"
    assert translated("html", source.format("Haus")) == source.format("house")


def test_a_footnote_number_is_no_part_of_its_word(translated):
    assert translated("html", "Haus<sup>1</sup> ist") == "house<sup>1</sup> is"


def test_what_the_encoding_lacks_is_written_as_a_reference(translated):
    page = b"<meta charset=iso-8859-1><p>%s"
    output = translated("html", page % b"Gr\xf6\xdfe", lambda line: f"{line} ř")
    assert output == page % b"Gr\xf6\xdfe &#345;"
    assert translated("html", b"<p>size", lambda _: "Größe") == b"<p>Gr&#246;&#223;e"
