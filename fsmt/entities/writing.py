"""Writing the entities of one language by the rules of another."""

import re
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from fsmt.entities.finding import Entity
from fsmt.entities.notation import Notation
from fsmt.entities.values import Clock, ValueReader

if TYPE_CHECKING:
    from unicode_rbnf import RbnfEngine

_SIGNS = "+-−±<>≤≥≈~= "
_RELATIVE = frozenset(("offset", "half", "three_quarters", "one_quarter"))


class EntityWriter:
    """Digits stay digits and words stay words. With `copies_digits` their marks stay too."""

    def __init__(self, source: Notation, target: Notation, copies_digits: bool = False) -> None:
        self._source = source
        self._target = target
        self._values = ValueReader(source)
        self._copies_digits = copies_digits

    def write(self, entity: Entity, previous: str = "") -> str:
        """The entity in the target language, where it follows the word `previous`."""
        write = {
            "date": self._date,
            "time": self._time,
            "ordinal": self._ordinal,
            "decade": self._decade,
            "age": self._age,
            "money": self._with_unit,
            "percent": self._with_unit,
            "measure": self._measure,
        }.get(entity.kind, self._amount)
        text = write(entity)
        for after, old, new in self._target.agreement:
            if re.fullmatch(after, previous, re.IGNORECASE):
                text = re.sub(old, new, text)
        return text

    def digits(self, text: str) -> str:
        """Any text with the target language's marks in its numbers: 2,5-mm becomes 2.5-mm."""
        if self._copies_digits or text.isdecimal():
            return text
        return self._values.with_separators(text, *self._target.separators)

    def _format(self, *names: str, **values: object) -> str:
        """Fill the first of the named formats that the target language has."""
        formats = self._target.formats
        text = next(formats[name] for name in names if name in formats)
        return re.sub(r"\{(\w+)\}", lambda field: str(values[field[1]]), text)

    @cached_property
    def _speller(self) -> "RbnfEngine":
        from unicode_rbnf import RbnfEngine  # Few sentences spell a number out.

        return RbnfEngine.for_language(self._target.locale)

    def _spell(self, value: float, rules: str = "cardinal_rules") -> str:
        whole = int(value)
        spelt = self._speller.format_number(whole, ruleset_names=[self._target.formats[rules]]).text
        spelt = spelt.replace("\u00ad", "")
        if value != whole:
            return self._format(f"and_a_half_{whole}", "and_a_half", number=spelt)
        return spelt

    def _amount(self, entity: Entity) -> str:
        fields = entity.fields
        if "words" in fields:
            value = self._values.number(fields["words"])
            if value >= 1e6 and self._values.has_half(fields["words"]):
                power = (len(str(int(value))) - 1) // 3 * 3
                return self._format(f"e{power}", number=self._spell(value / 10**power))
            return self._spell(value)
        if "digits" not in fields:
            return entity.text
        digits = self.digits(fields["digits"])
        if "scale" not in fields:
            return digits
        name = f"e{len(str(int(self._values.number(fields['scale'])))) - 1}"
        return self._format(*[f"{name}_one"] * (digits == "1"), name, number=digits)

    def _with_unit(self, entity: Entity) -> str:
        unit, amount = entity.fields["unit"], self._amount(entity)
        name = self._source.units.get(unit, unit)
        is_spelt = "words" in entity.fields
        is_one = amount == "1" or (is_spelt and self._values.number(entity.fields["words"]) == 1)
        variants = {"_words_one": is_spelt and is_one, "_words": is_spelt, "_one": is_one}
        variants["_large"] = "scale" in entity.fields
        names = [name + variant for variant, fits in variants.items() if fits]
        sign = amount[: len(amount) - len(amount.lstrip(_SIGNS))]
        return sign + self._format(*names, name, "unit", amount=amount[len(sign) :], unit=unit)

    def _measure(self, entity: Entity) -> str:
        digits, unit = entity.fields["digits"], entity.fields["unit"]
        gap = " " if unit.isalpha() and len(unit) > 1 else entity.text[len(digits) : -len(unit)]
        return self.digits(digits) + gap + unit

    def _ordinal(self, entity: Entity) -> str:
        number = int(self._values.number(entity.fields.get("digits") or entity.fields["words"]))
        if "words" in entity.fields and "ordinal_rules" in self._target.formats:
            return self._spell(number, "ordinal_rules")
        return self._ordinal_in_digits(number)

    def _ordinal_in_digits(self, number: int) -> str:
        names = (f"ordinal_{number % 100:02}", f"ordinal_{number % 10}", "ordinal")
        return self._format(*names, number=number)

    def _decade(self, entity: Entity) -> str:
        return self._format("decade", number=entity.fields["digits"])

    def _age(self, entity: Entity) -> str:
        fields = entity.fields
        names = [f"age_{use}" for use in ("duration", "plural", "noun") if use in fields]
        number = int(self._values.number(fields.get("digits") or fields["words"]))
        is_spelt = "words" in fields and "ordinal_rules" in self._target.formats
        return self._format(*names, "age", number=self._spell(number) if is_spelt else number)

    def _date(self, entity: Entity) -> str:
        fields = entity.fields
        day, month = int(self._values.number(fields["day"])), self._values.month(fields["month"])
        year = fields.get("year", "")
        name = "date_with_year" if year else "date"
        names = [name]
        if fields["month"].isdecimal():
            if self._copies_digits:
                return entity.text
            names.insert(0, "short_date" if len(year) == 2 else f"numeric_{name}")
        named = self._target.month_names[month]
        if "first_day" in fields:
            joint = self._source.units.get(fields["joint"], "dash")
            days = self._format(f"days_{joint}", first=int(fields["first_day"]), last=day)
            return self._format(name, day=days, month=named, year=year)
        return self._format(
            *names, day=day, month=named, dd=f"{day:02}", mm=f"{month:02}", year=year
        )

    def _time(self, entity: Entity) -> str:
        fields, clock = entity.fields, self._values.clock(entity.fields)
        in_digits = fields["hour"].isdecimal()
        if not _RELATIVE.isdisjoint(fields) or not (in_digits or clock.is_exact):
            return self._dial_time(clock, in_digits)
        if "first_hour" in fields:
            return self._time_range(entity, clock)
        if self._copies_digits and in_digits:
            typed = re.match(r"\d+(?:[.:]\d+)?", entity.text)
            assert typed is not None
            if "am" in fields or "pm" in fields:
                return entity.text
            return self._format("time" if "minute" in fields else "full_hour", time=typed[0])
        name, time = self._digital_time(clock, "minute" in fields)
        return self._format(name, time=time)

    def _digital_time(self, clock: Clock, has_minutes: bool) -> tuple[str, str]:
        """The name of the time's format, and its digits."""
        hour, name = clock.hour, "time" if has_minutes else "full_hour"
        if clock.is_exact and "am" in self._target.formats:
            hour, name = (hour - 1) % 12 + 1, "pm" if hour >= 12 else "am"
        return name, f"{hour}:{clock.minute:02}" if has_minutes else str(hour)

    def _time_range(self, entity: Entity, last: Clock) -> str:
        if self._copies_digits:
            return entity.text
        fields = {
            name[6:]: text for name, text in entity.fields.items() if name.startswith("first_")
        }
        first = self._values.clock(fields)
        if "pm" in entity.fields and not first.is_exact and first.hour % 12 + 12 <= last.hour:
            first = replace(first, hour=first.hour % 12 + 12)  # "2-5 p.m."
        first = replace(first, is_exact=last.is_exact)
        name, start = self._digital_time(first, "minute" in fields)
        last_name, end = self._digital_time(last, "minute" in entity.fields)
        start = (
            self._format(name, time=start) if name in ("am", "pm") and name != last_name else start
        )
        return self._format(last_name, time=f"{start}–{end}")

    def _dial_time(self, clock: Clock, in_digits: bool) -> str:
        """As it is spoken: "half past seven"."""

        def written(number: int) -> str:
            return str(number) if in_digits else self._spell(number, "counting_rules")

        hour = (clock.hour - 1) % 12 + 1
        if clock.minute == 0:
            return self._format("full_hour", time=self._spell(hour))
        return self._format(
            f"minute_{clock.minute}",
            "past" if clock.minute < 30 else "to",
            hour=written(hour),
            next=written(hour % 12 + 1),
            minutes=written(min(clock.minute, 60 - clock.minute)),
        )
