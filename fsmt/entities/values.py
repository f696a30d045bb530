"""The values of entities, from the fields that their patterns name."""

import re
from dataclasses import dataclass
from functools import cached_property

from fsmt.entities.notation import Notation

_DIGITS = re.compile(r"\d+(?:[.,'’]\d+)*")
_MINUTES_IN_A_DAY = 24 * 60
_OFFSETS = {"half": -30, "three_quarters": -15, "one_quarter": -45}  # from the hour that is named


@dataclass(frozen=True)
class Clock:
    """A time of day. Without `is_exact` it is read off a dial, and may be 12 hours later."""

    hour: int
    minute: int
    is_exact: bool


class ValueReader:
    """Reads the numbers, months and clock times of one language."""

    def __init__(self, notation: Notation) -> None:
        self._notation = notation

    @cached_property
    def _word(self) -> re.Pattern[str]:
        return re.compile("|".join(sorted(self._notation.words, key=len, reverse=True)))

    @cached_property
    def _well_formed(self) -> re.Pattern[str]:
        group, decimal = map(re.escape, self._notation.separators)
        return re.compile(rf"([1-9]\d{{0,2}}(?:[{group}'’]\d{{3}})+|\d+)(?:{decimal}(\d+))?")

    def number(self, text: str) -> float:
        """The value of a whole number in digits, or of any number in words."""
        if text.isdecimal():
            return int(text)
        total = group = 0.0
        for word in self._word.findall(text.lower()):
            value = self._notation.words[word]
            if value == 100:
                group = (group or 1) * value
            elif value > 100:
                total, group = total + (group or 1) * value, 0
            else:
                group += value
        return total + group

    def has_half(self, text: str) -> bool:
        return any(self._notation.words[word] % 1 for word in self._word.findall(text.lower()))

    def with_separators(self, text: str, group: str, decimal: str) -> str:
        """The text with other marks in its numbers. What is no number here, as 1.2.3, stays."""

        def rewritten(digits: re.Match[str]) -> str:
            number = self._well_formed.fullmatch(digits[0])
            if number is None:
                return digits[0]
            return re.sub(r"\D", group, number[1]) + (decimal + number[2] if number[2] else "")

        return _DIGITS.sub(rewritten, text)

    def month(self, text: str) -> int:
        return int(text) if text.isdecimal() else self._notation.months.get(text, 1)

    def clock(self, fields: dict[str, str]) -> Clock:
        hour = int(self.number(fields["hour"]))
        if "am" in fields or "pm" in fields:
            hour = hour % 12 + 12 * ("pm" in fields)
        is_exact = "am" in fields or "pm" in fields or hour > 12 or hour == 0
        minutes = hour * 60 + int(self.number(fields.get("minute", "0")))
        minutes += sum(offset for name, offset in _OFFSETS.items() if name in fields)
        if "offset" in fields:
            offset = self.number(fields["offset"])
            minutes += int(offset * 60 if offset < 1 else offset) * (
                -1 if "before" in fields else 1
            )
        return Clock(*divmod(minutes % _MINUTES_IN_A_DAY, 60), is_exact)
