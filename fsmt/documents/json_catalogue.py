"""JSON catalogues of strings, as i18next, Vue, Flutter and browser extensions keep them."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final

from fsmt.documents.messages import Message
from fsmt.documents.passages import (
    Drafts,
    Languages,
    Lines,
    changes,
    primary_language,
    splice,
)
from fsmt.errors import FsmtError

MAX_JSON_DEPTH: Final = 100

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"(?P<colon>\s*:)?|[{}\[\]]')
_LOCALE_KEYS = ("@@locale", "locale", "lang", "language")
# Browser extensions and FormatJS give each message an object, with notes for translators.
_MESSAGE_KEYS = ("message", "defaultMessage")
_NOTE_KEYS = ("description", "placeholders", "meaning", "comment", "context", "id")
_TECHNICAL_KEYS = ("id", "key", "type", "icon", "class", "url", "href", "src", "path", "version")
_IDENTIFIER = re.compile(r"[\w./:#-]*[\d./_:#-][\w/]+|[a-z]\w*", re.ASCII)


@dataclass
class _Level:
    """An open object or array: the key being read, and the strings under each key so far."""

    key: str = ""
    strings: dict[str, list[tuple[str, re.Match[str]]]] = field(default_factory=dict)

    def prose(self, has_notes: bool) -> Iterator[tuple[str, re.Match[str]]]:
        """Its strings without metadata, and without any notes for translators."""
        for key, strings in self.strings.items():
            is_metadata = key.startswith(("@", "$schema", "_comment", "//")) and key != "@@locale"
            if not (is_metadata or (has_notes and key in _NOTE_KEYS)):
                yield from strings


class JsonCatalogue:
    """The string values of a JSON file. Keys, order, numbers and layout stay as they are."""

    def __init__(self, source: str, languages: Languages) -> None:
        self._source, self._target = source, languages.target
        self._is_ascii = source.isascii() and "\\u" in source
        self._messages: list[tuple[re.Match[str], Message]] = []
        self._locales: list[re.Match[str]] = []
        lines = Lines(source)
        for key, token in _strings(source, lines):
            text = json.loads(token[0])
            if key in _LOCALE_KEYS and primary_language(text) == languages.source:
                self._locales.append(token)
            elif not (key in (*_TECHNICAL_KEYS, "@@locale") and _IDENTIFIER.fullmatch(text)):
                message = Message(text, lines.number(token.start()), languages)
                self._messages.append((token, message))
        self.passages = [each for _, message in self._messages for each in message.passages]

    def write(self, drafts: Drafts) -> str:
        edits = [
            (*token.span(), json.dumps(message.write(drafts), ensure_ascii=self._is_ascii))
            for token, message in self._messages
            if changes(message, drafts)
        ]
        if edits:
            edits += [(*token.span(), json.dumps(self._target)) for token in self._locales]
        return splice(self._source, edits)


def _strings(source: str, lines: Lines) -> list[tuple[str, re.Match[str]]]:
    """The string values that are not metadata, in order, each with its key."""
    try:
        has_notes = _has_notes(json.loads(source, parse_int=str))
    except json.JSONDecodeError as error:
        raise FsmtError(f"not valid JSON: {error.msg}", line=error.lineno) from None
    except RecursionError:
        raise FsmtError(f"JSON is nested more than {MAX_JSON_DEPTH} deep") from None
    levels = [_Level()]
    for token in _TOKEN.finditer(source):
        level = levels[-1]
        if token["colon"]:
            level.key = json.loads(token[0].removesuffix(token["colon"]))
        elif token[0] in "{[":
            levels.append(_Level())
            if len(levels) > MAX_JSON_DEPTH + 1:
                cause = f"JSON is nested more than {MAX_JSON_DEPTH} deep"
                raise FsmtError(cause, line=lines.number(token.start()))
        elif token[0] in "}]":
            levels.pop()
            levels[-1].strings.setdefault(levels[-1].key, []).extend(
                level.prose(has_notes and len(levels) == 2)
            )
        else:
            level.strings.setdefault(level.key, []).append((level.key, token))
    return sorted(levels[0].prose(has_notes=False), key=lambda each: each[1].start())


def _has_notes(catalogue: object) -> bool:
    """Whether most entries of a catalogue are objects that hold a message and notes on it."""
    entries = list(catalogue.values()) if isinstance(catalogue, dict) else catalogue
    if not isinstance(entries, list):
        return False
    objects = (entry for entry in entries if isinstance(entry, dict))
    return 2 * sum(not entry.keys().isdisjoint(_MESSAGE_KEYS) for entry in objects) > len(entries)
