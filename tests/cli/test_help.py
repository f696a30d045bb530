import argparse
import shlex
from itertools import groupby, takewhile

import pytest

from fsmt.cli.main import build_parser


def commands(parser):
    groups = [each for each in parser._actions if isinstance(each, argparse._SubParsersAction)]
    if not groups:
        yield parser
    for group in groups:
        for subparser in group.choices.values():
            yield from commands(subparser)


def fsmt_calls(example):
    """The arguments of each fsmt command in some lines of shell."""
    for line in example.replace("\\\n", " ").splitlines():
        words = shlex.split(line, comments=True)
        for _, group in groupby(words, lambda word: word in ("|", "&&", ";")):
            program, *arguments = group
            if program == "fsmt":
                yield list(takewhile(lambda word: word not in ("<", ">", "&"), arguments))


@pytest.mark.parametrize("command", list(commands(build_parser())), ids=lambda parser: parser.prog)
def test_help_has_an_example_that_parses(command):
    _, heading, example = command.format_help().partition("\nexample:\n")
    assert heading
    runs = [build_parser().parse_args(call).run for call in fsmt_calls(example)]
    assert command.get_default("run") in runs
