"""XML as elements that know their places in the source, so that it can be edited in place.

A library that builds a tree and writes it again would change quotes, prefixes and references.
Expat checks that the source is well-formed. No entity is expanded, and nothing is fetched.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Final, NoReturn
from xml.parsers import expat

from fsmt.errors import FsmtError

MAX_ELEMENT_DEPTH: Final = 100

_QUOTED = r""""[^"]*+"|'[^']*+'"""
_MARKUP = re.compile(
    r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>"
    rf"""|<!(?:{_QUOTED}|[^>"'\[])*+[>\[]"""
    rf"""|<(?P<end>/?)(?P<name>[^\s/>]++)(?:{_QUOTED}|[^>"']++)*+>""",
    re.S,
)
_ATTRIBUTE = re.compile(rf"\s([^\s=]++)\s*=\s*({_QUOTED})")
_REFERENCE = re.compile(r"&(?:#x([\dA-Fa-f]+)|#(\d+)|(amp|lt|gt|quot|apos));")
_NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(eq=False, slots=True)
class Element:
    """It spans `start` to `end` of the source, and its content `opened` to `closed`."""

    source: str = field(repr=False)
    name: str
    start: int
    opened: int
    closed: int
    end: int
    children: list["Element"]

    @property
    def local(self) -> str:
        """The name without its prefix."""
        return self.name.rpartition(":")[2]

    @property
    def prefix(self) -> str:
        """Such as "w:", or nothing."""
        return self.name.removesuffix(self.local)

    @property
    def written(self) -> str:
        return self.source[self.start : self.end]

    @property
    def start_tag(self) -> str:
        return self.source[self.start : self.opened]

    @property
    def end_tag(self) -> str:
        return self.source[self.closed : self.end]

    @property
    def inner(self) -> str:
        return self.source[self.opened : self.closed]

    def get(self, name: str, default: str = "") -> str:
        """The value of an attribute."""
        found = _ATTRIBUTE.finditer(self.source, self.start, self.opened)
        return next((unescape(each[2][1:-1]) for each in found if each[1] == name), default)

    def child(self, local: str) -> "Element | None":
        return next((child for child in self.children if child.local == local), None)

    def content(self) -> Iterator["str | Element"]:
        """The children, and the source between them."""
        position = self.opened
        for child in self.children:
            if child.start > position:
                yield self.source[position : child.start]
            yield child
            position = child.end
        if self.closed > position:
            yield self.source[position : self.closed]

    def start_tag_with(self, attributes: Mapping[str, str]) -> str:
        """The start tag with these attributes set, open for content even if it had none."""
        missing = {name: escape(value).replace('"', "&quot;") for name, value in attributes.items()}

        def replaced(found: re.Match[str]) -> str:
            return f' {found[1]}="{missing.pop(found[1])}"' if found[1] in missing else found[0]

        tag = _ATTRIBUTE.sub(replaced, self.start_tag)[:-1].removesuffix("/").rstrip()
        return tag + "".join(f' {name}="{value}"' for name, value in missing.items()) + ">"


def parse_xml(source: str) -> Element:
    """The root element of a document."""
    _check(source)
    levels = [Element(source, "", 0, 0, 0, 0, [])]
    for tag in _MARKUP.finditer(source):
        if tag["end"]:
            element = levels.pop()
            element.closed, element.end = tag.span()
        elif name := tag["name"]:
            element = Element(source, name, tag.start(), tag.end(), tag.end(), tag.end(), [])
            levels[-1].children.append(element)
            if not tag[0].endswith("/>"):
                levels.append(element)
            if len(levels) > MAX_ELEMENT_DEPTH + 1:
                cause = f"elements are nested more than {MAX_ELEMENT_DEPTH} deep"
                raise FsmtError(cause, line=source.count("\n", 0, tag.start()) + 1)
    return levels[0].children[0]


def _check(source: str) -> None:
    def refuse(name: str, *_: object) -> NoReturn:
        cause = f"the entity {name!r:.40} is not one of XML's own, and fsmt expands no others"
        raise FsmtError(f"{cause}; write its text in its place", line=parser.CurrentLineNumber)

    parser = expat.ParserCreate("utf-8")
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        parser.Parse(source.encode(errors="surrogatepass"), True)
    except expat.ExpatError as error:
        cause = f"not well-formed XML ({expat.ErrorString(error.code)}); export it again"
        raise FsmtError(cause, line=error.lineno) from None


def unescape(text: str) -> str:
    def meant(reference: re.Match[str]) -> str:
        hexadecimal, decimal, name = reference.groups()
        return _NAMED[name] if name else chr(int(hexadecimal, 16) if hexadecimal else int(decimal))

    return _REFERENCE.sub(meant, text) if "&" in text else text


def escape(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _FORBIDDEN.sub("\ufffd", text)


def character_data(written: str) -> str:
    """The text of the source between two tags, which may hold CDATA sections and comments."""
    parts, position = [], 0
    for markup in _MARKUP.finditer(written):
        parts.append(unescape(written[position : markup.start()]))
        parts.append(markup[0][9:-3] if markup[0].startswith("<![") else "")
        position = markup.end()
    return "".join([*parts, unescape(written[position:])])
