"""The TOML file that describes a sweep. See docs/sweeps.md."""

import tomllib
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, replace
from difflib import get_close_matches
from itertools import product
from pathlib import Path
from typing import Any, Self

from fsmt.errors import FsmtError
from fsmt.files.text_files import read_document
from fsmt.files.versioned import check_version
from fsmt.models.settings import UNLIMITED, Search, Training
from fsmt.text.languages import parse_pair

FORMAT_VERSION = 1
VARIATIONS = ("grid", "one-at-a-time")
WEIGHTS = ("each", "shared")

_SETTINGS = {"training": Training.described(), "search": Search.described()}
_TEXTS = ("train_source", "train_target", "dev_source", "dev_target", "test_source", "test_target")
_TOOLS = ("source_analyser", "source_grammar", "target_analyser", "target_grammar")
_REFERENCES = ("dev_target", "test_target")
_KINDS = {
    str: "text in quotes",
    dict: "a section",
    list: "[[table]] sections",
    bool: "true or false",
}

# Values by names such as "search.beam".
Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Configuration:
    training: Training
    search: Search

    def changed(self, settings: Settings) -> Self:
        changes: dict[str, dict[str, Any]] = {"training": {}, "search": {}}
        for name, value in settings.items():
            section, key = name.split(".")
            if isinstance(value, list):
                raise FsmtError(f"{name} is a list; only a [[table]] may list several values")
            changes[section][key] = _SETTINGS[section][key].read(value)
        return replace(
            self,
            training=replace(self.training, **changes["training"]),
            search=replace(self.search, **changes["search"]),
        )

    def settings(self) -> dict[str, str]:
        """Every setting, in the words of a config."""
        return {
            f"{section}.{key}": _shown(value)
            for section, values in asdict(self).items()
            for key, value in values.items()
        }

    def differences(self, other: "Configuration") -> dict[str, str]:
        others = other.settings()
        return {name: value for name, value in self.settings().items() if value != others[name]}


def _shown(value: object) -> str:
    if value is None:
        return "default"
    return "none" if value == UNLIMITED else str(value)


@dataclass(frozen=True)
class Table:
    title: str
    varied: list[str]
    rows: list[Configuration]


@dataclass(frozen=True)
class Sweep:
    title: str
    pair: tuple[str, str]
    files: dict[str, list[Path]]
    is_tokenised: bool
    base: Configuration
    shares_weights: bool
    tuning_search: Settings
    tables: list[Table]

    def configurations(self) -> list[Configuration]:
        """Each distinct one, with those of one model together and the base's model first."""
        rows = dict.fromkeys(row for table in self.tables for row in table.rows)
        models = [self.base.training, *(row.training for row in rows)]
        return sorted(rows, key=lambda row: models.index(row.training))

    def tuning_of(self, configuration: Configuration) -> Configuration:
        """The configuration that is tuned to give this one its weights."""
        return (self.base if self.shares_weights else configuration).changed(self.tuning_search)

    def name_of(self, configuration: Configuration) -> str:
        differences = configuration.differences(self.base)
        return ",".join(f"{name}={value}" for name, value in differences.items()) or "base"


def read_sweep(path: Path, data: Path | None = None) -> Sweep:
    """Its files are looked for in `data`, or else beside it."""
    text = read_document(path)
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise FsmtError(f"not valid TOML: {error}", path) from None
    try:
        return _sweep(document, path.parent if data is None else data)
    except FsmtError as error:
        raise error.at(path) from None


