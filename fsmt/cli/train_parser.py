"""`fsmt train-parser`: from treebanks to an analyser."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from fsmt.analysis.graph.settings import DECODERS, LEARNERS, ParserSettings
from fsmt.cli.options import Commands, Options, add_command, add_seed, positive, write
from fsmt.errors import FsmtError, OutputError, UsageError

if TYPE_CHECKING:
    from fsmt.models.languages import Language
    from fsmt.structures.tree import Tree

logger = logging.getLogger(__name__)

_HELD_OUT_EVERY = 10


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "train-parser",
        train_parser,
        "fsmt train-parser --lang en train.conllu --test test.conllu --out en.parser",
    )
    parser.add_argument("treebanks", nargs="+", type=Path, metavar="TREEBANK", help="CoNLL-U")
    parser.add_argument("--lang", required=True, help="language code, such as en")
    parser.add_argument("--out", type=Path, required=True, metavar="F", help="the new analyser")
    parser.add_argument(
        "--parser",
        choices=("graph", "udpipe", "right-branching"),
        default="graph",
        help="default: %(default)s",
    )
    parser.add_argument(
        "--decoder", choices=DECODERS, help=f"graph parser only (default: {ParserSettings.decoder})"
    )
    parser.add_argument(
        "--learner", choices=LEARNERS, help=f"graph parser only (default: {ParserSettings.learner})"
    )
    parser.add_argument(
        "--test", type=Path, metavar="F", help="score on this (default: hold out a tenth)"
    )
    parser.add_argument(
        "--sentences", type=positive, metavar="N", help="train on the first N sentences only"
    )
    parser.add_argument(
        "--tagger",
        type=Path,
        metavar="F",
        help="use this analyser's tokeniser and tagger (default: those shipped for the language; "
        "new ones if there are none, or with --parser udpipe)",
    )
    add_seed(parser)


def train_parser(options: Options) -> None:
    """Train an analyser on treebanks, and report its attachment scores.

    The result serves as --analyser, --source-analyser or --target-analyser.
    """
    from fsmt.files.text_files import atomic_binary
    from fsmt.models.languages import Language

    _check(options)
    language = Language.find(options.lang, options.tagger)
    training, test = _read_treebanks(options)
    with atomic_binary(options.out) as file:  # An unwritable path must not cost a training.
        _build(options, language, training, file)
    write(f"trained on {_size(training)}\n")
    if test:
        write(f"{'tested on' if options.test else 'held out'} {_size(test)}\n")
        _report(options.out, Language.find(options.lang, options.out), test)
    else:
        logger.warning("too few sentences to hold out a tenth; give --test for scores")


def _check(options: Options) -> None:
    if options.parser != "graph" and (options.decoder or options.learner):
        raise UsageError("--decoder and --learner need --parser graph")
    out: Path = options.out
    if out.suffix in (".gz", ".xz"):
        raise OutputError(f"an analyser is compressed already; leave out {out.suffix}", out)
    if out.exists() and not out.is_file():
        raise OutputError("this is not a regular file; give --out a file name", out)
    inputs = [path for path in (*options.treebanks, options.test) if path and path.exists()]
    if out.exists() and any(map(out.samefile, inputs)):
        raise OutputError("this would overwrite a treebank; choose another --out", out)


def _read_treebanks(options: Options) -> "tuple[list[Tree], list[Tree]]":
    from fsmt.structures.conllu import read_conllu

    def read(path: Path) -> "list[Tree]":
        if trees := list(read_conllu(path, options.encoding)):
            return trees
        raise FsmtError("no sentences; give a CoNLL-U treebank", path)

    training = [tree for path in options.treebanks for tree in read(path)]
    if options.test:
        test = read(options.test)
    else:
        tenth = slice(_HELD_OUT_EVERY - 1, None, _HELD_OUT_EVERY)
        test = training[tenth]
        del training[tenth]
    if options.sentences and options.sentences > len(training):
        logger.warning("there are only %d sentences to train on", len(training))
    return training[: options.sentences], test


def _build(options: Options, language: "Language", trees: "list[Tree]", file: BinaryIO) -> None:
    from fsmt.analysis.graph import building
    from fsmt.analysis.graph.storage import write_analyser

    tagger = options.tagger if options.parser == "udpipe" else language.analyser_file
    base = building.borrow_tagger(tagger, language.tokeniser_file) if tagger else None
    if options.parser == "udpipe":
        file.write(building.udpipe_analyser(base, trees, options.jobs))
        return
    base = base or building.train_tagger(trees, language.tokeniser_file, options.jobs)
    if options.parser == "graph":
        settings = ParserSettings(
            options.decoder or ParserSettings.decoder,
            options.learner or ParserSettings.learner,
            options.seed,
        )
        base = building.with_graph_parser(base, trees, settings, options.jobs)
    write_analyser(base, file)


def _report(path: Path, language: "Language", test: "list[Tree]") -> None:
    from fsmt.analysis.accuracy import measure_analyser, score_trees
    from fsmt.analysis.graph.gold_tags import load_parser, reparsed

    given = score_trees(test, reparsed(test, load_parser(path)))
    write(f"gold tokens and tags: UAS {given.uas:.2f}  LAS {given.las:.2f}\n")
    raw = measure_analyser(language.analyser, test)
    write(f"raw text:             UAS {raw.uas:.2f}  LAS {raw.las:.2f}\n")


def _size(trees: "list[Tree]") -> str:
    return f"{len(trees)} sentences, {sum(len(tree.tokens) for tree in trees)} words"
