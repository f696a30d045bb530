"""A program that was written against a release still runs, and finds what it found then.

A release's `program.py` printed its `expected/program.json`. Results may have gained fields since.
"""

import json
import runpy
import shutil
from pathlib import Path

import pytest

from fsmt.models.folder import ModelFolder

HERE = Path(__file__).parent
CASES = [
    pytest.param(path.parent.parent, part, result, id=f"{path.parent.parent.name}-{part}")
    for path in sorted(HERE.glob("*/expected/program.json"))
    for part, result in json.loads(path.read_text(encoding="utf-8")).items()
]


def assert_holds(new, old, place="result"):
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, place
            assert_holds(new[key], value, f"{place}[{key!r}]")
    elif isinstance(old, list):
        assert len(new) == len(old), place
        for number, pair in enumerate(zip(new, old, strict=True)):
            assert_holds(*pair, f"{place}[{number}]")
    else:
        assert new == (pytest.approx(old, abs=1e-3) if isinstance(old, float) else old), place


@pytest.mark.parametrize(("release", "part", "expected"), CASES)
def test_the_result_is_the_releases(monkeypatch, release, part, expected):
    monkeypatch.chdir(release)
    result = runpy.run_path("program.py")[part]()
    assert_holds(json.loads(json.dumps(result)), expected)


@pytest.mark.parametrize("manifest", sorted(HERE.glob("*/shipped/*.json")), ids=lambda p: p.stem)
def test_a_copy_of_a_shipped_model_finds_the_packages_files(manifest, tmp_path):
    """If this fails, a shipped file was replaced: restore it, and give the new one its own name."""
    shutil.copy(manifest, tmp_path / "manifest.json")
    model = ModelFolder.open(tmp_path)
    shipped = {role: entry for role, entry in model.manifest.files.items() if entry.shipped}
    assert shipped
    for role, entry in shipped.items():
        assert model.file(role).stat().st_size == entry.size
