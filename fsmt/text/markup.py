"""Lifting markup, emoji and separators out of a line, so that its words are translated alone."""

import html
import re
from dataclasses import dataclass, field

from fsmt.errors import FsmtError
from fsmt.text.normalise import normalise
from fsmt.text.protect import TAG, ProtectedSpan, SpanKind, protected_spans, unnumbered_placeholders

MAX_TAG_DEPTH = 100

_LIFTED = (SpanKind.TAG, SpanKind.EMOJI, SpanKind.SEPARATOR)
_TAG_NAME = re.compile(r"<(/?[\w:.-]+)")
_BLOCK_TAG = re.compile(
    r"</?(?:p|div|h[1-6r]|li|[ou]l|d[dlt]|t[dhr]|table|title|blockquote|option|caption)[\s/>]", re.I
)
_LINE_BREAK = re.compile(r"<br[\s/>]|\\[nr]", re.I)
_TAG_OR_REFERENCE = re.compile(r"<[^<>]*>|&#?\w{2,8};")
_LINE_OPENING = re.compile(
    r"(?:(?:>+ ?|#{1,6} |[-*+•◦▪‣·] |\[[ x]\] |\(?(?:[a-z]|\d\d?)\) ))+(?<= )"
)
_CLOCK = r"(?:\d+:)?\d\d?:\d\d[.,]\d{3}"
# Text that holds no words: a subtitle's timing or style, a code fence, the rule of a table, the
# label of a footnote.
_NOT_TEXT = re.compile(
    rf"^{_CLOCK} --> {_CLOCK}(?: \w+:\S+)*$|\[{_CLOCK} --> {_CLOCK}\]|\{{\\[^{{}}]{{1,200}}\}}"
    r"|^(?:```|~~~) ?[\w+#-]*$|^(?=.*--)(?=.*\|)[-|: ]+$|\[\^[\w-]{1,100}\]"
)
_MAY_HOLD_LIGHT_MARKUP = re.compile(r"[*_~&\[]")
_LINK = re.compile(
    r"(!?\[)[^\[\]]+(\]\((?:[^\s()]|\([^\s()]*\)){1,2000}(?: \"[^\"]*\")?\)|(?<!\d)\]\[\w*\])"
)
_QUOTE = re.compile(r"&(?:quot|[blr]dquo|[lr]aquo|#34);")
_QUOTATION = re.compile(rf"({_QUOTE.pattern}).{{1,500}}?({_QUOTE.pattern})")
_EMPHASES = [
    re.compile(rf"(?<![\w{sign}])({mark})(?=[^\s{sign}]).{{1,500}}?(?<=\S)({mark})(?![\w{sign}])")
    for sign, mark in [("*", r"\*\*"), ("_", "__"), ("~", "~~"), ("*", r"\*"), ("_", "_")]
]
_ACCESS_KEY = re.compile(r"(?<!\S)(?:&(?=[^\W\d_]+(?![\w;]))|_(?=[A-ZÄÖÜ][a-zäöüß]+\b))")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


@dataclass(eq=False)
class Mark:
    """Lifted text, which stood at `offset` of the plain text.

    An opening tag has its `closer` and the marks `inside` the two.
    """

    text: str
    space_before: bool
    space_after: bool
    divides: bool  # no sentence runs across it
    offset: int = 0
    replaces_space: bool = False
    is_closer: bool = False
    closer: "Mark | None" = None
    inside: list["Mark"] = field(default_factory=list)


@dataclass(frozen=True)
class PlainLine:
    """A normalised line without its marks; the outermost marks; and all of them, in order."""

    text: str
    marks: list[Mark] = field(default_factory=list)
    all_marks: list[Mark] = field(default_factory=list)

    def segments(self) -> list[str]:
        """The stretches to analyse apart."""
        cuts = [mark.offset for mark in self.all_marks if mark.divides]
        starts, ends = [0, *cuts], [*cuts, len(self.text)]
        return [self.text[start:end] for start, end in zip(starts, ends, strict=True)]


def lift_markup(line: str) -> PlainLine:
    line = _normalise_between_tags(line)
    protected = list(protected_spans(line))
    wordless = [ProtectedSpan(*m.span(), SpanKind.SEPARATOR) for m in _NOT_TEXT.finditer(line)]
    if wordless:
        inside = {at for span in wordless for at in range(span.start, span.end)}
        protected = [s for s in protected if inside.isdisjoint((s.start, s.end - 1))] + wordless
    light = _light_markup(line, protected)
    covered = {at for span in light for at in range(span.start, span.end)}
    spans = [span for span in protected if span.kind in _LIFTED and span.start not in covered]
    if not (spans or light):
        return PlainLine(line)
    spans = sorted([*spans, *light], key=lambda span: span.start)
    marks = {span: _mark(line, span) for span in spans}
    if len(unnumbered_placeholders(line)) > 1:  # A tag must not carry one past another.
        for mark in marks.values():
            mark.divides = mark.divides or bool(unnumbered_placeholders(mark.text))
    _pair_tags([(light.get(s) or _tag_name(line, s, mark), mark) for s, mark in marks.items()])
    lifted = {span: mark for span, mark in marks.items() if not _is_word(line, span, mark)}
    addresses = (span for span in protected if span.kind in (SpanKind.URL, SpanKind.EMAIL))
    text = _without(line, lifted, {edge for span in addresses for edge in (span.start, span.end)})
    return PlainLine(text, _nest(list(lifted.values())), list(lifted.values()))


