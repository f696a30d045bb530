"""Alignment error rate (Och and Ney 2003) against sure `i-j` and possible `i?j` links."""

import logging
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fsmt.alignment.links import Link, parse_links
from fsmt.errors import FsmtError
from fsmt.files.text_files import input_name, read_lines

logger = logging.getLogger(__name__)

# Published gold links have a slip or two. More mean that they are not about this text.
_MAX_SLIP_SHARE = 0.02
_POSSIBLE = re.compile(r"([0-9]+)[?pP]([0-9]+)")


class GoldLinks(NamedTuple):
    """People's word links for one sentence pair. The possible links include the sure ones."""

    sure: set[Link]
    possible: set[Link]


def read_gold(
    path: Path, lengths: Sequence[tuple[int, int]], encoding: str | None = None
) -> list[GoldLinks]:
    """The links of the first lines of a corpus, whose pairs have these numbers of tokens."""
    name, gold = input_name(path), []
    slips: list[tuple[int, str]] = []
    for number, line in enumerate(read_lines(path, encoding), 1):
        sure = parse_links(
            " ".join(f for f in line.split() if not _POSSIBLE.fullmatch(f)), name, number
        )
        possible = parse_links(_POSSIBLE.sub(r"\1-\2", line), name, number)
        if possible and number > len(lengths):
            cause = f"the corpus has only {len(lengths)} lines; it must start with the gold text"
            raise FsmtError(cause, name, number)
        if stray := _stray_link(possible, lengths[number - 1] if possible else (0, 0)):
            slips.append((number, stray))
            sure = possible = []
        gold.append(GoldLinks(set(sure), set(possible)))
    if len(slips) > _MAX_SLIP_SHARE * len(gold):
        remedy = "count from 0, source first, and start the corpus with the gold text"
        raise FsmtError(f"{slips[0][1]}; {remedy}", name, slips[0][0])
    for number, stray in slips:
        logger.warning("%s, line %d: %s; the line is not scored", name, number, stray)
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


def _stray_link(links: list[Link], lengths: tuple[int, int]) -> str | None:
    sources, targets = lengths
    for source, target in links:
        if source >= sources or target >= targets:
            return f"link {source}-{target} is outside {sources} source and {targets} target tokens"
    return None
