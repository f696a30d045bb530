"""F-structures as JSON Lines: one line of text is one line of JSON."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fsmt.errors import FsmtError
from fsmt.files.limits import MAX_STRUCTURE_CHARACTERS
from fsmt.files.text_files import input_name, read_lines
from fsmt.files.versioned import check_version
from fsmt.structures.fstructure import ROOT, Features, FStructure, Node, canonical_order

FORMAT_VERSION = 1
MAX_DEPTH = 150

NumberedLine = tuple[str, str, int]


def format_structures(sentences: list[FStructure]) -> str:
    """The JSON line for the sentences of one line of text."""
    record = {"version": FORMAT_VERSION, "sentences": [_sentence(s) for s in sentences]}
    line = json.dumps(record, ensure_ascii=False, separators=(",", ":"))
    return line.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")


def _sentence(structure: FStructure) -> dict[str, Any]:
    shared = {id(argument) for node in structure.nodes for _, argument in node.shared}
    numbers = {id(node): n for n, node in enumerate(structure.nodes) if id(node) in shared}

    def describe(node: Node) -> dict[str, Any]:
        record: dict[str, Any] = {"pred": node.pred, "cat": node.cat}
        if id(node) in numbers:
            record["id"] = numbers[id(node)]
        if node.features.values:
            record["features"] = node.features.values
        functions: dict[str, list[dict[str, Any]]] = {}
        for child in node.children:
            functions.setdefault(child.function, []).append(describe(child))
        for function, argument in node.shared:
            functions.setdefault(function, []).append({"ref": numbers[id(argument)]})
        if functions:
            record["functions"] = functions
        return record

    return describe(structure.root)


def numbered_lines(path: Path, encoding: str | None = None) -> Iterator[NumberedLine]:
    """The lines of a file, unparsed so that they can be handed to other processes."""
    for number, line in enumerate(read_lines(path, encoding, MAX_STRUCTURE_CHARACTERS), 1):
        yield line, input_name(path), number


def parse_line(numbered: NumberedLine) -> list[FStructure]:
    """The sentences of a line. A blank line has none."""
    line, name, number = numbered
    try:
        return parse_structures(line)
    except FsmtError as error:
        raise error.at(name, number) from None


def parse_structures(line: str) -> list[FStructure]:
    if not line.strip():
        return []
    try:
        record = json.loads(line)
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", "too deep or too large")
        raise FsmtError(f"not JSON ({cause}); `fsmt parse` writes f-structures") from None
    version = _field(record, "version", int)
    check_version(version, FORMAT_VERSION, "f-structure")
    return [_SentenceReader().read(sentence) for sentence in _field(record, "sentences", list)]


def _field(record: Any, name: str, kind: type, default: Any = None) -> Any:
    if not isinstance(record, dict):
        raise FsmtError(f'expected a JSON object with "{name}"')
    value = record.get(name, default)
    if not isinstance(value, kind):
        expected = {int: "a number", str: "a string", list: "a list", dict: "an object"}[kind]
        raise FsmtError(f'"{name}" is missing or is not {expected}')
    return value


def _text(record: Any, name: str) -> str:
    value = " ".join(_field(record, name, str).split())
    if not value or any("\ud800" <= character <= "\udfff" for character in value):
        raise FsmtError(f'"{name}" is empty or is not valid Unicode')
    return value


class _SentenceReader:
    """Builds one f-structure from its JSON, checking each field."""

    def __init__(self) -> None:
        self._numbered: dict[int, Node] = {}
        self._references: list[tuple[Node, str, int]] = []

    def read(self, record: Any) -> FStructure:
        root = self._node(record, ROOT, 1)
        for node, function, number in self._references:
            if number not in self._numbered:
                raise FsmtError(f'"ref": {number} points to no "id" in its sentence')
            node.shared += ((function, self._numbered[number]),)
        return FStructure(root)

    def _node(self, record: Any, function: str, depth: int) -> Node:
        if depth > MAX_DEPTH:
            raise FsmtError(f"an f-structure is nested more than {MAX_DEPTH} levels deep")
        features = _field(record, "features", dict, {})
        functions = _field(record, "functions", dict, {})
        children, references = [], []
        for name in functions:
            for member in _field(functions, name, list):
                if isinstance(member, dict) and "ref" in member:
                    references.append((name, _field(member, "ref", int)))
                else:
                    children.append(self._node(member, name, depth + 1))
        node = Node(
            _text(record, "pred"),
            _text(record, "cat"),
            Features({name: _text(features, name) for name in features}),
            function,
            canonical_order(children),
        )
        if "id" in record:
            self._numbered[_field(record, "id", int)] = node
        self._references += [(node, name, number) for name, number in references]
        return node
