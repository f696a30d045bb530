"""The TOML file that describes a sweep. See docs/sweeps.md."""

import tomllib
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, field
from difflib import get_close_matches
from itertools import product
from pathlib import Path
from typing import Any, Self

from fsmt.engines.table import ENGINE_KINDS
from fsmt.errors import FsmtError
from fsmt.files.checksums import value_digest
from fsmt.files.text_files import read_document
from fsmt.files.versioned import check_version
from fsmt.models.settings import UNLIMITED, Search, Training
from fsmt.text.languages import parse_pair

FORMAT_VERSION = 1
VARIATIONS = ("grid", "one-at-a-time", "cumulative")
WEIGHTS = ("each", "shared")

_SETTINGS = {"training": Training.described(), "search": Search.described()}
_TEXTS = ("train_source", "train_target", "dev_source", "dev_target", "test_source", "test_target")
_TOOLS = ("source_analyser", "source_grammar", "target_analyser", "target_grammar")
_LONGEST_NAME = 200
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
    """The settings of one run. Those that were not `given` are the preset's."""

    training: Training
    search: Search
    given: Settings = field(default_factory=dict, compare=False)

    def changed(self, settings: Settings, for_tuning: bool = False) -> Self:
        given = {**self.given, **settings}
        values: dict[str, dict[str, Any]] = {"training": {}, "search": {}}
        for name, value in given.items():
            section, key = name.split(".")
            if isinstance(value, list):
                raise FsmtError(f"{name} is a list; only a [[table]] may list several values")
            if value != "default":
                values[section][key] = _SETTINGS[section][key].read(value)
        training = Training(**values["training"])
        uses_rules = ENGINE_KINDS[training.engine].uses_rules
        uses = training.uses if uses_rules else Training().uses
        return type(self)(training, Search(**values["search"]).resolved(uses, for_tuning), given)

    def settings(self) -> dict[str, str]:
        """Every setting, in the words of a config."""
        return {
            f"{section}.{key}": _shown(value)
            for section, values in (("training", self.training), ("search", self.search))
            for key, value in asdict(values).items()
        }

    def differences(self, other: "Configuration") -> dict[str, str]:
        others = other.settings()
        return {name: value for name, value in self.settings().items() if value != others[name]}


def _shown(value: object) -> str:
    if value is None:
        return "default"
    if isinstance(value, bool):
        return str(value).lower()
    return "none" if value == UNLIMITED else str(value)


@dataclass(frozen=True)
class Finding:
    """A claim that `row` beats `other` or, without `must_beat`, that it is no worse."""

    claim: str
    row: Configuration
    other: Configuration
    must_beat: bool


@dataclass(frozen=True)
class Table:
    """Rows that differ from `fixed` in the `varied` settings. Each has `labels` for `headings`."""

    title: str
    fixed: Configuration
    varied: list[str]
    rows: list[Configuration]
    headings: list[str]
    labels: list[list[str]]
    published: list[float]  # a BLEU from elsewhere for each row, or none
    findings: list[Finding]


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
    sample: dict[str, int]  # the most lines to use of the "train", "dev" and "test" text

    def configurations(self) -> list[Configuration]:
        """Each distinct one, with those of one model together and the base's model first."""
        rows = dict.fromkeys(row for table in self.tables for row in table.rows)
        models = [self.base.training, *(row.training for row in rows)]
        return sorted(rows, key=lambda row: models.index(row.training))

    def tuning_of(self, configuration: Configuration) -> Configuration:
        """The configuration that is tuned to give this one its weights."""
        tuned = self.base if self.shares_weights else configuration
        return tuned.changed(self.tuning_search, for_tuning=True)

    def name_of(self, configuration: Configuration) -> str:
        differences = configuration.differences(self.base)
        name = ",".join(f"{name}={value}" for name, value in differences.items()) or "base"
        if len(name) > _LONGEST_NAME:  # It also names a folder.
            return f"{name[: _LONGEST_NAME - 9]}-{value_digest(name)[:8]}"
        return name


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

    def items(self, key: str) -> list[Any]:
        value = self.values.get(key, [])
        if not isinstance(value, list):
            raise FsmtError(f"{key!r} in {self.name} must be a list")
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
    keys = ("version", "title", "pair", "data", "sample", *_SETTINGS, "tuning", "table")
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
        sample=_sample(_Section(top.get("sample", {}), "[sample]", ("train", "dev", "test"))),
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


