"""The paragraphs of one XML part of a Word document (WordprocessingML, ECMA-376 part 1, §17).

Word cuts a sentence into runs wherever it was edited. Runs that look alike are read as one text,
and those that differ from most of their paragraph as text between a pair of tags.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from fsmt.documents.inline import Inline, Style, text_pieces
from fsmt.documents.passages import (
    Drafts,
    Languages,
    Markup,
    Patched,
    Piece,
    Role,
    Text,
    changes,
)
from fsmt.documents.xml_source import Element, character_data, escape

_CONTAINERS = ("hyperlink", "ins", "moveTo", "smartTag", "customXml", "dir", "bdo", "sdt")
# Word notes these as it checks spelling and lays out pages. They mean nothing for a new text.
_STALE = ("proofErr", "lastRenderedPageBreak")
_CHARACTERS = {"noBreakHyphen": "\u2011", "softHyphen": ""}
_ROLES = {
    **dict.fromkeys(("tab", "ptab", "oMathPara", "footnoteRef", "endnoteRef"), Role.DIVIDER),
    **dict.fromkeys(("br", "cr"), Role.BREAK),
    **dict.fromkeys(("fldSimple", "oMath", "object", "ruby"), Role.WORD),
    **dict.fromkeys(("footnoteReference", "endnoteReference", "drawing", "pict", "sym"), Role.MARK),
}
_UNSEEN_PROPERTY = re.compile(r"<\w+:(?:lang|noProof)\b[^<>]*/>|</?\w+:rPr\s*/?>|(?<=>)\s+")
_RAISED = re.compile(r"""vertAlign [^<>]*["']su(?:b|per)script""")
_CODE_STYLE = re.compile(r"""rStyle [^<>]*["'](?:VerbatimChar|HTMLCode|Code\w*|\w+Tok)["']""")
_CODE_PARAGRAPH = re.compile(r"""pStyle [^<>]*["'](?:SourceCode|HTMLPreformatted|Code\w*)["']""")
_PROSE_FIELD = re.compile(r">\s*(?:HYPERLINK|TOC)\b")
_FORMAT = "format"


@dataclass(frozen=True)
class _Run:
    """A run's text, and the element that formats it, as it is written."""

    text: str
    properties: str

    @property
    def look(self) -> str:
        return _UNSEEN_PROPERTY.sub("", self.properties)


def read_part(element: Element, languages: Languages) -> Patched:
    """An element with all the paragraphs in it, as a document."""
    patches = [
        (each.start - element.start, each.end - element.start, _Paragraph(each, languages))
        for each in _paragraphs(element)
    ]
    return Patched(element.written, patches)


def _paragraphs(element: Element) -> Iterator[Element]:
    for child in element.children:
        if child.local == "p" and child.prefix != "a:":  # DrawingML has paragraphs of its own.
            yield child
        else:
            yield from _paragraphs(child)


