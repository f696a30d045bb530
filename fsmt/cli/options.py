"""Options that several commands share."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from fsmt.models.settings import ALIGNMENTS, K_OPTIONS, PRESETS, UNLIMITED, Search, Training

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
    source, _, target = text.partition("-")
    if not source or not target or "-" in target:
        raise argparse.ArgumentTypeError(f"{text!r} is not a pair such as de-en")
    return source, target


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
    parser.add_argument(
        "--seed", type=int, default=Training.seed, metavar="N", help="default: %(default)s"
    )


def add_generation(parser: Parser) -> None:
    parser.add_argument(
        "--k",
        type=positive,
        default=Search.k,
        metavar="N",
        help="strings to generate for each structure (default: %(default)s)",
    )
    parser.add_argument(
        "--k-option",
        choices=K_OPTIONS,
        default=Search.k_option,
        help="which of the k strings to keep (default: %(default)s)",
    )


def add_search(parser: Parser) -> None:
    parser.add_argument(
        "--beam",
        type=positive,
        default=Search.beam,
        metavar="N",
        help="hypotheses kept for each source node (default: %(default)s)",
    )
    parser.add_argument(
        "--m",
        type=positive,
        default=Search.m,
        metavar="N",
        help="target structures to generate from (default: %(default)s)",
    )
    add_generation(parser)
    parser.add_argument(
        "--max-rule-size",
        type=rule_size,
        default=UNLIMITED,
        metavar="N",
        help="use only rules of at most N nodes a side (default: none)",
    )
    parser.add_argument(
        "--margin",
        type=float,
        metavar="X",
        help="skip structures that score X below the best (default: 2.5; paper preset: inf)",
    )


def search_settings(options: Options) -> Search:
    return Search(
        options.beam, options.m, options.k, options.k_option, options.max_rule_size, options.margin
    )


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
        "--corpus", type=Path, metavar="F", help="TSV, CSV or TMX, in place of the two files"
    )
    add_columns(parser)
    for side in ("source", "target"):
        for tool in ("analyser", "grammar"):
            parser.add_argument(
                f"--{side}-{tool}", type=Path, metavar="F", help="in place of the shipped one"
            )
    add_input_format(parser, (*TEXT_FORMATS, "xle"))
    parser.add_argument(
        "--preset", choices=PRESETS, default=Training.preset, help="`paper` is the published model"
    )
    parser.add_argument(
        "--alignment", choices=ALIGNMENTS, default=Training.alignment, help="default: %(default)s"
    )
    parser.add_argument(
        "--max-words",
        type=positive,
        default=Training.max_words,
        metavar="N",
        help="skip pairs with a longer side (default: %(default)s)",
    )
    add_seed(parser)
    add_scheduler(parser)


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
    from fsmt.models.languages import Language
    from fsmt.training.models import ParallelText

    source = Language.find(options.pair[0], options.source_analyser, options.source_grammar)
    target = Language.find(options.pair[1], options.target_analyser, options.target_grammar)
    with corpus_sides(options) as sides:
        yield ParallelText(source, target, *sides)


def write(text: str) -> None:
    """Write a result at once, so that the command works in a pipe."""
    sys.stdout.write(text)
    sys.stdout.flush()
