"""The text of subtitles, which SRT and WebVTT share.

A sentence that runs over several cues is translated whole, and its words are then shared among
the same cues. Numbers, timings and settings are never touched.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil

from fsmt.documents.inline import pair_up, text_pieces, trimmed, write_pieces
from fsmt.documents.passages import (
    Drafts,
    Lines,
    Markup,
    Passage,
    Piece,
    Role,
    Text,
    has_letters,
    prose,
    splice,
)
from fsmt.documents.wrapping import ends_sentence, is_line_end, share_out, split_words

_TAG = re.compile(r"<(/?)([A-Za-z]+)[^<>\r\n]*>|<[\d:.]+>|\{\\[^{}\r\n]*\}|\{[A-Za-z]:[^{}\r\n]*\}")
_NEW_SPEAKER = re.compile(rf"(?:{_TAG.pattern}|\s)*?(?:[-–—](?![\d-])|<v[ .]|>>|&gt;&gt;)")
# What stands around the words of a turn: a dash, a speaker's name, notes of music, an ellipsis.
_LEAD = re.compile(r"(?:[-–—](?![\d-])|>>|&gt;&gt;|[♪♫#]+|\.\.\.|…|[A-ZÄÖÜ][A-ZÄÖÜ. ]+:(?= )|\s)+")
_TAIL = re.compile(r"(?:\s?(?:[♪♫]+|\.\.\.|…))+$")
_ALWAYS_CAPITAL = {"I", "Sie", "Ihnen", "Ihr", "Ihre", "Ihrem", "Ihren", "Ihrer", "Ihres"}
_LINE_WIDTH = 42  # characters; the usual limit of a subtitle's line
_LONGEST_PAUSE = 3.0  # seconds within a sentence
_MOST_CUES = 8  # of one passage, for captions without punctuation


@dataclass(frozen=True)
class Cue:
    """The seconds at which a cue comes and goes, and the indices of the lines of its text."""

    start: float
    end: float
    rows: range


@dataclass(frozen=True)
class _Turn:
    """One speaker's part of a cue. Its `words` span `start` to `end` of the source.

    `lead` and `tail` are what stands before and after them.
    """

    cue: Cue
    rows: range
    start: int
    end: int
    lead: str
    words: list[Piece]
    tail: str


class Subtitles:
    """The cues of a file as a document. `escape` and `unescape` are the format's own."""

    def __init__(
        self,
        source: str,
        lines: Lines,
        cues: Sequence[Cue],
        escape: Callable[[str], str] = str,
        unescape: Callable[[str], str] | None = None,
    ) -> None:
        self._source, self._lines = source, lines
        self._escape, self._unescape = escape, unescape
        turns = [self._turn(cue, rows) for cue in cues for rows in _speakers(cue, lines)]
        self._groups: dict[Passage, list[_Turn]] = {}
        for group in _sentences([turn for turn in turns if has_letters(prose(turn.words))]):
            pieces = [piece for turn in group for piece in (Text(" ", " "), *turn.words)]
            self._groups[Passage(pieces[1:], group[0].rows[0] + 1)] = group
        self.passages = list(self._groups)

    def write(self, drafts: Drafts) -> str:
        edits = []
        for passage, turns in self._groups.items():
            if passage in drafts and drafts[passage].is_changed:
                weights = [len(prose(turn.words)) for turn in turns]
                shares = share_out(split_words(drafts[passage].pieces), weights)
                opened: list[Markup] = []
                closings = _closings(passage.pieces)
                for turn, words in zip(turns, shares, strict=False):
                    text = self._written(turn, _closed(words, opened, closings), drafts)
                    edits.append((turn.start, turn.end, text))
                # Where the words run out, the last of them stay on the screen.
                edits += [(turn.start, turn.end, text) for turn in turns[len(shares) :]]
        return splice(self._source, edits)

    def _written(self, turn: _Turn, words: list[list[Piece]], drafts: Drafts) -> str:
        """The words in as few even lines as fit, and in no more than the cue has room for."""
        width = max(_LINE_WIDTH, *(len(_TAG.sub("", self._lines.texts[row])) for row in turn.rows))
        room = max(len(turn.rows), 2 if turn.rows == turn.cue.rows else 1)
        count = min(room, ceil(len(" ".join(map(prose, words))) / width)) or 1
        lines = share_out(words, [1] * count)
        if any(len(" ".join(map(prose, line))) > width for line in lines):
            lines = share_out(words, [1] * count, heeds_marks=False)
        return self._lines.end.join(
            " ".join(write_pieces(word, self._escape, drafts) for word in line) for line in lines
        )

    def _turn(self, cue: Cue, rows: range) -> _Turn:
        start, end = self._lines.starts[rows[0]], self._lines.stop(rows[-1])
        pieces = _join_repeated_tags(list(self._pieces(self._source[start:end])))
        partners = pair_up(pieces)
        pieces = [
            replace(each, role=Role.MARK)
            if isinstance(each, Markup) and at not in partners
            else each
            for at, each in enumerate(pieces)
        ]
        first, last = trimmed(pieces, partners, 0, len(pieces))
        lead, tail = ("".join(p.written for p in part) for part in (pieces[:first], pieces[last:]))
        words = pieces[first:last]
        return _Turn(cue, rows, start + len(lead), end - len(tail), lead, words, tail)

    def _pieces(self, written: str) -> Iterator[Piece]:
        """Tags and text. The signs before the first word and after the last are marks too."""
        tags = list(_TAG.finditer(written))
        edges = [0, *(edge for tag in tags for edge in tag.span()), len(written)]
        texts = [written[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
        worded = [at for at, text in enumerate(texts) if any(map(str.isalnum, text))] or [0]
        for at, text in enumerate(texts):
            lead = _LEAD.match(text) if at <= worded[0] else None
            if lead:
                yield Markup(Role.MARK, lead[0])
                text = text[lead.end() :]
            tail = _TAIL.search(text.rstrip(), max(len(text) - 20, 0)) if at >= worded[-1] else None
            yield from text_pieces(text[: tail.start()] if tail else text, self._unescape)
            if tail:
                yield Markup(Role.MARK, text[tail.start() :])
            if at < len(tags):
                role = Role.CLOSING if tags[at][1] else Role.OPENING if tags[at][2] else Role.MARK
                yield Markup(role, tags[at][0], (tags[at][2] or "").lower())


def _speakers(cue: Cue, lines: Lines) -> Iterator[range]:
    """A line that opens with a dash or a voice, or follows a sound in brackets, begins a turn."""
    start = cue.rows.start
    for row in cue.rows[1:]:
        follows_sound = _is_sound(_TAG.sub("", lines.texts[row - 1]).strip("-–— "))
        if follows_sound or _NEW_SPEAKER.match(lines.texts[row]):
            yield range(start, row)
            start = row
    if cue.rows:
        yield range(start, cue.rows.stop)


def _is_sound(text: str) -> bool:
    return text.startswith(("[", "(", "*")) and text.endswith(("]", ")", "*"))


def _join_repeated_tags(pieces: list[Piece]) -> list[Piece]:
    """Two lines that are each in italics, as "<i>…</i>" and "<i>…</i>", are in italics as one."""
    joined: list[Piece] = []
    openings: dict[str, str] = {}
    for piece in pieces:
        if isinstance(piece, Markup) and piece.role is Role.OPENING:
            if len(joined) > 1 and openings.get(piece.name) == piece.written:
                closing, line_end = joined[-2:]
                is_own = isinstance(closing, Markup) and closing.role is Role.CLOSING
                if (
                    is_own
                    and is_line_end(line_end)
                    and closing.written.lower() == f"</{piece.name}>"
                ):
                    joined[-2:] = [Text(closing.written + line_end.written + piece.written, " ")]
                    continue
            openings[piece.name] = piece.written
        joined.append(piece)
    return joined


def _sentences(turns: list[_Turn]) -> Iterator[list[_Turn]]:
    """The turns, grouped so that no sentence is cut."""
    words = {word for turn in turns for word in re.findall(r"\w+", prose(turn.words))}
    # Captions often have no full stops. A capital on a word that elsewhere has none then tells.
    openers = {word.capitalize() for word in words if word.islower()} - _ALWAYS_CAPITAL
    group: list[_Turn] = []
    for turn in turns:
        if group and not (len(group) < _MOST_CUES and _continues(group[-1], turn, openers)):
            yield group
            group = []
        group.append(turn)
    if group:
        yield group


def _continues(turn: _Turn, following: _Turn, openers: set[str]) -> bool:
    text, later = prose(turn.words), prose(following.words)
    if (
        turn.cue is following.cue
        or not -0.5 <= following.cue.start - turn.cue.end <= _LONGEST_PAUSE
    ):
        return False
    if _is_sound(text) or _is_sound(later) or text.isupper() != later.isupper():
        return False
    if later[0].islower():
        return not ends_sentence(text) or text.endswith(":")
    if "..." in following.lead or "…" in following.lead:
        return not ends_sentence(text)
    if text[-1].isalnum() and re.split(r"\W", later, maxsplit=1)[0] in openers:
        return False
    is_new = _NEW_SPEAKER.match(following.lead) and _voice(turn) != (_voice(following) or None)
    return not (is_new or _TAIL.search(_TAG.sub("", turn.tail).rstrip()) or ends_sentence(text))


def _voice(turn: _Turn) -> str:
    found = re.search("<v[ .][^>]*>", turn.lead)
    return found[0] if found else ""


def _closings(pieces: Sequence[Piece]) -> dict[Piece, Piece]:
    return {pieces[at]: pieces[other] for at, other in pair_up(pieces).items() if at < other}


def _closed(
    words: list[list[Piece]], opened: list[Markup], closings: dict[Piece, Piece]
) -> list[list[Piece]]:
    """A cue's words with tags that pair within it. Those still `opened` open again in the next."""
    words = [list(word) for word in words]
    reopened = list(opened)
    for piece in (piece for word in words for piece in word if isinstance(piece, Markup)):
        if piece.role is Role.OPENING:
            opened.append(piece)
        elif piece.role is Role.CLOSING:
            opened.pop()
    words[0][:0] = reopened
    words[-1] += [closings[opening] for opening in reversed(opened)]
    return words
