"""The links and feature bundles that transfer can choose from, as seen in training."""

import json
from collections import Counter
from pathlib import Path
from typing import Final

from fsmt.files.text_files import atomic_text
from fsmt.files.versioned import header, read_json, reporting_damage, strings
from fsmt.structures.fstructure import CLOSE, END, OPEN, SET_OFF, Features, Node

_FORMAT: Final = "transfer inventory"
_VERSION: Final = 1
_MAX_LINKS: Final = 28
_MAX_BUNDLES: Final = 40

# The factors: groups of features that are chosen together. Group 0 takes all that are not named.
_GROUP_OF: Final = {"CLAUSE-TYPE": 1, END: 2, SET_OFF: 3}
GROUPS: Final = 4
END_GROUP: Final = _GROUP_OF[END]
# Punctuation that the languages use differently. All other marks are copied.
_TRANSLATED_MARKS: Final = {END: (".", "?", "!"), SET_OFF: ("", ",")}


def split_factors(features: Features) -> list[str]:
    """The text of each group of a target node's features; "?" where it holds a copied mark."""
    groups: list[list[str]] = [[] for _ in range(GROUPS)]
    for name in features.values:
        if name != OPEN and name != CLOSE:
            groups[_GROUP_OF.get(name, 0)].append(f"{name}={features.values[name]}")
    texts = ["|".join(group) for group in groups]
    for name, marks in _TRANSLATED_MARKS.items():
        if features.get(name) not in marks:
            texts[_GROUP_OF[name]] = "?"
    return texts


def open_groups(source: Node | None) -> list[int]:
    """The groups to choose for a rule's root, given its source root, or for an inner node."""
    groups = [0, 1]
    for name, marks in _TRANSLATED_MARKS.items():
        if ("" if source is None else source.features.get(name)) in marks:
            groups.append(_GROUP_OF[name])
    return groups


def copied_marks(source: Node) -> dict[str, str]:
    marks = {}
    for name, value in source.features.values.items():
        if name in (OPEN, CLOSE) or value not in _TRANSLATED_MARKS.get(name, (value,)):
            marks[name] = value
    return marks


def link_class(dependent: Node) -> str:
    return f"{dependent.function} {dependent.cat}"


def bundle_class(cat: str, group: int) -> str:
    return f"{cat} {group}"


class Inventory:
    """Link labels by source function and category; bundles by target category and group."""

    def __init__(self, links: dict[str, list[str]], bundles: dict[str, list[str]]) -> None:
        self.links = links
        self.bundles = bundles

    def save(self, path: Path) -> None:
        record = header(_FORMAT, _VERSION) | {"links": self.links, "bundles": self.bundles}
        with atomic_text(path) as file:
            json.dump(record, file, ensure_ascii=False, sort_keys=True, indent=0)


def read_inventory(path: Path) -> Inventory:
    with reporting_damage("inventory", path):
        record = read_json(path, _FORMAT, _VERSION)
        links = {name: strings(labels) for name, labels in record["links"].items()}
        bundles = {name: strings(texts) for name, texts in record["bundles"].items()}
    return Inventory(links, bundles)


def select_inventory(links: dict[str, Counter[str]], bundles: dict[str, Counter[str]]) -> Inventory:
    return Inventory(_most_common(links, _MAX_LINKS), _most_common(bundles, _MAX_BUNDLES))


def _most_common(counts: dict[str, Counter[str]], limit: int) -> dict[str, list[str]]:
    chosen = {}
    for name, seen in counts.items():
        ranked = sorted(seen.items(), key=lambda item: (-item[1], item[0]))[:limit]
        chosen[name] = [text for text, count in ranked if count * 3000 >= seen.total()]
    return chosen
