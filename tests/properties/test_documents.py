"""Generated documents of each format.

A translator that changes nothing gives the file back byte for byte. One that reorders words, and
the real one, give a file in which an independent reader finds the same structure.
"""

import io
import json
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import docx
import html5lib
import polib
import pytest
import srt
import webvtt
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from sample_documents import parts_of, run, word_document
from strategies import EXAMPLES, seeded
from stub_translator import StubTranslator

import fsmt
from fsmt.documents.formats import open_file
from fsmt.documents.passages import Languages

SENTENCES = ["Das Haus ist klein.", "Die Tür", "gefällt meinem Vater,", "Wo bist du?", "3", "„Ja“"]


def joined(parts, separator="", **sizes):
    return st.lists(parts, **{"min_size": 1, "max_size": 4} | sizes).map(separator.join)


def inline(pairs=(), singles=(), separators=(" ",)):
    """Words and lone markup, some of them inside a pair of tags."""
    words = st.sampled_from(SENTENCES)
    paired = [words.map(pair.format) for pair in pairs]
    piece = st.one_of(words, *paired, *map(st.just, singles))
    following = st.builds(str.__add__, st.sampled_from(separators), piece)
    return st.builds(str.__add__, words, joined(following, min_size=0))


def within(templates, content):
    return st.builds(
        lambda form, text: form.replace("@", text), st.sampled_from(templates), content
    )


def numbered(template, content):
    return st.lists(content, min_size=1, max_size=4).map(
        lambda texts: "".join(template.format(n + 1, n + 2, text) for n, text in enumerate(texts))
    )


def cues(mark):
    text = inline(["<i>{}</i>"], ["...", "- Nein."], [" ", "\n"])
    return numbered(f"{{0}}\n00:00:0{{0}}{mark}000 --> 00:00:0{{1}}{mark}000\n{{2}}\n\n", text)


MARKDOWN = ["*{}*", "**{}**", "[{}](a.md)", "![{}](a.png)"], ["`a b`", "\\*", "&lt;", "<br>"]
HTML = ["<b>{}</b>", "<a href='>' title=\"Die Tür\">{}</a>"], ["<br>", "<code>a</code>", "&lt;"]
MESSAGE = inline(["<b>{}</b>"], ["%s", "%d", "{name}", '\\"'], [" ", "\\n"])
PO_HEADER = (
    'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=UTF-8\\n"\n'
    '"Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;\\n"\n\n'
)
PO_ENTRIES = ['"@\\n"\nmsgstr ""', '"@"\nmsgid_plural "@"\nmsgstr[0] ""\nmsgstr[1] ""']
XLIFF = (
    '<xliff version="{0}" xmlns="urn:oasis:names:tc:xliff:document:{0}"><file>\n@</file></xliff>'
)
WORD_RUNS = [
    run("@ "),
    run("@ ", "<w:b/>"),
    f'<w:hyperlink w:anchor="a">{run("@ ", "<w:i/>")}</w:hyperlink>',
    "<w:r><w:tab/><w:t>@</w:t><w:br/></w:r>",
    '<w:bookmarkStart w:id="0" w:name="a"/><w:bookmarkEnd w:id="0"/>',
]
DOCUMENTS = {
    "txt": joined(within(["@", "  - @", "> @"], inline(separators=[" ", "\n", "\t"])), "\n\n"),
    "srt": cues(","),
    "vtt": within(["WEBVTT\n\nNOTE Die Tür\n\n@"], cues(".")),
    "md": joined(
        within(["@", "> @", "- @", "```\n@\n```"], inline(*MARKDOWN, [" ", "\n"]))
        | within(["## @", "| @ | a |\n|--|--|\n| b | @ |"], inline(*MARKDOWN)),
        "\n\n",
    ),
    "html": joined(
        within(["<p>@</p>", "<ul><li>\n  @</ul>", "<pre>@</pre>"], inline(*HTML, [" ", "\n "]))
    ),
    "po": numbered('#, c-format\nmsgctxt "{0}"\nmsgid {2}\n\n', within(PO_ENTRIES, MESSAGE)).map(
        PO_HEADER.__add__
    ),
    "xlf": within(
        [XLIFF.format("1.2").replace("@", "<body>@</body>")],
        numbered(
            '<trans-unit id="{0}"><source>{2}</source></trans-unit>\n',
            inline(['<g id="1">{}</g>', '<bx id="2"/>{}<ex id="2"/>'], ['<x id="3"/>', "&amp;"]),
        ),
    ),
    "xliff": within(
        [XLIFF.format("2.0")],
        numbered(
            '<unit id="{0}"><segment><source>{2}</source></segment></unit>\n',
            inline(['<pc id="1">{}</pc>'], ['<ph id="2"/>', "&lt;"], [" ", "\n"]),
        ),
    ),
    "json": within(
        ['{\n@"z": 1}'], numbered('"{0}" : {2},\n', within(['"@"', '["@", null]'], MESSAGE))
    ),
    "docx": joined(within(["<w:p>@</w:p>"], joined(within(WORD_RUNS, st.sampled_from(SENTENCES))))),
}


def saved(suffix):
    """A document's bytes, with either line end, and with or without a byte-order mark."""
    if suffix == "docx":
        return DOCUMENTS[suffix].map(word_document)
    return st.builds(
        lambda text, end, encoding: text.replace("\n", end).encode(encoding),
        DOCUMENTS[suffix],
        st.sampled_from(["\n", "\r\n"]),
        st.sampled_from(["utf-8"] if suffix == "po" else ["utf-8", "utf-8-sig", "utf-16"]),
    )


