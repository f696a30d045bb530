"""A translator that needs no model, for the tests and benchmarks of documents."""

from collections.abc import Callable
from types import SimpleNamespace

from fsmt.checks.results import Checked, TranslationWarning

DOUBTFUL_WORD = "Knurpsel"


class StubTranslator:
    """Applies a function to each line, and warns of `DOUBTFUL_WORD`. `lines` are those it saw."""

    def __init__(self, function: Callable[[str], str] = str, pair: str = "de-en") -> None:
        source, target = pair.split("-")
        self.model = SimpleNamespace(manifest=SimpleNamespace(source=source, target=target))
        self.source = SimpleNamespace(analyser=None)
        self.corrections = SimpleNamespace(terms=())
        self.lines: list[str] = []
        self._function = function

    def check(self, line: str) -> Checked:
        self.lines.append(line)
        warning = TranslationWarning("unknown-word", f"“{DOUBTFUL_WORD}” is <unknown>.")
        return Checked(self._function(line), 0.9, [warning] * (DOUBTFUL_WORD in line))
