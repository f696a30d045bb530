"""What the package says about itself, and the shape of its source."""

import json
import re
import tomllib
from collections import Counter
from pathlib import Path

import pytest

import fsmt
from fsmt.cli.main import main
from fsmt.resources import GRAMMARS

CHECKOUT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
PACKAGES = {path.parent.name for path in CHECKOUT.glob("fsmt/*/__init__.py")}


def test_the_command_gives_the_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"fsmt {fsmt.__version__}\n"


def test_the_notice_names_every_repository_that_a_shipped_model_credits():
    records = [
        json.loads(path.read_text(encoding="utf-8"))
        for pattern in ("*/manifest.json", "*/analyser.json")
        for path in GRAMMARS.glob(pattern)
    ]
    credits = [
        data["credit"] for each in records for data in each.get("training_data") or each["data"]
    ]
    repositories = set(re.findall(r"[\w-]+/[\w.-]*\w", " ".join(credits)))
    notice = (CHECKOUT / "NOTICE").read_text(encoding="utf-8")
    assert repositories
    assert {name for name in repositories if name not in notice} == set()
    assert PROJECT["project"]["license-files"] == ["LICENSE", "NOTICE"]


def test_no_folder_has_over_twenty_modules():
    modules = [
        path
        for pattern in ("fsmt/**/*.py", "fsmt/**/*.pyx", "tools/**/*.py")
        for path in CHECKOUT.glob(pattern)
    ]
    sizes = Counter(path.parent for path in modules)
    assert {folder: size for folder, size in sizes.items() if size > 20} == {}


def test_the_layout_table_lists_every_package_in_the_order_of_the_layers():
    page = (CHECKOUT / "docs" / "development.md").read_text(encoding="utf-8")
    layout = page.partition("## Layout")[2].partition("\n## ")[0]
    layers = PROJECT["tool"]["importlinter"]["contracts"][0]["layers"]
    names = [name for layer in reversed(layers) for name in layer.split(" | ") if name in PACKAGES]
    assert re.findall(r"^\| `(\w+)` \|", layout, re.M) == names
    assert set(names) == PACKAGES