def structure(suffix, data):
    """What an independent reader finds in a file, but for its words."""
    if suffix == "docx":
        body = docx.Document(io.BytesIO(data)).element.body
        tags = [each.tag for each in body.iter() if not re.search(r"\}(r|t|rPr|b|i)$", each.tag)]
        return sorted(tags), list(parts_of(data))
    text = data.decode("utf-16" if data.startswith(b"\xff") else "utf-8-sig").replace("\r", "")
    if suffix == "srt":
        return [(cue.index, cue.start, cue.end, bool(cue.content)) for cue in srt.parse(text)]
    if suffix == "vtt":
        return [(cue.identifier, cue.start, cue.end) for cue in webvtt.from_string(text)]
    if suffix == "md":
        return sorted(
            re.findall(
                r"<\w+(?: (?:href|src)=[^\s>]+)?",
                MarkdownIt("js-default", {"html": True}).render(text),
            )
        )
    if suffix == "html":
        return sorted((each.tag, each.get("href", "")) for each in html5lib.parse(text).iter())
    if suffix == "po":
        return [(each.msgctxt, each.msgid, each.msgid_plural) for each in polib.pofile(text)]
    if suffix == "json":
        return [(key, type(value)) for key, value in json.loads(text).items()]
    if suffix == "txt":
        return len(text.split("\n\n"))
    root = ElementTree.fromstring(text)
    sources, targets = (root.findall(f".//{{*}}{name}") for name in ("source", "target"))
    return [
        sorted(each.tag for each in side.iter() if each is not side) for side in targets or sources
    ]


def backwards(line):
    """Every stretch of words between markup and placeholders, in reverse order and in capitals."""
    words = r"(?<![^ >])(?:[^\W\d]{2,} )*[^\W\d]{2,}(?![^ <.,?])"
    return re.sub(words, lambda found: " ".join(reversed(found[0].upper().split())), line)


@pytest.fixture(scope="module")
def translate(tmp_path_factory):
    folder = tmp_path_factory.mktemp("documents")

    def translate(suffix, data, translator):
        source, out = folder / f"in.{suffix}", folder / f"out.{suffix}"
        source.write_bytes(data)
        segments = fsmt.translate_file(source, out, translator=translator)
        assert [each for each in segments if each.has_failed] == []
        return out.read_bytes()

    return translate


@pytest.fixture(scope="module")
def real_translator():
    return fsmt.Translator.load(beam=2, m=2)


@pytest.mark.parametrize("suffix", DOCUMENTS)
@seeded
@given(st.data())
def test_a_translator_that_changes_nothing_gives_the_same_bytes(translate, suffix, data):
    source = data.draw(saved(suffix))
    assert translate(suffix, source, StubTranslator()) == source
    output = translate(suffix, source, StubTranslator(backwards))
    assert structure(suffix, output) == structure(suffix, source)


@pytest.mark.parametrize("suffix", DOCUMENTS)
@settings(seeded, max_examples=max(EXAMPLES // 4, 2))
@given(st.data())
def test_a_real_translation_keeps_the_structure(translate, real_translator, suffix, data):
    source = data.draw(saved(suffix))
    output = translate(suffix, source, real_translator)
    assert structure(suffix, output) == structure(suffix, source)


@settings(seeded, max_examples=max(EXAMPLES // 4, 2))
@given(saved("po"))
def test_gettext_accepts_a_real_translation(translate, real_translator, source):
    if shutil.which("msgfmt") is None:
        pytest.skip("no msgfmt found; install gettext to run this test")
    command = ["msgfmt", "--check", "--use-fuzzy", "--output-file", os.devnull, "-"]
    # A template with nothing to translate is copied, and gettext refuses its unfilled header.
    output = translate("po", source + b'msgid "Das Haus"\nmsgstr ""\n', real_translator)
    result = subprocess.run(command, input=output, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()


DEBRIS = [
    *'\n\n\n\r\t  *_`|\\<>[]()#-!"{}&.\u00a0\x0c',
    *[
        "Das Haus",
        "ist",
        "1. ",
        "> ",
        "    ",
        "|-|\n",
        "<b>",
        "</b>",
        "<p>",
        "<a title=Haus>",
        "](a)",
    ],
    *[
        "![",
        "&amp;",
        "...",
        "%s",
        "\n00:00:01.000 --> 00:00:02.000\n",
        '\nmsgid "',
        '"\nmsgstr ""\n',
    ],
]


@pytest.mark.parametrize("name", ["text", "markdown", "html", "srt", "vtt", "po"])
@settings(seeded, max_examples=4 * EXAMPLES)
@given(joined(st.sampled_from(DEBRIS), max_size=25))
def test_any_text_is_refused_or_read_without_loss(name, debris):
    cue = "00:00:00.000 --> 00:00:01.000\n"
    source = ({"srt": cue, "vtt": f"WEBVTT\n\n{cue}"}.get(name, "") + debris).encode()
    try:
        file = open_file(source, "debris", Languages("de", "en"), name)
    except fsmt.FsmtError as refusal:
        assert refusal.line and name in ("srt", "vtt", "po")
        return
    assert file.write({each: each.draft(each.text) for each in file.passages}) == source
    drafts = {each: each.draft(each.text.replace("Haus", "home")) for each in file.passages}
    output = file.write(drafts)
    assert output.count(b"Haus") + output.count(b"home") >= source.count(b"Haus")


def test_the_branches_of_an_icu_message_are_translated(translate, real_translator):
    message = "{count, plural, one {# Haus} other {# Häuser}}"
    output = translate("json", json.dumps([message]).encode(), real_translator)
    [message] = json.loads(output)
    assert message.replace("homes", "houses") == "{count, plural, one {# house} other {# houses}}"
