"""Markdown: CommonMark with GitHub's tables, footnotes and task lists, and front matter.

markdown-it-py says what each stretch of the source is. Its tokens have line numbers but no
offsets, so they are followed through the source, which is then edited in place.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from fsmt.documents.html import Html, tag_markup
from fsmt.documents.inline import Inline, Style, pair_up, text_pieces
from fsmt.documents.passages import (
    LINE_END,
    Document,
    Languages,
    Lines,
    Markup,
    Patched,
    Piece,
    Role,
    Text,
)
from fsmt.errors import FsmtError

MAX_BLOCK_DEPTH = 100

_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*\r?\n(?=\S).*?\n(?:\1|\.\.\.)[ \t]*(?=[\r\n]|\Z)", re.S
)
# What common extensions and site generators give a meaning, by its role in the sentence.
_EXTENSIONS = re.compile(
    r"(?P<DIVIDER>^\[\^[^\]\s]{1,100}\]:|\A\[[ xX]\](?= )|\A\[![A-Za-z]+\]|^(?::::|!!!).*"
    r"|\{%(?s:.){0,500}?%\}|\{[#.:][^{}\n]{1,200}\}|\$\$(?s:.){1,5000}?\$\$|\A\[(?:TOC|toc)\])"
    r"|(?P<MARK>\[\^[^\]\s]{1,100}\]|(?<!\w):[a-z][a-z_\d+-]{1,40}:(?!\w))"
    r"|(?P<WORD>\{\{.{0,500}?\}\}|\[\[[^\[\]\n]{1,200}\]\]"
    r"|(?<!\w)\$(?![\s\d])[^$\n]{1,200}(?<!\s)\$(?!\w)"
    r"|<(?P<code>code|kbd|samp|tt|var)\b.{0,2000}?</(?P=code)>)",
    re.M,
)
_OPENS_BLOCK = re.compile(
    r"\d{1,9}(?=[.)]$)|(?=[-+*=_]+$|#{1,6}$|[>|]|```|~~~|:::|<[A-Za-z/!?]|\[[^\]]+\]:|:?-+:?$)"
)
_LINE_BREAK = re.compile(r"(?:\\| *)\n[ \t]*")
_EMPHASES = {"*": "em", "_": "em", "**": "strong", "__": "strong", "~~": "del"}
_SIGNS = frozenset("\\`*_[]<>|~&$#{}\u00a0")

InlineRule = Callable[[StateInline, bool], bool]


def read_markdown(source: str, languages: Languages) -> Patched:
    lines = Lines(source)
    front_matter = _FRONT_MATTER.match(source)
    skipped = len(LINE_END.findall(front_matter[0])) + 1 if front_matter else 0
    definitions: dict[str, Any] = {}
    tokens: list[Token] = []
    body = "\n" * skipped + "\n".join(lines.texts[skipped:]) + "\n"
    _parser().block.parse(body, _parser(), definitions, tokens)
    patches: list[tuple[int, int, Document]] = []
    quotes = 0
    for before, token in zip([None, *tokens], tokens, strict=False):
        quotes += token.nesting * (token.tag == "blockquote")
        if token.map is None:
            continue
        if token.level >= MAX_BLOCK_DEPTH - 1:
            cause = f"lists and quotations are nested more than {MAX_BLOCK_DEPTH} deep"
            raise FsmtError(cause, line=token.map[0] + 1)
        first = token.map[0]
        if token.type == "html_block" and not quotes:
            start = lines.starts[first] + lines.texts[first].index("<")
            end = lines.stop(min(token.map[1], len(lines.texts)) - 1)
            patches.append((start, end, Html(source[start:end], languages, first + 1)))
        elif token.type == "inline" and token.content.strip() and before is not None:
            is_cell = before.tag in ("th", "td")
            content = token.content.replace("|", "\\|") if is_cell else token.content
            done = patches[-1][1] if patches else 0
            block = _Block(source, lines, first, content, done if is_cell else None)
            reader = _InlineReader(block, languages, first + 1, definitions)
            patches.append((block.offset(0), block.offset(len(content)), reader.document()))
    return Patched(source, patches)


class _Block:
    """The content of a paragraph, heading or cell, and its place among the source's margins.

    A cell is sought from `after`, where the one before it ended.
    """

    def __init__(self, source: str, lines: Lines, first: int, content: str, after: int | None):
        self.content, self._source = content, source
        self._starts: list[int] = []
        self._shifts: list[int] = []
        position = 0
        for index, text in enumerate(content.split("\n"), first):
            start, own = lines.starts[index], text.lstrip(" \t")
            if after is None:
                found = source.rindex(own, start, lines.stop(index))
            else:
                found = source.index(own, max(start, after), lines.stop(index))
            self._starts.append(position + len(text) - len(own))
            self._shifts.append(found - self._starts[-1])
            position += len(text) + 1

    def offset(self, position: int) -> int:
        return position + self._shifts[max(bisect_right(self._starts, position) - 1, 0)]

    def written(self, start: int, end: int) -> str:
        """A stretch of the content as the source has it, with the margins of any further lines."""
        return self._source[self.offset(start) : self.offset(end)]


class _InlineReader:
    """Follows a block's inline tokens through its content."""

    def __init__(
        self, block: _Block, languages: Languages, line: int, definitions: dict[str, Any]
    ) -> None:
        self._block, self._languages, self._line = block, languages, line
        self._definitions = definitions
        self._position = 0
        self._spellings: dict[int, str] = {}  # of the signs that the author had to escape

    def document(self) -> Inline:
        tokens = _parser().inline.parse(self._block.content, _parser(), self._definitions, [])
        pieces = [*self._pieces(tokens, 0), *text_pieces(self._take(len(self._block.content)))]
        style = Style(self._escape, opens_block=_OPENS_BLOCK, respell=_respell_emphasis)
        return Inline(pieces, self._line, style)

    def _escape(self, text: str) -> str:
        return text.translate(self._spellings)

    def _take(self, end: int) -> str:
        start, self._position = self._position, max(end, self._position)
        return self._block.written(start, self._position)

    def _pieces(self, tokens: list[Token], origin: int) -> Iterator[Piece]:
        """`origin` is where the text that gave the tokens starts: an alt text is parsed apart."""
        label = 0
        remaining = iter(tokens)
        for token in remaining:
            at = self._position
            if token.type == "text":
                yield from text_pieces(self._take(at + len(token.content)))
            elif token.type == "text_special":
                written = self._take(at + len(token.markup))
                if token.content in _SIGNS:
                    self._spellings[ord(token.content)] = written
                yield Text(written, token.content)
            elif token.type in ("softbreak", "hardbreak"):
                found = _LINE_BREAK.search(self._block.content, at)
                written = self._take(found.end() if found else at)
                yield (
                    Text(written, " ") if token.type == "softbreak" else Markup(Role.BREAK, written)
                )
            elif token.type == "html_inline":
                written = self._take(at + len(token.content))
                yield tag_markup(written, self._languages, self._line)
            elif token.type == "image":
                yield self._image(token, origin)
            elif token.markup == "autolink":
                *_, closing = next(remaining), next(remaining)
                yield Markup(Role.WORD, self._take(origin + closing.meta["end"]))
            elif token.type == "link_open":
                yield Markup(Role.OPENING, self._take(at + 1), "a")
                label = self._position
            elif token.type == "link_close":
                yield self._link_end(
                    Markup(Role.CLOSING, self._take(origin + token.meta["end"]), "a"), label, at
                )
            elif "end" in token.meta:
                yield Markup(
                    token.meta.get("role", Role.WORD), self._take(origin + token.meta["end"])
                )
            else:
                role = Role.OPENING if token.nesting > 0 else Role.CLOSING
                yield Markup(role, self._take(at + len(token.markup)), token.markup)

    def _link_end(self, end: Markup, start: int, stop: int) -> Markup:
        """A link that is named by its text, as "[Haus]" is, must keep that name."""
        if end.written not in ("]", "][]"):
            return end
        return replace(end, rewritten=f"][{' '.join(self._block.content[start:stop].split())}]")

    def _image(self, token: Token, origin: int) -> Markup:
        start = self._position
        opening = Markup(Role.OPENING, self._take(start + 2), "img")
        text = list(self._pieces(token.children or [], start + 2))
        stop = self._position
        closing = Markup(Role.CLOSING, self._take(origin + token.meta["end"]), "img")
        closing = self._link_end(closing, start + 2, stop)
        inner = Inline([opening, *text, closing], self._line, Style(self._escape, wraps=False))
        return Markup(Role.MARK, self._block.written(start, self._position), inner=inner)


