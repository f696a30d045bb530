"""Putting lifted marks back, by the word alignment of a translation.

A *gap* is a place between source tokens and a *slot* one between output words; number n comes
before token or word n.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import pairwise

from fsmt.text.markup import Mark

_Run = tuple[int, int]


@dataclass(frozen=True)
class AlignedLine:
    """The source tokens' spans in the plain text, and the tokens that each output word is for.

    `gaps` and `slots` hold the start of every sentence, and then the end of the line.
    """

    text: str
    spans: list[tuple[int, int]]
    sources: list[list[int]]
    gaps: list[int]
    slots: list[int]


def place_marks(marks: list[Mark], line: AlignedLine) -> dict[int, list[Mark]]:
    """The marks of each slot, in order. Pairs nest as they did in the source."""
    placed: dict[int, list[Mark]] = {}
    if marks:
        _Placer(line, placed).place(marks, (0, len(line.sources)))
    return placed


class _Placer:
    def __init__(self, line: AlignedLine, placed: dict[int, list[Mark]]) -> None:
        self._line = line
        self._placed = placed
        self._starts = [start for start, _ in line.spans]
        self._ends = [end for _, end in line.spans]
        self._edges = dict(zip(line.gaps, line.slots, strict=True))
        self._words: list[list[int]] = [[] for _ in line.spans]
        for word, tokens in enumerate(line.sources):
            for token in tokens:
                self._words[token].append(word)

    def place(self, sisters: list[Mark], room: _Run) -> None:
        runs: dict[Mark, _Run] = {}
        covered: set[int] = set()  # the words inside the pairs that are placed
        pairs = [(mark, mark.closer) for mark in sisters if mark.closer is not None]
        for mark, closer in sorted(pairs, key=lambda pair: pair[1].offset - pair[0].offset):
            if run := self._run(mark, closer, room, covered):
                runs[mark] = run
                covered.update(range(*run))
        ends = {slot: end for start, end in runs.values() for slot in range(start + 1, end)}
        furthest = 0
        for mark in sisters:
            if mark not in runs:
                slot = max(self._slot(mark), furthest if mark.text.startswith("</") else 0)
                slot = min(max(slot, room[0]), room[1])
                runs[mark] = (ends.get(slot, slot),) * 2
            furthest = max(furthest, runs[mark][1])
        for mark in sorted(sisters, key=runs.__getitem__):
            self._placed.setdefault(runs[mark][0], []).append(mark)
            if mark.closer is not None:
                self.place(mark.inside, runs[mark])
                self._placed.setdefault(runs[mark][1], []).append(mark.closer)

    def _sentence(self, token: int) -> int:
        return bisect_right(self._line.gaps, token) - 1

    def _run(self, mark: Mark, closer: Mark, room: _Run, covered: set[int]) -> _Run | None:
        """The words that best match those between two tags, if any do."""
        first, stop = (
            bisect_right(self._ends, mark.offset),
            bisect_left(self._starts, closer.offset),
        )
        if first >= stop:
            return None
        opening, closing, slots = self._sentence(first), self._sentence(stop - 1), self._line.slots
        starts = range(slots[opening], slots[opening + 1] + 1)
        ends = range(slots[closing], slots[closing + 1] + 1)
        if opening != closing or (first in self._edges and stop in self._edges):
            starts = starts[:1] if first in self._edges else starts
            ends = ends[-1:] if stop in self._edges else ends
        # A maximum-sum run: words from inside count for it, and words from outside against.
        best: tuple[float, _Run] | None = None
        start, gain = -1, 0.0
        for slot in range(max(starts[0], room[0]), min(ends[-1], room[1]) + 1):
            if start >= 0 and slot in ends and (best is None or gain > best[0]):
                best = (gain, (start, slot))
            if slot in starts and (start < 0 or gain <= 0):
                start, gain = slot, 0.0
            if slot in covered:
                start = -1
            elif slot < len(self._line.sources):
                gain += self._gain(slot, first, stop)
        return best[1] if best and (best[0] > 0 or len(starts) == 1) else None

    def _gain(self, word: int, first: int, stop: int) -> float:
        tokens = self._line.sources[word]
        if any(first <= token < stop for token in tokens):
            return 1.0
        return -0.9 if tokens else -0.01

    def _slot(self, mark: Mark) -> int:
        """Beside the translation of the token that a mark touches or follows."""
        gap = bisect_left(self._starts, mark.offset)
        if gap in self._edges:
            return self._edges[gap]
        is_punctuation = not self._line.text[self._starts[gap] : self._ends[gap]][:1].isalnum()
        if self._words[gap] and (not mark.space_after and (mark.space_before or is_punctuation)):
            return self._words[gap][0]
        sentence = self._sentence(gap)
        for token in range(gap - 1, self._line.gaps[sentence] - 1, -1):
            if self._words[token]:
                return self._words[token][-1] + 1
        return self._line.slots[sentence]


def write_slot(marks: list[Mark], has_space: bool, is_first: bool, is_last: bool) -> str:
    """What stands between two words, which without the marks `has_space` or not."""
    joints = [_joint(*sides) for sides in pairwise([None, *marks, None])]
    needs_space = has_space and not (is_first or is_last or any(joints))
    if needs_space and not any(mark.divides or mark.replaces_space for mark in marks):
        fallback = 0 if marks and marks[0].closer else -1
        joints[joints.index(None) if None in joints else fallback] = True
    if has_space and marks:
        joints[0] = joints[0] or marks[0].space_before
        joints[-1] = joints[-1] or marks[-1].space_after
    elif marks and not marks[-1].divides:
        joints[-1] = False
    joints[0] = joints[0] and not is_first
    joints[-1] = joints[-1] and not is_last
    texts = [*(mark.text for mark in marks), ""]
    return "".join(" " * bool(joint) + text for joint, text in zip(joints, texts, strict=True))


def _joint(left: Mark | None, right: Mark | None) -> bool | None:
    """Whether the source had a space here. The outer side of an inline pair does not say."""
    says = []
    if left is not None and (left.divides or not left.is_closer):
        says.append(left.space_after)
    if right is not None and (right.divides or right.closer is None):
        says.append(right.space_before)
    return any(says) if says else None
