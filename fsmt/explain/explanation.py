"""The explanation of one line, as plain data. docs/explain.md describes every field."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from fsmt.checks.results import TranslationWarning

FORMAT_VERSION = 1

RuleKind = Literal["learned", "link", "copy", "name", "table", "glossary", "user"]


@dataclass(frozen=True)
class SourceWord:
    """A token of the dependency tree. `head` is a token's number from 0, or -1 for the root.

    `start` and `end` are character offsets in the source of the whole line.
    """

    form: str
    start: int
    end: int
    lemma: str
    category: str
    features: dict[str, str]
    head: int
    relation: str


@dataclass(frozen=True)
class Matrix:
    """A node of an f-structure, with the rule that took or built it and its source words.

    `shared` names the arguments that belong to another node too: (function, predicate).
    """

    function: str
    pred: str
    category: str
    features: dict[str, str]
    children: list["Matrix"]
    shared: list[tuple[str, str]]
    rule: int | None
    sources: list[int]


@dataclass(frozen=True)
class Example:
    source: str
    target: str


@dataclass(frozen=True)
class AppliedRule:
    """`text` is in the syntax of the rule dump, except for a link, which is no rule.

    `count` and `probability` are a learned rule's; `origin` is the file and line of a user's.
    """

    kind: RuleKind
    text: str
    sources: list[int]
    count: int | None = None
    probability: float | None = None
    origin: str | None = None
    example: Example | None = None


@dataclass(frozen=True)
class OutputWord:
    """`start` and `end` are character offsets in the translation of the whole line."""

    text: str
    start: int
    end: int
    rule: int
    sources: list[int]
    is_inserted: bool
    is_unknown: bool


@dataclass(frozen=True)
class FeatureShare:
    """`share` is `value` times `weight`. The shares add up to the score."""

    name: str
    value: float
    weight: float
    share: float


@dataclass(frozen=True)
class Alternative:
    """A translation that lost, and by how much each feature's share differs from the winner's."""

    text: str
    score: float
    differences: dict[str, float]


@dataclass(frozen=True)
class SentenceExplanation:
    """Rules and source words are referred to by their places in `rules` and `tokens`."""

    source: str
    translation: str
    score: float
    features: list[FeatureShare]
    alternatives: list[Alternative]
    tokens: list[SourceWord]
    source_structure: Matrix | None = None
    rules: list[AppliedRule] = field(default_factory=list)
    target_structure: Matrix | None = None
    words: list[OutputWord] = field(default_factory=list)


@dataclass(frozen=True)
class Explanation:
    """`source` is the line in normalised spelling. `note` says what this model cannot show."""

    source: str
    translation: str
    score: float
    source_language: str
    target_language: str
    sentences: list[SentenceExplanation]
    note: str = ""
    confidence: float = 1.0
    warnings: list[TranslationWarning] = field(default_factory=list)

    def as_dict(self) -> dict[str, Any]:
        """The same in types that `json.dumps` takes."""
        warnings = [warning.as_dict() for warning in self.warnings]
        return {"version": FORMAT_VERSION, **asdict(self), "warnings": warnings}
