"""Training examples for a choice network, packed into arrays."""

import mmap
import tempfile
from array import array
from typing import IO, Final

from fsmt.files.scratch import reporting_no_room

NOT_ALTERED: Final = -1
WITHDRAWN: Final = -1


class CandidateSet:
    """Candidates that were registered once, to be used by many choices."""

    def __init__(self, first: int, count: int) -> None:
        self.first = first
        self.count = count


class Examples:
    """Groups of choices. The choices of a group share its context, and may each add to it.

    Lists of names are stored as spans of members. A feature is numbered 2n and a part 2n + 1.
    Members are most of the data, so they go to a temporary file whenever `held` have gathered.
    """

    def __init__(self, held: int = 8_000_000) -> None:
        self.features: dict[str, int] = {}
        self.parts: dict[str, int] = {}
        self._members = array("i")
        self._held = held
        self._file: IO[bytes] | None = None
        self._member_count = 0
        self.starts = array("q", [0])
        self.groups = array("i")
        self.group_choices = array("i")
        self.choices = array("i")
        self._choice_count = 0
        self._span_count = 0

    def _span(self, names: list[str], table: dict[str, int], parity: int) -> int:
        numbers = []
        for name in names:
            number = table.get(name)
            if number is None:
                number = table[name] = 2 * len(table) + parity
            numbers.append(number)
        self._members.fromlist(numbers)
        self._member_count += len(numbers)
        self.starts.append(self._member_count)
        if len(self._members) >= self._held:
            self._spill()
        self._span_count += 1
        return self._span_count - 1

    def _spill(self) -> IO[bytes]:
        with reporting_no_room():
            file = self._file = self._file or tempfile.TemporaryFile(prefix="fsmt-")  # noqa: SIM115
            file.write(self._members)
            file.flush()
        self._members = array("i")
        return file

    def members(self) -> memoryview:
        """All members so far, as the bytes of 32-bit numbers."""
        if self._file is None:
            return memoryview(self._members.tobytes())
        return memoryview(mmap.mmap(self._spill().fileno(), 0, access=mmap.ACCESS_READ))

    def register(self, candidates: list[list[str]]) -> CandidateSet:
        """Register candidates, each a list of parts."""
        first = self._span_count
        for parts in candidates:
            self._span(parts, self.parts, 1)
        return CandidateSet(first, len(candidates))

    def begin_group(self, features: list[str]) -> None:
        self.groups.append(self._span(features, self.features, 0))
        self.group_choices.append(self._choice_count)

    def add_choice(
        self,
        features: list[str],
        candidates: CandidateSet,
        gold: int,
        altered: int = NOT_ALTERED,
        stand_in: list[str] | None = None,
    ) -> None:
        """Add a choice to the current group.

        Candidate `altered` takes the parts `stand_in` in this choice alone, or is withdrawn if
        there are none. That is how an example is left out of the counts that it is judged by.
        """
        extra = self._span(features, self.features, 0)
        replacement = WITHDRAWN if stand_in is None else self._span(stand_in, self.parts, 1)
        self.choices.fromlist(
            [extra, candidates.first, candidates.count, gold, altered, replacement]
        )
        self._choice_count += 1
