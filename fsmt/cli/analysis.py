"""`fsmt parse` and `fsmt generate`: from text to f-structures and back."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from fsmt.cli.options import (
    Commands,
    Options,
    add_command,
    add_generation,
    add_input,
    add_language,
    add_scheduler,
    executor,
    write,
)
from fsmt.errors import FsmtError
from fsmt.pipeline.settings import Search

if TYPE_CHECKING:
    from fsmt.structures.xle.writing import Sentence


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "parse", parse, 'echo "The house is small." | fsmt parse --lang en'
    )
    add_input(parser, ("text", "conllu", "xle"))
    add_language(parser)
    add_scheduler(parser)
    parser.add_argument(
        "--to", choices=("fs", "conllu", "xle"), default="fs", help="default: fs, as JSON Lines"
    )

    parser = add_command(
        commands, "generate", generate, "fsmt parse --lang en text.en | fsmt generate --lang en"
    )
    add_input(parser)
    parser.add_argument("--lang", required=True, help="language code, such as en")
    parser.add_argument(
        "--model", type=Path, metavar="DIR", help="a generator or translation model"
    )
    add_generation(parser)
    parser.add_argument(
        "--all", action="store_true", help="write all k strings of a line, with tabs between them"
    )


def parse(options: Options) -> None:
    """Analyse text into f-structures or dependency trees."""
    from fsmt.analysis.derive import derive
    from fsmt.parallel import ordered_map
    from fsmt.pipeline.languages import Language
    from fsmt.structures.conllu import format_conllu_line, read_conllu_lines, written_text
    from fsmt.structures.xle.reading import read_xle_lines
    from fsmt.structures.xle.writing import Sentence
    from fsmt.text.files import read_lines

    if options.input_format == "xle":
        if options.to == "conllu":
            raise FsmtError("an XLE file holds no dependency tree; use --to fs or --to xle")
        _write_structures(read_xle_lines(options.file, options.encoding), options.to)
        return
    language = Language.find(options.lang, options.analyser, options.grammar)
    grammar = language.grammar
    if options.input_format == "text":
        lines = read_lines(options.file, options.encoding)
        _ = language.analyser  # Loaded before the workers fork.
        parsed = ordered_map(lambda line: language.analyser.analyse(line), lines, executor(options))
    else:
        parsed = read_conllu_lines(options.file, options.encoding)
    if options.to == "conllu":
        for number, trees in enumerate(parsed, 1):
            write(format_conllu_line(trees, number))
    else:
        derived = (
            [Sentence(written_text(tree), derive(tree, grammar).structure) for tree in trees]
            for trees in parsed
        )
        _write_structures(derived, options.to)


def _write_structures(lines: "Iterable[list[Sentence]]", kind: str) -> None:
    from fsmt.structures.jsonl import format_structures
    from fsmt.structures.xle.writing import FILE_HEADER, format_xle_line

    for number, sentences in enumerate(lines):
        if kind == "xle":
            write(("" if number else FILE_HEADER) + format_xle_line(sentences))
        else:
            write(format_structures([sentence.structure for sentence in sentences]) + "\n")


def generate(options: Options) -> None:
    """Write f-structures as text."""
    from itertools import islice, product

    from fsmt.parallel import ordered_map
    from fsmt.pipeline.realiser import Realiser
    from fsmt.structures.jsonl import NumberedLine, numbered_lines, parse_line

    realiser = Realiser.load(options.lang, options.model)
    generator = realiser.generator(Search(k=options.k, k_option=options.k_option))

    def generate_line(line: NumberedLine) -> str:
        choices = []
        for structure in parse_line(line):
            generator.forget()
            phrases = generator.generate(structure.root).phrases
            texts = (realiser.grammar.spelling.write(phrase.words()) for phrase in phrases)
            choices.append(dict.fromkeys(texts))
        wanted = islice(product(*choices), options.k if options.all else 1)
        return "\t".join(" ".join(sentences) for sentences in wanted)

    for text in ordered_map(
        generate_line, numbered_lines(options.file, options.encoding), options.jobs
    ):
        write(text + "\n")
