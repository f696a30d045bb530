import itertools
import math
import multiprocessing
import os
import shutil
import zipfile
from pathlib import Path

import pytest

from fsmt import resources
from fsmt.errors import FsmtError
from fsmt.models.folder import ModelFolder, check_writable, write_model


@pytest.fixture
def out(tmp_path):
    return tmp_path / "model"


@pytest.fixture
def write(tmp_path, out):
    def write_rules(text, folder=out, **changes):
        (tmp_path / "table.txt").write_text(text)
        fields = {
            "settings": {},
            "weights": {"lm": 1.0},
            "files": {"rules": tmp_path / "table.txt"},
        }
        return write_model(folder, engine="transfer", source="de", target="en", **fields | changes)

    return write_rules


def rules_of(path):
    return ModelFolder.open(path).file("rules").read_text()


def test_a_model_is_self_contained(write, out, tmp_path):
    write("abc")
    (tmp_path / "table.txt").unlink()
    model = ModelFolder.open(out.rename(tmp_path / "moved"))
    assert model.file("rules").read_text() == "abc"
    assert model.manifest.files["rules"].sha256.startswith("ba7816bf8f01cfea")  # FIPS 180-2.
    assert model.has("rules") and not model.has("glossary")
    with pytest.raises(FsmtError, match="no 'glossary' file"):
        model.file("glossary")


def test_a_missing_model_is_refused(tmp_path, out):
    with pytest.raises(FsmtError, match="model: no such model"):
        ModelFolder.open(out)
    with pytest.raises(FsmtError, match=r"no manifest\.json"):
        ModelFolder.open(tmp_path)


@pytest.mark.parametrize(("content", "cause"), [("ab", "2 bytes"), ("abd", "checksum")])
def test_a_damaged_file_is_named(write, out, content, cause):
    path = write("abc").file("rules")
    path.write_text(content)
    with pytest.raises(FsmtError, match=f"{path.name}: damaged: .*{cause}"):
        rules_of(out)


def test_a_missing_file_and_a_link_out_of_the_model_are_refused(write, out, tmp_path):
    path = write("abc").file("rules")
    path.unlink()
    with pytest.raises(FsmtError, match="missing from the model"):
        rules_of(out)
    path.symlink_to(tmp_path / "table.txt")
    with pytest.raises(FsmtError, match="leads out"):
        rules_of(out)


def test_weights_change_on_disk_only_when_saved(write, out):
    model = write("abc")
    assert model.with_weights({"lm": 2.0}).manifest.weights == {"lm": 2.0}
    with pytest.raises(FsmtError, match="finite"):
        model.save_weights({"lm": math.nan})
    assert ModelFolder.open(out).manifest.weights == {"lm": 1.0}
    model.save_weights({"lm": 3.0})
    assert ModelFolder.open(out).manifest.weights == {"lm": 3.0}


def test_replacing_a_model_removes_its_files_and_keeps_the_users(write, out):
    write("old")
    (out / "notes.txt").write_text("mine")
    rules = write("new").file("rules")
    assert rules.read_text() == "new"
    assert set(out.iterdir()) == {out / "manifest.json", out / "notes.txt", rules}


def test_a_model_can_be_rewritten_from_its_own_files(write):
    rules = write("abc").file("rules")
    assert write("", files={"rules": rules}).file("rules").read_text() == "abc"


def test_a_failed_write_leaves_the_old_model(write, out, tmp_path):
    write("old")
    before = set(out.iterdir())
    with pytest.raises(FsmtError, match="absent: no such file"):
        write("new", files={"rules": tmp_path / "table.txt", "vocabulary": tmp_path / "absent"})
    assert rules_of(out) == "old"
    assert set(out.iterdir()) == before


@pytest.mark.parametrize("renames", [0, 1, 2])
@pytest.mark.parametrize("replacing", [False, True])
def test_a_write_killed_at_any_step_loses_nothing(write, out, renames, replacing):
    def write_and_die():
        done, rename = itertools.count(), Path.replace
        Path.replace = lambda *paths: rename(*paths) if next(done) < renames else os._exit(9)
        write("new")

    if replacing:
        write("old")
    run = multiprocessing.get_context("fork").Process(target=write_and_die)
    run.start()
    run.join()
    assert run.exitcode == 9
    if replacing:
        assert rules_of(out) == "old"
    assert write("new").file("rules").read_text() == "new"


@pytest.mark.parametrize("name", ["thesis.tex", "manifest.json"])
def test_a_folder_with_other_contents_is_refused(out, name):
    out.mkdir()
    check_writable(out)
    (out / name).write_text("{}")
    for place in (out, out / name, out / name / "model"):
        with pytest.raises(FsmtError, match="another --out"):
            check_writable(place)


def test_the_shipped_model_shares_the_packages_files(write, tmp_path, monkeypatch):
    root = tmp_path / "package"
    monkeypatch.setattr(resources, "DATA_ROOT", root)
    monkeypatch.setattr(resources, "GRAMMARS", root / "grammars")
    (root / "lm").mkdir(parents=True)
    (root / "lm" / "deep.arpa").write_text("shared")
    folder = root / "grammars" / "de-en"
    write("", folder, files={"lm": root / "lm" / "deep.arpa"}, shipped=["lm"])
    assert ModelFolder.open(None).file("lm") == root / "lm" / "deep.arpa"
    assert os.listdir(folder) == ["manifest.json"]
    with pytest.raises(FsmtError, match="not shipped"):
        write("abc", folder, shipped=["rules"])
    write("abc", folder)
    assert (root / "lm" / "deep.arpa").exists()


@pytest.mark.parametrize("kind", ["zip", "gztar", "xztar"])
@pytest.mark.parametrize("with_top_folder", [False, True])
def test_an_archive_is_read_like_its_folder(write, out, tmp_path, kind, with_top_folder):
    write("abc")
    content = (tmp_path, out.name) if with_top_folder else (out,)
    archive = Path(shutil.make_archive(tmp_path / "packed", kind, *content))
    assert rules_of(archive) == "abc"
    with pytest.raises(FsmtError, match="unpack it first"):
        ModelFolder.open(archive).save_weights({})
    archive.write_bytes(archive.read_bytes()[:200])
    with pytest.raises(FsmtError, match=r"packed.*not a complete"):
        ModelFolder.open(archive)


def test_an_archive_cannot_write_outside_its_folder(tmp_path):
    with zipfile.ZipFile(tmp_path / "model.zip", "w") as archive:
        archive.writestr(zipfile.ZipInfo(str(tmp_path / "escaped")), "x")
    with pytest.raises(FsmtError, match="outside the model"):
        ModelFolder.open(tmp_path / "model.zip")
    assert not (tmp_path / "escaped").exists()


def test_an_archive_with_a_link_is_refused(write, out, tmp_path):
    write("abc")
    (out / "link").symlink_to(tmp_path / "table.txt")
    with pytest.raises(FsmtError, match="is a link"):
        ModelFolder.open(shutil.make_archive(tmp_path / "packed", "gztar", out))
