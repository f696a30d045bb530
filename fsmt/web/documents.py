"""Plain text or HTML, cut into the lines to translate and what stays between them."""

import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, groupby
from typing import Protocol

from fsmt.text.normalise import normalise

_LINE_END = re.compile(r"(\r\n|\r|\n)")
# The standard library's parser does not give markup back as it was written.
_MARKUP = re.compile(
    r"<!--.*?(?:-->|\Z)|<[!?][^>]*+>?"
    r"|<(?P<raw>script|style|textarea)(?=[\s/>]).*?(?:</(?P=raw)\s*>|\Z)"
    r"""|<(?P<end>/?)(?P<name>[a-z][^\s/>]*+)(?:=\s*+"[^"]*+"|=\s*+'[^']*+'|[^>])*+>?""",
    re.I | re.S,
)
_INLINE = re.compile(
    "a|abbr|b|bd[io]|big|br|cite|code|data|del|dfn|em|font|i|img|ins|kbd|mark|q|s|samp|small|span"
    "|strong|su[bp]|time|tt|u|var|wbr"
)
_VERBATIM = re.compile("code|kbd|math|pre|samp|svg|var")
_VOID = re.compile("area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr")
_OPTS_OUT = re.compile(r"""\stranslate\s*=\s*["']?no\b""", re.I)


class Document(Protocol):
    lines: list[str]

    def join(self, translations: Sequence[str]) -> str:
        """The document, with one translation in place of each of its `lines`."""


class PlainText:
    def __init__(self, text: str) -> None:
        parts = _LINE_END.split(text)
        self.lines, self._ends = parts[::2], [*parts[1::2], ""]

    def join(self, translations: Sequence[str]) -> str:
        return "".join(line + end for line, end in zip(translations, self._ends, strict=True))


class Html:
    """A line is a run of text and inline elements. Text that looks like markup stays text."""

    def __init__(self, source: str) -> None:
        text = normalise(html.unescape(source))
        taken = set(re.findall(r"fsmt\d+", text))
        self._key = next(key for number in count() if (key := f"fsmt{number}") not in taken)
        self._markup: list[str] = []
        self._between = [""]
        self.lines: list[str] = []
        for is_inline, pieces in groupby(_pieces(source), lambda piece: piece.is_inline):
            run = list(pieces)
            written = "".join(piece.written for piece in run)
            if is_inline and any(html.unescape(p.written).strip() for p in run if p.is_text):
                self._between[-1] += written[: len(written) - len(written.lstrip())]
                self.lines.append("".join(map(self._stand_in, run)))
                self._between.append(written[len(written.rstrip()) :])
            else:
                self._between[-1] += written

    def join(self, translations: Sequence[str]) -> str:
        stand_in = re.compile(rf"(?:</?[a-z]+ id=|<!--|\{{){self._key}_(\d+)(?:>|-->|\}})")
        parts = [self._between[0]]
        for line, following in zip(translations, self._between[1:], strict=True):
            for at, part in enumerate(stand_in.split(line)):
                parts.append(self._markup[int(part)] if at % 2 else html.escape(part, quote=False))
            parts.append(following)
        return "".join(parts)

    def _stand_in(self, piece: "_Piece") -> str:
        if piece.is_text:
            return html.unescape(piece.written)
        self._markup.append(piece.written)
        return piece.form.format(f"{self._key}_{len(self._markup) - 1}")


@dataclass(frozen=True)
class _Piece:
    """Text or markup. `form` is the simple tag or placeholder that stands in for inline markup."""

    written: str
    form: str = ""
    is_text: bool = False

    @property
    def is_inline(self) -> bool:
        return self.is_text or bool(self.form)


def _pieces(source: str) -> Iterator[_Piece]:
    position = 0
    tags = _MARKUP.finditer(source)
    for tag in tags:
        if tag.start() > position:
            yield _Piece(source[position : tag.start()], is_text=True)
        name, position = (tag["name"] or "").lower(), tag.end()
        form = f"<{tag['end']}{name} id={{}}>"
        has_content = name and not (tag["end"] or _VOID.fullmatch(name) or tag[0].endswith("/>"))
        if has_content and (_VERBATIM.fullmatch(name) or _OPTS_OUT.search(tag[0])):
            position, form = _end_of_element(name, tags) or len(source), "{{{}}}"
        if not _INLINE.fullmatch(name):
            form = "<!--{}-->" if tag[0].startswith("<!--") else ""
        yield _Piece(source[tag.start() : position], form)
    if position < len(source):
        yield _Piece(source[position:], is_text=True)


def _end_of_element(name: str, tags: Iterator[re.Match[str]]) -> int | None:
    depth = 1
    for tag in tags:
        if (tag["name"] or "").lower() == name:
            depth += -1 if tag["end"] else 1
            if depth == 0:
                return tag.end()
    return None
