import gzip
import io
import stat
import tarfile
import zipfile

import pytest

from fsmt.errors import FsmtError
from fsmt.models import archive as model_archive
from fsmt.models.archive import unpack_model


def member(name, **fields):
    info = tarfile.TarInfo(name)
    for field, value in fields.items():
        setattr(info, field, value)
    return info


@pytest.mark.parametrize(
    ("info", "cause"),
    [
        (member("a/../../outside"), "outside the model"),
        (member("link", type=tarfile.SYMTYPE, linkname=".."), "a link"),
        (member("link", type=tarfile.LNKTYPE, linkname="manifest.json"), "a link"),
        (member("device", type=tarfile.CHRTYPE), "a device"),
        (member("pipe", type=tarfile.FIFOTYPE), "a device"),
        (member("a/" * 40 + "file"), "32 levels"),
        (member("huge", size=10**12), "100 times its size"),
        (member("header", type=tarfile.XHDTYPE, size=10**9), "not a complete"),
    ],
    ids=lambda value: getattr(value, "name", "")[:15],
)
def test_a_harmful_tar_member_is_refused_by_its_header(tmp_path, info, cause):
    headers = member("manifest.json").tobuf() + info.tobuf(tarfile.GNU_FORMAT)
    (tmp_path / "model.tgz").write_bytes(gzip.compress(headers + bytes(10_240)))
    with pytest.raises(FsmtError, match=cause):
        unpack_model(tmp_path / "model.tgz")


@pytest.mark.parametrize("pack", ["tar", "zip"])
def test_an_absolute_name_writes_nothing(tmp_path, pack):
    archive, outside = tmp_path / "model", tmp_path / "outside"
    if pack == "tar":
        archive.write_bytes(member(str(outside)).tobuf() + bytes(10_240))
    else:
        with zipfile.ZipFile(archive, "w") as zipped:
            zipped.writestr(str(outside), "text")
    with pytest.raises(FsmtError, match="outside the model"):
        unpack_model(archive)
    assert not outside.exists()


@pytest.mark.parametrize("kind", [stat.S_IFLNK, stat.S_IFCHR])
def test_a_zip_with_a_link_or_device_is_refused(tmp_path, kind):
    info = zipfile.ZipInfo("manifest.json")
    info.external_attr = kind << 16
    with zipfile.ZipFile(tmp_path / "model.zip", "w") as zipped:
        zipped.writestr(info, "..")
    with pytest.raises(FsmtError, match="a link or a device"):
        unpack_model(tmp_path / "model.zip")


def test_sizes_add_up_and_members_are_counted(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "model.zip", "w") as zipped:
        for name in ("manifest.json", "a", "b"):
            zipped.writestr(name, "x" * 100)
    monkeypatch.setattr(model_archive, "max_unpacked_size", lambda _: 299)
    with pytest.raises(FsmtError, match="unpacks to more"):
        unpack_model(tmp_path / "model.zip")
    monkeypatch.setattr(model_archive, "MAX_MEMBERS", 2)
    with pytest.raises(FsmtError, match="limit of 2 files"):
        unpack_model(tmp_path / "model.zip")


@pytest.mark.parametrize("mode", ["w", "w:gz", "w:bz2", "w:xz"])
def test_large_files_unpack_whole_and_never_executable(tmp_path, mode):
    content = b"0123456789" * 150_000
    with tarfile.open(tmp_path / "model", mode) as tar:
        tar.addfile(member("manifest.json", mode=0o4755, size=len(content)), io.BytesIO(content))
    unpacked = unpack_model(tmp_path / "model") / "manifest.json"
    assert unpacked.read_bytes() == content
    assert not unpacked.stat().st_mode & 0o7111
