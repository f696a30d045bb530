"""The `fsmt` command. Each subcommand imports what it needs only when it runs."""

import argparse
import gc
import io
import logging
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NoReturn

from fsmt.cli import (
    adapt,
    analysis,
    evaluate,
    explain,
    inflect,
    judge,
    postedit,
    propose,
    serve,
    stages,
    sweep,
    train,
    train_parser,
    translate,
    translate_file,
)
from fsmt.cli.options import Options, Parser
from fsmt.errors import FsmtError, UsageError
from fsmt.files.outputs import check_folder_takes_files, check_outputs
from fsmt.parallel import collect_garbage_rarely
from fsmt.version import VERSION

BAD_INPUT = 2
INTERRUPTED = 130

# The options that name something to write. Every other path is read.
_OUTPUTS = (
    "out",
    "nbest_file",
    "alignments",
    "checks",
    "log",
    "html",
    "sheet",
    "new_glossary",
    "new_rules",
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see `{self.prog} --help`")


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        prefix = "fsmt: warning: " if record.levelno >= logging.WARNING else ""
        return prefix + record.getMessage()


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="fsmt", description="Machine translation by deep-syntax transfer.")
    parser.add_argument("--version", action="version", version=f"fsmt {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (
        translate,
        translate_file,
        explain,
        propose,
        serve,
        adapt,
        train,
        analysis,
        stages,
        train_parser,
        inflect,
        postedit,
        sweep,
        evaluate,
        judge,
    ):
        module.register(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter())
    logger = logging.getLogger("fsmt")
    logger.addHandler(handler)
    collect_garbage_rarely()
    try:
        parser = build_parser()
        options = parser.parse_args(arguments)
        check_command(parser, options)
        logger.setLevel(logging.WARNING if options.quiet else logging.INFO)
        options.run(options)
        sys.stdout.flush()
    except FsmtError as error:
        print(f"fsmt: {error}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        # The reader has all that it wants. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"fsmt: {FsmtError(error.strerror or str(error), error.filename)}", file=sys.stderr)
        return BAD_INPUT
    except RecursionError:
        print("fsmt: a sentence is nested too deeply; split it", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("fsmt: interrupted", file=sys.stderr)
        return INTERRUPTED
    finally:
        logger.removeHandler(handler)
        if arguments is None:
            gc.freeze()  # The process is about to end; collecting its caches would delay that.
    return 0


def check_command(parser: Parser, options: Options) -> None:
    """Refuse outputs that cannot be written or that would overwrite one of the inputs."""
    written = {*_OUTPUTS, *(["key"] if hasattr(options, "sheet") else [])}
    outputs, inputs = [], []
    for action in _chosen_actions(parser, options):
        value = getattr(options, action.dest, None)
        values = value if isinstance(value, list) else [value]
        for path in (each for each in values if isinstance(each, Path)):
            if action.dest not in written:
                inputs.append(path)
            elif action.metavar != "DIR":
                outputs.append(path)
            elif not path.is_file():  # The command itself has a message for that.
                check_folder_takes_files(path, path)
    check_outputs(outputs, inputs)


def _chosen_actions(parser: Parser, options: Options) -> Iterator[argparse.Action]:
    """The arguments of the subcommand that was given."""
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from _chosen_actions(command, options)
        elif parser.get_default("run") is options.run:
            yield action
