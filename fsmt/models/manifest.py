"""A model's manifest.json: its languages, settings, weights, files and training data."""

import json
import re
from dataclasses import asdict, dataclass
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar

from fsmt.errors import FsmtError, ModelError
from fsmt.files.text_files import atomic_text, read_document
from fsmt.files.versioned import check_version
from fsmt.models.settings import Search

FORMAT_VERSION = 1
MANIFEST_NAME = "manifest.json"

_MAX_WEIGHT = 1e100  # Larger ones overflow in a score.
_SHIPPED_FOLDERS = ("grammars", "lm")
_IN_FIRST_PAPER_PRESET = ("reattachment", "choice_network", "word_forms", "scored_generation")
_JSON_KINDS = {
    str: "a string",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}

Kind = TypeVar("Kind")


@dataclass(frozen=True)
class FileEntry:
    """One file of a model, with the size and checksum that it must have.

    `path` is relative to the model's folder or, if `shipped`, to the package's data.
    """

    path: str
    size: int
    sha256: str
    shipped: bool = False


@dataclass(frozen=True)
class TrainingData:
    """A corpus or lexicon that a model learned from."""

    name: str
    licence: str
    credit: str


@dataclass(frozen=True)
class Manifest:
    """The contents of manifest.json. `files` maps roles, such as "rules", to the model's files."""

    engine: str
    source: str
    target: str
    settings: dict[str, Any]
    weights: dict[str, float]
    files: dict[str, FileEntry]
    training_data: list[TrainingData]
    fsmt_version: str = ""  # of the release that wrote the model; 0.1 did not say

    @property
    def is_paper(self) -> bool:
        return self.settings.get("preset") == "paper"

    @property
    def names_additions(self) -> bool:
        """Whether the settings say which additions the model has. Those of fsmt 0.1 do not."""
        return "reattachment" in self.settings

    def uses(self, addition: str) -> bool:
        """Whether the model has one of the additions that `Training` lists."""
        if self.is_paper and not self.names_additions:
            return addition in _IN_FIRST_PAPER_PRESET
        # A model that names no additions was trained before there was hill climbing.
        is_usual = not self.is_paper and addition != "hill_climbing"
        return bool(self.settings.get(addition, is_usual))

    def search(self, given: Search, for_tuning: bool = False) -> Search:
        """The given settings, with this model's defaults for the rest."""
        return given.resolved(lambda name: not self.names_additions or self.uses(name), for_tuning)


def read_manifest(path: Path) -> Manifest:
    text = read_document(path)
    try:
        return _parse(json.loads(text, object_pairs_hook=_without_duplicates))
    except json.JSONDecodeError as error:
        cause = f"not valid JSON ({error.msg}); correct it or copy the model again"
        raise ModelError(cause, path, error.lineno) from None
    except (ValueError, RecursionError) as error:
        raise ModelError(f"{error}; correct it or copy the model again", path) from None
    except FsmtError as error:
        raise error.at(path) from None


def write_manifest(manifest: Manifest, path: Path) -> None:
    document = {"format_version": FORMAT_VERSION, **asdict(manifest)}
    document["weights"] = {name: float(weight) for name, weight in manifest.weights.items()}
    try:
        _parse(document)
    except ValueError as error:
        raise ModelError(f"not written: {error}", path) from None
    with atomic_text(path) as stream:
        stream.write(json.dumps(document, indent=2, ensure_ascii=False) + "\n")


def stays_inside(relative: str) -> bool:
    """Whether a /-separated path, ignoring links, cannot leave the folder it is joined to."""
    path = PurePosixPath(relative)
    return not (path.is_absolute() or ".." in path.parts or "\0" in relative)


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise ValueError(f"{key!r} is given twice")
        fields[key] = value
    return fields


def _parse(document: Any) -> Manifest:
    version = _field(document, "format_version", int)
    check_version(version, FORMAT_VERSION, "model")
    if version != FORMAT_VERSION:
        raise ValueError(f"there is no format version {version}")
    return Manifest(
        engine=_name(document, "engine"),
        source=_name(document, "source"),
        target=_name(document, "target"),
        settings=_field(document, "settings", dict),
        weights={
            name: _weight(name, value) for name, value in _field(document, "weights", dict).items()
        },
        files={
            role: _file_entry(entry, f"the file {role!r}")
            for role, entry in _field(document, "files", dict).items()
        },
        training_data=[
            _training_data(entry, f"training_data entry {number}")
            for number, entry in enumerate(_field(document, "training_data", list), 1)
        ],
        fsmt_version=_field(document, "fsmt_version", str) if "fsmt_version" in document else "",
    )


def _field(fields: object, key: str, kind: type[Kind], owner: str = "the manifest") -> Kind:
    if not isinstance(fields, dict):
        raise ValueError(f"{owner} must be an object")
    if key not in fields:
        raise ValueError(f"{owner} has no {key!r}")
    value = fields[key]
    if type(value) is not kind:  # isinstance would take true for a whole number.
        raise ValueError(f"{key!r} of {owner} must be {_JSON_KINDS[kind]}")
    return value


def _name(document: object, key: str) -> str:
    name = _field(document, key, str)
    if not re.fullmatch(r"[\w-]+", name):
        raise ValueError(f"{key!r} must be a name of letters, digits and hyphens, not {name!r}")
    return name


def _weight(name: str, value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) <= _MAX_WEIGHT:
        raise ValueError(f"the weight {name!r} must be a finite number, not {value!r}")
    return float(value)


def _file_entry(fields: Any, owner: str) -> FileEntry:
    entry = FileEntry(
        path=_field(fields, "path", str, owner),
        size=_field(fields, "size", int, owner),
        sha256=_field(fields, "sha256", str, owner).lower(),
        shipped="shipped" in fields and _field(fields, "shipped", bool, owner),
    )
    if not entry.path or not stays_inside(entry.path):
        raise ValueError(f"the path of {owner} must stay inside the model: {entry.path!r}")
    if entry.shipped and entry.path.partition("/")[0] not in _SHIPPED_FOLDERS:
        raise ValueError(f"{owner} is marked shipped but is not under grammars/ or lm/")
    if entry.size < 0:
        raise ValueError(f"'size' of {owner} must not be negative")
    if not re.fullmatch("[0-9a-f]{64}", entry.sha256):
        raise ValueError(f"'sha256' of {owner} must be 64 hexadecimal digits")
    return entry


def _training_data(fields: object, owner: str) -> TrainingData:
    return TrainingData(*(_field(fields, key, str, owner) for key in ("name", "licence", "credit")))
