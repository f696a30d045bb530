"""Translating a file or a pipe line by line, where a bad line costs only itself."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fsmt.checks.results import Checked, failed
from fsmt.errors import FsmtError, UsageError
from fsmt.files.failures import attempt
from fsmt.files.limits import MAX_STRUCTURE_CHARACTERS
from fsmt.files.stream import LineStream
from fsmt.parallel import Executor, ordered_map
from fsmt.search.nbest import Hypothesis
from fsmt.structures.conllu import read_conllu_or_errors
from fsmt.structures.jsonl import format_structures, parse_structures
from fsmt.translation.lines import MAX_LINE_CHARACTERS, SourceLine
from fsmt.translation.translator import Translator


@dataclass(frozen=True)
class LineResult:
    """At least one hypothesis. After a `failure`, it is empty."""

    hypotheses: list[Hypothesis]
    alignment: list[tuple[int, int]] = field(default_factory=list)
    failure: FsmtError | None = None
    checked: Checked | None = None
    corrections: frozenset[str] = frozenset()  # the origins of the terms and rules that applied


@dataclass(frozen=True)
class Batch:
    translator: Translator
    input_format: str
    count: int
    marks_unknown: bool
    aligns: bool
    checks: bool = False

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
        return ordered_map(self._translate, enumerate(lines, 1), jobs, is_ready=lines.is_ready)

    def _check(self) -> None:
        for is_asked, purpose in (
            (self.marks_unknown, "mark unknown words"),
            (self.aligns, "align words"),
        ):
            if is_asked:
                self.translator.require_trace(purpose)
        if self.checks:
            _ = self.translator.checker  # A damaged model is refused once, and not for each line.
        is_structures = self.input_format in ("fs", "xle")
        if is_structures and not self.translator.kind.uses_rules:
            engine = self.translator.model.manifest.engine
            raise UsageError(f"a {engine} model translates no f-structures; give text or CoNLL-U")
        if self.aligns and is_structures:
            raise UsageError("f-structures have no words to align; give text or CoNLL-U")

    def _parsed(self, path: Path, encoding: str | None) -> Iterable[tuple[int, Any]]:
        if self.input_format == "conllu":
            return read_conllu_or_errors(path, encoding)
        from fsmt.structures.xle.reading import read_xle_or_errors

        # As JSON, since a compiled node cannot be pickled for a worker.
        def as_json(line: Any) -> str:
            return format_structures([sentence.structure for sentence in line])

        return ((each[0], attempt(as_json, each)) for each in read_xle_or_errors(path, encoding))

    def _source(self, line: Any) -> SourceLine:
        if self.input_format in ("text", "tokens"):
            return self.translator.analyse(line, self.input_format == "tokens")
        return SourceLine.of_sentences(parse_structures(line) if isinstance(line, str) else line)

    def _translate(self, numbered: tuple[int, Any]) -> LineResult:
        result = attempt(self._result, numbered)
        if isinstance(result, FsmtError):
            empty = self.translator.translate_sentences([], 1)
            return LineResult(empty, failure=result, checked=failed(result.cause))
        return result

    def _result(self, line: Any) -> LineResult:
        translator = self.translator
        best = translator.translate_line(self._source(line), self.count, self.marks_unknown)
        alignment = best[0].alignment() if self.aligns else []
        checked = translator.checker.check(best[0]) if self.checks else None
        used = best[0].corrections()
        return LineResult(translator.hypotheses(best), alignment, None, checked, used)
