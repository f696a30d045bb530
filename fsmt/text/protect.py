"""Spans that pass through translation unchanged: addresses, markup, emoji and numbers."""

from collections.abc import Iterator
from enum import Enum
from functools import lru_cache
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
# An element of code is one span with its content: a script is a tag, and inline code a name.
_SCRIPT = r"<(?:script|style)\b[^<>]*+>[^<]*+</(?:script|style)>"
_CODE = r"<(?:code|kbd|samp|tt)\b[^<>]*+>[^<]*+</(?:code|kbd|samp|tt)>"
TAG = regex.compile(
    rf"{_SCRIPT}|(?!{_CODE})"
    rf"</?[A-Za-z][\w:.-]*+(?:\s+(?:{_ATTRIBUTE}))*+\s*/?>|</?\d{{1,3}}/?>|<!--[^<>]*-->"
)
_PRINTF_SIZE = r"[-+#0']{0,3}(?:\d{1,9}|\*)?(?:\.(?:\d{1,9}|\*))?(?:ll?|hh?|z)?"
_PRINTF_REST = rf"(?:{_PRINTF_SIZE}[sdifuxXcrgepqv]\b|@)"
_FORMAT_SPEC = r"(?:![rsa])?(?::[\w.,<>^=+#%-]*)?"
_PLACEHOLDER = (
    rf"(?:\{{\{{ ?[\w.]+ ?\}}\}}|[$%]?\{{[\w.:!,]*+[\w.,<>^=+#%-]{{0,12}}\}}"
    rf"|(?<!\d)%(?:\d+\$|\(\w+\))?{_PRINTF_REST}|(?<!\w)%\d\b)"
)
_UNNUMBERED = regex.compile(rf"%%|((?<!\d)%{_PRINTF_REST}|\{{{_FORMAT_SPEC}\}})")
_PATH_PART = r"[\w.~%$-]*\w"
_FILE_TYPES = (
    "txt|pdf|docx?|xlsx?|pptx?|csv|tsv|xml|html?|json|ya?ml|toml|ini|cfg|conf|log|md|py|js|css|sh"
    "|exe|dll|zip|gz|png|jpe?g|gif|svg|mp[34]"
)
# The variables of Fluent, ERB, Jinja, i18next, Laravel, games and anonymised text.
_VARIABLE = (
    r"\{ [-$][\w.-]+ \}|\{\$[\w.-]+\}|\{\{[^{}]{1,80}\}\}|<%[=-]?[^%]{1,200}%>|\{%[^%]{1,200}%\}"
    r"|(?<!\w)(?:__(?:(?:user|file)?name|user|date|time|value|item|[a-z]+[A-Z_\d]\w*?)__(?!\w)|#[A-Z][A-Z\d_]*#|%[A-Z][A-Z\d_]+%|\$\w+\$)"
    r"|\[[A-Z][A-Z_]*\d+[A-Z]*\](?!\()|(?<![^ (]):[a-z]\w+(?![\w:])"
)
# What a program reads: code, paths, file names, calls, options, variables and key combinations.
_TECHNICAL = (
    rf"{_CODE}|(?<![\w`])`[^`\s](?:[^`]{{0,200}}[^`\s])?`(?![\w`])"
    rf"|(?<![^ (\"'„“‚‘»«])(?:[A-Za-z]:(?:\\{_PATH_PART})+\\?"
    rf"|(?:~|\.\.?)?(?:/{_PATH_PART})+/?"
    rf"|(?>(?:[\w*-]+[./])+)(?:{_FILE_TYPES})\b|\.(?:{_FILE_TYPES})\b"
    r"|[A-Za-z_][\w.]*+\(\)|--[a-z][\w-]*+(?:=\w+)?|\$[A-Z][A-Z_\d]++\b"
    r"|(?:[A-Za-z]++\+\+|[CF]#)(?![\w+#-])"
    r"|(?:(?:Strg|Ctrl|Alt|Cmd|Shift|Umschalt|Win)\+)++\w+)"
)
# A placeholder for a number is parsed as one.
_COUNT_NAME = "(?:n|num|number|count|total)"
_COUNT = (
    rf"(?:(?<!\d)%(?:\d+\$)?{_PRINTF_SIZE}[difu]\b|\{{{_COUNT_NAME}\}}"
    rf"|\{{ ?\${_COUNT_NAME} ?\}}|__{_COUNT_NAME}__|#NUMBER#)"
)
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
        rf"(?!{_LONE_COUNT})(?:{_PLACEHOLDER}|{_VARIABLE})(?:[:./_-]?{_PLACEHOLDER})*(?:%%|%(?!\w))?"
        r"(?:(?<=\})s(?= \p{Lu}))?"  # the genitive in "{name}s Hund"
        rf"|{_TECHNICAL}"
        r"|(?<![\w<>/-])[a-z] ?(?:[<>!]=|[<>=≤≥≠]) ?(?:[a-z]|\d+(?:[.,]\d+)?)(?![\w>])"  # x < y
        r"|&(?!nbsp;)(?:[A-Za-z]+\d{0,2}|#\d+|#x[\dA-Fa-f]+);|(?<!\w)(?!#NUMBER#)[@#]\p{L}\w*"
    ),
    SpanKind.EMOJI: (
        r"(?:(?=[\p{Extended_Pictographic}\p{Regional_Indicator}]|[\d#*]\ufe0f?\u20e3)\X)+"
        r"|(?<![^\s.!?])[:;]-?(?:\)+|\(+|[DP])(?!\S)|[♩-♬]+"
    ),
    SpanKind.SEPARATOR: r"\|+|[=*~#_]{3,}|(?:\\[nNrt])++|(?:&nbsp;)++",
    # Digits inside a word ("3D", "20-jährig", "1990's") belong to the word. A formula ("3 < 5")
    # is one span, so that its signs stay between their numbers; so is a telephone number, a
    # number with spaces between its thousands, and one with its sign or unit.
    SpanKind.NUMBER: (
        rf"{_LONE_COUNT}(?: (?:[kcm]m|[km]g|ml|[kKMGT]B)\b(?![-/]))?"
        r"|(?<![^ (])(?:\+\d{1,3}|0\d{2,4}|\(0\d{1,4}\))"
        r"(?: (?:/ )?\(?\d+\)?){0,6}? \d[\d-]*\d(?!\w| \d)"
        r"|(?:(?<![^ (])[-+−±]|(?<![^ (])(?:[€£] ?|\$ |§§? ?|(?<!^)>=? ?|[<≤≥≈~]=? ?)|(?<!\w|\w-))"
        r"(?>(?:\d{1,3}(?: \d{3}\b)+|\d+)(?:(?:[.,:/-]| ?(?:[<>!]=|[<>=+*×÷≤≥≠]) ?)\d+)*"
        r"(?:['’]\d{3}\b(?:[.,]\d+)?)*(?:,[-–]{1,2}(?!\d)|(?<=\.\d+)\.x\b)?)"
        r"(?:(?: |&nbsp;)?(?:°[CF]?|[℃℉㎀-㏟])(?!\w)|(?: |&nbsp;)?[€£$](?! ?\w*\d)"
        r"| ?(?:[kcm]?[mgl]|U|[kKMG](?:B|bit))/(?:h|s|min|l)\b)?"
        r"(?!\w|-\p{L}|'s\b)"
    ),
}
_LATIN = "[A-Za-zÄÖÜäöüß]"
# No span starts at a space, inside a word, or at a word before another. Those are passed over.
_PROTECTED = regex.compile(
    rf"(?! |(?<={_LATIN}){_LATIN})(?:(?:{_LATIN}++,? (?={_LATIN}))++|"
    + "|".join(f"(?P<{kind.value}>{pattern})" for kind, pattern in _PATTERNS.items())
    + ")"
)
# Most lines are words and plain punctuation, and need not meet the large pattern.
_MAY_HOLD_SPAN = regex.compile(r"""[^A-Za-zÀ-ſ ,.?!'"„“-]|\.\w|--""")


def unnumbered_placeholders(text: str) -> list[str]:
    """Those that a program fills in the order in which they stand, such as %s and {}."""
    return list(filter(None, _UNNUMBERED.findall(text))) if "%" in text or "{" in text else []


def masked(line: str) -> str:
    """The line with zeros in place of its protected spans, so that no pattern finds words there."""
    pieces, position = [], 0
    for start, end, kind in protected_spans(line):
        is_plain = kind is SpanKind.NUMBER and line[start:end].isdecimal()
        pieces += [line[position:start], line[start:end] if is_plain else "0" * (end - start)]
        position = end
    return "".join(pieces) + line[position:]


def protected_spans(line: str) -> Iterator[ProtectedSpan]:
    """The protected spans of a normalised line, from left to right."""
    return iter(_spans(line) if _MAY_HOLD_SPAN.search(line) else ())


@lru_cache(maxsize=4)  # Several passes ask about the same line.
def _spans(line: str) -> tuple[ProtectedSpan, ...]:
    return tuple(
        ProtectedSpan(match.start(), match.end(), SpanKind(match.lastgroup))
        for match in _PROTECTED.finditer(line)
        if match.lastgroup
    )
