"""Translating a file or a pipe line by line, where a bad line costs only itself."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fsmt.errors import FsmtError
from fsmt.parallel import Executor, ordered_map
from fsmt.pipeline.lines import MAX_LINE_CHARACTERS, SourceLine
from fsmt.pipeline.translator import Translator
from fsmt.search.nbest import Hypothesis
from fsmt.structures.conllu import read_conllu_lines
from fsmt.structures.jsonl import format_structures, parse_structures
from fsmt.text.limits import MAX_STRUCTURE_CHARACTERS
from fsmt.text.stream import LineStream

logger = logging.getLogger(__name__)

_MOST_WARNINGS = 100


@dataclass(frozen=True)
class LineResult:
    """At least one hypothesis. If the line failed for a cause, it is empty."""

    hypotheses: list[Hypothesis]
    alignment: list[tuple[int, int]] = field(default_factory=list)
    failure: str = ""


@dataclass(frozen=True)
class Batch:
    translator: Translator
    input_format: str
    count: int
    marks_unknown: bool
    aligns: bool

    def run(self, path: Path, encoding: str | None, jobs: Executor) -> Iterator[LineResult]:
        """One result for each line. It is delivered before the writer of a pipe is waited for."""
        self._check()
        if self.input_format in ("conllu", "xle"):
            # Their readers cannot say whether more has arrived, so a pipe is taken line by line.
            is_file = path.is_file()
            parsed = self._parsed(path, encoding)
            return ordered_map(self._translate, parsed, jobs, is_ready=lambda: is_file)
        if self.input_format == "fs":
            lines = LineStream(path, encoding, MAX_STRUCTURE_CHARACTERS)
        else:
            _ = self.translator.source.analyser  # Loaded before the workers fork.
            lines = LineStream(path, encoding, MAX_LINE_CHARACTERS)
        return ordered_map(self._translate, lines, jobs, is_ready=lines.is_ready)

    def _check(self) -> None:
        for is_asked, purpose in (
            (self.marks_unknown, "mark unknown words"),
            (self.aligns, "align words"),
            (self.input_format in ("fs", "xle"), "translate f-structures"),
        ):
            if is_asked:
                self.translator.require_trace(purpose)
        if self.aligns and self.input_format in ("fs", "xle"):
            raise FsmtError("f-structures have no words to align; give text or CoNLL-U")

    def _parsed(self, path: Path, encoding: str | None) -> Iterable[Any]:
        if self.input_format == "conllu":
            return read_conllu_lines(path, encoding)
        from fsmt.structures.xle.reading import read_xle_structures

        # As JSON, since a compiled node cannot be pickled for a worker.
        return map(format_structures, read_xle_structures(path, encoding))

    def _source(self, line: Any) -> SourceLine:
        if isinstance(line, FsmtError):
            raise line
        if self.input_format in ("text", "tokens"):
            return SourceLine.of_text(line, self.translator.source, self.input_format == "tokens")
        return SourceLine.of_sentences(parse_structures(line) if isinstance(line, str) else line)

    def _translate(self, line: Any) -> LineResult:
        translator = self.translator
        try:
            best = translator.translate_line(self._source(line), self.count, self.marks_unknown)
            return LineResult(
                translator.hypotheses(best), best[0].alignment() if self.aligns else []
            )
        except FsmtError as error:
            if error.path is not None:  # A file of the model is at fault, so every line would fail.
                raise
            failure = error.cause
        except RecursionError:
            failure = "a sentence is nested too deeply; split it"
        except Exception as error:
            failure = f"fsmt failed on this line ({error!r:.200}); please report it"
        return LineResult(translator.translate_sentences([], 1), failure=failure)


class Failures:
    """Reports each failed line of an input at once, and all of them at the end."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._count = 0
        self._first = 0

    def note(self, cause: str, line: int) -> None:
        if cause:
            self._count += 1
            self._first = self._first or line
            if self._count <= _MOST_WARNINGS:
                logger.warning("%s", FsmtError(cause, self._name, line))

    def check(self) -> None:
        if self._count:
            others = f" and {self._count - 1:,} more" if self._count > 1 else ""
            raise FsmtError(f"line {self._first}{others} could not be translated", self._name)
