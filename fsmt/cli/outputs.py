"""The one check of every command's outputs, made before the command runs."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from fsmt.cli.options import Options, Parser
from fsmt.files.outputs import check_folder_takes_files, check_outputs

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
