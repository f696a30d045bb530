"""The stages of `fsmt train` as commands of their own."""

import logging
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from fsmt.cli.options import (
    Commands,
    Options,
    add_command,
    add_further_text,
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
from fsmt.errors import FsmtError, UsageError
from fsmt.models.settings import UNLIMITED, Training, Unset

if TYPE_CHECKING:
    from fsmt.models.languages import Language
    from fsmt.training.bitext import AlignedBitext, Bitext
    from fsmt.training.corpus import TextFile
    from fsmt.training.stages import Stages

_CORPUS = "--pair de-en --source train.de --target train.en"
_MOST_RULES_UNASKED = 5_000_000  # that are listed for the paper preset, which sets no size limit

logger = logging.getLogger(__name__)


def register(commands: Commands) -> None:
    parser = add_command(commands, "align", align, f"fsmt align {_CORPUS} > links")
    add_parallel_text(parser)
    add_further_text(parser)
    add_word_options(parser)
    parser.add_argument(
        "--predicates",
        action="store_true",
        help="only list each line's nodes, as `source ||| target`, for another aligner to link",
    )

    parser = add_command(
        commands, "extract-rules", extract_rules, f"fsmt extract-rules {_CORPUS} > rules.txt"
    )
    add_parallel_text(parser)
    add_further_text(parser)
    parser.add_argument(
        "--links", type=Path, metavar="F", help="from `fsmt align`; default: align first"
    )
    add_settings(parser, Training, "max_rule_size")
    parser.add_argument(
        "--as-trained",
        action="store_true",
        help="the rules that `fsmt train` keeps under the preset, for `fsmt train --rules`",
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
        "--unpruned", action="store_true", help="keep the rare n-grams that `fsmt train` drops"
    )
    add_settings(parser, Training, "preset", "entities")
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

    Each line of output has links i-j between nodes, numbered from 0 as --predicates lists them.
    """
    if wants_words(options):
        align_tokens(options)
        return
    from fsmt.training import bitext, models

    training, jobs = Training.from_keywords(vars(options)), executor(options)
    with parallel_text(options) as given, _scratch_stages() as stages:
        text, usable = models.CheckedText(given, training).joined(stages, jobs)
        structures, _ = models.analysed_corpus(stages, text, training, jobs)
        if options.predicates:
            _list_predicates(structures)
        else:
            write(bitext.align(stages, structures, usable, training, jobs).read_text())


def _list_predicates(bitext: "Bitext") -> None:
    for shard in range(bitext.source.shard_count):
        for _, pairs in bitext.lines(shard):
            sides = (
                [pred for pair in pairs for pred in pair[side].structure.preds()] for side in (0, 1)
            )
            words = ([p.replace(" ", "_").replace("|", "&#124;") for p in side] for side in sides)
            print(" ||| ".join(map(" ".join, words)))


def extract_rules(options: Options) -> None:
    """List every transfer rule that is consistent with the node alignment."""
    from fsmt.rules.counting import Extraction
    from fsmt.training import models, transfer_stages
    from fsmt.training.given import GivenFiles
    from fsmt.training.inputs import regular_file

    training, jobs = Training.from_keywords(vars(options)), executor(options)
    extraction = transfer_stages.extraction_for(training)
    if not options.as_trained:
        training, extraction = replace(training, repair=False), Extraction(training.max_rule_size)
    with parallel_text(options) as named, _scratch_stages() as stages:
        named = replace(named, given=GivenFiles(options.links and regular_file(options.links)))
        text, usable = models.CheckedText(named, training).joined(stages, jobs)
        corpus, _ = models.aligned_corpus(stages, text, usable, training, jobs)
        is_unasked = extraction.max_size == UNLIMITED and isinstance(options.max_rule_size, Unset)
        if is_unasked and _count_rules(corpus, extraction.generalise) > _MOST_RULES_UNASKED:
            extraction = replace(extraction, max_size=int(Training.max_rule_size))
            logger.warning(
                "rules of any size are too many to list; listing those of up to %d nodes a side",
                extraction.max_size,
            )
        _dump(transfer_stages.rule_table(stages, corpus, extraction, jobs))


def _count_rules(corpus: "AlignedBitext", generalise: bool) -> int:
    from fsmt.rules.extraction import PackedRules

    pairs = (pair for shard in range(corpus.shard_count) for pair, _ in corpus.shard(shard))
    return sum(PackedRules(pair, generalise).count() for pair in pairs)


def dump_rules(options: Options) -> None:
    """List the transfer rules of a model."""
    from fsmt.engines.table import engine_kind
    from fsmt.models.catalogue import open_model

    model = open_model(options.model, options.pair)
    if not engine_kind(model).uses_rules or model.has("corpus"):
        raise UsageError(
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
    """Estimate a modified Kneser-Ney language model.

    A surface or deep model is the one that `fsmt train` would learn from this text.
    """
    from fsmt.files.text_files import atomic_binary, read_blocks
    from fsmt.ngram.surface import train_surface_model
    from fsmt.training import target_stages
    from fsmt.training.target_text import analyse_target

    order = options.order or (3 if options.kind == "deep" else Training.lm_order)
    if options.kind == "plain":
        lines = text_file(options, options.file).lines()
        train_surface_model((line.split() for line in lines), options.out, order)
        return
    is_deep = options.kind == "deep"
    estimate = target_stages.deep_model if is_deep else target_stages.surface_model
    pruning = target_stages.DEEP_PRUNING if is_deep else target_stages.SURFACE_PRUNING
    has_classes = options.preset != "paper" if options.entities is None else options.entities
    with _scratch_stages() as stages, atomic_binary(options.out) as out:
        text, language = _text(options, stages)
        language = language.with_entities() if has_classes else language
        analysed = analyse_target(stages, [text], language, options.jobs, for_transfer=True)
        for block in read_blocks(
            estimate(stages, analysed, order, () if options.unpruned else pruning)
        ):
            out.write(block)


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
