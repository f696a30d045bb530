import gzip

import pytest

from fsmt.corpora.tmx import looks_like_tmx, read_tmx
from fsmt.errors import FsmtError

PAIR = ("Die Tür ist grün.", "The door is green.")


def unit(german=PAIR[0], english=PAIR[1], tags=('xml:lang="de"', 'xml:lang="en"')):
    variants = zip(tags, (german, english), strict=True)
    return f"<tu>{''.join(f'<tuv {tag}><seg>{text}</seg></tuv>' for tag, text in variants)}</tu>\n"


def memory(*units, encoding="UTF-8", doctype='<!DOCTYPE tmx SYSTEM "tmx14.dtd">'):
    return (
        f'<?xml version="1.0" encoding="{encoding}"?>\n{doctype}\n<tmx version="1.4">\n'
        f'<header srclang="de"><note>Notiz</note></header>\n<body>\n{"".join(units)}</body></tmx>\n'
    )


@pytest.fixture
def read(tmp_path):
    def read(content, languages=("de", "en"), encoding=None):
        path = tmp_path / "memory"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        assert looks_like_tmx(path)
        return list(read_tmx(path, languages, encoding))

    return read


@pytest.mark.parametrize(
    ("declared", "actual", "requested"),
    [
        ("UTF-8", "utf-8-sig", None),
        ("UTF-16", "utf-16", None),
        ("UTF-16", "utf-16-be", None),
        ("UTF-16", "utf-8", None),
        ("UTF-32", "utf-32-le", None),
        ("windows-1250", "cp1250", None),
        ("ISO-8859-1", "utf-8", None),
        ("GB18030", "gb18030", None),
        ("UTF-8", "cp1252", "cp1252"),
        ("UTF-8", "utf-8", "cp1252"),
    ],
)
def test_any_encoding_is_read(read, declared, actual, requested):
    content = memory(unit(), encoding=declared).encode(actual)
    assert read(content, encoding=requested) == [PAIR]
    assert read(gzip.compress(content), encoding=requested) == [PAIR]


@pytest.mark.parametrize(
    "tags", [('lang="DE-DE"', 'lang="EN-US"'), ('xml:lang="de_AT"', 'lang="en"')]
)
def test_languages_are_found_by_either_attribute_and_any_variety(read, tags):
    assert read(memory(unit(tags=tags)), ("en", "de")) == [PAIR[::-1]]


def test_units_keep_their_places_when_a_language_is_missing(read):
    french = unit(english="La porte est verte.", tags=('lang="de"', 'lang="fr"'))
    three = unit().replace("<tu>", '<tu><tuv lang="en-GB"><seg>Other.</seg></tuv>')
    assert read(memory(french, "<tu/>", three)) == [(PAIR[0], ""), ("", ""), PAIR]


@pytest.mark.parametrize(
    ("segment", "text"),
    [
        ('<bpt i="1">&lt;b&gt;</bpt>Tür<ept i="1">&lt;/b&gt;</ept>en', "Türen"),
        ('Die <hi type="b">grüne <hi>Tür</hi></hi><ph>{1}</ph>.', "Die grüne Tür."),
        ("Die Da<ph>&amp;</ph>tei von <ph>%s</ph> fehlt.", "Die Datei von %s fehlt."),
        ("<ph>_</ph>Neu <ph>&amp;</ph> Sil<ph>&amp;shy;</ph>be", "Neu & Silbe"),
        ('<ph>{0}</ph> von <x equiv-text="{{all}}"/>', "{0} von {{all}}"),
        ("Eins<ph>&lt;br/&gt;</ph><ph/>zwei", "Eins zwei"),
        ('Ein <ph>&lt;img alt="<sub>Foto</sub>"&gt;</ph> Bild', "Ein Bild"),
        ("\n  Zwei\r\n\tZeilen&#10;hier\u2028jetzt", "Zwei Zeilen hier jetzt"),
        ("A &amp; B <![CDATA[<i>]]>", "A & B <i>"),
        ("a&#x1E;b\x0bc &#xD83D;&#xDE00; &#228;&#32;&#x21;", "a b c 😀 ä !"),
    ],
)
def test_a_segment_is_its_text_without_codes(read, segment, text):
    assert read(memory(unit(segment))) == [(text, PAIR[1])]


def test_no_entity_is_expanded_and_no_other_file_is_read(read, tmp_path):
    (tmp_path / "other").write_text("geheim")
    (tmp_path / "own.dtd").write_text('<!ENTITY e "geheim">')
    for doctype in (
        '<!DOCTYPE tmx [<!ENTITY a "ha"><!ENTITY e "&a;&a;">]>',
        f'<!DOCTYPE tmx [<!ENTITY e SYSTEM "{tmp_path}/other">]>',
        f'<!DOCTYPE tmx SYSTEM "{tmp_path}/own.dtd">',
    ):
        with pytest.raises(FsmtError, match="is not expanded"):
            read(memory(unit("&e;"), doctype=doctype))


def test_units_arrive_before_the_file_is_read_to_its_end(tmp_path):
    (tmp_path / "memory").write_text(memory(unit() * 1000, "<broken"), encoding="utf-8")
    assert next(read_tmx(tmp_path / "memory", ("de", "en"))) == PAIR


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: memory(unit())[:-20], "cut short"),
        (lambda: memory(unit("A & B")), "line 6: not well-formed"),
        (lambda: memory(unit(tags=('lang="de"', 'lang="fr"'))), "no unit is in 'en'.*'de', 'fr'"),
        (lambda: memory(unit("Дверь открыта")).encode("cp1251"), "line 6: .*--encoding"),
        (lambda: '<?xml version="1.0"?><xliff/>', "not TMX"),
        (lambda: memory(unit("<hi>" * 100)), "nested more than 100"),
        (lambda: memory(unit("a" * 1_000_001)), "segment is over the limit"),
        (lambda: memory("<!--" + "a" * 3_000_000), "comment is over the limit"),
    ],
)
def test_a_bad_memory_is_refused(read, content, cause):
    with pytest.raises(FsmtError, match=cause):
        read(content())
