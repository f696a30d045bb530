"""Gettext catalogues, PO and POT. Only the entries that are filled are written anew."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from textwrap import wrap

from fsmt.documents.messages import Message, access_key_sign
from fsmt.documents.passages import (
    Drafts,
    Languages,
    Lines,
    changes,
    notes_on,
    primary_language,
    splice,
)
from fsmt.errors import FsmtError

_STRING = r'"((?:[^"\\]|\\.)*+)"'
_STATEMENT = re.compile(
    rf"\s*(msgctxt|msgid_plural|msgid|msgstr(?:\[\d{{1,2}}\])?|domain)?((?:\s*{_STRING})+)\s*(?:#.*)?"
)
_ESCAPE = re.compile(r"\\(x[\dA-Fa-f]{1,2}|[0-7]{1,3}|.)")
_MEANINGS = dict(zip('ntrabfv"\\', '\n\t\r\a\b\f\v"\\', strict=True))
_ESCAPES = str.maketrans({meaning: f"\\{letter}" for letter, meaning in _MEANINGS.items()})
_PLURAL_COUNT = re.compile(r"nplurals\s*=\s*([1-9])\s*;")
# Translators put their own names in the translations of these.
_CREDITS = ("translator-credits", "translator_credits", "Your names", "Your emails")
_WIDTH = 79
_NOTE = "# fsmt: "


@dataclass
class _Entry:
    """The indices of its lines: comments from `first`, then the source, then `translated`."""

    first: int
    keyed: int = 0
    translated: int = 0
    last: int = 0
    strings: dict[str, str] = field(default_factory=dict)
    flags: list[str] = field(default_factory=list)

    @property
    def is_header(self) -> bool:
        return self.strings["msgid"] == "" and "msgctxt" not in self.strings

    @property
    def sources(self) -> list[str]:
        return [self.strings[key] for key in ("msgid", "msgid_plural") if key in self.strings]

    @property
    def translations(self) -> list[str]:
        return [text for key, text in self.strings.items() if key.startswith("msgstr")]


class Catalogue:
    """A catalogue whose empty translations are filled, and marked fuzzy."""

    def __init__(self, source: str, languages: Languages) -> None:
        self._source, self._lines, self._target = source, Lines(source), languages.target
        entries = list(_entries(self._lines))
        self._header = next((entry for entry in entries if entry.is_header), None)
        self._fields = self._header.translations[0] if self._header else ""
        if (stated := _language(self._fields)) not in ("", languages.target):
            cause = f"its header says that it holds translations into {stated!r}, not into "
            raise FsmtError(f"{cause}{languages.target!r}; check --pair")
        sign = access_key_sign(entry.sources[0] for entry in entries)
        self._open = [
            (entry, [Message(text, entry.keyed + 1, languages, sign) for text in entry.sources])
            for entry in entries
            if not (all(entry.translations) or entry.sources[0] in ("", *_CREDITS))
        ]
        self.passages = [p for _, texts in self._open for text in texts for p in text.passages]

    def write(self, drafts: Drafts) -> str:
        if not changes(self, drafts):
            return self._source
        fields = self._updated_fields()
        count = _PLURAL_COUNT.search(fields)
        edits = [self._header_edit(fields)] if fields != self._fields else []
        for entry, messages in self._open:
            edits += self._fill(entry, messages, int(count[1]) if count else 2, drafts)
        return splice(self._source, edits)

    def _updated_fields(self) -> str:
        """The header, with what a template leaves open filled in."""
        fields = self._fields.replace("charset=CHARSET", "charset=UTF-8")
        if "charset=" not in fields:
            fields = _with_field(fields, "Content-Type", "text/plain; charset=UTF-8")
        if not _language(fields):
            fields = _with_field(fields, "Language", self._target)
        has_plurals = "Plural-Forms:" in fields or any(len(each) > 1 for _, each in self._open)
        if has_plurals and not _PLURAL_COUNT.search(fields):
            fields = _with_field(fields, "Plural-Forms", _plural_forms(self._target))
        return fields

    def _header_edit(self, fields: str) -> tuple[int, int, str]:
        lines, header = self._lines, self._header
        written = [
            'msgstr ""',
            *(f'"{each.translate(_ESCAPES)}"' for each in fields.splitlines(True)),
        ]
        if header is None:
            return 0, 0, lines.end.join(['msgid ""', *written, "", ""])
        return lines.starts[header.translated], lines.stop(header.last), lines.end.join(written)

    def _fill(
        self, entry: _Entry, messages: list[Message], forms: int, drafts: Drafts
    ) -> Iterator[tuple[int, int, str]]:
        lines = self._lines
        texts = [message.write(drafts) for message in messages]
        if len(texts) == 1:
            written = _statement("msgstr", texts[0])
        else:
            written = []
            for form in range(forms):
                key = f"msgstr[{form}]"
                is_singular = form == 0 and forms > 1
                written += _statement(key, entry.strings.get(key) or texts[not is_singular])
        yield lines.starts[entry.translated], lines.stop(entry.last), lines.end.join(written)
        notes = dict.fromkeys(note for message in messages for note in notes_on(message, drafts))
        comments = _commented(lines.texts[entry.first : entry.keyed], list(notes), entry.flags)
        start, end = lines.starts[entry.first], lines.starts[entry.keyed]
        yield start, end, "".join(comment + lines.end for comment in comments)


def po_pairs(source: str, languages: Languages) -> Iterator[tuple[str, str]]:
    """The finished translations, turned round if the catalogue's language is the source one."""
    entries = list(_entries(Lines(source)))
    stated = next((_language(each.translations[0]) for each in entries if each.is_header), "")
    if stated not in ("", *languages):
        cause = f"it holds translations into {stated!r}, not {' or '.join(map(repr, languages))}"
        raise FsmtError(f"{cause}; check --pair")
    for entry in entries:
        if not (entry.is_header or "fuzzy" in entry.flags or entry.sources[0] in _CREDITS):
            for original, translation in zip(entry.sources, entry.translations, strict=False):
                if translation:
                    pair = (original, translation)
                    yield pair[::-1] if stated == languages.source else pair


