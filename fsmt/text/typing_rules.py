"""A language's `respelling.toml`: how people type it. docs/real-text.md describes the keys."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from fsmt.errors import FsmtError
from fsmt.files.versioned import read_toml

FORMAT_VERSION = 1


@dataclass(frozen=True)
class TypingRules:
    """All but the last field serve a source language; the last two serve a target language."""

    words: dict[str, str] = field(default_factory=dict)
    rules: list[list[str]] = field(default_factory=list)  # a pattern, then its replacements
    determiners: list[str] = field(default_factory=list)
    stressed: list[str] = field(default_factory=list)
    conjunctions: list[str] = field(default_factory=list)
    capitalises_nouns: bool = False
    has_title_case: bool = False
    greetings: str = "(?!)"
    plural_forms: str = "(?!)"
    months: str = "(?!)"
    optional_ending: str = "(?!)"
    connectives: dict[str, list[str]] = field(default_factory=dict)  # as written, and a pattern
    plural_endings: list[list[str]] = field(default_factory=list)

    @classmethod
    def load(cls, path: Path | None) -> Self:
        """A language without a file has no rules."""
        if path is None:
            return cls()
        tables = read_toml(path, "table of respelling", FORMAT_VERSION)
        del tables["version"]
        try:
            rules, defaults = cls(**tables), vars(cls())
            for key, value in tables.items():
                if type(value) is not type(defaults[key]):
                    raise TypeError(f"{key!r} must be a {type(defaults[key]).__name__}")
        except (ValueError, TypeError, RecursionError) as error:
            raise FsmtError(f"cannot read the respelling rules: {error}", path) from None
        return rules