def spell_out_letters(line: str) -> str:
    """Write "Gr&ouml;&szlig;e" as the word that it is. Tags and other references stay."""
    if "&" not in line:
        return line

    def letter(reference: re.Match[str]) -> str:
        meant = html.unescape(reference[0])
        return meant if len(meant) == 1 and (meant.isalpha() or meant == "\u00ad") else reference[0]

    return _TAG_OR_REFERENCE.sub(letter, line)


def _normalise_between_tags(line: str) -> str:
    if "<" not in line:
        return normalise(line)
    pieces, position = [], 0
    for tag in TAG.finditer(line):
        # The dots keep the spaces at the ends of the piece.
        pieces += [normalise(f".{line[position : tag.start()]}.")[1:-1], _CONTROL.sub(" ", tag[0])]
        position = tag.end()
    return "".join([*pieces, normalise(f".{line[position:]}.")[1:-1]]).strip(" ")


def _light_markup(line: str, protected: list[ProtectedSpan]) -> dict[ProtectedSpan, str]:
    """The marks of lists, quoted mail, Markdown and menus. A pair is named as tags are."""
    words = (span for span in protected if not _QUOTE.fullmatch(line, span.start, span.end))
    inner = {at for span in words for at in range(span.start, span.end)}
    found: dict[ProtectedSpan, str] = {}

    def take(name: str, *places: tuple[int, int]) -> None:
        if all(start not in inner and end - 1 not in inner for start, end in places):
            for (start, end), own in zip(places, (name, f"/{name}"), strict=False):
                found[ProtectedSpan(start, end, SpanKind.SEPARATOR)] = own
                inner.update(range(start, end))

    if opening := _LINE_OPENING.match(line):
        take("", (0, opening.end() - 1))
    if _MAY_HOLD_LIGHT_MARKUP.search(line):
        for pattern in (_LINK, _QUOTATION, *_EMPHASES):
            for pair in pattern.finditer(line):
                take(pair[1], pair.span(1), pair.span(2))
        for key in _ACCESS_KEY.finditer(line):
            take("", key.span())
    return found


def _mark(line: str, span: ProtectedSpan) -> Mark:
    text, following = line[span.start : span.end], line[span.end : span.end + 2]
    breaks_line = _LINE_BREAK.match(text) and not following.strip()[:1].islower()
    divides = bool(text.startswith(("|", "\\t")) or _BLOCK_TAG.match(text) or breaks_line)
    return Mark(text, line[span.start - 1 : span.start] == " ", following[:1] == " ", divides)


def _tag_name(line: str, span: ProtectedSpan, mark: Mark) -> str:
    """Such as "b" or "/b"; none for a mark that cannot be one of a pair."""
    named = _TAG_NAME.match(mark.text) if span.kind is SpanKind.TAG else None
    if named is None or mark.text.endswith("/>") or _is_mentioned(line, mark):
        return ""
    return named[1].lower()


def _is_mentioned(line: str, mark: Mark) -> bool:
    """Set off like words, the sentence marks of language models are no pair."""
    return mark.text in ("<s>", "</s>") and mark.space_before and " <s> " in line


def _pair_tags(tags: list[tuple[str, Mark]]) -> None:
    """Of two pairs that cross, the inner one stays unpaired."""
    waiting: dict[str, list[int]] = {}
    stack: list[tuple[str, Mark]] = []
    for name, tag in tags:
        if name and not name.startswith("/"):
            waiting.setdefault(name, []).append(len(stack))
            stack.append((name, tag))
        elif depths := waiting.get(name[1:]):
            depth = depths[-1]
            stack[depth][1].closer, tag.is_closer = tag, True
            while len(stack) > depth:
                waiting[stack.pop()[0]].pop()


def _is_word(line: str, span: ProtectedSpan, mark: Mark) -> bool:
    """A lone tag that is set off like a word stands for one."""
    if span.kind is not SpanKind.TAG or mark.closer or mark.is_closer or mark.divides:
        return False
    if _is_mentioned(line, mark):
        return True
    following = line[span.end : span.end + 1]
    is_set_off = mark.space_before and following != "" and following in " .,;:?!"
    return is_set_off and not (mark.text.startswith(("</", "<!")) or _LINE_BREAK.match(mark.text))


def _without(line: str, lifted: dict[ProtectedSpan, Mark], address_edges: set[int]) -> str:
    """The rest of the line. The marks learn their places in it."""
    # Paired tags may stand inside a word, but an address must not run into its neighbour.
    at_address = {mark for span, mark in lifted.items() if {span.start, span.end} & address_edges}
    text, position = "", 0
    adjacent: list[Mark] = []
    for span, mark in [*lifted.items(), (None, None)]:
        piece = line[position : None if span is None else span.start]
        if piece:
            parts_words = piece[0].isalnum() and (
                text[-1:].isalnum() or text[-1:] in list(".,;:?!/")
            )
            for each in adjacent if parts_words else []:
                each.replaces_space = each in at_address or not (each.closer or each.is_closer)
            text += " " * any(each.replaces_space for each in adjacent)
            text += piece.lstrip(" ") if text[-1:] in ("", " ") else piece
            adjacent = []
        if span is not None and mark is not None:
            mark.offset, position = len(text), span.end
            adjacent.append(mark)
    return text


def _nest(marks: list[Mark]) -> list[Mark]:
    levels: list[list[Mark]] = [[]]
    for mark in marks:
        if mark.is_closer:
            levels.pop()
            continue
        levels[-1].append(mark)
        if mark.closer is not None:
            if len(levels) > MAX_TAG_DEPTH:
                raise FsmtError(f"tags are nested more than {MAX_TAG_DEPTH} deep; split the line")
            levels.append(mark.inside)
    return levels[0]
