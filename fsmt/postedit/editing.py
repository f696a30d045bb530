"""Running the rules over an analysed line, and noting what each one changes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from fsmt.postedit.repair import Knowledge, Repair
from fsmt.postedit.rules.catalogue import RULES
from fsmt.postedit.sentence import Line, link_twins
from fsmt.structures.tree import Tree


@dataclass(frozen=True)
class Change:
    """One edit that a rule made to a line.

    `before`, which began at offset `start` of the line as it then was, became `after`.
    """

    rule: str
    before: str
    after: str
    start: int


@dataclass(frozen=True)
class Edited:
    """A repaired line, with its changes in order.

    `retagged` names, once for each time, the rules that corrected the analysis only.
    """

    text: str
    changes: tuple[Change, ...] = ()
    retagged: tuple[str, ...] = ()


@dataclass(frozen=True)
class AnalysedPair:
    """A translation, the trees of its source and of itself, and the links between their words."""

    translation: str
    source: Sequence[Tree]
    target: Sequence[Tree]
    links: Collection[tuple[int, int]]


def edit(pair: AnalysedPair, knowledge: Knowledge, disabled: Collection[str] = ()) -> Edited:
    source, line = Line(pair.source), Line.of_text(pair.translation, pair.target)
    if line is None:
        return Edited(pair.translation)
    link_twins(source, line, pair.links)
    repair = Repair(source, line, knowledge)
    text, changes, retagged = pair.translation, [], []
    for rule in RULES:
        if rule.name in disabled:
            continue
        for word in list(line.words):
            if word.index >= 0:
                rule.apply(repair, word)
            if line.edits and line.text != text:
                changes.append(_difference(rule.name, text, line.text))
                text = line.text
            elif repair.retagged:
                retagged.append(rule.name)
            line.edits = repair.retagged = 0
    return Edited(text, tuple(changes), tuple(retagged))


def _difference(rule: str, old: str, new: str) -> Change:
    """The least run of whole words that differs, and is not empty on either side."""
    before, after = old.split(" "), new.split(" ")
    first = last = 0
    while first < min(len(before), len(after)) - 1 and before[first] == after[first]:
        first += 1
    while first + last < min(len(before), len(after)) - 1 and before[-1 - last] == after[-1 - last]:
        last += 1
    start = sum(len(word) + 1 for word in before[:first])
    removed, added = (" ".join(side[first : len(side) - last]) for side in (before, after))
    return Change(rule, removed, added, start=start)
