"""Every command, option and documented Python name of a release still exists.

To record a new release, run this file with it: `python test_released_surface.py > surface.json`.
"""

import argparse
import inspect
import json
from pathlib import Path
from pkgutil import resolve_name

import pytest

from fsmt.cli.main import build_parser

DOCUMENTED = [
    "fsmt:FsmtError",
    "fsmt:Translator.load",
    "fsmt:Translator.translate",
    "fsmt:Translator.nbest",
    "fsmt:Translator.align",
    "fsmt:Translator.explain",
    "fsmt:Explanation.as_dict",
    "fsmt:train",
    "fsmt:PostEditor.load",
    "fsmt:PostEditor.edit",
    "fsmt:Change",
    "fsmt:Edited",
    "fsmt.analysis.loading:load_analyser",
    "fsmt.search.nbest:Hypothesis",
    "fsmt.analysis.graph.columns:Extras",
    "fsmt.analysis.graph.settings:ParserSettings",
    "fsmt.analysis.graph.training:train_graph_parser",
    "fsmt.analysis.graph.parser:GraphParser.parse",
]
# Defaults that have changed without changing any result. A server now uses every core.
NEW_DEFAULTS = {"fsmt serve --jobs"}
releases = pytest.mark.parametrize(
    "surface", sorted(Path(__file__).parent.glob("*/surface.json")), ids=lambda p: p.parent.name
)


def options(parser, command="fsmt"):
    """Each option of each command, by a name such as "fsmt train --out"."""
    found = {}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, subparser in action.choices.items():
                found |= options(subparser, f"{command} {name}")
        elif not isinstance(action, argparse._HelpAction):
            for name in action.option_strings or [action.dest]:
                found[f"{command} {name}"] = {
                    "kind": f"{type(action).__name__} {action.nargs} {action.default}",
                    "required": action.required,
                    "choices": list(action.choices or []),
                }
    return found


def parameters(name):
    """The name, kind and default of each parameter; None stands for no default."""
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(resolve_name(name)).parameters.values()
    ]


@releases
def test_every_option_is_kept_and_none_is_newly_required(surface):
    old, new = json.loads(surface.read_text())["options"], options(build_parser())
    assert old.keys() - new.keys() == set()
    for name, option in old.items():
        assert new[name]["kind"] == option["kind"] or name in NEW_DEFAULTS, name
        assert set(new[name]["choices"]) >= set(option["choices"]), name
    old_commands = {name.rpartition(" ")[0] for name in old}
    for name, option in new.items():
        if option["required"] and name.rpartition(" ")[0] in old_commands:
            assert name in old and old[name]["required"], name


@releases
def test_every_call_still_works(surface):
    for name, old in json.loads(surface.read_text())["python"].items():
        new = parameters(name)
        positional = [each for each in old if each[1] != "KEYWORD_ONLY"]
        assert new[: len(positional)] == positional, name
        assert [each for each in old if each not in new] == [], name
        added = [each for each in new if each not in old and each[1] != "VAR_KEYWORD"]
        assert [each for each in added if each[2] is None] == [], name


if __name__ == "__main__":
    parts = {"options": options(build_parser()), "python": {n: parameters(n) for n in DOCUMENTED}}
    print(json.dumps(parts).replace('}, "fsmt', '},\n"fsmt').replace('], "fsmt', '],\n"fsmt'))
