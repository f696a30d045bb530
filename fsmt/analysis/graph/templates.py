"""Feature templates: which columns of which words a feature joins.

A template is a list of reads with spaces between them, such as "head.lemma dep-1.upos". A read
names a place and a column. The places are `head` and `dep`, each with an optional offset;
`between`, for each value among the words between the two; and `edge`, for a column of edges.
"""

import re
from array import array
from collections.abc import Iterable
from typing import NamedTuple

from fsmt.errors import FsmtError

_READ = re.compile(r"(?:(head|dep)([+-][0-9]{1,2})?|(between|edge))\.(\w+)")
_UNUSED = -1


class _Read(NamedTuple):
    place: str
    offset: int
    column: str


class Templates:
    """Templates as the arrays that `Features` takes.

    The first `plain` of them read neither between the words nor from the edge.
    """

    def __init__(self, texts: Iterable[str]) -> None:
        reads = {text: _parse(text) for text in texts}
        is_plain = {text: all(r.place in ("head", "dep") for r in reads[text]) for text in reads}
        self.texts = sorted(reads, key=lambda text: not is_plain[text])
        self.plain = sum(is_plain.values())
        self.columns: list[str] = []
        self.edge_columns: list[str] = []
        self.head_reads, self.dependent_reads = array("i"), array("i")
        self.between_column_of = array("i", [_UNUSED] * len(reads))
        self.edge_column_of = array("i", [_UNUSED] * len(reads))
        for number, text in enumerate(self.texts):
            for read in reads[text]:
                self._add(number, read)

    def _add(self, template: int, read: _Read) -> None:
        names = self.edge_columns if read.place == "edge" else self.columns
        if read.column not in names:
            names.append(read.column)
        column = names.index(read.column)
        if read.place == "edge":
            self.edge_column_of[template] = column
        elif read.place == "between":
            self.between_column_of[template] = column
        else:
            side = self.head_reads if read.place == "head" else self.dependent_reads
            side.extend((template, column, read.offset))


def _parse(template: str) -> list[_Read]:
    reads = []
    for text in template.split():
        match = _READ.fullmatch(text)
        if match is None:
            raise FsmtError(
                f"{text!r} in the template {template!r} is not a read; "
                "write one such as head.lemma, dep-1.upos, between.upos or edge.aligned"
            )
        reads.append(_Read(match[1] or match[3], int(match[2] or 0), match[4]))
    for place in ("between", "edge"):
        if sum(read.place == place for read in reads) > 1:
            raise FsmtError(f"the template {template!r} reads `{place}` twice; split it in two")
    return reads
