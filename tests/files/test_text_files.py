import codecs
import gzip
import io
import lzma
import os
import subprocess
import sys

import pytest

from fsmt.errors import FsmtError
from fsmt.files.text_files import atomic_binary, atomic_text, read_lines

LINES = ["Die Tür ist grün.", "", " Größe\t5 € "]
TEXT = "".join(line + "\n" for line in LINES)
SAVED_AS = {
    "plain": TEXT.encode(),
    "no final newline": TEXT[:-1].encode(),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "cr with a final lf": ("\r".join(LINES) + "\n").encode(),
    "utf-8 mark": TEXT.encode("utf-8-sig"),
    "joined with cat": b"".join(f"{line}\n".encode("utf-8-sig") for line in LINES),
    **{
        encoding: ("\ufeff" + TEXT).encode(encoding)
        for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
    },
    "gzip": gzip.compress(TEXT.encode(), mtime=0),
    "two gzip members": gzip.compress(TEXT[:6].encode()) + gzip.compress(TEXT[6:].encode()),
    "xz of utf-16": lzma.compress(TEXT.encode("utf-16")),
}


@pytest.fixture
def read(tmp_path):
    def read_bytes(content, encoding=None):
        (tmp_path / "input").write_bytes(content)
        return list(read_lines(tmp_path / "input", encoding))

    return read_bytes


class Trickle(io.BytesIO):
    def read1(self, size):
        return self.read(1)


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_way_of_saving_gives_the_same_lines(read, form):
    assert read(SAVED_AS[form]) == LINES


@pytest.mark.parametrize("form", SAVED_AS)
def test_standard_input_may_arrive_a_byte_at_a_time(monkeypatch, form):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Trickle(SAVED_AS[form])))
    assert list(read_lines("-")) == LINES


def test_a_line_is_delivered_before_the_next_is_read(monkeypatch):
    stream = Trickle(b"a\nb\n")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream))
    assert next(read_lines(None)) == "a"
    assert stream.tell() == 2


def test_only_real_line_ends_split(read):
    assert read("a\u2028b\x85c\fd\n".encode()) == ["a\u2028b\x85c\fd"]
    assert read(b"a\rb\nc\rd\n") == ["a b", "c d"]


def test_empty_files(read):
    assert read(b"") == read(codecs.BOM_UTF8) == read(gzip.compress(b"")) == []
    assert read(b"\n") == [""]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Tür", "cp1252"),
        ("„Gruß“ – 5 €", "cp1252"),
        ("voilà, très bien", "cp1252"),
        ("dveře", "cp1250"),
        ("čas", "cp1250"),
        ("Mädchen für Größe", "mac-roman"),
        ("Mädchen für Größe", "cp850"),
    ],
)
def test_a_latin_code_page_is_found_and_named(read, caplog, text, encoding):
    content = ("plain\n" * 20_000 + text + "\n").encode(encoding)
    assert read(content)[-1] == read(content, encoding)[-1] == text
    assert caplog.text.count(f"read as {encoding}") == 1


def test_another_script_is_refused_with_its_line_and_the_remedy(read):
    content = "plain\nДверь открыта\n".encode("cp1251")
    with pytest.raises(FsmtError, match=r"input, line 2: .*--encoding"):
        read(content)
    assert read(content, "cp1251")[-1] == "Дверь открыта"


@pytest.mark.parametrize("requested", ["cp1252", "latin-1", "utf-16"])
def test_utf8_overrules_the_encoding_of_a_commands_other_files(read, requested):
    assert read("Tür\n".encode(), requested) == ["Tür"]


def test_files_of_two_encodings_may_be_joined(read):
    assert read("Größe für Türen\n".encode("cp1252") + "Tür\n".encode()) == [
        "Größe für Türen",
        "Tür",
    ]


def test_a_last_letter_that_could_begin_utf8_is_kept(read):
    assert read("Café".encode("cp1252")) == ["Café"]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", ["Haus", "Übung macht müde"])
def test_unmarked_wide_text_is_found(read, text, encoding):
    content = f"{text}\n".encode(encoding)
    assert read(content) == read(content, encoding) == read(content, encoding[:6]) == [text]


def test_a_mark_overrules_the_requested_encoding(read):
    assert read(TEXT.encode("utf-16"), "cp1252") == LINES


@pytest.mark.parametrize("compress", [gzip.compress, lzma.compress])
def test_a_truncated_archive_is_refused(read, compress):
    with pytest.raises(FsmtError, match="truncated"):
        read(compress(TEXT.encode())[:-9])


@pytest.mark.parametrize("encoding", ["klingon", "hex"])
def test_an_unknown_encoding_is_refused(read, encoding):
    with pytest.raises(FsmtError, match="unknown encoding"):
        read(b"a\n", encoding)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(FsmtError, match="absent: no such file"):
        list(read_lines(tmp_path / "absent"))
    with pytest.raises(FsmtError, match="folder"):
        list(read_lines(tmp_path))


@pytest.mark.parametrize(
    ("suffix", "decompress"), [(".txt", bytes), (".gz", gzip.decompress), (".xz", lzma.decompress)]
)
def test_output_is_compressed_by_suffix_and_reproducible(tmp_path, suffix, decompress):
    paths = [tmp_path / f"one{suffix}", tmp_path / "new" / f"two{suffix}"]
    for path in paths:
        with atomic_text(path) as stream:
            stream.write(TEXT)
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert decompress(paths[0].read_bytes()) == TEXT.encode()


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "out"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_text(path) as stream:
        stream.write("new")
        raise KeyboardInterrupt
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_permissions_are_those_of_an_ordinary_write(tmp_path):
    (tmp_path / "ordinary").touch()
    (tmp_path / "private").touch(0o600)
    for name in ("new", "private"):
        with atomic_binary(tmp_path / name) as stream:
            stream.write(b"x")
    assert (tmp_path / "new").stat().st_mode == (tmp_path / "ordinary").stat().st_mode
    assert (tmp_path / "private").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("place", ["file/out", "."])
def test_an_unwritable_place_is_refused(tmp_path, place):
    (tmp_path / "file").touch()
    with pytest.raises(FsmtError, match="cannot be written"), atomic_text(tmp_path / place):
        pass


def test_a_named_pipe_is_written_directly(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with atomic_text(tmp_path / "pipe") as stream:
            stream.write("through")
        assert reader.read() == b"through"


def test_redirected_standard_output_keeps_what_was_printed(tmp_path):
    script = (
        "from fsmt.files.text_files import atomic_text\n"
        "print('before')\n"
        "with atomic_text('/dev/stdout') as out: out.write('within\\n')\n"
        "print('after')"
    )
    with open(tmp_path / "log", "w") as log:
        subprocess.run([sys.executable, "-c", script], stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "before\nwithin\nafter\n"
