import json

import polib
import pytest

from fsmt import FsmtError
from fsmt.documents.formats import is_catalogue, read_pairs

HEADER = 'msgid ""\nmsgstr ""\n"Language: {}\\n"\n"Content-Type: text/plain; charset={}\\n"\n\n'
ENTRIES = """\
# Haus
#: a.c:1
#, c-format
msgctxt "Haus"
msgid "%d Datei"
msgid_plural "%d Dateien"
msgstr[0] ""
msgstr[1] ""

msgid "Haus"
msgstr "home"

#, fuzzy
msgid "Bild"
msgstr "image"

#. Haus
msgid ""
"Das \\"Knurpsel\\"\\t"
"ist alt.\\n"
msgstr ""

#~ msgid "alt"
#~ msgstr ""
"""


def test_a_template_is_filled_marked_and_annotated(translated):
    output = translated("pot", HEADER.format("", "CHARSET") + ENTRIES)
    catalogue = polib.pofile(output)
    assert catalogue.metadata == {
        "Language": "en",
        "Content-Type": "text/plain; charset=UTF-8",
        "Plural-Forms": "nplurals=2; plural=(n != 1);",
    }
    plural, done, fuzzy, doubtful, obsolete = catalogue
    assert (plural.msgstr_plural, plural.flags) == (
        {0: "%d file", 1: "%d files"},
        ["fuzzy", "c-format"],
    )
    assert (plural.tcomment, plural.occurrences, plural.msgctxt) == ("Haus", [("a.c", "1")], "Haus")
    assert (done.msgstr, done.flags, fuzzy.msgstr, obsolete.msgstr) == ("home", [], "image", "")
    assert (doubtful.msgstr, doubtful.flags) == ('The "Knurpsel"\tis old.\n', ["fuzzy"])
    assert doubtful.tcomment == "fsmt: “Knurpsel” is <unknown>."
    assert translated("po", output) == output


def test_a_language_gets_as_many_plural_forms_as_it_has(translated):
    catalogue = polib.pofile(translated("po", ENTRIES, lambda line: line + "!", "de-cs"))
    assert list(catalogue[0].msgstr_plural.values()) == ["%d Datei!", "%d Dateien!", "%d Dateien!"]


def test_a_catalogue_becomes_utf8_only_if_it_must(translated):
    source = (HEADER.format("en", "ISO-8859-1") + 'msgid "Größe"\nmsgstr ""\n').encode("latin-1")
    assert translated("po", source) == source.replace(
        b'e"\nmsgstr ""', b'e"\nmsgstr "size"'
    ).replace(b'msgid "G', b'#, fuzzy\nmsgid "G')
    output = translated("po", source, lambda _: "“size”").decode()
    assert "charset=UTF-8" in output and 'msgid "Größe"\nmsgstr "“size”"' in output


def test_an_access_key_moves_to_the_translation(translated):
    source = "".join(
        f'msgid "{text}"\nmsgstr ""\n' for text in ("_Datei", "Das Ha_us", "Das a_b_c")
    )
    texts = [entry.msgstr for entry in polib.pofile(translated("po", source))]
    assert texts == ["_file", "The ho_use", "The a_b_c"]


@pytest.mark.parametrize("translation", ["%d of %s", "%s of all", "%s of %d %d"])
def test_a_translation_that_spoils_placeholders_is_not_used(translated, caplog, translation):
    source = 'msgid "%s von %d"\nmsgstr ""\n\nmsgid "Haus"\nmsgstr ""\n'
    output = translated("po", source, lambda line: translation if "%" in line else "house")
    entry = polib.pofile(output)[0]
    assert entry.msgstr == "%s von %d" and entry.fuzzy and "placeholder" in entry.tcomment
    assert "line 1: '%s von %d' stays untranslated" in caplog.text


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ('msgid "Haus\nmsgstr ""\n', "line 1: not a line of a PO file"),
        ('msgid "Haus"\n', "line 1: the last entry has no msgstr"),
        ('msgid "Haus"\nmsgid "Bild"\nmsgstr ""', "line 2: msgid stands where msgstr"),
        ('<<<<<<< HEAD\nmsgid "Haus"\nmsgstr ""', "line 1: not a line"),
        (HEADER.format("de_DE", "UTF-8"), "into 'de', not into 'en'; check --pair"),
    ],
)
def test_a_damaged_catalogue_is_refused(translated, source, cause):
    with pytest.raises(FsmtError, match=cause):
        translated("po", source)


XLIFF_1 = """\
<?xml version='1.0'?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
  <file source-language="de-DE" original="a" datatype="plaintext"{}><body>
    <trans-unit id="1">
      <source>Das <g id="1">Knurpsel</g> <x id="2"/> ist <ph id="3">&lt;Haus&gt;</ph></source>{}
    </trans-unit>
    <trans-unit id="2"><source>Da <x id="n"/></source><target>As <x id="n"/></target></trans-unit>
    <group translate="no"><trans-unit id="3"><source>Haus</source></trans-unit></group>
    <trans-unit id="4"><source><![CDATA[Bild & Haus]]></source>{}</trans-unit>
  </body></file>
</xliff>
"""
REVIEW = 'state="needs-review-translation" state-qualifier="mt-suggestion"'
XLIFF_2 = """\
<xliff version="2.0" xmlns="urn:oasis:names:tc:xliff:document:2.0" srcLang="de"{}><file id="f">
  <unit id="1">
    {}<segment{}>\
<source><pc id="1">Knurpsel</pc> ist <mrk id="m" translate="no">alt</mrk></source>{}</segment>
    <ignorable><source> </source></ignorable>
    <segment state="final"><source>Haus</source><target>home</target></segment>
  </unit>
</file></xliff>"""


