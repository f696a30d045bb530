"""Alignment error rate (Och and Ney 2003) against sure `i-j` and possible `i?j` links."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fsmt.alignment.links import Link, parse_links
from fsmt.errors import FsmtError
from fsmt.text.files import input_name, read_lines

_POSSIBLE = re.compile(r"([0-9]+)[?pP]([0-9]+)")


class GoldLinks(NamedTuple):
    """The possible links include the sure ones."""

    sure: set[Link]
    possible: set[Link]


def read_gold(
    path: Path, lengths: Sequence[tuple[int, int]], encoding: str | None = None
) -> list[GoldLinks]:
    """The links of the first lines of a corpus, whose pairs have these numbers of tokens."""
    name, gold = input_name(path), []
    for number, line in enumerate(read_lines(path, encoding), 1):
        sure = parse_links(
            " ".join(f for f in line.split() if not _POSSIBLE.fullmatch(f)), name, number
        )
        possible = parse_links(_POSSIBLE.sub(r"\1-\2", line), name, number)
        if possible and number > len(lengths):
            cause = f"the corpus has only {len(lengths)} lines; it must start with the gold text"
            raise FsmtError(cause, name, number)
        for source, target in possible:
            sources, targets = lengths[number - 1]
            if source >= sources or target >= targets:
                raise FsmtError(
                    f"link {source}-{target} is outside {sources} source and {targets} target "
                    "tokens; count from 0, source first, and start the corpus with the gold text",
                    name,
                    number,
                )
        gold.append(GoldLinks(set(sure), set(possible)))
    if not any(links.sure for links in gold):
        raise FsmtError("no sure link; write links as in '0-0 1?2'", name)
    return gold


def alignment_scores(
    found: Sequence[Sequence[Link]], gold: Sequence[GoldLinks]
) -> dict[str, float]:
    """Precision, recall and AER in percent. A line without gold links counts as not annotated."""
    lines = [(set(links), line) for links, line in zip(found, gold, strict=False) if line.possible]
    proposed = sum(len(links) for links, _ in lines)
    wanted = sum(len(line.sure) for _, line in lines)
    sure = sum(len(links & line.sure) for links, line in lines)
    possible = sum(len(links & line.possible) for links, line in lines)
    return {
        "precision": 100 * possible / max(proposed, 1),
        "recall": 100 * sure / wanted,
        "AER": 100 * (1 - (sure + possible) / (proposed + wanted)),
    }