def _entries(lines: Lines) -> Iterator[_Entry]:
    entry: _Entry | None = None
    key = ""
    for index, text in enumerate(lines.texts):
        if not text.strip():
            continue
        is_comment = text.lstrip().startswith("#")
        statement = None if is_comment else _STATEMENT.fullmatch(text)
        if not (is_comment or (statement and (statement[1] or key))):
            raise FsmtError(f"not a line of a PO file: {text.strip()!r:.60}", line=index + 1)
        own = statement[1] if statement else None
        if (
            entry
            and key.startswith("msgstr")
            and (is_comment or own in ("msgctxt", "msgid", "domain"))
        ):
            yield entry
            entry, key = None, ""
        if own == "domain" or text.lstrip().startswith("#~"):  # An obsolete entry stays as it is.
            entry = entry if key else None
            continue
        entry = entry or _Entry(index)
        if statement is None:
            entry.flags += re.findall(r"[^\s,]+", text[2:]) if text.startswith("#,") else []
            continue
        if own:
            _check_order(key, own, index + 1)
            entry.keyed = entry.keyed if key else index
            entry.translated = entry.translated if key.startswith("msgstr") else index
            key, entry.strings[own] = own, ""
        entry.strings[key] += _ESCAPE.sub(_unescaped, "".join(re.findall(_STRING, statement[2])))
        entry.last = index
    if entry and key:
        if not key.startswith("msgstr"):
            raise FsmtError(
                "the last entry has no msgstr; is the file cut short?", line=entry.last + 1
            )
        yield entry


def _check_order(before: str, key: str, line: int) -> None:
    following = {
        "": ("msgctxt", "msgid"),
        "msgctxt": ("msgid",),
        "msgid": ("msgstr", "msgid_plural"),
        "msgid_plural": ("msgstr[0]",),
        "msgstr": ("msgid",),
    }
    expected = following.get(before) or (f"msgstr[{int(before[7:-1]) + 1}]",)
    if key not in expected:
        raise FsmtError(f"{key} stands where {' or '.join(expected)} should", line=line)


def _unescaped(escape: re.Match[str]) -> str:
    code = escape[1]
    if code[0] in "01234567" or len(code) > 1:
        return chr(int(code[1:], 16) if code[0] == "x" else int(code, 8))
    return _MEANINGS.get(code, code)


def _statement(key: str, text: str) -> list[str]:
    """A keyword and its string, in lines as gettext's own tools break them."""
    lines = [line.translate(_ESCAPES) for line in re.findall(r"[^\n]*\n|[^\n]+", text)]
    if len(lines) <= 1 and len(f'{key} "{"".join(lines)}"') <= _WIDTH:
        return [f'{key} "{"".join(lines)}"']
    parts = (
        part
        for line in lines
        for part in wrap(
            line, _WIDTH - 2, drop_whitespace=False, break_long_words=False, break_on_hyphens=False
        )
    )
    return [f'{key} ""', *(f'"{part}"' for part in parts)]


def _commented(comments: list[str], notes: list[str], flags: list[str]) -> list[str]:
    """An entry's comments in gettext's order: translators', extracted, flags, earlier source."""
    comments = [each for each in comments if not each.startswith(_NOTE)]
    if "fuzzy" not in flags:
        at = next((at for at, each in enumerate(comments) if each.startswith(("#,", "#|"))), None)
        if at is not None and comments[at].startswith("#,"):
            comments[at] = f"#, fuzzy,{comments[at][2:]}".rstrip(", ")
        else:
            comments.insert(len(comments) if at is None else at, "#, fuzzy")
    at = next(at for at, each in enumerate(comments) if each.startswith(("#.", "#:", "#,", "#|")))
    return [*comments[:at], *(_NOTE + " ".join(note.split()) for note in notes), *comments[at:]]


def _language(fields: str) -> str:
    found = re.search(r"^Language:(.*)", fields, re.M)
    language = primary_language(found[1]) if found else ""
    return language if 2 <= len(language) <= 3 else ""


def _with_field(fields: str, name: str, value: str) -> str:
    line = f"{name}: {value}"
    fields, count = re.subn(rf"^{name}:.*", lambda _: line, fields, flags=re.M)
    return fields if count else "".join(f"{each}\n" for each in [*fields.splitlines(), line])


def _plural_forms(language: str) -> str:
    from babel import UnknownLocaleError
    from babel.messages.plurals import get_plural

    try:
        return get_plural(language).plural_forms
    except (UnknownLocaleError, ValueError):
        return get_plural("en").plural_forms
