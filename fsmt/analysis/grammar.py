"""Declarative grammars: what is particular to a language, over a UD default."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fsmt.errors import FsmtError
from fsmt.files.text_files import read_document
from fsmt.files.versioned import check_version
from fsmt.resources import GRAMMARS
from fsmt.text.detokenise import Spelling

FORMAT_VERSION = 1
DEFAULT_GRAMMAR = GRAMMARS / "default" / "grammar.toml"


@dataclass(frozen=True)
class Auxiliary:
    """`lemma` before a verb of a form that it `governs` stands for the features it `gives`.

    It does so `when` it has these features itself. It is written only in the `persons` named, if
    any are, and never with the verbs that go `without` it. Of two that give the same, the one whose
    `verbs` hold a verb's ending is written.
    """

    lemma: str
    governs: list[str]
    gives: dict[str, str]
    when: dict[str, str]
    persons: list[str]
    without: list[str]
    verbs: list[str]


class ConcordRules:
    """The `[concord]` and `[government]` tables."""

    def __init__(self, table: dict[str, Any], government: dict[str, list[str]]) -> None:
        self.cases: list[str] = table["cases"]
        self.attributes: set[str] = set(table["attributes"])
        self.predicates_agree: bool = table["predicates_agree"]
        self.plural_has_gender: bool = table["plural_has_gender"]
        self.counters = re.compile(table["counters"])
        self.counter_cases: set[str] = set(table["counter_cases"])
        self.relative_pronouns: set[str] = set(table["relative_pronouns"])
        self.polite_pronoun: str = table["polite_pronoun"]
        self.reflexives: dict[str, str] = table["reflexives"]
        self.declensions: dict[str, str] = table["declensions"]
        self.verb_second: bool = table["verb_second"]
        self.clitics: set[str] = set(table["clitics"])
        self.outside_clause: set[str] = set(table["outside_clause"])
        self.clauses_take_commas: bool = table["clauses_take_commas"]
        self.splits_compounds: bool = table["splits_compounds"]
        self.government = government
        for governor, cases in government.items():
            if not cases or not set(cases) <= set(self.cases):
                raise LookupError(f"{governor} must govern a list of the cases in [concord]")


def grammar_path(language: str) -> Path:
    """The language's shipped grammar, or the UD default if it has none."""
    path = GRAMMARS / language / "grammar.toml"
    return path if path.is_file() else DEFAULT_GRAMMAR


