"""The plural and select arguments of ICU messages: {n, plural, one {# book} other {# books}}."""

import re
from dataclasses import dataclass

from fsmt.text.reading import Span

# Respelling may have changed the capitals of the keywords.
_HEAD = re.compile(r"\{ ?[\w.]+ ?, ?(plural|select|selectordinal) ?,", re.IGNORECASE)
_SELECTOR = re.compile(r" ?(?:offset: ?\d+ )?(=?[\w.-]+) ?\{", re.IGNORECASE)
_END = re.compile(r" ?\}")
_BRACE = re.compile(r"[{}]")


@dataclass(frozen=True)
class Choice:
    """An argument with its branches, each as its selector and the span of its text."""

    start: int
    head_end: int
    end: int
    is_count: bool
    branches: list[tuple[str, Span]]


def find_choices(text: str) -> list[Choice]:
    """The outermost well-formed arguments."""
    if not _HEAD.search(text):
        return []
    closers = _closers(text)
    choices: list[Choice] = []
    for head in _HEAD.finditer(text):
        if choices and head.start() < choices[-1].end:
            continue
        position, branches = head.end(), []
        while (selector := _SELECTOR.match(text, position)) and selector.end() - 1 in closers:
            position = closers[selector.end() - 1] + 1
            branches.append((selector[1].lower(), (selector.end(), position - 1)))
        if branches and (end := _END.match(text, position)):
            choices.append(Choice(*head.span(), end.end(), head[1].lower() != "select", branches))
    return choices


def _closers(text: str) -> dict[int, int]:
    """Where each opening brace is closed."""
    closers, waiting = {}, []
    for brace in _BRACE.finditer(text):
        if brace[0] == "{":
            waiting.append(brace.start())
        elif waiting:
            closers[waiting.pop()] = brace.start()
    return closers
