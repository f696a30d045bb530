"""Any damaged file of a model is reported in one line, even if its checksum is made to match."""

import gzip
import hashlib
import io
import json
import os
import random
import re
import shutil
import zipfile
import zlib
from pathlib import Path

import pytest

RELEASE = Path(__file__).parent.parent / "compatibility" / "0.1.0"
MODELS = ("transfer-de-en", "unlimited-de-en", "treelet-en-de", "transfer-en-de")


def manifest_of(model):
    return json.loads((model / "manifest.json").read_text())


def distinct_files():
    """One model for each kind of file. A treelet model does not read its source grammar."""
    found = {}
    for name in MODELS:
        for role, entry in manifest_of(RELEASE / name)["files"].items():
            found.setdefault((role, Path(entry["path"]).suffix), (name, role))
    return list(found.values())


def rewritten(data, suffix, change):
    """The file with `change` applied to its text or header, inside any compression."""
    if suffix == ".gz":
        return gzip.compress(change(gzip.decompress(data)), mtime=0)
    if suffix == ".table":
        start = int.from_bytes(data[-8:], "little")
        return data[:start] + zlib.compress(change(zlib.decompress(data[start:-8]))) + data[-8:]
    if suffix == ".parser":
        with (
            zipfile.ZipFile(io.BytesIO(data)) as old,
            zipfile.ZipFile(out := io.BytesIO(), "w") as new,
        ):
            for name in old.namelist():
                content = change(old.read(name)) if "json" in name else old.read(name)
                new.writestr(old.getinfo(name), content, compresslevel=1)
        return out.getvalue()
    return change(data)


def newer(text):
    return re.sub(rb'(version"?(?::| =) ?)1\b', rb"\g<1>999", text, count=1)


def damages(data, suffix):
    noise = random.Random(1).randbytes(len(data))
    yield "empty", b""
    yield "garbage", noise
    yield "garbage after a good start", data[:40] + noise[40:]
    yield "deep", rewritten(data, suffix, lambda _: b"[" * 100_000)
    yield "deep TOML", rewritten(data, suffix, lambda _: b"a = " + b"[" * 100_000)
    yield "another shape", rewritten(data, suffix, lambda _: b"[1, 2]\n")
    if suffix != ".toml":  # The first part of a grammar may be a grammar.
        yield "half", data[: len(data) // 2]
        yield "nearly all", data[:-5]
    changes = {
        "newer": newer,
        "header only": lambda text: re.sub(
            rb'(?s)(\{\s*"format": .*?"version": 1).*', rb"\1}", text
        ),
        "huge counts": lambda text: re.sub(rb'(ngram 1=|"names": )', rb"\g<1>99999999", text),
    }
    for name, change in changes.items():
        if (changed := rewritten(data, suffix, change)) != rewritten(data, suffix, bytes):
            yield name, changed


@pytest.fixture
def translate(run, tmp_path):
    def translate(model):
        (tmp_path / "text").write_text("Der Mann kauft ein Buch. The man buys a book.\n")
        return run("translate", "--model", model, tmp_path / "text")

    return translate


@pytest.mark.parametrize(("name", "role"), distinct_files())
def test_a_damaged_file_with_a_matching_checksum_is_named(translate, tmp_path, name, role):
    model = shutil.copytree(RELEASE / name, tmp_path / "model")
    manifest = manifest_of(model)
    path = model / manifest["files"][role]["path"]
    for damage, data in list(damages(path.read_bytes(), path.suffix)):
        if (role, damage) == ("source_tokeniser", "empty"):
            continue  # Every key of its rules is optional.
        path.write_bytes(data)
        manifest["files"][role] |= {"size": len(data), "sha256": hashlib.sha256(data).hexdigest()}
        (model / "manifest.json").write_text(json.dumps(manifest))
        status, output, error = translate(model)
        assert (status, output, error.count("\n")) == (2, "", 1), damage
        assert path.name in error, damage
        assert damage != "newer" or "upgrade" in error


@pytest.mark.parametrize("name", ["transfer-de-en", "treelet-en-de"])
def test_a_manifest_that_lacks_a_part_translates_or_is_refused(translate, tmp_path, name):
    model = shutil.copytree(RELEASE / name, tmp_path / "model")
    whole = manifest_of(model)
    changes = [{"weights": {}}, {"settings": {"preset": []}}, {"weights": {"lm": 1e308}}]
    changes += [{"engine": engine} for engine in ("transfer", "treelet", "two-step", "other")]
    changes += [
        {"files": {role: entry for role, entry in whole["files"].items() if role != missing}}
        for missing in whole["files"]
    ]
    for change in changes:
        (model / "manifest.json").write_text(json.dumps(whole | change))
        status, output, error = translate(model)
        assert (status, (error if status else output).count("\n")) in ((0, 1), (2, 1)), change


def test_a_manifest_that_is_a_pipe_is_not_waited_for(translate, tmp_path):
    os.mkfifo(tmp_path / "manifest.json")
    assert "no manifest.json here" in translate(tmp_path)[2]