class Grammar:
    """One grammar file laid over the default. Analysis and generation read the same tables."""

    def __init__(self, path: Path, default: Path = DEFAULT_GRAMMAR) -> None:
        tables = _read(DEFAULT_GRAMMAR)
        tables["spelling"]["style"] = {}  # Only `fsmt adapt` writes it.
        if default != DEFAULT_GRAMMAR:  # A model's copy may lack the keys of later releases.
            tables = _overlay(tables, _read(default), default)
        tables = _overlay(tables, _read(path), path)
        try:
            self._take(tables)
        except (LookupError, TypeError, re.error) as error:
            raise FsmtError(f"an entry is incomplete or malformed ({error})", path) from None

    def _take(self, tables: dict[str, Any]) -> None:
        self.functions: dict[str, str] = tables["functions"]
        self.feature_names: dict[str, str] = tables["feature_names"]
        self.features: dict[str, list[str]] = tables["features"]
        self.lemmas: dict[str, str] = tables["lemmas"]
        self.determiner_number: dict[str, str] = tables["determiner_number"]

        analysis = tables["analysis"]
        self.unmarked: set[str] = set(analysis["unmarked"])
        self.join_particles: bool = analysis["join_particles"]
        self.infinitive_markers: list[str] = analysis["infinitive_markers"]
        self.possessive_markers: list[str] = analysis["possessive_markers"]
        self.titles: set[str] = set(analysis["titles"])
        self.clause_adverbs: set[str] = set(analysis["clause_adverbs"])
        self.auxiliaries = [
            Auxiliary(
                entry["lemma"],
                entry["governs"],
                entry["gives"],
                entry.get("when", {}),
                entry.get("persons", []),
                entry.get("without", []),
                entry.get("verbs", []),
            )
            for entry in analysis["auxiliaries"]
        ]
        self.small_clauses: bool = analysis["small_clauses"]
        self.past_is_participle: bool = analysis["past_is_participle"]
        self.negation_prefix: str = analysis["negation_prefix"]
        self.dropped_subjects: dict[str, str] = analysis["dropped_subjects"]
        self.implied_conjunction: str = analysis.get("implied_conjunction", "")
        self.implied_relative: str = analysis.get("implied_relative", "")
        self.implied_subjects: dict[str, str] = analysis.get("implied_subjects", {})

        clause = tables["clause"]
        self.bound_negation = self.negation_prefix + "-" if self.negation_prefix else ""
        self.negation: set[str] = {*clause["negation"], self.bound_negation} - {""}
        self.negative_words: set[str] = self.negation | set(clause["negative_words"])
        self.question_words: set[str] = set(clause["question_words"])
        self.command_adverbs: set[str] = set(clause["command_adverbs"])
        self.never_commands: set[str] = set(clause["never_commands"])
        self.seldom_commands: set[str] = set(clause["seldom_commands"])
        self.support_verb: str = clause["support_verb"]
        self.needs_no_support: set[str] = set(clause["needs_no_support"])
        self.pied_piping: set[str] = set(clause["pied_piping"])
        self.bridge_verbs: set[str] = set(clause["bridge_verbs"])
        self.strands_prepositions: bool = clause["strands_prepositions"]
        self.agrees: list[dict[str, str]] = clause["agrees"]
        self.agreeing_determiners: set[str] = set(clause["agreeing_determiners"])
        self.unique_functions: set[str] = set(clause["unique_functions"])
        self.needs_subject: bool = clause["needs_subject"]

        unknown = tables["unknown_words"]
        self.endings: list[tuple[str, str]] = [(pair[0], pair[1]) for pair in unknown["endings"]]
        self.compound_links: list[str] = unknown["compound_links"]
        self.bound_modifiers: set[str] = set(unknown["bound_modifiers"])
        self.suffixes: set[str] = set(unknown["suffixes"])
        self.stem_endings: list[str] = unknown.get("stem_endings", [])
        self.verb_prefixes: list[str] = unknown["verb_prefixes"]

        self.concord = ConcordRules(tables["concord"], tables["government"])
        self.spelling = Spelling(tables["spelling"])

    def function(self, deprel: str) -> str:
        functions = self.functions
        return functions.get(deprel) or functions.get(deprel.split(":")[0]) or functions["dep"]


def _read(path: Path) -> dict[str, Any]:
    try:
        tables = tomllib.loads(read_document(path))
    except (ValueError, RecursionError) as error:
        raise FsmtError(f"not valid TOML: {error}", path) from None
    version = tables.get("version")
    if not isinstance(version, int):
        raise FsmtError(f"the grammar has no version; add `version = {FORMAT_VERSION}`", path)
    check_version(version, FORMAT_VERSION, "grammar", path)
    return tables


def _overlay(default: dict[str, Any], own: dict[str, Any], path: Path) -> dict[str, Any]:
    _check_keys(default, own, path)
    for name in ("analysis", "clause", "concord", "unknown_words", "spelling"):
        _check_keys(default[name], own.get(name, {}), path)
    return {
        name: value | own.get(name, {}) if isinstance(value, dict) else value
        for name, value in default.items()
    }


def _check_keys(default: dict[str, Any], own: dict[str, Any], path: Path) -> None:
    for key, value in own.items():
        if key not in default:
            raise FsmtError(f"unknown key {key!r}; valid keys: {', '.join(default)}", path)
        if type(value) is not type(default[key]):
            raise FsmtError(f"{key!r} must be a {type(default[key]).__name__}", path)
