"""`fsmt translate`."""

from collections.abc import Iterable
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any

from fsmt.cli.options import (
    Commands,
    Options,
    add_command,
    add_input,
    add_scheduler,
    add_search,
    executor,
    positive,
    search_settings,
    write,
)
from fsmt.errors import FsmtError


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "translate", translate, 'echo "Das Haus ist klein." | fsmt translate'
    )
    add_input(parser, ("text", "tokens", "conllu", "fs", "xle"))
    parser.add_argument("--model", type=Path, metavar="DIR", help="default: German to English")
    parser.add_argument("--weights", type=Path, metavar="F", help="in place of the model's")
    add_search(parser)
    add_scheduler(parser)
    parser.add_argument(
        "--nbest", type=positive, metavar="N", help="translations to list for each line"
    )
    parser.add_argument(
        "--nbest-file", type=Path, metavar="F", help="where to list them, in Moses' format"
    )


def translate(options: Options) -> None:
    """Translate text, one output line for each input line."""
    from fsmt.parallel import ordered_map
    from fsmt.pipeline.model_folder import ModelFolder
    from fsmt.pipeline.translator import Translator
    from fsmt.search.nbest import Hypothesis, format_nbest
    from fsmt.search.weights import read_weights
    from fsmt.structures.conllu import read_conllu_lines
    from fsmt.structures.jsonl import (
        format_structures,
        numbered_lines,
        parse_line,
        parse_structures,
    )
    from fsmt.text.files import atomic_text, read_lines

    if (options.nbest is None) != (options.nbest_file is None):
        raise FsmtError("--nbest and --nbest-file go together; give both")
    model = ModelFolder.open(options.model)
    if options.weights:
        weights = read_weights(options.weights)
        if unknown := sorted(weights.keys() - model.manifest.weights.keys()):
            known = ", ".join(model.manifest.weights)
            raise FsmtError(f"no feature {unknown[0]!r}; the model has {known}", options.weights)
        model = model.with_weights(model.manifest.weights | weights)
    translator = Translator(model, search_settings(options))
    count = options.nbest or 1

    lines: Iterable[Any]
    if options.input_format in ("text", "tokens"):
        lines = read_lines(options.file, options.encoding)
        _ = translator.source.analyser  # Loaded before the workers fork.
        is_tokenised = options.input_format == "tokens"
        sentences_of: Any = partial(translator.source.analyse, is_tokenised=is_tokenised)
    elif options.input_format == "conllu":
        lines, sentences_of = read_conllu_lines(options.file, options.encoding), list
    elif options.input_format == "xle":
        from fsmt.structures.xle.reading import read_xle_structures

        # As JSON, since a compiled node cannot be pickled for a worker.
        lines = map(format_structures, read_xle_structures(options.file, options.encoding))
        sentences_of = parse_structures
    else:
        lines, sentences_of = numbered_lines(options.file, options.encoding), parse_line

    def translate_line(line: Any) -> list[Hypothesis]:
        return translator.translate_sentences(sentences_of(line), count)

    with atomic_text(options.nbest_file) if options.nbest else nullcontext() as nbest_file:
        for number, hypotheses in enumerate(ordered_map(translate_line, lines, executor(options))):
            write(hypotheses[0].text + "\n")
            if nbest_file is not None:
                nbest_file.writelines(format_nbest(number, each) + "\n" for each in hypotheses)
