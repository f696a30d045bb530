import pytest


@pytest.mark.parametrize(
    "template",
    [
        "---\ntitle: Haus\n---\n# @ #\n\n@\n===\n",
        "```Haus\nHaus\n```\n\n    Haus\n\n@ `Haus` ``a ` Haus``",
        "| @ | `a\\|Haus` |\r\n|---|:-:|\r\n| @ \\| @ | **@** |\r\n",
        '[@](Haus.md "Haus") @ ![@ *@*](Haus.png) <https://Haus.de> [@][Haus]\n\n[Haus]: Haus.md',
        "> 1. [ ] @[^Haus]\n>    - ~~@~~\n\n[^Haus]: @ @\n[^Bild]: @ @\n",
        '<p align="Haus">\n<img alt="@" src="Haus.png"> @\n</p>\n\n@ <kbd>Haus</kbd> <b>@</b>',
        "> [!NOTE]\n> @ {{ Haus }} $Haus$ {#Haus}\n\n<!-- Haus -->\n",
        "@ \\*@\\* &amp; @  \n@\\\n@",
        "@ @.\nOh @ @.\n",
    ],
)
def test_only_prose_changes(translated, template):
    assert translated("md", template.replace("@", "Bild")) == template.replace("@", "picture")


def test_markup_follows_its_words_and_a_quoted_paragraph_is_wrapped_again(translated):
    wanted = {
        "<m0_0>Das Bild</m0_0> gefällt <m0_2>meinem Vater</m0_2> sehr.": (
            "<m0_2>My father</m0_2> likes <m0_0>the picture</m0_0> very much."
        )
    }
    source = "> - **Das Bild** gefällt\n>   [meinem Vater](a.md) sehr.\n"
    assert translated("md", source, wanted.get) == (
        "> - [My father](a.md) likes\n>   **the picture** very much.\n"
    )


def test_a_link_that_is_named_by_its_text_keeps_its_target(translated):
    source = "[Haus]\n\nDas [Haus][] ![Haus]\n\n[Haus]: a.md\n"
    assert translated("md", source) == (
        "[house][Haus]\n\nThe [house][Haus] ![house][Haus]\n\n[Haus]: a.md\n"
    )


def test_a_translation_opens_no_list_or_heading(translated):
    output = translated("md", "Erster Mai und\nmehr\n", lambda _: "1. May, at least - or # more")
    assert output == "1\\. May, at\nleast - or #\nmore\n"


def test_emphasis_that_would_not_be_read_is_written_as_html(translated):
    output = translated("md", "Ein _Haus_ hier", lambda _: "A green<m0_0>house</m0_0>")
    assert output == "A green<em>house</em>"
