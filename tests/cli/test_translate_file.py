import gzip
import json

import pytest
from stub_translator import StubTranslator

import fsmt
from fsmt.cli.translate_file import FORMAT_NAMES
from fsmt.documents.formats import FORMATS

SUBTITLE = "1\r\n00:00:01,000 --> 00:00:02,000\r\n{}\r\n"


@pytest.fixture
def stubbed(monkeypatch):
    """Gives the commands a translator that writes capitals, and fails on "kaputt"."""

    def shout(line):
        if "kaputt" in line:
            raise RuntimeError("broken")
        return line.upper()

    monkeypatch.setattr("fsmt.cli.translate_file.load_translator", lambda _: StubTranslator(shout))


def test_every_format_can_be_named():
    assert tuple(FORMATS) == FORMAT_NAMES


def test_a_glossary_applies_and_several_processes_translate(run, small_model, tmp_path):
    source, out, terms = (tmp_path / name for name in ("a.srt", "b.srt", "terms.csv"))
    source.write_bytes(SUBTITLE.format("Der Mann kauft\r\nein <i>Buch</i>.").encode())
    terms.write_text("Buch,novel\n")
    options = ["--model", small_model, "--glossary", terms, "--jobs", 2]
    status, output, errors = run("translate-file", source, "--out", out, *options)
    assert (status, output) == (0, "") and "Translated 1 of 1 segments" in errors
    assert "1 term read, 1 matched" in errors
    assert out.read_bytes().decode() == SUBTITLE.format("The man buys a <i>novel</i>.")
    (segment,) = fsmt.translate_file(source, out, model=small_model)
    assert (segment.line, segment.translation) == (3, "The man buys a book.")


def test_a_segment_that_fails_keeps_its_text_and_is_reported(run, stubbed, tmp_path):
    source, out, checks = (tmp_path / name for name in ("a.md", "b.md", "checks"))
    source.write_text("Haus\n\nganz\nkaputt\n\nein *Bild* hier\n\nKnurpsel\n")
    status, _, errors = run("translate-file", source, "--out", out, "--checks", checks)
    assert status == 0
    assert out.read_text() == "HAUS\n\nganz\nkaputt\n\nein *Bild* hier\n\nKNURPSEL\n"
    assert "a.md, line 3: 'ganz kaputt' stays untranslated: fsmt failed" in errors
    assert "a.md, line 6: 'ein Bild hier' stays untranslated: its translation lost" in errors
    records = map(json.loads, checks.read_text().splitlines())
    assert [(each["line"], [w["code"] for w in each["warnings"]]) for each in records] == [
        (1, []),
        (3, ["untranslated"]),
        (6, ["untranslated"]),
        (8, ["unknown-word"]),
    ]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pdf", b"%PDF-1.7", "PDF is not supported"),
        ("a.txt", b"PK\x03\x04", "a ZIP archive is not supported"),
        ("a.yaml", b"a: Haus", ".yaml is not supported"),
        ("a.txt", b"Das Haus ist klein und alt.\0", "NUL"),
        ("a.json", b'{"a": ', "line 1: not valid JSON"),
        ("a.docx", b"", "not a Word document"),
    ],
)
def test_a_bad_file_is_refused_and_leaves_no_output(run, stubbed, tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    status, _, errors = run("translate-file", tmp_path / name, "--out", tmp_path / "out")
    assert status == 2 and name in errors and cause in errors
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_the_input_is_never_overwritten(run, stubbed, tmp_path):
    (tmp_path / "a.txt").write_text("Haus")
    (tmp_path / "link.txt").symlink_to("a.txt")
    assert run("translate-file", tmp_path / "a.txt", "--out", tmp_path / "link.txt")[0] == 2
    with pytest.raises(fsmt.FsmtError, match="overwritten"):
        fsmt.translate_file(tmp_path / "a.txt", tmp_path / "a.txt")
    assert (tmp_path / "a.txt").read_text() == "Haus"


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-16-be", "utf-8-sig"])
def test_the_format_and_the_encoding_are_found_and_kept(run, stubbed, tmp_path, encoding):
    source, out = tmp_path / "film.txt.gz", tmp_path / "film.srt"
    source.write_bytes(gzip.compress(SUBTITLE.format("Die Tür ist grün.").encode(encoding)))
    assert run("translate-file", source, "--out", out)[0] == 0
    assert out.read_bytes() == SUBTITLE.format("DIE TÜR IST GRÜN.").encode(encoding)


def test_translate_names_the_right_command(run, small_model, tmp_path):
    (tmp_path / "film").write_text(SUBTITLE.format("Ein Buch."))
    status, _, errors = run("translate", tmp_path / "film", "--model", small_model)
    assert status == 0 and "looks like SRT" in errors and "fsmt translate-file" in errors
    status, _, errors = run("translate", "Das Haus ist klein.")
    assert status == 2 and "echo 'Das Haus ist klein.' | fsmt translate" in errors
    assert "echo" not in run("translate", "my notes.txt", "--model", small_model)[2]
