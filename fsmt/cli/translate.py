"""`fsmt translate`."""

import json
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from fsmt.cli.advice import refuse_sentence_as_name, warn_of_document
from fsmt.cli.options import (
    Commands,
    Options,
    Parser,
    add_command,
    add_input,
    add_model,
    add_scheduler,
    add_search,
    executor,
    positive,
    search_settings,
    write,
)
from fsmt.errors import FsmtError, UsageError

if TYPE_CHECKING:
    from fsmt.translation.translator import Translator


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "translate", translate, 'echo "Das Haus ist klein." | fsmt translate'
    )
    add_input(parser, ("text", "tokens", "conllu", "fs", "xle"))
    add_translator(parser)
    add_scheduler(parser)
    parser.add_argument(
        "--nbest", type=positive, metavar="N", help="translations to list for each line"
    )
    parser.add_argument(
        "--nbest-file", type=Path, metavar="F", help="where to list them, in Moses' format"
    )
    parser.add_argument(
        "--alignments",
        type=Path,
        metavar="F",
        help="where to write pairs i-j of input and output words, a line for each line",
    )
    parser.add_argument(
        "--checks",
        type=Path,
        metavar="F",
        help="where to write each line's confidence and warnings, as JSON Lines",
    )
    parser.add_argument(
        "--mark-unknown", action="store_true", help="put * before words that no rule translates"
    )


def add_translator(parser: Parser) -> None:
    """The options that `load_translator` reads."""
    add_model(parser)
    parser.add_argument("--weights", type=Path, metavar="F", help="in place of the model's")
    parser.add_argument(
        "--glossary",
        type=Path,
        metavar="F",
        help="terms to force: TSV or CSV of source term, target term and optional part of speech",
    )
    parser.add_argument(
        "--rules", type=Path, metavar="F", help="rules to force, as `fsmt dump-rules` writes them"
    )
    add_search(parser)


def load_translator(options: Options) -> "Translator":
    from fsmt.corrections.corrector import Corrections
    from fsmt.models.catalogue import open_model
    from fsmt.search.weights import read_weights
    from fsmt.translation.translator import Translator

    model = open_model(options.model, options.pair)
    if options.weights:
        weights = read_weights(options.weights)
        if unknown := sorted(weights.keys() - model.manifest.weights.keys()):
            known = ", ".join(model.manifest.weights)
            raise FsmtError(f"no feature {unknown[0]!r}; the model has {known}", options.weights)
        model = model.with_weights(model.manifest.weights | weights)
    corrections = Corrections.read(model, options.glossary, options.rules, options.encoding)
    return Translator(model, search_settings(options), corrections)


def translate(options: Options) -> None:
    """Translate text, one output line for each input line.

    A line that cannot be translated is reported and left empty; the exit status is then 2.
    """
    from fsmt.corrections.glossary_file import report_matches
    from fsmt.files.failures import Failures
    from fsmt.files.text_files import atomic_text
    from fsmt.parallel import postpone_collection
    from fsmt.search.nbest import format_nbest
    from fsmt.translation.batch import Batch

    if (options.nbest is None) != (options.nbest_file is None):
        raise UsageError("--nbest and --nbest-file go together; give both")
    refuse_sentence_as_name(options.file)
    postpone_collection()
    batch = Batch(
        load_translator(options),
        options.input_format,
        options.nbest or 1,
        options.mark_unknown,
        aligns=options.alignments is not None,
        checks=options.checks is not None,
    )
    if options.input_format == "text":
        warn_of_document(options.file)
    failures = Failures(options.file)
    applied: set[str] = set()
    with ExitStack() as stack:
        nbest_file, alignment_file, checks_file = (
            path and stack.enter_context(atomic_text(path))
            for path in (options.nbest_file, options.alignments, options.checks)
        )
        results = batch.run(options.file, options.encoding, executor(options))
        for number, result in enumerate(results):
            if result.failure:
                failures.note(result.failure, number + 1)
            write(result.hypotheses[0].text + "\n")
            applied |= result.corrections
            if nbest_file:
                nbest_file.writelines(format_nbest(number, h) + "\n" for h in result.hypotheses)
            if alignment_file:
                alignment_file.write(" ".join(f"{i}-{j}" for i, j in result.alignment) + "\n")
                alignment_file.flush()
            if checks_file and result.checked:
                checks_file.write(json.dumps(result.checked.as_dict(), ensure_ascii=False) + "\n")
                checks_file.flush()
    if options.glossary:
        report_matches(options.glossary, batch.translator.corrections.terms, applied)
    failures.check()
