"""Writing a sweep's output folder, with its self-contained HTML report."""

import logging
from html import escape
from importlib.util import find_spec
from pathlib import Path

from fsmt.files.text_files import atomic_binary, atomic_text
from fsmt.search.weights import write_weights
from fsmt.sweep.config import Table
from fsmt.sweep.running import Results
from fsmt.sweep.tables import SETTINGS_HEADING, PrintedTable, Tables

logger = logging.getLogger(__name__)

_NO_PLOTS = "The report has no plots; install fsmt with its extra `plots` and run the sweep again."
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 76rem;
       margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.5rem; }
p { color: #555; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem .6rem; text-align: right; border-bottom: 1px solid #ddd; }
thead th { border-bottom: 2px solid #222; vertical-align: bottom; }
th.label { text-align: left; }
tbody th { font-weight: normal; }
tbody th, td { white-space: nowrap; }
tr.best, tr.best th { background: #e6f2e6; font-weight: bold; }
summary { cursor: pointer; color: #555; }
figure { margin: 1rem 0; }
svg { max-width: 100%; height: auto; }
"""


def write_results(out: Path, tables: Tables) -> None:
    for row, result in tables.results.items():
        folder = out / "runs" / tables.sweep.name_of(row)
        write_weights(folder / "weights.json", result.weights)
        with atomic_binary(folder / result.translation.name) as copy:
            copy.write(result.translation.read_bytes())
    writers = {
        "results.csv": Tables.comma_separated,
        "results.md": Tables.markdown,
        "report.html": html_report,
    }
    for name, text_of in writers.items():
        with atomic_text(out / name) as file:
            file.write(text_of(tables))


def html_report(tables: Tables) -> str:
    sweep, paragraphs = tables.sweep, tables.summary()
    can_plot = find_spec("matplotlib") is not None
    if not can_plot:
        logger.warning(_NO_PLOTS)
        paragraphs.append(_NO_PLOTS)
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(sweep.title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>",
        f"<h1>{escape(sweep.title)}</h1>",
        *(f"<p>{escape(paragraph)}</p>" for paragraph in paragraphs),
        f"<details><summary>{SETTINGS_HEADING}</summary><table>",
        *(
            f'<tr><th class="label">{name}</th><td>{escape(value)}</td></tr>'
            for name, value in tables.settings().items()
        ),
        "</table></details>",
    ]
    for number, (table, cells) in enumerate(zip(sweep.tables, tables.printed, strict=True)):
        parts.append(f"<h2>{escape(cells.title)}</h2>")
        if cells.note:
            parts.append(f"<p>{escape(cells.note)}</p>")
        parts.append(_html_table(cells))
        if cells.verdicts:
            parts += ["<ul>", *(f"<li>{escape(each)}</li>" for each in cells.verdicts), "</ul>"]
        if can_plot:
            parts.append(_figure(table, tables.results, number))
    return "\n".join([*parts, "</body>\n</html>\n"])


def _html_table(table: PrintedTable) -> str:
    def line(cells: list[str], tag: str, is_best: bool = False) -> str:
        labels = [f'<th class="label">{escape(cell)}</th>' for cell in cells[: table.labels]]
        figures = [f"<{tag}>{escape(cell)}</{tag}>" for cell in cells[table.labels :]]
        opening = '<tr class="best">' if is_best else "<tr>"
        return f"{opening}{''.join(labels + figures)}</tr>\n"

    head = line(table.headings, "th")
    body = "".join(line(row, "td", at == table.best) for at, row in enumerate(table.rows))
    return f'<div class="wide"><table>\n<thead>{head}</thead>\n<tbody>{body}</tbody></table></div>'


def _figure(table: Table, results: Results, number: int) -> str:
    from fsmt.sweep.plots import quality_against_time

    points = [
        (", ".join(labels), results[row].figures["cpu_ms"], results[row].figures["bleu"])
        for row, labels in zip(table.rows, table.labels, strict=True)
    ]
    svg = quality_against_time(points, ",\n".join(table.headings), str(number))
    label = escape(f"BLEU against CPU time: {table.title}")
    return f'<figure role="img" aria-label="{label}">{svg}</figure>'
