"""A language pair's `meaning.toml`. docs/meaning.md describes its tables."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fsmt.files.versioned import read_toml, reporting_damage, strings
from fsmt.models.settings import FORMALITIES
from fsmt.transfer.readings import FORMS, TENSES, TRAITS

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Clause:
    """What the conditions of an entry can ask about a verb."""

    verb: str
    reading: str
    function: str
    governor: str
    dependents: frozenset[str]
    auxiliaries: frozenset[str]
    is_negated: bool
    complement: str  # the reading of its XCOMP


@dataclass(frozen=True)
class Entry:
    """A `[[tense]]` or `[[modal]]`. It applies if all the conditions that it has hold."""

    target: list[str]
    verbs: list[str] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)
    functions: list[str] = field(default_factory=list)
    governors: list[str] = field(default_factory=list)
    dependents: list[str] = field(default_factory=list)
    auxiliary: str = ""
    negated: bool | None = None
    complement: str = ""

    def applies(self, clause: Clause) -> bool:
        return (
            (not self.readings or clause.reading in self.readings)
            and (not self.verbs or clause.verb in self.verbs)
            and (not self.functions or clause.function in self.functions)
            and (not self.governors or clause.governor in self.governors)
            and (not self.dependents or not clause.dependents.isdisjoint(self.dependents))
            and (not self.auxiliary or self.auxiliary in clause.auxiliaries)
            and self.negated in (None, clause.is_negated)
            and self.complement in ("", clause.complement)
        )


@dataclass(frozen=True)
class ModalWording:
    """A way to express a modal in the target language, such as "be able to".

    Without `readings`, the verb takes those of the source's tense. `perfect` says whether the
    complement is; by default it is as in the source.
    """

    verb: str
    category: str = "VERB"
    adjective: str = ""
    passive: bool = False
    readings: list[str] = field(default_factory=list)
    complement: str = "toinf"
    perfect: bool | None = None


@dataclass(frozen=True)
class Address:
    """One form of address: the pronouns to replace, and the features of its imperative."""

    rewordings: dict[str, str]
    command: dict[str, str]


class MeaningTable:
    """The tables of one file, checked."""

    def __init__(self, path: Path) -> None:
        tables = read_toml(path, "meaning table", FORMAT_VERSION)
        with reporting_damage("meaning table", path):
            try:
                self._take(tables)
            except re.error as error:
                raise ValueError(error) from None

    def _take(self, tables: dict[str, Any]) -> None:
        self.tenses = [Entry(**entry) for entry in tables.get("tense", [])]
        self.modals = [Entry(**entry) for entry in tables.get("modal", [])]
        self.modal_verbs = {verb for entry in self.modals for verb in entry.verbs}
        self.wordings = {
            name: ModalWording(**entry) for name, entry in tables.get("wordings", {}).items()
        }
        self.helpers = _lists(tables, "helpers")
        self.copulas = set(strings(tables.get("copulas", [])))
        self.light_verbs = set(strings(tables.get("light_verbs", [])))
        self.limits = set(strings(tables.get("limits", [])))
        self.particles = tuple(strings(tables.get("particles", [])))
        self.negative_affixes = re.compile(tables.get("negative_affixes", "$^"))
        tags = tables.get("question_tags", {"source": "$^", "target": ""})
        self.question_tag = re.compile(f" , (?:{tags['source']}) \\?$")
        self.target_tag: str = tags["target"]
        self.comma_inside_quotes = bool(tables.get("comma_inside_quotes"))
        self.senses = _lists(tables, "senses")
        self.phrases: dict[str, str] = dict(tables.get("phrases", {}))
        self.dispensable = {cat: set(words) for cat, words in _lists(tables, "dispensable").items()}
        self.reflexives: dict[str, str] = dict(tables.get("reflexives", {}))
        self.rewordings: dict[str, dict[str, str]] = {
            word: dict(own) for word, own in tables.get("rewordings", {}).items()
        }
        self.addresses = {
            name: Address(**entry) for name, entry in tables.get("address", {}).items()
        }
        self._check()

    def _check(self) -> None:
        readings = [r for entry in self.tenses for r in [*entry.readings, *entry.target]]
        readings += [r for entry in self.modals for r in entry.readings]
        readings += [r for wording in self.wordings.values() for r in wording.readings]
        for reading in strings(readings):
            first, *traits = reading.split()
            if first not in TENSES + FORMS or traits != [each for each in TRAITS if each in traits]:
                raise ValueError(f"{reading!r} is no reading")
        for name in (name for entry in self.modals for name in entry.target):
            if name not in self.wordings:
                raise ValueError(f"{name!r} is not in [wordings]")
        if not all(own and all(map(str.split, own)) for own in self.senses.values()):
            raise ValueError("a word in [senses] has an empty translation")
        if self.addresses and set(self.addresses) != set(FORMALITIES):
            raise ValueError(f"[address] must have the tables {' and '.join(FORMALITIES)}")


def _lists(tables: dict[str, Any], name: str) -> dict[str, list[str]]:
    return {key: strings(value) for key, value in tables.get(name, {}).items()}
