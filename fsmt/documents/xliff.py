"""XLIFF 1.2 and 2.0. Targets are added in place, in a state that asks for review."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from fsmt.documents.inline import Inline, Style
from fsmt.documents.messages import Message, access_key_sign, keep_placeholders, message_pieces
from fsmt.documents.passages import (
    Document,
    Drafts,
    Languages,
    Lines,
    Markup,
    Piece,
    Role,
    Text,
    changes,
    notes_on,
    primary_language,
    splice,
)
from fsmt.documents.wrapping import is_line_end
from fsmt.documents.xml_source import Element, character_data, escape, parse_xml
from fsmt.errors import FsmtError

Edit = tuple[int, int, str]

_LANGUAGES = {1: ("source-language", "target-language"), 2: ("srcLang", "trgLang")}
# XLIFF 2 has no state for review, but lets a tool name its own under "initial".
_FOR_REVIEW = {
    1: {"state": "needs-review-translation", "state-qualifier": "mt-suggestion"},
    2: {"state": "initial", "subState": "fsmt:needs-review"},
}
_UNTRANSLATED = ("new", "needs-translation", "initial")
_ROLES = {
    **dict.fromkeys(("bpt", "bx", "sc", "sm"), Role.OPENING),
    **dict.fromkeys(("ept", "ex", "ec", "em"), Role.CLOSING),
    "it": Role.DIVIDER,
    "cp": Role.MARK,
}
# Tools write a paired tag of the original as two placeholders, and say so only in their names.
_PAIRED_PLACEHOLDER = re.compile(r"(START|CLOSE)_(\w+?)(?:_\d+)?")
_STYLE = Style(escape, wraps=False, requirement=keep_placeholders)


@dataclass(frozen=True)
class _Segment:
    """A source and its target. In XLIFF 1.2 the `holder` of both is the `unit` itself."""

    unit: Element
    holder: Element
    source: Element
    target: Element | None

    @property
    def state(self) -> str:
        return self.holder.get("state") or (self.target.get("state") if self.target else "")

    @property
    def is_open(self) -> bool:
        """Whether it awaits a translation. Some tools copy the source into a new target."""
        if self.target is None or not _has_content(self.target):
            return self.state not in ("final", "signed-off") and self.unit.get("approved") != "yes"
        is_new = self.state in _UNTRANSLATED and not self.holder.get("subState")
        return is_new and self.target.inner == self.source.inner

    @property
    def is_finished(self) -> bool:
        is_doubtful = self.state.startswith("needs-") or "review" in self.holder.get("subState")
        return not (self.is_open or is_doubtful)


class Xliff:
    """A file whose segments without a translation get one."""

    def __init__(self, source: str, languages: Languages) -> None:
        self._source, self._lines, self._target = source, Lines(source), languages.target
        self._version, self._scopes = _scopes(parse_xml(source))
        for scope in self._scopes:
            stated = _stated(scope, self._version)
            if any(own not in ("", asked) for own, asked in zip(stated, languages, strict=True)):
                cause = f"it is for {_name(stated)}, and the model for {_name(languages)}"
                raise FsmtError(f"{cause}; check --pair", line=self._lines.number(scope.start))
        segments = [segment for scope in self._scopes for segment in _segments(scope)]
        sign = access_key_sign(character_data(each.source.inner) for each in segments)
        self._open = [
            (each, self._read(each, languages, sign)) for each in segments if each.is_open
        ]
        self.passages = [each for _, document in self._open for each in document.passages]

    def _read(self, segment: _Segment, languages: Languages, key_sign: str) -> Document:
        element = segment.holder.child("seg-source") or segment.source
        line = self._lines.number(element.start)
        text = character_data(element.inner)
        is_kept = "preserve" in (element.get("xml:space"), segment.unit.get("xml:space"))
        if not element.children and (is_kept or "\n" not in text):
            return _Escaped(Message(text, line, languages, key_sign))
        return Inline(list(_pieces(element, is_kept)), line, _STYLE)

    def write(self, drafts: Drafts) -> str:
        if not changes(self, drafts):
            return self._source
        name = _LANGUAGES[self._version][1]
        edits = [
            (scope.start, scope.opened, scope.start_tag_with({name: self._target}))
            for scope in self._scopes
            if scope.children and not scope.get(name)
        ]
        notes: dict[Element, list[str]] = {}
        for segment, document in self._open:
            edits += self._fill(segment, document.write(drafts))
            notes.setdefault(segment.unit, []).extend(notes_on(document, drafts))
        edits += [self._annotate(unit, texts) for unit, texts in notes.items() if texts]
        return splice(self._source, edits)

    def _fill(self, segment: _Segment, content: str) -> Iterator[Edit]:
        holder, source, target = segment.holder, segment.source, segment.target
        attributes = dict(_FOR_REVIEW[1]) if self._version == 1 else {}
        if self._version == 2:
            yield holder.start, holder.opened, holder.start_tag_with(_FOR_REVIEW[2])
        if space := source.get("xml:space"):
            attributes["xml:space"] = space
        if target is not None:
            written = f"{target.start_tag_with(attributes)}{content}</{target.name}>"
            yield target.start, target.end, written
            return
        name, end = f"{source.prefix}target", (holder.child("seg-source") or source).end
        listed = "".join(f' {key}="{escape(value)}"' for key, value in attributes.items())
        yield end, end, f"{self._indentation(source)}<{name}{listed}>{content}</{name}>"

    def _annotate(self, unit: Element, notes: list[str]) -> Edit:
        """Notes come last in a unit of XLIFF 1.2, and in one of 2.0 first, after any extensions."""
        prefix = unit.prefix
        own = [child for child in unit.children if child.prefix == prefix]
        author = "from" if self._version == 1 else "category"
        written = [f'<{prefix}note {author}="fsmt">{escape(note)}</{prefix}note>' for note in notes]
        listed = own[0].children if own[0].local == "notes" else []
        if before := own if self._version == 1 else listed:
            space = self._indentation(before[-1])
            return before[-1].end, before[-1].end, "".join(space + each for each in written)
        wrapped = f"<{prefix}notes>{''.join(written)}</{prefix}notes>"
        if own[0].local == "notes":
            return own[0].start, own[0].end, wrapped
        return own[0].start, own[0].start, wrapped + self._indentation(own[0])

    def _indentation(self, element: Element) -> str:
        """A line end and the element's indentation, if it begins its line."""
        start = self._lines.starts[self._lines.number(element.start) - 1]
        margin = self._source[start : min(element.start, start + 200)]
        return self._lines.end + margin if not margin.strip() else ""


