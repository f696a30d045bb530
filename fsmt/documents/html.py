"""HTML pages and fragments. Every tag stays as it is written, but for its prose and language."""

import html
import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from fsmt.documents.inline import Inline, Style, text_pieces
from fsmt.documents.passages import (
    Document,
    Drafts,
    Languages,
    Lines,
    Markup,
    Patched,
    Piece,
    Role,
    changes,
    primary_language,
    splice,
)

# The standard library's parser does not give markup back as it was written.
_MARKUP = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?php.*?(?:\?>|\Z)|<[!?][^>]*+>?"
    r"|<(?P<raw>script|style|textarea)(?=[\s/>]).*?(?:</(?P=raw)\s*>|\Z)"
    r"""|<(?P<end>/?)(?P<name>[a-z][^\s/>]*+)(?:=\s*+"[^"]*+"|=\s*+'[^']*+'|[^>])*+>?""",
    re.I | re.S,
)
_ATTRIBUTE = re.compile(
    r"""(?<=[\s"'/])([^\s"'/=>]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|([^\s>]++))"""
)
_INLINE = re.compile(
    "a|abbr|acronym|b|bd[io]|big|br|cite|code|data|del|dfn|em|font|i|img|ins|kbd|mark|math|q|s|samp"
    "|small|span|strike|strong|su[bp]|time|tt|u|var|wbr"
)
_VERBATIM = re.compile("code|kbd|math|pre|samp|svg|tt|var")
_VOID = re.compile("area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr")
_VOID_ROLES = {"br": Role.BREAK, "wbr": Role.ANCHOR}
_PROSE_ATTRIBUTES = ("title", "alt", "placeholder", "aria-label", "aria-description", "label")
_PROSE_METADATA = re.compile("(?:og:|twitter:)?(?:description|title|image:alt)|keywords", re.I)
# A link that shows a mention, a hashtag or its own address, in however many spans.
_NAME_LINK = re.compile(r"(?:[@#]|https?://|www\.)\S+")
_SHORT = 2_000  # characters of an element that is searched for such a name
_FOOTNOTE = re.compile(r"\W*(?:\d+|\w)?\W*")
_TEMPLATE = re.compile(r"(\{\{.{0,200}?\}\}|\{%.{0,200}?%\})", re.S)


def _escape(text: str) -> str:
    return html.escape(text, quote=False)


class Html:
    """A page, or with no `languages` a fragment, of which only the text is translated.

    `first_line` is that of HTML inside another file.
    """

    def __init__(self, source: str, languages: Languages | None, first_line: int = 1) -> None:
        self._languages, self._lines, self._first_line = languages, Lines(source), first_line
        self._language_tags: list[_Tag] = []
        style = Style(_escape, wraps=languages is not None)
        patches: list[tuple[int, int, Document]] = []
        position = 0
        for is_block, group in groupby(self._pieces(source), _is_block):
            pieces = list(_without_addressees(group))
            end = position + sum(len(piece.written) for piece in pieces)
            if not is_block or any(isinstance(each, Markup) and each.inner for each in pieces):
                patches.append((position, end, Inline(pieces, self._line(position), style)))
            position = end
        self._document = Patched(source, patches)
        self.passages = self._document.passages

    def write(self, drafts: Drafts) -> str:
        is_translated = changes(self, drafts)
        for tag in self._language_tags:
            tag.states_target = is_translated
        return self._document.write(drafts)

    def _line(self, offset: int) -> int:
        return self._first_line - 1 + self._lines.number(offset)

    def _pieces(self, source: str) -> Iterator[Piece]:
        tags = list(_MARKUP.finditer(source))
        ends = _element_ends(tags)
        position = 0
        for tag in tags:
            if tag.start() < position:
                continue
            yield from _text(source[position : tag.start()])
            name = (tag["name"] or "").lower()
            role, position = _role(tag, name), tag.end()
            if name and not tag["end"]:
                values = attribute_values(tag[0])
                end = ends.get(tag.start(), position)
                content = source[position : min(end, position + _SHORT)]
                if whole := self._kept_whole(name, values, content):
                    is_inline = _INLINE.fullmatch(name) and not _VOID.fullmatch(name)
                    yield Markup(whole if is_inline else role, source[tag.start() : end], name)
                    position = end
                    continue
                if self._languages and values:
                    yield Markup(role, tag[0], name, self._tag(tag, name, self._languages))
                    continue
            yield Markup(role, tag[0], name)
        yield from _text(source[position:])

    def _kept_whole(self, name: str, values: dict[str, str], content: str) -> Role | None:
        """What an element is to its sentence, if none of it is to be translated."""
        language = primary_language(values.get("lang", ""))
        is_foreign = self._languages and language not in ("", self._languages.source)
        if (
            _VERBATIM.fullmatch(name)
            or (name != "html" and values.get("translate", "").lower() == "no")
            or (name != "html" and "notranslate" in values.get("class", "").split())
            or (is_foreign and name not in ("html", "body"))
        ):
            return Role.WORD
        if name in ("a", "span", "sup", "sub") and content:
            shown = _MARKUP.sub("", content)
            if name in ("a", "span"):
                return Role.WORD if _NAME_LINK.fullmatch(shown) else None
            return Role.MARK if _FOOTNOTE.fullmatch(shown) else None
        return None

    def _tag(self, tag: re.Match[str], name: str, languages: Languages) -> "_Tag | None":
        document = _Tag(tag[0], name, self._line(tag.start()), languages)
        if document.language_spans:
            self._language_tags.append(document)
        return document if document.passages or document.language_spans else None


