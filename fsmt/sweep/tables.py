"""A sweep's results as CSV, and as tables for people to read."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass

from fsmt.evaluation.sheet import as_text
from fsmt.sweep.config import Configuration, Sweep, Table
from fsmt.sweep.running import Results

LEGEND = (
    "BLEU ignores case. Precision, recall and F-score compare the triples of the decoder's best "
    "f-structure with those of the parsed reference. CPU time is that of search and generation "
    "for one sentence."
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
    ("bleu", "BLEU", _score),
    ("bleu_cased", "Cased BLEU", _score),
    ("chrf", "chrF", _score),
    ("precision", "Precision", _score),
    ("recall", "Recall", _score),
    ("f_score", "F-score", _score),
    ("cpu_ms", "CPU ms", _average),
]
_FIGURES = [name for name, _, _ in _MODEL_COLUMNS + _TEST_COLUMNS] + ["nist", "per"]


@dataclass(frozen=True)
class PrintedTable:
    """The first `labels` cells of a row say what it varies. `note` gives the other settings."""

    title: str
    note: str
    labels: int
    headings: list[str]
    rows: list[list[str]]


def printed(sweep: Sweep, table: Table, results: Results) -> PrintedTable:
    has_several_models = len({row.training for row in table.rows}) > 1
    columns = [
        column
        for column in (_MODEL_COLUMNS if has_several_models else []) + _TEST_COLUMNS
        if any(column[0] in results[row].figures for row in table.rows)
    ]

    def cells(row: Configuration) -> list[str]:
        settings, figures = row.settings(), results[row].figures
        return [settings[name] for name in table.varied] + [
            show(figures[name]) if name in figures else "" for name, _, show in columns
        ]

    fixed = table.rows[0].differences(sweep.base)
    note = _listed({name: value for name, value in fixed.items() if name not in table.varied})
    headings = [*table.varied, *(heading for _, heading, _ in columns)]
    rows = [cells(row) for row in table.rows]
    return PrintedTable(table.title, note and f"With {note}.", len(table.varied), headings, rows)


def summary(sweep: Sweep) -> list[str]:
    """Paragraphs on what holds for all tables."""
    tuning = sweep.tuning_of(sweep.base)
    if not any(row.training.tuning_iterations for row in sweep.configurations()):
        weights = "Weights are not tuned."
    else:
        whose = "once, for these settings" if sweep.shares_weights else "for each configuration"
        search = _listed({name: tuning.settings()[name] for name in sweep.tuning_search})
        weights = f"Weights are tuned {whose}{search and ', with '}{search}."
    settings = _listed(sweep.base.settings())
    return [f"{'-'.join(sweep.pair)}. Unless a table says otherwise: {settings}.", weights, LEGEND]


def _listed(settings: dict[str, str]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in settings.items())


def markdown(sweep: Sweep, results: Results) -> str:
    blocks = [f"# {_literal(sweep.title)}", *summary(sweep)]
    for table in (printed(sweep, each, results) for each in sweep.tables):
        rule = ["---"] * table.labels + ["---:"] * (len(table.headings) - table.labels)
        lines = [f"| {' | '.join(cells)} |" for cells in (table.headings, rule, *table.rows)]
        blocks += [f"## {_literal(table.title)}", table.note, "\n".join(lines)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _literal(title: str) -> str:
    """A user's text, so that Markdown finds no tag, link or emphasis in it."""
    return re.sub(r"[\\`*\[\]<&]", r"\\\g<0>", title)


def comma_separated(sweep: Sweep, results: Results) -> str:
    """A line for each row of each table, with all settings and all figures."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["table", "run", *sweep.base.settings(), *_FIGURES, "model"])
    for table in sweep.tables:
        for row in table.rows:
            result = results[row]
            figures = [round(result.figures[n], 4) if n in result.figures else "" for n in _FIGURES]
            settings = row.settings().values()
            title = as_text(table.title, is_label=True)
            writer.writerow([title, sweep.name_of(row), *settings, *figures, result.model.name])
    return text.getvalue()