def _sample(section: _Section) -> dict[str, int]:
    for part, count in section.values.items():
        if type(count) is not int or count < 1:
            raise FsmtError(f"{part!r} in [sample] must be a number of lines, at least 1")
    return section.values


def _table(values: object, number: int, base: Configuration) -> Table:
    keys = ("title", "vary", *_SETTINGS, "published", "findings")
    section = _Section(values, f"table {number}", keys)
    settings = section.settings()
    lists = {name: value for name, value in settings.items() if isinstance(value, list)}
    for name, choices in lists.items():
        if not choices:
            raise FsmtError(f"{name} in table {number} is an empty list; give it a value")
    fixed = base.changed({name: value for name, value in settings.items() if name not in lists})
    vary = section.choice("vary", VARIATIONS)
    changes = [{name: value} for name, choices in lists.items() for value in choices]
    if vary == "cumulative":
        labelled = _cumulative_rows(fixed, changes)
    else:
        if vary == "grid" or not lists:
            changes = [dict(zip(lists, each, strict=True)) for each in product(*lists.values())]
        labelled = {row: [row.settings()[n] for n in lists] for row in map(fixed.changed, changes)}
    rows = list(labelled)
    return Table(
        title=section.title(f"Table {number}"),
        fixed=fixed,
        varied=list(lists),
        rows=rows,
        headings=["Step"] if vary == "cumulative" else list(lists),
        labels=list(labelled.values()),
        published=_published(section, len(rows)),
        findings=[
            _finding(each, section, fixed, lists, rows) for each in section.items("findings")
        ],
    )


def _cumulative_rows(
    row: Configuration, changes: list[dict[str, Any]]
) -> dict[Configuration, list[str]]:
    """The first row, and one for each change to the row above, with their labels."""
    labelled = {row: [f"{row.training.preset} preset"]}
    for change in changes:
        row = row.changed(change)
        [(name, value)] = change.items()
        key = name.partition(".")[2]
        is_switch = isinstance(value, bool)
        label = (
            f"{'+' if value else '−'} {key}" if is_switch else f"{name} = {row.settings()[name]}"
        )
        labelled.setdefault(row, [label])
    return labelled


def _published(section: _Section, rows: int) -> list[float]:
    scores = section.items("published")
    if scores and (len(scores) != rows or any(type(each) not in (int, float) for each in scores)):
        raise FsmtError(f"'published' in {section.name} must list {rows} numbers, one for each row")
    return scores


def _finding(
    values: object,
    table: _Section,
    fixed: Configuration,
    varied: Collection[str],
    rows: list[Configuration],
) -> Finding:
    section = _Section(values, f"a finding of {table.name}", ("claim", "row", "beats", "matches"))
    relation = "beats" if "beats" in section.values else "matches"
    if len(varied) != 1 or section.values.keys() != {"claim", "row", relation}:
        raise FsmtError(
            f"{section.name} needs `claim`, `row`, and either `beats` or `matches`, "
            "in a table that varies one setting"
        )
    compared = []
    for key in ("row", relation):
        compared.append(fixed.changed(dict.fromkeys(varied, section.values[key])))
        if compared[-1] not in rows:
            raise FsmtError(f"{section.name} names {section.values[key]!r}, which is not a row")
    claim = " ".join(section.get("claim", "").split())
    return Finding(claim, compared[0], compared[1], relation == "beats")


def _check_needs(sweep: Sweep) -> None:
    """Refuse now what would stop the sweep after hours."""
    tunings = {row: sweep.tuning_of(row).training for row in sweep.configurations()}
    is_tuned = any(training.tuning_iterations for training in tunings.values())
    for key in _TEXTS:
        if not sweep.files[key] and (is_tuned or not key.startswith("dev_")):
            raise FsmtError(f'[data] names no {key}; add {key} = "FILE"')
    for row, training in tunings.items():
        for key in ("engine", "preset", "tuner", "tuning_iterations", *Training.additions()):
            if getattr(row.training, key) != getattr(training, key):
                raise FsmtError(f'weights cannot be shared when {key} varies; set weights = "each"')