class _Tag:
    """A start tag whose attributes hold prose, or name the language of the text."""

    def __init__(self, written: str, name: str, line: int, languages: Languages) -> None:
        self._written, self._target = written, languages.target
        self.states_target = False  # as it must once the page is translated
        self.language_spans: list[tuple[int, int]] = []
        self._values: list[tuple[int, int, bool, Document]] = []
        values = attribute_values(written)
        for attribute in _ATTRIBUTE.finditer(written):
            key, group = attribute[1].lower(), attribute.lastindex or 0
            if _names_language(name, key, values):
                if name == "html" or primary_language(attribute[group]) == languages.source:
                    self.language_spans.append(attribute.span(group))
            elif _holds_prose(name, key, values):
                text = Inline(list(_text(attribute[group])), line, Style(html.escape, wraps=False))
                self._values.append((*attribute.span(group), group == 4, text))
        self.passages = [each for *_, text in self._values for each in text.passages]

    def write(self, drafts: Drafts) -> str:
        edits = [(*span, self._target) for span in self.language_spans if self.states_target]
        for start, end, is_unquoted, text in self._values:
            if changes(text, drafts):
                written = text.write(drafts)
                edits.append((start, end, f'"{written}"' if is_unquoted else written))
        return splice(self._written, edits)


def attribute_values(tag: str) -> dict[str, str]:
    return {each[1].lower(): each[each.lastindex or 0] for each in _ATTRIBUTE.finditer(tag)}


def _names_language(name: str, key: str, values: dict[str, str]) -> bool:
    is_header = name == "meta" and values.get("http-equiv", "").lower() == "content-language"
    return key in ("lang", "xml:lang") or (is_header and key == "content")


def _holds_prose(name: str, key: str, values: dict[str, str]) -> bool:
    if key == "content" and name == "meta":
        return bool(_PROSE_METADATA.fullmatch(values.get("name") or values.get("property", "")))
    if key == "value" and name == "input":
        # A named button sends its value to the server, which may compare it.
        return (
            values.get("type", "").lower() in ("submit", "reset", "button") and "name" not in values
        )
    return key in _PROSE_ATTRIBUTES


def tag_markup(written: str, languages: Languages, line: int) -> Markup:
    """A single tag or comment among the text of another format."""
    tag = _MARKUP.match(written)
    if tag is None:
        return Markup(Role.MARK, written)
    name = (tag["name"] or "").lower()
    inner = _Tag(written, name, line, languages)
    return Markup(_role(tag, name), written, name, inner if inner.passages else None)


def _role(tag: re.Match[str], name: str) -> Role:
    if not _INLINE.fullmatch(name):
        return Role.ANCHOR if tag[0].startswith("<!--") else Role.DIVIDER
    if _VOID.fullmatch(name) or tag[0].endswith("/>"):
        return _VOID_ROLES.get(name, Role.MARK)
    return Role.CLOSING if tag["end"] else Role.OPENING


def _is_block(piece: Piece) -> bool:
    return isinstance(piece, Markup) and piece.role is Role.DIVIDER


def _without_addressees(pieces: Iterable[Piece]) -> Iterator[Piece]:
    """The mentions that open a post say to whom it replies, and are no words of its sentence."""
    is_opening = True
    for piece in pieces:
        is_word = isinstance(piece, Markup) and piece.role is Role.WORD
        if is_opening and is_word and _MARKUP.sub("", piece.written).startswith("@"):
            yield Markup(Role.MARK, piece.written)
        else:
            is_opening = is_opening and not piece.written.strip()
            yield piece


def _text(written: str) -> Iterator[Piece]:
    """The variables and statements of a template are not text."""
    for at, part in enumerate(_TEMPLATE.split(written)):
        if at % 2:
            yield Markup(Role.WORD if part.startswith("{{") else Role.DIVIDER, part)
        else:
            yield from text_pieces(part, html.unescape)


def _element_ends(tags: list[re.Match[str]]) -> dict[int, int]:
    """Where the element ends that starts at each offset. An unclosed one ends at the next block."""
    ends: dict[int, int] = {}
    opened: dict[str, list[int]] = {}
    before_block: list[int] = []
    for tag in tags:
        name = (tag["name"] or "").lower()
        if name and not _INLINE.fullmatch(name):
            ends.update((start, tag.start()) for start in before_block if start not in ends)
            before_block.clear()
        if tag["end"] and opened.get(name):
            ends[opened[name].pop()] = tag.end()
        elif name and not (tag["end"] or _VOID.fullmatch(name) or tag[0].endswith("/>")):
            opened.setdefault(name, []).append(tag.start())
            before_block.append(tag.start())
    ends.update((start, len(tags[0].string)) for start in before_block if start not in ends)
    return ends
