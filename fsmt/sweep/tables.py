"""A sweep's results as CSV, and as tables for people to read."""

import csv
import io
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

from fsmt.evaluation.sheet import as_text
from fsmt.sweep.comparing import SIGNIFICANCE, Comparison, compare
from fsmt.sweep.config import Sweep, Table
from fsmt.sweep.running import Results

SETTINGS_HEADING = "Settings, unless a table says otherwise"
LEGEND = (
    "BLEU ignores case, and a table's best is in bold. Intervals and p-values come from paired "
    "bootstrap resampling of the test set, and leave out the variation of tuning; a row with p "
    f"under {SIGNIFICANCE} is worse than the best. Precision, recall and F-score compare the "
    "triples of the decoder's best f-structure with those of the parsed reference. CPU time is "
    "that of search and generation for one sentence."
)


def _count(number: float) -> str:
    return f"{number:,.0f}" if number < 1e9 else f"{number:.2e}"


def _average(number: float) -> str:
    return f"{number:,.1f}" if number < 1e9 else f"{number:.2e}"


_score = "{:.2f}".format

# A figure's name, heading and format.
_Column = tuple[str, str, Callable[[float], str]]
_MODEL_COLUMNS: list[_Column] = [
    ("points", "Align. points", _count),
    ("points_per_pair", "Points a pair", _average),
    ("rules", "Rules", _count),
    ("rules_per_pair", "Rules a pair", _average),
]
_TEST_COLUMNS: list[_Column] = [
    ("bleu_cased", "Cased BLEU", _score),
    ("chrf", "chrF", _score),
    ("precision", "Precision", _score),
    ("recall", "Recall", _score),
    ("f_score", "F-score", _score),
    ("cpu_ms", "CPU ms", _average),
]
_FIGURES = [
    *(name for name, _, _ in _MODEL_COLUMNS),
    "bleu",
    *(name for name, _, _ in _TEST_COLUMNS),
    "nist",
    "per",
]


@dataclass(frozen=True)
class PrintedTable:
    """A table as text. The first `labels` cells of a row say what it varies, and BLEU follows."""

    title: str
    note: str  # the settings that all its rows share, where they differ from the sweep's
    labels: int
    headings: list[str]
    rows: list[list[str]]
    best: int  # the row with the highest BLEU
    verdicts: list[str]


class Tables:
    """The results of a sweep, compared and ready to print."""

    def __init__(self, sweep: Sweep, results: Results) -> None:
        self.sweep = sweep
        self.results = results
        self._comparisons = [compare(table, results) for table in sweep.tables]
        self.printed = list(map(self._print, sweep.tables, self._comparisons))

    def _print(self, table: Table, comparison: Comparison) -> PrintedTable:
        has_several_models = len({row.training for row in table.rows}) > 1
        columns = [
            column
            for column in _TEST_COLUMNS + (_MODEL_COLUMNS if has_several_models else [])
            if any(column[0] in self.results[row].figures for row in table.rows)
        ]
        rows = []
        for number, row in enumerate(table.rows):
            bleu, figures = comparison.estimates[row], self.results[row].figures
            cells = [*table.labels[number], _score(bleu.value), f"{bleu.low:.1f}–{bleu.high:.1f}"]
            cells.append("" if bleu.p_value is None else f"{bleu.p_value:.3f}")
            cells += map(_score, table.published[number : number + 1])
            cells += [show(figures[name]) if name in figures else "" for name, _, show in columns]
            rows.append(cells)
        headings = [*table.headings, "BLEU", "95% interval", "p"]
        headings += ["Published BLEU"] * bool(table.published) + [each[1] for each in columns]
        note = _listed(table.fixed.differences(self.sweep.base), table.varied)
        return PrintedTable(
            title=table.title,
            note=note and f"With {note}.",
            labels=len(table.headings),
            headings=headings,
            rows=rows,
            best=table.rows.index(comparison.best),
            verdicts=comparison.verdicts,
        )

    def summary(self) -> list[str]:
        """Paragraphs on what holds for all tables."""
        sweep = self.sweep
        tested = len(next(iter(self.results.values())).bleu.rows)
        scope = f"{'-'.join(sweep.pair)}, scored on {tested:,} lines."
        for part, name in (("train", "training"), ("dev", "development")):
            if part in sweep.sample and sweep.files[f"{part}_source"]:
                scope += f" At most {sweep.sample[part]:,} lines of the {name} text were used."
        if not any(row.training.tuning_iterations for row in sweep.configurations()):
            return [f"{scope} Weights are not tuned.", LEGEND]
        whose = "once, for all rows" if sweep.shares_weights else "for each configuration"
        if sweep.tuning_search and not sweep.shares_weights:
            whose += ", but those that differ only in " + ", ".join(sweep.tuning_search)
            whose += " share them"
        return [f"{scope} Weights are tuned {whose}.", LEGEND]

    def settings(self) -> dict[str, str]:
        """Every setting of the base configuration, and those that hold while it is tuned."""
        tuning = self.sweep.tuning_of(self.sweep.base).differences(self.sweep.base)
        return self.sweep.base.settings() | {f"tuning.{n}": value for n, value in tuning.items()}

    def markdown(self) -> str:
        return f"# {_literal(self.sweep.title)}\n\n{self.markdown_body('##')}"

    def markdown_body(self, heading: str) -> str:
        """All but the sweep's title. `heading` opens the title of each table."""
        blocks = self.summary()
        for table in self.printed:
            rule = ["---"] * table.labels + ["---:"] * (len(table.headings) - table.labels)
            rows = [list(cells) for cells in table.rows]
            best = rows[table.best]
            best[: table.labels + 1] = [f"**{cell}**" for cell in best[: table.labels + 1]]
            lines = [f"| {' | '.join(cells)} |" for cells in (table.headings, rule, *rows)]
            blocks += [f"{heading} {_literal(table.title)}", table.note, "\n".join(lines)]
            blocks.append("\n".join(f"- {_literal(verdict)}" for verdict in table.verdicts))
        blocks += [f"<details><summary>{SETTINGS_HEADING}</summary>", _listed(self.settings())]
        return "\n\n".join([*filter(None, blocks), "</details>"]) + "\n"

    def comma_separated(self) -> str:
        """A line for each row of each table, with all settings and all figures."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        further = ["model", "bleu_low", "bleu_high", "p_value"]
        writer.writerow(["table", "run", *self.sweep.base.settings(), *_FIGURES, *further])
        for table, comparison in zip(self.sweep.tables, self._comparisons, strict=True):
            for row in table.rows:
                result, bleu = self.results[row], comparison.estimates[row]
                cells = [as_text(table.title, is_label=True), self.sweep.name_of(row)]
                cells += [*row.settings().values(), *map(_cell, map(result.figures.get, _FIGURES))]
                cells += [result.model.name, *map(_cell, (bleu.low, bleu.high, bleu.p_value))]
                writer.writerow(cells)
        return text.getvalue()


def _cell(figure: float | None) -> str:
    return "" if figure is None else str(round(figure, 4))


def _listed(settings: dict[str, str], left_out: Collection[str] = ()) -> str:
    return ", ".join(f"{n} = {value}" for n, value in settings.items() if n not in left_out)


def _literal(title: str) -> str:
    """A user's text, so that Markdown finds no tag, link or emphasis in it."""
    return re.sub(r"[\\`*\[\]<&]", r"\\\g<0>", title)