def test_xliff_1_gets_targets_for_review_and_notes(translated):
    assert translated("xlf", XLIFF_1.format("", "", '<target state="new"/>')) == XLIFF_1.format(
        ' target-language="en"',
        f'\n      <target {REVIEW}>The <g id="1">Knurpsel</g> <x id="2"/> '
        'is <ph id="3">&lt;Haus&gt;</ph></target>'
        '\n      <note from="fsmt">“Knurpsel” is &lt;unknown&gt;.</note>',
        f"<target {REVIEW}>picture &amp; house</target>",
    )


def test_xliff_2_gets_targets_for_review_and_notes(translated):
    output = translated("xliff", XLIFF_2.format("", "", "", ""))
    assert output == XLIFF_2.format(
        ' trgLang="en"',
        '<notes><note category="fsmt">“Knurpsel” is &lt;unknown&gt;.</note></notes>\n    ',
        ' state="initial" subState="fsmt:needs-review"',
        '<target><pc id="1">Knurpsel</pc> is <mrk id="m" translate="no">alt</mrk></target>',
    )
    assert translated("xliff", output) == output


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ('<!DOCTYPE xliff [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><xliff>&b;</xliff>', "entity 'a'"),
        ('<!DOCTYPE xliff [<!ENTITY a SYSTEM "beside.txt">]><xliff>&a;</xliff>', "entity 'a'"),
        ('<!DOCTYPE xliff SYSTEM "beside.dtd"><xliff>&a;</xliff>', "entity 'a'"),
        ("<xliff>" + "<g>" * 100 + "</g>" * 100 + "</xliff>", "more than 100 deep"),
        (XLIFF_1[:300], "not well-formed XML"),
        ("<tmx/>", "not XLIFF"),
        (XLIFF_2.format(' trgLang="fr"', "", "", ""), "for de-fr, and the model for de-en"),
    ],
)
def test_unsafe_or_damaged_xliff_is_refused(translated, source, cause):
    with pytest.raises(FsmtError, match=cause):
        translated("xlf", source)


def test_finished_translations_are_read_as_pairs(translated, tmp_path):
    translated("po", HEADER.format("en", "UTF-8") + ENTRIES + '\nmsgid "_Datei"\nmsgstr "F_ile"\n')
    translated("xlf", XLIFF_1.format("", "", ""))
    translated("xliff", XLIFF_2.format("", "", "", ""))
    for name, pairs in [
        ("out.po", [("Haus", "home"), ("Datei", "File")]),
        ("out.xlf", [("Da {0}", "As {0}")]),
        ("out.xliff", [("Haus", "home")]),
    ]:
        assert is_catalogue(tmp_path / name)
        assert read_pairs(tmp_path / name, ("de", "en")) == pairs
        assert read_pairs(tmp_path / name, ("en", "de")) == [pair[::-1] for pair in pairs]


def test_json_keeps_keys_layout_and_metadata(translated):
    source = (
        '{{"@@locale" :"{0}", "Haus": "{1} {{{{Haus}}}} $t(Haus)",\r\n\t'
        '"a": ["{1}", 1.50, null, {{"b": "{1}\\n"}}],'
        ' "@Haus": {{"description": "Haus"}}, "id": "alt", "x": "\\u0041\\/"}}'
    )
    keeps_variables = lambda line: line.replace("Bild", "picture").replace("alt", "old")  # noqa: E731
    assert translated("json", source.format("de", "Bild"), keeps_variables) == source.format(
        "en", "picture"
    )


def test_only_the_messages_of_a_browser_extension_are_translated(translated):
    entry = {
        "message": "Haus $HAUS$",
        "description": "Haus",
        "placeholders": {"a": {"example": "Haus"}},
    }
    output = json.loads(translated("json", json.dumps({"a": entry})))
    assert output == {"a": entry | {"message": "house $HAUS$"}}
    dialogue = {"title": "Haus", "error": {"message": "Haus", "description": "Haus"}}
    assert "Haus" not in translated("json", json.dumps(dialogue))


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ('{"a":\n"Haus",}', "line 2: not valid JSON"),
        ("[" * 101 + "]" * 101, "100 deep"),
        ("[" * 9999, "100 deep"),
    ],
    ids=["comma", "deep", "deeper"],
)
def test_damaged_json_is_refused(translated, source, cause):
    with pytest.raises(FsmtError, match=cause):
        translated("json", source)


def test_a_message_keeps_its_lines_options_and_paired_placeholders(translated, stub):
    text = (
        "Das Haus ist klein und das Bild ist\nalt und klein, und die Datei ist alt.\n"
        "Das ist --alt <https://alt.de> $LINK_START$alt$LINK_END$."
    )
    translated("json", json.dumps([text]))
    assert stub.lines == [
        "Das Haus ist klein und das Bild ist alt und klein, und die Datei ist alt.",
        "Das ist {m0_0} {m0_1} <m0_2>alt</m0_2>.",
    ]
