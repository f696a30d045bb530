import gzip
import random

import pytest

from fsmt.files.stream import LineStream
from fsmt.files.text_files import read_lines


def test_good_files_read_as_by_read_lines(tmp_path):
    generator, path = random.Random(1), tmp_path / "text"
    for _ in range(300):
        lines = [
            "".join(generator.choices("aü 中\u2028", k=generator.randint(0, 5))) for _ in range(4)
        ]
        end = generator.choice(["\n", "\r\n", "\r"])
        text = end.join(lines[: generator.randint(0, 4)]) + generator.choice(["", end])
        data = text.encode(generator.choice(["utf-8", "utf-8-sig", "utf-16", "utf-32"]))
        path.write_bytes(generator.choice([data, gzip.compress(data)]))
        assert list(LineStream(path, None, 100)) == list(read_lines(path))


def test_bad_lines_become_errors_in_their_places(tmp_path):
    (tmp_path / "text").write_bytes(b"one\n\xff\n" + b"x" * 200_000 + b"\nt\0o\nfive")
    one, undecodable, long, null, five = LineStream(tmp_path / "text", None, 10)
    assert (one, five) == ("one", "five")
    assert "--encoding" in undecodable.cause and "10 char" in long.cause and "NUL" in null.cause


@pytest.mark.parametrize("encoding", ["utf-16-le", "cp1252"])
def test_the_encoding_is_found(tmp_path, encoding):
    (tmp_path / "text").write_bytes("eins\nfünf\n".encode(encoding))
    assert list(LineStream(tmp_path / "text", None, 10)) == ["eins", "fünf"]
