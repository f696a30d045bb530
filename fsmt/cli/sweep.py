"""`fsmt sweep`."""

import argparse
from dataclasses import replace
from pathlib import Path

from fsmt.cli.options import (
    Commands,
    Options,
    add_command,
    add_scheduler,
    executor,
    positive,
    write,
)


def register(commands: Commands) -> None:
    parser = add_command(commands, "sweep", sweep, "fsmt sweep sweep.toml --out results --jobs 2")
    parser.add_argument("config", type=Path, metavar="CONFIG.toml", help="see docs/sweeps.md")
    action = parser.add_mutually_exclusive_group(required=True)
    action.add_argument("--out", type=Path, metavar="DIR", help="for the tables and the report")
    action.add_argument(
        "--list", action="store_true", help="only check the config and list its configurations"
    )
    parser.add_argument(
        "--data", type=Path, metavar="DIR", help="the config's files (default: beside it)"
    )
    parser.add_argument(
        "--work", type=Path, metavar="DIR", help="keep the stages here (default: work in --out)"
    )
    parser.add_argument(
        "--sample",
        type=_line_counts,
        metavar="N,N,N",
        help="use only so many evenly spaced lines of the train, dev and test text",
    )
    parser.add_argument(
        "--page",
        type=Path,
        metavar="F",
        help="a Markdown page to put the tables in, between its lines <!-- sweep: begin --> "
        "and <!-- sweep: end -->",
    )
    add_scheduler(parser)


def _line_counts(text: str) -> dict[str, int]:
    counts = text.split(",")
    if len(counts) != 3:
        raise argparse.ArgumentTypeError(f"{text!r} is not three numbers such as 5000,200,300")
    return dict(zip(("train", "dev", "test"), map(positive, counts), strict=True))


def sweep(options: Options) -> None:
    """Train, tune and score a system under many settings.

    Writes results.csv, results.md and report.html, and prints the tables. Finished stages are
    kept, so the same command resumes after an interruption, or adds what a changed config needs.
    """
    from fsmt.sweep.config import read_sweep

    config = read_sweep(options.config, options.data)
    config = replace(config, sample=options.sample or config.sample)
    if options.list:
        write("".join(config.name_of(row) + "\n" for row in config.configurations()))
        return
    from fsmt.sweep.page import split_page, update_page
    from fsmt.sweep.report import write_results
    from fsmt.sweep.running import run_sweep
    from fsmt.sweep.tables import Tables

    if options.page:
        split_page(options.page)
    if options.work:
        options.out.mkdir(parents=True, exist_ok=True)  # To fail now, and not after the work.
    work = options.work or options.out / "work"
    tables = Tables(config, run_sweep(config, work, executor(options), options.encoding))
    write_results(options.out, tables)
    if options.page:
        update_page(options.page, tables.markdown_body("###"))
    write(tables.markdown())
