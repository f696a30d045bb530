"""`fsmt judge export` and `fsmt judge report`."""

import json
import logging
from collections import Counter
from itertools import combinations
from pathlib import Path
from typing import Any

from fsmt.cli.options import Commands, Options, add_command, add_seed, positive, write
from fsmt.errors import FsmtError, OutputError, UsageError
from fsmt.files.versioned import header

logger = logging.getLogger(__name__)

FORMAT_VERSION = 1


def register(commands: Commands) -> None:
    summary = "Let people judge two systems blind."
    group = commands.add_parser("judge", help=summary, description=summary, allow_abbrev=False)
    steps = group.add_subparsers(title="steps", metavar="STEP", required=True)

    example = "fsmt judge export old.en new.en --source test.de --sheet sheet.csv --key key.json"
    parser = add_command(steps, "export", export, example)
    parser.add_argument("baseline", type=Path, metavar="BASELINE", help="the old translations")
    parser.add_argument("system", type=Path, metavar="SYSTEM", help="the new ones")
    parser.add_argument("--source", type=Path, metavar="F", help="to show to the judges")
    parser.add_argument("--reference", type=Path, metavar="F", help="to show to the judges")
    parser.add_argument("--sheet", type=Path, required=True, metavar="F", help=".csv or .tsv")
    parser.add_argument("--key", type=Path, required=True, metavar="F", help="not for the judges")
    parser.add_argument("--items", type=positive, metavar="N", help="export a sample of N lines")
    add_seed(parser)

    parser = add_command(steps, "report", report, "fsmt judge report --key key.json a.csv b.csv")
    parser.add_argument("sheets", nargs="+", type=Path, metavar="SHEET", help="one for each judge")
    parser.add_argument("--key", type=Path, required=True, metavar="F", help="from the export")
    parser.add_argument("--json", action="store_true", help="write JSON, with unrounded values")


def export(options: Options) -> None:
    """Write the lines where two systems differ as a shuffled sheet, and its key."""
    from fsmt.corpora.parallel_text import read_parallel
    from fsmt.evaluation.judging import SIDES, Key, differing_lines, draw_items
    from fsmt.evaluation.sheet import write_sheet

    if options.sheet.resolve() == options.key.resolve():
        raise UsageError("--sheet and --key name one file; give two")
    for path in (options.sheet, options.key):
        if path.is_file() and path.stat().st_size:
            raise OutputError("exists, and judgements may depend on it; choose another name", path)
    shown = {name: path for name in ("source", "reference") if (path := getattr(options, name))}
    paths = [options.baseline, options.system, *shown.values()]
    baseline, system, *context = read_parallel(paths, options.encoding)
    lines = differing_lines(baseline, system)
    if not lines:
        raise FsmtError("the two systems differ in no line, so there is nothing to judge")
    items = draw_items(lines, options.items or len(lines), options.seed, [baseline, system])
    rows = {}
    for name, item in items.items():
        columns = dict(zip(shown, context, strict=True))
        columns |= {side: system if side == item.system_side else baseline for side in SIDES}
        rows[name] = {title: texts[item.line - 1] for title, texts in columns.items()}
    write_sheet(options.sheet, rows)
    names = str(options.baseline), str(options.system)
    Key(*names, len(system), len(lines), options.seed, items).save(options.key)
    logger.info("%d of %d lines differ; exported %d", len(lines), len(system), len(items))


def report(options: Options) -> None:
    """Count improved, worsened and indefinite lines; test the difference and the agreement."""
    from dataclasses import asdict

    from fsmt.evaluation.judging import OUTCOMES, Key, agreement, overall_agreement, sign_test
    from fsmt.evaluation.sheet import read_sheet

    if len({path.resolve() for path in options.sheets}) < len(options.sheets):
        raise UsageError("a sheet is named twice; give one for each judge")
    key = Key.load(options.key)
    judged = {
        str(path): {
            name: key.items[name].outcome(side)
            for name, side in read_sheet(path, key.items, options.encoding).items()
        }
        for path in options.sheets
    }

    def tally(*judges: dict[str, str]) -> dict[str, int]:
        counts = Counter(outcome for judge in judges for outcome in judge.values())
        unjudged = len(judges) * len(key.items) - counts.total()
        return {outcome: counts[outcome] for outcome in OUTCOMES} | {"unjudged": unjudged}

    record = header("judging report", FORMAT_VERSION) | {
        "baseline": key.baseline,
        "system": key.system,
        "lines": key.lines,
        "differing": key.differing,
        "judges": {name: tally(outcomes) for name, outcomes in judged.items()},
        "total": tally(*judged.values()),
        "agreement": [
            {"judges": [one, other]} | asdict(agreement(judged[one], judged[other]))
            for one, other in combinations(judged, 2)
        ],
        "alpha": overall_agreement(list(judged.values())),
        "sign_test": asdict(sign_test(list(judged.values()))),
    }
    write(json.dumps(record, indent=2) + "\n" if options.json else _tables(record))


def _tables(record: dict[str, Any]) -> str:
    rows: list[list[object]] = [
        ["{system} against {baseline}: {differing} of {lines} lines differ".format_map(record)],
        [],
        ["judge", *record["total"]],
        *([name, *counts.values()] for name, counts in record["judges"].items()),
    ]
    if record["agreement"]:
        rows += [["total", *record["total"].values()], []]
        rows.append(["judge", "judge", "items", "agreement", "kappa"])
    for pair in record["agreement"]:
        percent = "-" if pair["percent"] is None else f"{pair['percent']:.1f}%"
        kappa = "-" if pair["kappa"] is None else f"{pair['kappa']:.3f}"
        rows.append([*pair["judges"], pair["items"], percent, kappa])
    rows.append([])
    if record["alpha"] is not None:
        rows.append([f"Krippendorff's alpha: {record['alpha']:.3f}"])
    verdict = "sign test: {improved} items improved and {worsened} worsened, p = {p_value:.4f}"
    rows.append([verdict.format_map(record["sign_test"])])
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)