class _Section:
    """A part of the config that has none but the valid keys."""

    def __init__(self, values: object, name: str, keys: Collection[str]) -> None:
        if not isinstance(values, dict):
            raise FsmtError(f"{name} must be a section")
        for key in values:
            if key not in keys:
                guess = "".join(f" (is it {close!r}?)" for close in get_close_matches(key, keys, 1))
                raise FsmtError(
                    f"unknown key {key!r} in {name}{guess}; valid keys: {', '.join(keys)}"
                )
        self.values: dict[str, Any] = values
        self.name = name

    def get(self, key: str, default: Any) -> Any:
        value = self.values.get(key, default)
        if type(value) is not type(default):
            raise FsmtError(f"{key!r} in {self.name} must be {_KINDS[type(default)]}")
        return value

    def choice(self, key: str, choices: tuple[str, ...]) -> str:
        value: str = self.get(key, choices[0])
        if value not in choices:
            raise FsmtError(f"{key} is {value!r}; choose one of {', '.join(choices)}")
        return value

    def title(self, default: str) -> str:
        return " ".join(self.get("title", "").split()) or default

    def settings(self) -> dict[str, Any]:
        """Those of its `training` and `search` parts, in the order in which they are written."""
        return {
            f"{part}.{key}": value
            for part, values in self.values.items()
            if part in _SETTINGS
            for key, value in _Section(values, f"[{part}]", _SETTINGS[part]).values.items()
        }


def _sweep(document: dict[str, Any], folder: Path) -> Sweep:
    _check_version(document.get("version"))
    keys = ("version", "title", "pair", "data", *_SETTINGS, "tuning", "table")
    top = _Section(document, "the config", keys)
    data = _Section(top.get("data", {}), "[data]", (*_TEXTS, *_TOOLS, "tokenised"))
    tuning = _Section(top.get("tuning", {}), "[tuning]", ("weights", "search"))
    base = Configuration(Training(), Search()).changed(top.settings())
    sweep = Sweep(
        title=top.title("Sweep"),
        pair=parse_pair(top.get("pair", "")),
        files={key: _paths(data, key, folder) for key in (*_TEXTS, *_TOOLS)},
        is_tokenised=data.get("tokenised", False),
        base=base,
        shares_weights=tuning.choice("weights", WEIGHTS) == "shared",
        tuning_search=tuning.settings(),
        tables=[_table(each, n, base) for n, each in enumerate(top.get("table", [{}]) or [{}], 1)],
    )
    _check_needs(sweep)
    return sweep


def _check_version(version: object) -> None:
    if type(version) is not int or version < 1:
        raise FsmtError(f"the config has no version number; write `version = {FORMAT_VERSION}`")
    check_version(version, FORMAT_VERSION, "sweep")


def _paths(data: _Section, key: str, folder: Path) -> list[Path]:
    value = data.values.get(key, [])
    names = value if isinstance(value, list) else [value]
    if not all(isinstance(name, str) and name and "\0" not in name for name in names):
        raise FsmtError(f"{key!r} in [data] must be a file's name, in quotes")
    if len(names) > 1 and key not in _REFERENCES:
        raise FsmtError(f"{key!r} in [data] must be one file; only references may be several")
    return [folder / Path(name).expanduser() for name in names]


def _table(values: object, number: int, base: Configuration) -> Table:
    section = _Section(values, f"table {number}", ("title", "vary", *_SETTINGS))
    settings = section.settings()
    lists = {name: value for name, value in settings.items() if isinstance(value, list)}
    for name, choices in lists.items():
        if not choices:
            raise FsmtError(f"{name} in table {number} is an empty list; give it a value")
    fixed = base.changed({name: value for name, value in settings.items() if name not in lists})
    if section.choice("vary", VARIATIONS) == "grid" or not lists:
        changes = [dict(zip(lists, each, strict=True)) for each in product(*lists.values())]
    else:
        changes = [{name: value} for name, choices in lists.items() for value in choices]
    rows = list(dict.fromkeys(fixed.changed(change) for change in changes))
    return Table(section.title(f"Table {number}"), list(lists), rows)


def _check_needs(sweep: Sweep) -> None:
    """Refuse now what would stop the sweep after hours."""
    tunings = {row: sweep.tuning_of(row).training for row in sweep.configurations()}
    is_tuned = any(training.tuning_iterations for training in tunings.values())
    for key in _TEXTS:
        if not sweep.files[key] and (is_tuned or not key.startswith("dev_")):
            raise FsmtError(f'[data] names no {key}; add {key} = "FILE"')
    for row, training in tunings.items():
        for key in ("engine", "preset", "tuner", "tuning_iterations"):
            if getattr(row.training, key) != getattr(training, key):
                raise FsmtError(f'weights cannot be shared when {key} varies; set weights = "each"')