def _respell_emphasis(pieces: list[Piece]) -> list[Piece]:
    """Write as HTML a pair of signs that cannot open and close where they are (CommonMark §6.2)."""
    texts = [" ", *(piece.written for piece in pieces), " "]
    respelt = list(pieces)
    for start, end in pair_up(pieces).items():
        sign = pieces[start].written
        if start < end and sign in _EMPHASES:
            opens = _flanks(sign, texts[start][-1], texts[start + 2][0])
            meets_closing = (
                start > 0 and texts[start][0] == sign[0] and _is_closing(pieces[start - 1])
            )
            if meets_closing or not (opens and _flanks(sign, texts[end + 2][0], texts[end][-1])):
                respelt[start] = Markup(Role.OPENING, f"<{_EMPHASES[sign]}>")
                respelt[end] = Markup(Role.CLOSING, f"</{_EMPHASES[sign]}>")
    return respelt


def _flanks(sign: str, outside: str, inside: str) -> bool:
    needs_gap = "_" in sign or not inside.isalnum()
    return not (inside.isspace() or (needs_gap and outside.isalnum()))


def _is_closing(piece: Piece) -> bool:
    return isinstance(piece, Markup) and piece.role is Role.CLOSING


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": MAX_BLOCK_DEPTH})
    parser.enable(["table", "strikethrough"])
    ruler = parser.inline.ruler
    for name, rule in (
        ("link", rules_inline.link),
        ("image", rules_inline.image),
        ("autolink", rules_inline.autolink),
        ("backticks", rules_inline.backtick),
    ):
        ruler.at(name, partial(_noting_end, rule))
    ruler.before("link", "extension", partial(_noting_end, _extension))
    return parser


def _noting_end(rule: InlineRule, state: StateInline, is_silent: bool) -> bool:
    """Run a rule, and note on its last token where it stopped."""
    count = len(state.tokens)
    matches = rule(state, is_silent)
    if matches and len(state.tokens) > count:
        state.tokens[-1].meta["end"] = state.pos
    return matches


def _extension(state: StateInline, is_silent: bool) -> bool:
    found = _EXTENSIONS.match(state.src, state.pos, state.posMax)
    if found is None or (found[0].endswith("]") and state.src.startswith("(", found.end())):
        return False
    if not is_silent:
        state.push("extension", "", 0).meta["role"] = Role[found.lastgroup or "WORD"]
    state.pos = found.end()
    return True
