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

    def prose(self, notes_beside: str) -> Iterator[tuple[str, re.Match[str]]]:
        """Without metadata, and without the notes beside the key `notes_beside`."""
        has_notes = bool(notes_beside) and notes_beside in self.strings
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
        message_key = _message_key(json.loads(source, parse_int=str))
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
            levels[-1].strings.setdefault(levels[-1].key, []).extend(level.prose(message_key))
        else:
            level.strings.setdefault(level.key, []).append((level.key, token))
    return sorted(levels[0].prose(message_key), key=lambda each: each[1].start())


def _message_key(catalogue: object) -> str:
    """The key under which every entry of a catalogue has its message, if there is one."""
    entries = list(catalogue.values()) if isinstance(catalogue, dict) else catalogue
    if not isinstance(entries, list):
        return ""
    for key in _MESSAGE_KEYS:
        if all(isinstance(entry, dict) and key in entry for entry in entries):
            return key
    return ""