class _Paragraph:
    def __init__(self, element: Element, languages: Languages) -> None:
        self._element, self._languages, self._prefix = element, languages, element.prefix
        properties = element.child("pPr")
        self._head = element.start_tag + (properties.written if properties else "")
        items = [] if _CODE_PARAGRAPH.search(self._head) else self._fields(self._items(element))
        runs = [item for item in items if isinstance(item, _Run)]
        sizes: Counter[str] = Counter()
        for run in runs:
            sizes[run.look] += len(run.text)
        # Words that the translator adds get the plainest look that much of the paragraph has.
        common = [run for run in runs if 3 * sizes[run.look] >= max(sizes.values())]
        self._usual = min(common, key=lambda run: len(run.look), default=_Run("", ""))
        self._inline = Inline(list(self._pieces(items)), None, Style())
        self.passages = self._inline.passages

    def write(self, drafts: Drafts) -> str:
        if not changes(self, drafts):
            return self._element.written
        parts, formats = [self._head], [self._usual.properties]
        for is_text, pieces in groupby(self._inline.pieces(drafts), lambda p: isinstance(p, Text)):
            if is_text:
                text = "".join(piece.written for piece in pieces)
                parts.append(self._text_run(self._relabelled(formats[-1]), text))
                continue
            for piece in pieces:
                assert isinstance(piece, Markup)
                if piece.name != _FORMAT:
                    parts.append(piece.write(drafts))
                elif piece.role is Role.OPENING:
                    formats.append(piece.written)
                else:
                    formats.pop()
        return "".join([*parts, self._element.end_tag])

    def _run(self, properties: str, content: str) -> str:
        return f"<{self._prefix}r>{properties}{content}</{self._prefix}r>"

    def _text_run(self, properties: str, text: str) -> str:
        name = f"{self._prefix}t"
        return self._run(properties, f'<{name} xml:space="preserve">{escape(text)}</{name}>')

    def _relabelled(self, properties: str) -> str:
        """Word would check the spelling of a run in the language that it names."""
        source, target = self._languages
        pattern = rf"""(:lang\b[^<>]*:val=["']){re.escape(source)}\b[\w-]*"""
        return re.sub(pattern, lambda found: found[1] + target, properties)

    def _items(self, parent: Element) -> Iterator[_Run | Markup]:
        for child in parent.children:
            content = child.child("sdtContent") or child
            if child.local == "r":
                yield from self._run_items(child)
            elif child.local in _CONTAINERS and content.children:
                source = child.source
                yield Markup(Role.OPENING, source[child.start : content.opened], child.local)
                yield from self._items(content)
                yield Markup(Role.CLOSING, source[content.closed : child.end], child.local)
            elif child.local not in ("pPr", *_STALE):
                is_setting = child.local.endswith("Pr")  # It must stay first in its container.
                role = Role.DIVIDER if is_setting else _ROLES.get(child.local, Role.ANCHOR)
                yield Markup(role, child.written)

    def _run_items(self, run: Element) -> Iterator[_Run | Markup]:
        found = run.child("rPr")
        properties = found.written if found else ""
        for child in run.children:
            if child.local == "t" or child.local in _CHARACTERS:
                text = _CHARACTERS.get(child.local, character_data(child.inner))
                if _CODE_STYLE.search(properties):
                    yield Markup(Role.WORD, self._text_run(properties, text))
                elif _RAISED.search(properties) and len(text) <= 3:
                    yield Markup(Role.MARK, self._text_run(properties, text))
                elif text:
                    yield _Run(text, properties)
            elif child.local not in ("rPr", *_STALE):
                written = self._run(properties, child.written)
                start = len(written) - len(child.written) - len(f"</{self._prefix}r>")
                box = read_part(child, self._languages)  # A drawing may hold a text box.
                inner = Patched(written, [(start, start + len(child.written), box)])
                name = child.get(f"{child.prefix}fldCharType")
                role = _ROLES.get(child.local, Role.ANCHOR)
                yield Markup(role, written, name, inner if box.passages else None)

    def _fields(self, items: Iterator[_Run | Markup]) -> list[_Run | Markup]:
        """Make each field, such as a page number, one word. A link's text stays prose (§17.16)."""
        done: list[_Run | Markup] = []
        begun: list[int] = []
        for item in items:
            name = item.name if isinstance(item, Markup) else ""
            done.append(item)
            if name == "begin":
                begun.append(len(done) - 1)
            elif name in ("separate", "end") and begun and begun[-1] >= 0:
                written = "".join(
                    self._text_run(each.properties, each.text)
                    if isinstance(each, _Run)
                    else each.written
                    for each in done[begun[-1] :]
                )
                if name == "end":
                    done[begun.pop() :] = [Markup(Role.WORD, written)]
                elif _PROSE_FIELD.search(written):
                    done[begun[-1] :], begun[-1] = [Markup(Role.OPENING, written, "field")], -1
            elif name == "end" and isinstance(item, Markup):
                done[-1] = Markup(Role.CLOSING, item.written, "field")
                del begun[-1:]
        # What is left belongs to a field that goes on in another paragraph.
        return [
            Markup(Role.DIVIDER, each.written)
            if isinstance(each, Markup) and each.name in ("begin", "separate")
            else each
            for each in done
        ]

    def _pieces(self, items: list[_Run | Markup]) -> Iterator[Piece]:
        """A pair named `_FORMAT` is written as the properties of the runs between its tags."""
        look = self._usual.look
        anchors: list[Markup] = []  # They part no text that looks alike, so they wait for the next.
        for item in [*items, None]:
            if isinstance(item, Markup) and item.role is Role.ANCHOR:
                anchors.append(item)
                continue
            own = item.look if isinstance(item, _Run) else self._usual.look
            if isinstance(item, _Run) and item.text == " " and look == self._usual.look:
                own = look  # A lone space has no word that its look could follow.
            if own != look and look != self._usual.look:
                yield Markup(Role.CLOSING, "", _FORMAT)
            yield from anchors
            anchors.clear()
            if isinstance(item, _Run):
                if own not in (look, self._usual.look):
                    yield Markup(Role.OPENING, item.properties, _FORMAT)
                yield from text_pieces(item.text)
            elif item is not None:
                yield item
            look = own
