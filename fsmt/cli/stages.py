"""The stages of `fsmt train` as commands of their own."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from fsmt.cli.options import (
    Commands,
    Options,
    add_command,
    add_input,
    add_language,
    add_model,
    add_parallel_text,
    add_seed,
    add_settings,
    executor,
    parallel_text,
    positive,
    text_file,
    write,
)
from fsmt.cli.word_alignment import add_word_options, align_tokens, wants_words
from fsmt.errors import FsmtError
from fsmt.models.settings import Training

if TYPE_CHECKING:
    from fsmt.models.languages import Language
    from fsmt.training.corpus import TextFile
    from fsmt.training.stages import Stages

_CORPUS = "--pair de-en --source train.de --target train.en"


def register(commands: Commands) -> None:
    parser = add_command(commands, "align", align, f"fsmt align {_CORPUS} > links")
    add_parallel_text(parser)
    add_word_options(parser)

    parser = add_command(
        commands, "extract-rules", extract_rules, f"fsmt extract-rules {_CORPUS} > rules.txt"
    )
    add_parallel_text(parser)
    parser.add_argument(
        "--links", type=Path, metavar="F", help="from `fsmt align`; default: align first"
    )
    add_settings(parser, Training, "max_rule_size")
    parser.add_argument(
        "--as-trained",
        action="store_true",
        help="the rules that `fsmt train` keeps under the preset",
    )

    parser = add_command(commands, "dump-rules", dump_rules, "fsmt dump-rules | grep '^gefallen'")
    add_model(parser)

    parser = add_command(
        commands, "train-lm", train_lm, "fsmt train-lm --lang en train.en --out surface.arpa"
    )
    add_input(parser, ("text", "conllu"))
    add_language(parser)
    parser.add_argument(
        "--kind",
        choices=("surface", "deep", "plain"),
        default="surface",
        help="over the generator's tokens (default), head chains, or words split at white space",
    )
    parser.add_argument(
        "--order", type=positive, metavar="N", help=f"default: 3 if deep, else {Training.lm_order}"
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="F", help="an ARPA file; .gz compresses it"
    )

    parser = add_command(
        commands,
        "train-generator",
        train_generator,
        "fsmt train-generator --lang en train.en --out generator",
    )
    add_input(parser, ("text", "conllu"))
    add_language(parser)
    parser.add_argument("--inflector", type=Path, metavar="F", help="in place of the shipped one")
    add_seed(parser)
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="for `fsmt generate --model`"
    )


@contextmanager
def _scratch_stages() -> Iterator["Stages"]:
    from fsmt.training.stages import Stages

    with tempfile.TemporaryDirectory(prefix="fsmt-") as folder:
        yield Stages(Path(folder))


def align(options: Options) -> None:
    """Align the nodes of parallel f-structures.

    Each line of output has links i-j between nodes, numbered from 0 in the order of `fsmt parse`.
    """
    if wants_words(options):
        align_tokens(options)
        return
    from fsmt.training import bitext

    training = Training.from_keywords(vars(options))
    with parallel_text(options) as text, _scratch_stages() as stages:
        usable = bitext.usable_lines(text.source, text.target, training.max_words)
        jobs = executor(options)
        write(bitext.align(stages, text.analyse(stages, jobs), usable, training, jobs).read_text())


def extract_rules(options: Options) -> None:
    """List every transfer rule that is consistent with the node alignment."""
    from fsmt.corpora.parallel_text import check_lengths
    from fsmt.files.text_files import read_lines
    from fsmt.rules.counting import Extraction
    from fsmt.training import bitext, transfer_stages

    training = Training.from_keywords(vars(options))
    as_trained = options.as_trained
    extraction = (
        transfer_stages.extraction_for(training)
        if as_trained
        else Extraction(training.max_rule_size)
    )
    with parallel_text(options) as text, _scratch_stages() as stages:
        usable = bitext.usable_lines(text.source, text.target, training.max_words)
        if options.links:
            sides = [list(text.source.lines()), list(read_lines(options.links))]
            check_lengths([options.corpus or options.source, options.links], sides)
        jobs = executor(options)
        structures = text.analyse(stages, jobs)
        links = options.links or bitext.align(stages, structures, usable, training, jobs)
        corpus = bitext.AlignedBitext(
            structures, links, repair=as_trained and not training.is_paper
        )
        _dump(transfer_stages.rule_table(stages, corpus, extraction, jobs))


def dump_rules(options: Options) -> None:
    """List the transfer rules of a model."""
    from fsmt.engines.table import engine_kind
    from fsmt.models.catalogue import open_model

    model = open_model(options.model, options.pair)
    if not engine_kind(model).uses_rules or model.has("corpus"):
        raise FsmtError(
            "this model has no table of transfer rules; see `fsmt extract-rules`", model.path
        )
    _dump(model.file("rules"))


def _dump(table: Path) -> None:
    from fsmt.rules.table import RuleTable

    for rule in RuleTable(table).rules():
        print(rule.dump())


def _text(
    options: Options, stages: "Stages", inflector: Path | None = None
) -> tuple["TextFile", "Language"]:
    from fsmt.files.text_files import input_name, read_lines
    from fsmt.models.languages import Language
    from fsmt.training.corpus import TextFile

    language = Language.find(options.lang, options.analyser, options.grammar, inflector)
    text = text_file(options, options.file)
    if not options.file.is_file():  # Stages read their input more than once.
        copy = stages.work_folder / "input"
        lines = read_lines(options.file, options.encoding)
        copy.write_text("".join(line + "\n" for line in lines), encoding="utf-8")
        text = TextFile(copy, text.is_parsed)
    if not any(line.strip() for line in text.lines()):
        raise FsmtError("no text to learn from", input_name(options.file))
    return text, language


def train_lm(options: Options) -> None:
    """Estimate a modified Kneser-Ney language model."""
    from fsmt.ngram.deep import train_deep_model
    from fsmt.ngram.surface import train_surface_model
    from fsmt.training.corpus import analyse

    order = options.order or (3 if options.kind == "deep" else Training.lm_order)
    if options.kind == "plain":
        lines = text_file(options, options.file).lines()
        train_surface_model((line.split() for line in lines), options.out, order)
        return
    with _scratch_stages() as stages:
        sentences = analyse(stages, *_text(options, stages), options.jobs).sentences("counting")
        if options.kind == "deep":
            trees = ((each.structure.preds(), each.structure.mothers) for each in sentences)
            train_deep_model(trees, options.out, order)
        else:
            train_surface_model((each.tokens for each in sentences), options.out, order)


def train_generator(options: Options) -> None:
    """Learn inflection, word order and a language model from text in one language."""
    from fsmt.models.folder import check_writable
    from fsmt.training import target_stages
    from fsmt.training.inputs import regular_file

    check_writable(options.out)
    inflector = options.inflector and regular_file(options.inflector)
    with _scratch_stages() as stages:
        text, language = _text(options, stages, inflector)
        target_stages.write_generator(
            stages, text, language, options.out, options.seed, options.jobs
        )
