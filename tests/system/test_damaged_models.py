"""Any damaged file of a model is reported in one line, even if its checksum is made to match."""

import gzip
import hashlib
import io
import json
import lzma
import os
import random
import re
import shutil
import zipfile
import zlib
from pathlib import Path

import pytest

import fsmt
from fsmt.resources import GRAMMARS

RELEASE = Path(__file__).parent.parent / "compatibility" / "0.1.0"
MODELS = ("transfer-de-en", "unlimited-de-en", "treelet-en-de", "transfer-en-de")
# After these damages a hand-written list of terms is still one, though shorter.
_STILL_A_LIST = ("empty", "half", "nearly all", "another shape")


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
    if suffix == ".xz":
        return lzma.compress(change(lzma.decompress(data)), preset=0)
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
    if suffix in (".table", ".gz", ".xz", ".lexicon"):  # These have checksums of their own.
        middle = len(data) // 3
        yield "one byte", data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]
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
    if suffix == ".xz":
        changes["no count"] = lambda text: re.sub(rb'":[0-9]+', b'":"x"', text, count=1)
    for name, change in changes.items():
        if (changed := rewritten(data, suffix, change)) != rewritten(data, suffix, bytes):
            yield name, changed


@pytest.fixture
def translate(run, tmp_path):
    def translate(model):
        (tmp_path / "text").write_text("Der Mann kauft ein Buch. The man buys a book.\n")
        return run("translate", "--model", model, tmp_path / "text")

    return translate


def unreported(use, model, role):
    """The damages to one file that `use` does not refuse in a line that names the file."""
    whole = manifest_of(model)
    entry = whole["files"][role]
    path = model / entry["path"]
    original, missed = path.read_bytes(), {}
    for damage, data in [*damages(original, path.suffix), (None, original)]:
        path.write_bytes(data)
        entry |= {"size": len(data), "sha256": hashlib.sha256(data).hexdigest()}
        (model / "manifest.json").write_text(json.dumps(whole))
        if damage is None or (role, damage) == ("source_tokeniser", "empty"):
            continue  # Every key of the tokeniser's rules is optional.
        status, output, error = use(model)
        if role == "examples" and status == 0 and damage in ("half", "nearly all", "one byte"):
            continue  # The file is read only as far as the sentences that are quoted.
        if role == "labels" and status == 0 and damage in _STILL_A_LIST:
            continue
        is_clear = path.name in error and (damage != "newer" or "upgrade" in error)
        if (status, output, error.count("\n"), is_clear) != (2, "", 1, True):
            missed[role, damage] = error
    return missed


@pytest.mark.parametrize(("name", "role"), distinct_files())
def test_a_damaged_file_with_a_matching_checksum_is_named(translate, tmp_path, name, role):
    assert unreported(translate, shutil.copytree(RELEASE / name, tmp_path / "model"), role) == {}


@pytest.mark.parametrize("engine", ["transfer", "two-step"])
def test_so_is_any_newer_kind_of_file(run, translate, corpus, tmp_path, engine):
    def explain(model):
        return run("explain", "--model", model, "The man buys a book.")

    def respell(model):
        (tmp_path / "shouted").write_text("THE MAN BUYS A BOOK.\n")
        return run("translate", "--model", model, tmp_path / "shouted")

    (analyser,) = RELEASE.glob("treelet-en-de/source_analyser*")
    model = fsmt.train(
        "en-de",
        source=corpus / "dev.en",
        target=corpus / "dev.de",
        dev_source=corpus / "dev.en",
        dev_target=corpus / "dev.de",
        source_analyser=analyser,
        engine=engine,
        keep_corpus=engine == "transfer",
        iterations=0,
        out=tmp_path / "model",
    )
    roles = manifest_of(model)["files"].keys() - {role for _, role in distinct_files()}
    missed, uses = {}, {"examples": explain, "spellings": respell}  # These are read on demand.
    for role in sorted(roles):
        missed |= unreported(uses.get(role, translate), model, role)
    assert roles and missed == {}


@pytest.mark.parametrize("role", manifest_of(GRAMMARS / "en-cs")["files"])
def test_so_is_a_file_of_the_post_editor(run, tmp_path, role):
    def post_edit(model):
        return run("postedit", "--model", model, "--source", tmp_path / "en", tmp_path / "cs")

    (tmp_path / "en").write_text("Fish live in water.\n")
    (tmp_path / "cs").write_text("Ryby žijí v vodě.\n", encoding="utf-8")
    model = shutil.copytree(GRAMMARS / "en-cs", tmp_path / "model")
    assert unreported(post_edit, model, role) == {}
    assert post_edit(model)[:2] == (0, "Ryby žijí ve vodě.\n")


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
