"""Spans that pass through translation unchanged: addresses, markup, emoji and numbers."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

import regex


class SpanKind(Enum):
    """What a protected span is. The order is the order in which the patterns are tried."""

    URL = "url"
    EMAIL = "email"
    TAG = "tag"
    PLACEHOLDER = "placeholder"
    EMOJI = "emoji"
    SEPARATOR = "separator"
    NUMBER = "number"


class ProtectedSpan(NamedTuple):
    start: int
    end: int
    kind: SpanKind


_URL_CHARACTER = r"""[^\s<>"“”„«»()]"""
_URL_BRACKETS = rf"\({_URL_CHARACTER}*\)"
_VALUE = r"""(?:"[^"<]*"|'[^'<]*'|[^\s"'<>]+)"""
# An attribute without a value could be prose, as in "a <b und c> d"; the usual ones are listed.
_FLAGS = "disabled|checked|selected|required|readonly|hidden|download|controls"
_ATTRIBUTE = rf"[\w:@.-]+\s*=\s*{_VALUE}|{_FLAGS}"
TAG = regex.compile(
    rf"</?[A-Za-z][\w:.-]*+(?:\s+(?:{_ATTRIBUTE}))*+\s*/?>|</?\d{{1,3}}/?>|<!--[^<>]*-->"
)
_PLACEHOLDER = (
    r"(?:\{\{ ?[\w.]+ ?\}\}|[$%]?\{[\w.:!,]*\}"
    r"|(?<!\d)%(?:\d+\$|\(\w+\))?(?:(?:\d*\.?\d+)?l{0,2}[sdifux]\b|@)|(?<!\w)%\d\b)"
)
# A placeholder for a number is parsed as one.
_COUNT = r"(?:(?<!\d)%(?:\d+\$)?(?:\d*\.?\d+)?l{0,2}[difu]\b|\{(?:n|num|number|count|total)\})"
_LONE_COUNT = rf"{_COUNT}(?![:./_-]?[%{{])"
_PATTERNS = {
    # A URL may hold balanced brackets, and leaves closing punctuation to the sentence.
    SpanKind.URL: (
        r"\b(?:[A-Za-z][A-Za-z0-9+]{1,15}://|www\.|mailto:)"
        rf"(?:{_URL_CHARACTER}|{_URL_BRACKETS})+(?<![.,;:!?'’‘…\]}}])"
        r"|(?<![\w.@-])(?:[\w-]+\.)+(?:com|org|net|edu|gov|info|io|eu|de|cz|uk)\b(?![\w.+-]*@)"
        rf"(?:/{_URL_CHARACTER}*(?<![.,;:!?'’‘…\]}}]))?"
    ),
    SpanKind.EMAIL: r"(?<![\w.+-])\w[\w.+-]*@[\w-]+(?:\.[\w-]+)+",
    SpanKind.TAG: TAG.pattern,
    SpanKind.PLACEHOLDER: (
        rf"(?!{_LONE_COUNT}){_PLACEHOLDER}(?:[:./_-]?{_PLACEHOLDER})*(?:%%|%(?!\w))?"
        r"|&(?:[a-z]+|#\d+);|(?<!\w)[@#]\p{L}\w*"
    ),
    SpanKind.EMOJI: (
        r"(?:(?=[\p{Extended_Pictographic}\p{Regional_Indicator}]|[\d#*]\ufe0f?\u20e3)\X)+"
        r"|(?<!\S)[:;]-?[()DP](?!\S)"
    ),
    SpanKind.SEPARATOR: r"\|+|[=*~#_]{3,}",
    # Digits inside a word ("3D", "20-jährig", "1990's") belong to the word. A formula ("3 < 5")
    # is one span, so that its signs stay between their numbers; so is a telephone number, a
    # number with spaces between its thousands, and one with its sign or unit.
    SpanKind.NUMBER: (
        rf"{_LONE_COUNT}"
        r"|(?<![^ (])(?:\+\d{1,3}|0\d{2,4}|\(0\d{1,4}\))"
        r"(?: (?:/ )?\(?\d+\)?){0,6}? \d[\d-]*\d(?!\w| \d)"
        r"|(?:(?<![^ (])[-+−±]|(?<![^ (])(?:[€£] ?|\$ )|(?<!\w|\w-))"
        r"(?>(?:\d{1,3}(?: \d{3}\b)+|\d+)(?:(?:[.,:/-]| ?(?:[<>!]=|[<>=+*×÷≤≥≠]) ?)\d+)*)"
        r"(?: ?°[CF]?(?!\w)| ?[€£$](?! ?\w*\d))?(?!\w|-\p{L}|'s\b)"
    ),
}
_PROTECTED = regex.compile(
    "|".join(f"(?P<{kind.value}>{pattern})" for kind, pattern in _PATTERNS.items())
)
# Most lines are words and plain punctuation, and need not meet the large pattern.
_MAY_HOLD_SPAN = regex.compile(r"""[^A-Za-zÀ-ſ ,.?!'"„“-]|\.\w""")


def protected_spans(line: str) -> Iterator[ProtectedSpan]:
    """Yield the protected spans of a normalised line, from left to right."""
    if _MAY_HOLD_SPAN.search(line):
        for match in _PROTECTED.finditer(line):
            yield ProtectedSpan(match.start(), match.end(), SpanKind(match.lastgroup))
