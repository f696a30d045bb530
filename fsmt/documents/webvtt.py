"""WebVTT subtitles. The header, notes, styles, regions, identifiers and settings stay."""

import html
import re
from functools import partial
from itertools import groupby

from fsmt.documents.cues import Cue, Subtitles
from fsmt.documents.passages import Drafts, Languages, Lines, changes
from fsmt.errors import FsmtError

_TIME = r"(?:(\d{1,9}):)?(\d\d):(\d\d[.,]\d{1,3})"
_TIMING = re.compile(rf"\s*{_TIME}\s*-->\s*{_TIME}(?:\s.*)?")
_OTHER_BLOCK = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)\b|Region:")


class WebVtt:
    """A file's cues. A `Language:` line in its header is brought up to date."""

    def __init__(self, source: str, languages: Languages) -> None:
        if not source.lstrip().startswith("WEBVTT"):
            raise FsmtError("not WebVTT, which begins with the word WEBVTT", line=1)
        lines, self._languages = Lines(source), languages
        blocks = groupby(range(len(lines.texts)), lambda index: bool(lines.texts[index]))
        cues = [cue for is_block, rows in blocks if is_block for cue in _cues(lines, list(rows))]
        escape = partial(html.escape, quote=False)
        self._subtitles = Subtitles(source, lines, cues, escape, html.unescape)
        self.passages = self._subtitles.passages

    def write(self, drafts: Drafts) -> str:
        text = self._subtitles.write(drafts)
        if not changes(self, drafts):
            return text
        source, target = self._languages
        header = rf"\A((?:[^\r\n]+\r?\n){{1,20}}?Language: *){re.escape(source)}\b[\w-]*"
        return re.sub(header, lambda found: found[1] + target, text)


def _cues(lines: Lines, rows: list[int]) -> list[Cue]:
    """The cues of a block of lines. It has several if the lines between them hold spaces."""
    timed = [row for row in rows if "-->" in lines.texts[row]]
    text = "\n".join(lines.texts[row] for row in rows).strip()
    if not timed and text and not _OTHER_BLOCK.match(text):
        cause = "a block has no timing such as 00:01.500 --> 00:04.000, and is no NOTE"
        raise FsmtError(cause, line=rows[0] + 1)
    cues = []
    for row, following in zip(timed, [*timed[1:], rows[-1] + 1], strict=False):
        timing = _TIMING.fullmatch(lines.texts[row])
        if timing is None:
            cause = f"{lines.texts[row]!r:.60} is not a timing such as 00:01.500 --> 00:04.000"
            raise FsmtError(cause, line=row + 1)
        start, end = (_seconds(*timing.group(at, at + 1, at + 2)) for at in (1, 4))
        filled = [each for each in range(row + 1, following) if lines.texts[each].strip()]
        if filled:
            stop = next(a for a in filled if a + 1 == following or not lines.texts[a + 1].strip())
            cues.append(Cue(start, end, range(filled[0], stop + 1)))
    return cues


def _seconds(hours: str | None, minutes: str, seconds: str) -> float:
    return 3600 * int(hours or 0) + 60 * int(minutes) + float(seconds.replace(",", "."))
