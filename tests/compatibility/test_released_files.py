"""Files that a release wrote still open, and give the output that the release gave.

Each folder here is a release. `commands.txt` names its commands, and `expected/` holds what they
printed then. Nothing in such a folder is ever regenerated.
"""

from pathlib import Path

import pytest
from helpers import read_nbest

CASES = [
    pytest.param(listing.parent, name, command.split(), id=f"{listing.parent.name}-{name}")
    for listing in sorted(Path(__file__).parent.glob("*/commands.txt"))
    for name, _, command in (line.partition(":") for line in listing.read_text().splitlines())
]


@pytest.mark.parametrize(("release", "name", "command"), CASES)
def test_the_output_is_the_releases(run, monkeypatch, tmp_path, release, name, command):
    monkeypatch.chdir(release)
    old_lists, new_lists = release / "expected" / f"{name}.nbest.gz", tmp_path / "nbest"
    listing = ["--nbest", 2, "--nbest-file", new_lists] if old_lists.exists() else []
    status, output, errors = run(*command, *listing)
    assert status == 0, errors
    assert output == (release / "expected" / f"{name}.txt").read_text(encoding="utf-8")
    if listing:
        for new, old in zip(read_nbest(new_lists), read_nbest(old_lists), strict=True):
            assert [each.text for each in new] == [each.text for each in old]
            assert [each.score for each in new] == pytest.approx([e.score for e in old], abs=1e-3)
