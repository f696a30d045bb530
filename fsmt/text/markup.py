"""Lifting tags, emoji and separators out of a line, so that its words are translated alone."""

import re
from dataclasses import dataclass, field

from fsmt.errors import FsmtError
from fsmt.text.normalise import normalise
from fsmt.text.protect import TAG, ProtectedSpan, SpanKind, protected_spans

MAX_TAG_DEPTH = 100

_LIFTED = (SpanKind.TAG, SpanKind.EMOJI, SpanKind.SEPARATOR)
_TAG_NAME = re.compile(r"</?([\w:.-]+)")
_BLOCK_TAG = re.compile(
    r"</?(?:p|div|h[1-6r]|li|[ou]l|d[dlt]|t[dhr]|table|title|blockquote|option|caption)[\s/>]", re.I
)
_LINE_BREAK_TAG = re.compile(r"<br[\s/>]", re.I)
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
    spans = [span for span in protected_spans(line) if span.kind in _LIFTED]
    if not spans:
        return PlainLine(line)
    marks = {span: _mark(line, span) for span in spans}
    _pair_tags([mark for span, mark in marks.items() if span.kind is SpanKind.TAG])
    lifted = {span: mark for span, mark in marks.items() if not _is_word(line, span, mark)}
    text = _without(line, lifted)
    return PlainLine(text, _nest(list(lifted.values())), list(lifted.values()))


def _normalise_between_tags(line: str) -> str:
    if "<" not in line:
        return normalise(line)
    pieces, position = [], 0
    for tag in TAG.finditer(line):
        # The dots keep the spaces at the ends of the piece.
        pieces += [normalise(f".{line[position : tag.start()]}.")[1:-1], _CONTROL.sub(" ", tag[0])]
        position = tag.end()
    return "".join([*pieces, normalise(f".{line[position:]}.")[1:-1]]).strip(" ")


def _mark(line: str, span: ProtectedSpan) -> Mark:
    text, following = line[span.start : span.end], line[span.end : span.end + 2]
    breaks_line = _LINE_BREAK_TAG.match(text) and not following.strip()[:1].islower()
    divides = bool(text.startswith("|") or _BLOCK_TAG.match(text) or breaks_line)
    return Mark(text, line[span.start - 1 : span.start] == " ", following[:1] == " ", divides)


def _pair_tags(tags: list[Mark]) -> None:
    """Of two pairs that cross, the inner one stays unpaired."""
    waiting: dict[str, list[int]] = {}
    stack: list[tuple[str, Mark]] = []
    for tag in tags:
        named = _TAG_NAME.match(tag.text)
        if named is None or tag.text.endswith("/>"):
            continue
        name = named[1].lower()
        if not tag.text.startswith("</"):
            waiting.setdefault(name, []).append(len(stack))
            stack.append((name, tag))
        elif waiting.get(name):
            depth = waiting[name][-1]
            stack[depth][1].closer, tag.is_closer = tag, True
            while len(stack) > depth:
                waiting[stack.pop()[0]].pop()


def _is_word(line: str, span: ProtectedSpan, mark: Mark) -> bool:
    """A lone tag that is set off like a word stands for one."""
    if span.kind is not SpanKind.TAG or mark.closer or mark.is_closer or mark.divides:
        return False
    following = line[span.end : span.end + 1]
    is_set_off = mark.space_before and following != "" and following in " .,;:?!"
    return is_set_off and not (
        mark.text.startswith(("</", "<!")) or _LINE_BREAK_TAG.match(mark.text)
    )


def _without(line: str, lifted: dict[ProtectedSpan, Mark]) -> str:
    """The rest of the line. The marks learn their places in it."""
    text, position = "", 0
    adjacent: list[Mark] = []
    for span, mark in [*lifted.items(), (None, None)]:
        piece = line[position : None if span is None else span.start]
        if piece:
            parts_words = piece[0].isalnum() and (
                text[-1:].isalnum() or text[-1:] in list(".,;:?!")
            )
            for each in adjacent if parts_words else []:
                each.replaces_space = not (each.closer or each.is_closer)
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
