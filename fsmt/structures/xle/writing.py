"""Writing f-structures as XLE's `fstructure/6` facts."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Final, NamedTuple

from fsmt.structures.fstructure import ADJUNCT, COMP, MOD, OBJ, PREDLINK, SUBJ, XCOMP, FStructure
from fsmt.structures.xle.nodes import CATEGORY, PRED
from fsmt.structures.xle.prolog import quote

FORMAT_VERSION: Final = 1
FILE_HEADER: Final = "% -*- coding: utf-8 -*-\n"
# Properties for what XLE's format cannot say.
VERSION: Final = "fsmt_version"
CONTINUED: Final = "fsmt_line_continues"
SHARED: Final = "fsmt_shared"

_ARGUMENTS: Final = (SUBJ, OBJ, "OBJ-TH", "OBL", COMP, XCOMP, PREDLINK, "XCOMP-PRED")
_SETS: Final = (ADJUNCT, MOD)


class Sentence(NamedTuple):
    """An f-structure with the text that it analyses."""

    text: str
    structure: FStructure


def format_xle_line(sentences: Sequence[Sentence]) -> str:
    """The facts for one line of text. An empty line is a fact without constraints."""
    facts = []
    for number, (text, structure) in enumerate(sentences, 1):
        numbers = {id(node): index for index, node in enumerate(structure.nodes)}
        properties = [(CONTINUED, "yes")] if number < len(sentences) else []
        properties += [
            (SHARED, f"{index} {function} {numbers[id(argument)]}")
            for index, node in enumerate(structure.nodes)
            for function, argument in node.shared
        ]
        facts.append(_fact(text, properties, list(_constraints(structure, numbers))))
    return "".join(facts) or _fact("", [], [])


def _constraints(structure: FStructure, numbers: dict[int, int]) -> Iterator[str]:
    set_numbers = count(len(structure.nodes))
    for index, node in enumerate(structure.nodes):
        values: dict[str, list[str]] = {}
        for function, other in [*((c.function, c) for c in node.children), *node.shared]:
            values.setdefault(function, []).append(f"var({numbers[id(other)]})")
        arguments = ",".join(value for name in _ARGUMENTS for value in values.get(name, []))
        for name, atom in [(CATEGORY, node.cat), *sorted(node.features.values.items())]:
            values.setdefault(name, []).append(quote(atom))
        form = f"semform({quote(node.pred)},{index},[{arguments}],[])"
        for name, members in [(PRED, [form]), *values.items()]:
            is_set = len(members) > 1 or name in _SETS
            value = f"var({next(set_numbers)})" if is_set else members[0]
            yield f"eq(attr(var({index}),{quote(name)}),{value})"
            if is_set:
                yield from (f"in_set({member},{value})" for member in members)


def _fact(text: str, properties: list[tuple[str, str]], constraints: list[str]) -> str:
    properties = [(VERSION, str(FORMAT_VERSION)), *properties]
    sections = {
        "Properties": [f"{quote(name)}({quote(value)})" for name, value in properties],
        "Choices": [],
        "Equivalences": [],
        "Constraints": [f"cf(1,{constraint})" for constraint in constraints],
        "C-Structure": [],
    }
    lists = [
        f"\t% {title}:\n\t[\n" + ",\n".join("\t" + item for item in items) + "\n\t]"
        for title, items in sections.items()
    ]
    return f"\nfstructure({quote(text)},\n" + ",\n".join(lists) + ").\n"