class _Escaped:
    """A document inside an element, whose text has been read out of XML."""

    def __init__(self, document: Document) -> None:
        self._document, self.passages = document, document.passages

    def write(self, drafts: Drafts) -> str:
        return escape(self._document.write(drafts))


def xliff_pairs(source: str, languages: Languages) -> Iterator[tuple[str, str]]:
    """The finished translations, turned round if the file's direction is the other one."""
    version, scopes = _scopes(parse_xml(source))
    for scope in scopes:
        stated = _stated(scope, version)
        if not {*stated} <= {"", *languages}:
            raise FsmtError(f"it is for {_name(stated)}, not {_name(languages)}; check --pair")
        is_reversed = stated.source == languages.target or stated.target == languages.source
        for segment in _segments(scope):
            if segment.target is not None and segment.is_finished:
                names: dict[str, int] = {}
                pair = (_plain(segment.source, names), _plain(segment.target, names))
                if all(text.strip() for text in pair):
                    yield pair[::-1] if is_reversed else pair


def _plain(element: Element, names: dict[str, int]) -> str:
    """Its text without tags. An element that stands for a word is a numbered placeholder."""
    parts = []
    for piece in _pieces(element, keeps_space=False):
        if isinstance(piece, Text) or not piece.name:
            is_text = isinstance(piece, Text) or piece.role is Role.WORD
            parts.append(character_data(piece.written) if is_text else "")
        elif piece.role is Role.WORD:
            parts.append(f"{{{names.setdefault(piece.name, len(names))}}}")
        elif piece.role is Role.BREAK:
            parts.append(" ")
    return "".join(parts)


def _scopes(root: Element) -> tuple[int, list[Element]]:
    """The major version, and the elements that state languages: 1.2's files, or 2.0's root."""
    if root.local != "xliff":
        raise FsmtError(f"not XLIFF: its root element is <{root.name:.40}>")
    version = root.get("version", "1.2")
    if not version.startswith(("1.", "2.")):
        raise FsmtError(f"XLIFF {version:.20} is not supported; export version 1.2 or 2.0")
    if version.startswith("2."):
        return 2, [root]
    return 1, [child for child in root.children if child.local == "file"]


def _stated(scope: Element, version: int) -> Languages:
    return Languages(*(primary_language(scope.get(name)) for name in _LANGUAGES[version]))


def _name(languages: Languages) -> str:
    return "-".join(language or "any" for language in languages)


def _segments(element: Element, is_wanted: bool = True) -> Iterator[_Segment]:
    """The segments that are meant to be translated. `translate` is inherited."""
    is_wanted = element.get("translate", "yes" if is_wanted else "no") != "no"
    if element.local not in ("trans-unit", "unit"):
        for child in element.children:
            if child.local in ("file", "body", "group", "unit", "trans-unit"):
                yield from _segments(child, is_wanted)
    elif is_wanted:
        segments = [child for child in element.children if child.local == "segment"]
        for holder in segments or [element]:
            if source := holder.child("source"):
                yield _Segment(element, holder, source, holder.child("target"))


def _has_content(element: Element) -> bool:
    return any(
        character_data(item).strip()
        if isinstance(item, str)
        else item.local != "mrk" or _has_content(item)
        for item in element.content()
    )


def _pieces(element: Element, keeps_space: bool) -> Iterator[Piece]:
    for item in element.content():
        if isinstance(item, str):
            for piece in message_pieces(character_data(item)):
                written = escape(piece.written)
                if keeps_space and is_line_end(piece):
                    yield Markup(Role.BREAK, written)
                elif isinstance(piece, Text):
                    yield Text(written, piece.meaning)
                else:
                    yield Markup(piece.role, written)
        elif item.local in ("g", "pc", "mrk") and item.inner and not _is_protected(item):
            is_segment = item.get("mtype") == "seg"
            yield Markup(Role.DIVIDER if is_segment else Role.OPENING, item.start_tag, item.local)
            yield from _pieces(item, keeps_space)
            yield Markup(Role.DIVIDER if is_segment else Role.CLOSING, item.end_tag, item.local)
        else:
            yield _code(item)


def _is_protected(element: Element) -> bool:
    return element.get("translate") == "no" or element.get("mtype") == "protected"


def _code(element: Element) -> Markup:
    """An inline element that holds no prose."""
    name = element.get("startRef") or element.get("rid") or element.get("id") or element.local
    if element.get("ctype") == "lb" or element.get("subType") == "xlf:lb":
        return Markup(Role.BREAK, element.written, name)
    if paired := _PAIRED_PLACEHOLDER.fullmatch(name):
        return Markup(
            Role.OPENING if paired[1] == "START" else Role.CLOSING, element.written, paired[2]
        )
    return Markup(_ROLES.get(element.local, Role.WORD), element.written, name)
