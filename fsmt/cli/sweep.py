"""`fsmt sweep`."""

from pathlib import Path

from fsmt.cli.options import Commands, Options, add_command, add_scheduler, executor, write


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
    add_scheduler(parser)


def sweep(options: Options) -> None:
    """Train, tune and score a system under many settings.

    Writes results.csv, results.md and report.html, and prints the tables. Finished stages are
    kept, so the same command resumes after an interruption, or adds what a changed config needs.
    """
    from fsmt.sweep.config import read_sweep

    config = read_sweep(options.config, options.data)
    if options.list:
        write("".join(config.name_of(row) + "\n" for row in config.configurations()))
        return
    from fsmt.sweep.report import write_results
    from fsmt.sweep.running import run_sweep
    from fsmt.sweep.tables import markdown

    if options.work:
        options.out.mkdir(parents=True, exist_ok=True)  # To fail now, and not after the work.
    work = options.work or options.out / "work"
    results = run_sweep(config, work, executor(options), options.encoding)
    write_results(options.out, config, results)
    write(markdown(config, results))
