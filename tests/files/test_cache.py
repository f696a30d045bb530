import hashlib
import os

import pytest

from fsmt.files import cache, checksums
from fsmt.files.checksums import file_digest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FSMT_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_a_digest_is_worked_out_once_and_again_after_a_change(tmp_path, monkeypatch):
    path, reads, read = tmp_path / "file", [], checksums._read_digest
    monkeypatch.setattr(cache, "MIN_CACHED_SIZE", 0)
    monkeypatch.setattr(checksums, "_SETTLING_SECONDS", -1.0)
    monkeypatch.setattr(checksums, "_read_digest", lambda path: reads.append(1) or read(path))
    for count, content in enumerate((b"one", b"two"), 1):
        path.write_bytes(content)
        os.utime(path, (count, count))
        for _ in range(2):
            checksums._cached_digest.cache_clear()
            assert file_digest(path) == hashlib.sha256(content).hexdigest()
        assert len(reads) == count


def test_a_file_that_was_just_written_is_not_trusted_to_stay(tmp_path, folder):
    (tmp_path / "file").write_bytes(bytes(cache.MIN_CACHED_SIZE))
    file_digest(tmp_path / "file")
    assert not folder.exists()


def test_the_oldest_entries_make_room_and_other_files_stay(folder, monkeypatch):
    monkeypatch.setattr(cache, "_MAX_BYTES", 25)
    folder.mkdir()
    (folder / "mine").write_bytes(bytes(100))
    for age, key in enumerate("abc"):
        assert cache.store(key, bytes(10))
        os.utime(folder / f"{key}.cached", (age, age))
    assert [cache.recall(key) for key in "abc"] == [None, bytes(10), bytes(10)]
    assert (folder / "mine").exists()
