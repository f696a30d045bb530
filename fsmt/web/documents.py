"""The text of a request, plain or HTML, cut into the lines to translate and what stays between."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Protocol

from fsmt.documents.html import Html
from fsmt.errors import FsmtError

_LINE_END = re.compile(r"(\r\n|\r|\n)")


class RequestText(Protocol):
    """One text of a request, as the `lines` that the translator is given."""

    lines: list[str]

    def join(self, translations: Sequence[str]) -> str:
        """The text, with one translation in place of each of its `lines`."""

    def readable(self, number: int, text: str) -> str:
        """A text about the line with this index, without what stands in for its markup."""


class PlainText:
    """Text whose lines are translated one by one, as by `fsmt translate`."""

    def __init__(self, text: str) -> None:
        parts = _LINE_END.split(text)
        self.lines, self._ends = parts[::2], [*parts[1::2], ""]

    def join(self, translations: Sequence[str]) -> str:
        return "".join(line + end for line, end in zip(translations, self._ends, strict=True))

    def readable(self, number: int, text: str) -> str:
        return text


class HtmlText:
    """A fragment of HTML. A line is a run of text and inline elements."""

    def __init__(self, source: str) -> None:
        self._html = Html(source, None)
        self.lines = [passage.text for passage in self._html.passages]

    def join(self, translations: Sequence[str]) -> str:
        drafts = {}
        for passage, translation in zip(self._html.passages, translations, strict=True):
            with suppress(FsmtError):  # The source text is better than broken markup.
                drafts[passage] = passage.draft(translation)
        return self._html.write(drafts)

    def readable(self, number: int, text: str) -> str:
        return self._html.passages[number].readable(text)
