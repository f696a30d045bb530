"""SubRip subtitles (SRT)."""

import re

from fsmt.documents.cues import Cue, Subtitles
from fsmt.documents.passages import Languages, Lines
from fsmt.errors import FsmtError

_TIME = r"(\d{1,3}):(\d\d?):(\d\d?(?:[,.:]\d{1,3})?)"
TIMING = re.compile(rf"[\s\ufeff]*{_TIME} *--> *{_TIME}(?:\s.*)?")
_NUMBER = re.compile(r"[\s\ufeff]*\d+\s*")
_BROKEN_TIMING = re.compile(r"\s*\d+:\d+:\d+.*(?:->|\d+:\d+:\d+)|.*\d\s*-->")


def read_srt(source: str, languages: Languages) -> Subtitles:
    """Cues are found by their timings, since blank lines and numbers are often missing."""
    lines = Lines(source)
    timings = {}
    for index, text in enumerate(lines.texts):
        if found := TIMING.fullmatch(text):
            timings[index] = found
        elif _is_damaged(lines, index, has_cue=bool(timings)):
            cause = f"{text.strip()!r:.60} is not a timing such as 00:01:02,500 --> 00:01:04,000"
            raise FsmtError(cause, line=index + 1)
    cues = []
    for index, following in zip(timings, [*list(timings)[1:], None], strict=False):
        stop = following or len(lines.texts)
        stop -= bool(following and _NUMBER.fullmatch(lines.texts[stop - 1]))
        start, end = (_seconds(*timings[index].group(at, at + 1, at + 2)) for at in (1, 4))
        first = index + 1
        for row in range(first, stop + 1):  # A blank line within a cue's text stays where it is.
            if row == stop or not lines.texts[row].strip():
                cues.append(Cue(start, end, range(first, row)))
                first = row + 1
    return Subtitles(source, lines, cues)


def _is_damaged(lines: Lines, index: int, has_cue: bool) -> bool:
    """Whether a line that is no timing should be one."""
    text = lines.texts[index]
    if not text.strip() or _NUMBER.fullmatch(text):
        return False
    before = lines.texts[max(index - 2, 0) : index]
    follows_number = len(before) == 2 and not before[0].strip() and _NUMBER.fullmatch(before[1])
    return not has_cue or bool(follows_number or _BROKEN_TIMING.match(text[:200]))


def _seconds(hours: str, minutes: str, seconds: str) -> float:
    return 3600 * int(hours) + 60 * int(minutes) + float(re.sub("[,:]", ".", seconds))
