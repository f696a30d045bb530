"""The result of checking a line. docs/checks.md describes the codes."""

from dataclasses import dataclass, field
from typing import Any, Literal

Span = tuple[int, int]
Code = Literal[
    "unknown-word",
    "guessed-word",
    "dropped-word",
    "added-word",
    "changed-number",
    "changed-negation",
    "fragment",
    "doubtful-parse",
    "untranslated",
]


@dataclass(frozen=True)
class Doubt:
    """A fault of one sentence, with the numbers of its source `tokens` and its output `words`."""

    code: Code
    text: str
    tokens: list[int] = field(default_factory=list)
    words: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class TranslationWarning:
    """One thing that a reader should verify. `code` is stable, and `text` is for people.

    `spans` are character ranges of the translation, `source_spans` of the normalised source line.
    Either is empty if no words can be named.
    """

    code: Code
    text: str
    spans: list[Span] = field(default_factory=list)
    source_spans: list[Span] = field(default_factory=list)

    def as_dict(self) -> dict[str, Any]:
        return {
            "code": self.code,
            "text": self.text,
            "spans": [list(span) for span in self.spans],
            "source_spans": [list(span) for span in self.source_spans],
        }


@dataclass(frozen=True)
class Checked:
    """A line's translation, with a confidence from 0 to 1 and its warnings.

    `source` is the line in normalised spelling, to which the warnings' `source_spans` refer.
    """

    text: str
    confidence: float
    warnings: list[TranslationWarning]
    source: str = ""

    def as_dict(self) -> dict[str, Any]:
        """The record that `fsmt translate --checks` writes."""
        warnings = [warning.as_dict() for warning in self.warnings]
        return {"confidence": round(self.confidence, 3), "warnings": warnings}


def failed(cause: str) -> Checked:
    """The check of a line that could not be translated."""
    return Checked("", 0.0, [TranslationWarning("untranslated", cause)])
