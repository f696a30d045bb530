"""Options that several commands share."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from fsmt.errors import FsmtError
from fsmt.models.settings import (
    UNLIMITED,
    Search,
    Setting,
    Settings,
    Training,
)
from fsmt.text.languages import parse_pair

if TYPE_CHECKING:
    from fsmt.parallel import Executor
    from fsmt.training.corpus import TextFile
    from fsmt.training.models import ParallelText

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
Options = argparse.Namespace
Parser = argparse.ArgumentParser
TEXT_FORMATS = ("text", "tokens", "conllu")


def add_command(
    commands: Commands, name: str, run: Callable[[Options], None], example: str
) -> Parser:
    """A command that is described by the docstring of `run`."""
    parser = commands.add_parser(
        name,
        help=(run.__doc__ or "").split("\n")[0],
        description="\n".join(line.strip() for line in (run.__doc__ or "").split("\n")),
        epilog=f"example:\n  {example}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    parser.add_argument("--jobs", type=positive, default=1, metavar="N", help="processes to use")
    parser.add_argument("--encoding", help="of input files that are not Unicode (default: guessed)")
    parser.add_argument("--quiet", action="store_true", help="show no progress")
    return parser


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 1")
    return int(text)


def rule_size(text: str) -> int:
    return UNLIMITED if text == "none" else positive(text)


def language_pair(text: str) -> tuple[str, str]:
    try:
        return parse_pair(text)
    except FsmtError as error:
        raise argparse.ArgumentTypeError(error.cause) from None


def add_settings(parser: argparse._ActionsContainer, group: type[Settings], *names: str) -> None:
    """An option for each named setting; without names, for each that the parser still lacks."""
    settings = group.described()
    present = {action.dest for action in parser._actions}
    for name in names or [n for n, each in settings.items() if each.keyword not in present]:
        setting = settings[name]
        parser.add_argument("--" + setting.keyword.replace("_", "-"), **_option_details(setting))


def _option_details(setting: Setting) -> dict[str, Any]:
    details = {"default": setting.default, "help": setting.meaning}
    if setting.kind is bool:
        is_flag = setting.default is False
        return details | {"action": "store_true" if is_flag else argparse.BooleanOptionalAction}
    if setting.default is not None:
        shown = "none" if setting.default == UNLIMITED else setting.default
        details["help"] += f" (default: {shown})"
    if setting.kind is str:
        return details | {"choices": setting.choices}
    if setting.kind is float:
        return details | {"type": float, "metavar": "X"}
    reader = rule_size if setting.is_limit else positive if setting.least else int
    return details | {"type": reader, "metavar": "N"}


def add_model(parser: Parser) -> None:
    """The options that `catalogue.open_model` takes."""
    parser.add_argument("--pair", metavar="P", help="of a shipped model (default: de-en)")
    parser.add_argument(
        "--model", type=Path, metavar="DIR", help="a model's folder or archive, in its place"
    )


def add_input(parser: Parser, formats: tuple[str, ...] = ()) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        default=Path("-"),
        metavar="FILE",
        help="default: standard input",
    )
    if formats:
        add_input_format(parser, formats)


def add_input_format(parser: Parser, formats: tuple[str, ...] = TEXT_FORMATS) -> None:
    tokens = "; tokens: text that is already split at spaces" if "tokens" in formats else ""
    parser.add_argument(
        "--input-format", choices=formats, default="text", help="default: text" + tokens
    )


def add_language(parser: Parser) -> None:
    parser.add_argument("--lang", required=True, help="language code, such as en")
    parser.add_argument("--analyser", type=Path, metavar="F", help="in place of the shipped one")
    parser.add_argument("--grammar", type=Path, metavar="F", help="in place of the shipped one")


def add_scheduler(parser: Parser) -> None:
    parser.add_argument(
        "--scheduler", metavar="tcp://HOST:PORT", help="run on this Dask cluster (docs/sweeps.md)"
    )


def executor(options: Options) -> "Executor":
    if options.scheduler is None:
        return int(options.jobs)
    from fsmt.cluster import DaskCluster

    return DaskCluster.at(options.scheduler, options.jobs)


def add_seed(parser: Parser) -> None:
    add_settings(parser, Training, "seed")


def add_generation(parser: Parser) -> None:
    add_settings(parser, Search, "k", "k_option")


def add_search(parser: Parser) -> None:
    add_settings(parser, Search)


def search_settings(options: Options) -> Search:
    return Search.from_keywords(vars(options))


def column_pair(text: str) -> tuple[int, int]:
    source, _, target = text.partition(",")
    if not (source.isdecimal() and target.isdecimal()):
        raise argparse.ArgumentTypeError(f"{text!r} is not two column numbers such as 2,1")
    return positive(source), positive(target)


def add_columns(parser: Parser) -> None:
    parser.add_argument(
        "--columns",
        type=column_pair,
        metavar="N,N",
        help="of the source and the target in a table (default: by header or language)",
    )


def add_parallel_text(parser: Parser) -> None:
    parser.add_argument("--pair", type=language_pair, required=True, help="such as de-en")
    for side in ("source", "target"):
        parser.add_argument(f"--{side}", type=Path, metavar="F", help=f"{side} text")
    parser.add_argument(
        "--corpus", type=Path, metavar="F", help="a table, TMX, PO or XLIFF, in their place"
    )
    add_columns(parser)
    for side in ("source", "target"):
        for tool in ("analyser", "grammar"):
            parser.add_argument(
                f"--{side}-{tool}", type=Path, metavar="F", help="in place of the shipped one"
            )
    add_input_format(parser, (*TEXT_FORMATS, "xle"))
    add_settings(parser, Training, "preset", "alignment", "max_words", "seed")
    additions = parser.add_argument_group(
        "additions to the published model",
        "All are on in the default preset, and off in `paper`. See docs/paper.md.",
    )
    add_settings(additions, Training, *Training.additions())
    add_scheduler(parser)


def add_further_text(parser: Parser) -> None:
    """What else shapes the corpus that `fsmt train` learns from."""
    parser.add_argument(
        "--monolingual",
        type=Path,
        action="append",
        metavar="F",
        help="more text in the target language; repeat it for several files",
    )
    parser.add_argument(
        "--add-corpus",
        nargs=2,
        action="append",
        metavar=("F", "WEIGHT"),
        help="more pairs, in a file like --corpus, that each count WEIGHT times; repeat it",
    )
    parser.add_argument(
        "--word-list", type=Path, metavar="F", help="TSV or CSV: source word, target word"
    )
    parser.add_argument(
        "--target-inflector", type=Path, metavar="F", help="in place of the shipped one"
    )
    add_settings(parser, Training, "split_compounds")


def text_file(options: Options, path: Path) -> "TextFile":
    from fsmt.training import inputs

    return inputs.text_file(path, options.input_format, options.encoding)


@contextmanager
def corpus_sides(options: Options) -> Iterator[tuple["TextFile", "TextFile"]]:
    from fsmt.training.inputs import Inputs, check_xle_settings

    check_xle_settings(options.input_format, options.alignment)
    with Inputs(options.pair, options.input_format, options.encoding, options.columns) as inputs:
        yield inputs.sides(options.source, options.target, options.corpus)


@contextmanager
def parallel_text(options: Options) -> Iterator["ParallelText"]:
    """The text that the options of `add_parallel_text` and `add_further_text` name."""
    from fsmt.models.languages import Language
    from fsmt.training.inputs import Inputs, regular_file
    from fsmt.training.models import ParallelText

    inflector = options.target_inflector and regular_file(options.target_inflector)
    languages = (
        Language.find(options.pair[0], options.source_analyser, options.source_grammar),
        Language.find(options.pair[1], options.target_analyser, options.target_grammar, inflector),
    )
    inputs = Inputs(options.pair, options.input_format, options.encoding, options.columns)
    with corpus_sides(options) as (source, target), inputs:
        monolingual = [inputs.target_text(path) for path in options.monolingual or []]
        words = options.word_list and inputs.plain(options.word_list)
        added = [inputs.weighted(path, weight) for path, weight in options.add_corpus or []]
        yield ParallelText(*languages, source, target, monolingual, words, added)


def write(text: str) -> None:
    """Write a result at once, so that the command works in a pipe."""
    sys.stdout.write(text)
    sys.stdout.flush()
