"""A language's `entities.toml`: how it writes numbers, dates, times and amounts.

docs/facts.md describes the keys.
"""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Self

import regex

from fsmt.errors import FsmtError
from fsmt.files.versioned import read_toml

ENTITIES_FILE = "entities.toml"
FORMAT_VERSION = 1
KINDS = (
    "number", "one", "year", "ordinal", "decade", "age", "date", "time", "money", "percent",
    "measure",
)  # fmt: skip

_PART = regex.compile(r"<<(\w+)>>")


@dataclass(frozen=True)
class Notation:
    """The content of an `entities.toml`, with what CLDR knows about its locale."""

    locale: str = ""
    trigger: str = r"\d"  # a text in which this is not found has no entity
    parts: dict[str, str] = field(default_factory=dict)
    patterns: list[list[str]] = field(default_factory=list)  # kind, pattern, and a quick test
    words: dict[str, float] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    formats: dict[str, str] = field(default_factory=dict)
    agreement: list[list[str]] = field(default_factory=list)  # the word before, old, new
    plurals: list[str] = field(default_factory=list)  # the kinds that are plural nouns
    noun_features: dict[str, str] = field(default_factory=dict)

    @classmethod
    def load(cls, path: Path) -> Self:
        tables = read_toml(path, "table of entities", FORMAT_VERSION)
        del tables["version"]
        try:
            notation = cls(**tables)
            for kind, *_ in notation.patterns:
                if kind not in KINDS:
                    raise ValueError(f"{kind!r} is none of {', '.join(KINDS)}")
        except (ValueError, TypeError, RecursionError) as error:
            raise FsmtError(f"cannot read the entity rules: {error}", path) from None
        return notation

    def expand(self, pattern: str) -> str:
        """The pattern with each <<name>> replaced by the part of that name."""

        def part(match: regex.Match[str]) -> str:
            if match[1] == "month":
                return f"(?:{'|'.join(sorted(self.months, key=len, reverse=True))})"
            return f"(?:{self.expand(self.parts[match[1]])})"

        return _PART.sub(part, pattern)

    @cached_property
    def month_names(self) -> dict[int, str]:
        return self._month_names("wide")

    @cached_property
    def months(self) -> dict[str, int]:
        """The number of each month, by its name and its abbreviations without their dot."""
        names = [*self._month_names("abbreviated").items(), *self.month_names.items()]
        return {
            spelling: number
            for number, name in names
            for spelling in (name[:3], name.rstrip("."), name[: 3 + (number == 9)])
        }

    def _month_names(self, width: str) -> dict[int, str]:
        from babel import Locale  # Most texts never need it.

        return dict(Locale.parse(self.locale).months["format"][width])

    @cached_property
    def separators(self) -> tuple[str, str]:
        """The mark between thousands, and the decimal mark."""
        from babel import Locale

        symbols = Locale.parse(self.locale).number_symbols["latn"]
        return symbols["group"], symbols["decimal"]
