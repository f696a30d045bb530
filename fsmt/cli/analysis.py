"""`fsmt parse` and `fsmt generate`: from text to f-structures and back."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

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
from fsmt.errors import FsmtError, UsageError
from fsmt.models.settings import Search

if TYPE_CHECKING:
    from fsmt.models.languages import Language
    from fsmt.structures.xle.writing import Sentence


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "parse", parse, 'echo "The house is small." | fsmt parse --lang en'
    )
    add_input(parser, ("text", "conllu", "xle"))
    add_language(parser)
    add_scheduler(parser)
    parser.add_argument(
        "--to",
        choices=("fs", "conllu", "xle", "graphml"),
        default="fs",
        help="default: fs, as JSON Lines",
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
    """Analyse text into f-structures or dependency trees.

    A line that cannot be analysed is reported and left empty; the exit status is then 2.
    """
    from fsmt.analysis.derive import derive
    from fsmt.files.failures import Failures, attempt
    from fsmt.models.languages import Language
    from fsmt.structures.conllu import format_conllu_line, written_text
    from fsmt.structures.graphml import format_graphml
    from fsmt.structures.xle.reading import read_xle_or_errors
    from fsmt.structures.xle.writing import FILE_HEADER, Sentence

    lines: Iterable[tuple[int, Any]]
    if options.input_format == "xle":
        if options.to == "conllu":
            raise UsageError("an XLE file holds no dependency tree; use --to fs or --to xle")
        lines = read_xle_or_errors(options.file, options.encoding)
    else:
        language = Language.find(options.lang, options.analyser, options.grammar)
        grammar = language.grammar
        lines = _trees(options, language)

    def sentences(parsed: list[Any]) -> list[Sentence]:
        if options.input_format == "xle":
            return parsed
        return [Sentence(written_text(tree), derive(tree, grammar).structure) for tree in parsed]

    def format_line(number: int, parsed: list[Any]) -> str:
        if options.to == "conllu":
            return format_conllu_line(parsed, number)
        header = FILE_HEADER if options.to == "xle" and number == 1 else ""
        return header + _format_structures(sentences(parsed), options.to)

    def each_line(convert: Callable[[int, list[Any]], Any]) -> Iterator[Any]:
        for number, line in enumerate(lines, 1):
            result = attempt(partial(convert, number), line)
            if isinstance(result, FsmtError):
                failures.note(result, number)
                result = convert(number, [])
            yield result

    failures = Failures(options.file)
    if options.to == "graphml":
        write(format_graphml(each_line(lambda _, line: [s.structure for s in sentences(line)])))
    else:
        for text in each_line(format_line):
            write(text)
    failures.check()


def _trees(options: Options, language: "Language") -> Iterable[tuple[int, Any]]:
    from fsmt.files.failures import attempt
    from fsmt.files.limits import MAX_LINE_CHARACTERS
    from fsmt.files.stream import LineStream
    from fsmt.parallel import ordered_map
    from fsmt.structures.conllu import read_conllu_or_errors

    if options.input_format == "conllu":
        return read_conllu_or_errors(options.file, options.encoding)
    lines = LineStream(options.file, options.encoding, MAX_LINE_CHARACTERS)
    _ = language.analyser  # Loaded before the workers fork.

    def analyse(numbered: tuple[int, Any]) -> Any:
        return attempt(language.analyser.analyse, numbered)

    parsed = ordered_map(analyse, enumerate(lines, 1), executor(options), is_ready=lines.is_ready)
    return enumerate(parsed, 1)


def _format_structures(sentences: "list[Sentence]", kind: str) -> str:
    from fsmt.structures.jsonl import format_structures
    from fsmt.structures.xle.writing import format_xle_line

    if kind == "xle":
        return format_xle_line(sentences)
    return format_structures([sentence.structure for sentence in sentences]) + "\n"


def generate(options: Options) -> None:
    """Write f-structures as text.

    A broken line is reported and left empty; the exit status is then 2.
    """
    from itertools import islice, product

    from fsmt.engines.realiser import Realiser
    from fsmt.files.failures import Failures, attempt
    from fsmt.files.limits import MAX_STRUCTURE_CHARACTERS
    from fsmt.files.stream import LineStream
    from fsmt.parallel import ordered_map
    from fsmt.structures.jsonl import parse_structures

    realiser = Realiser.load(options.lang, options.model)
    generator = realiser.generator(Search(k=options.k, k_option=options.k_option))

    def generate_line(line: str) -> str:
        choices = []
        for structure in parse_structures(line):
            generator.forget()
            phrases = generator.generate(structure.root).phrases
            texts = (realiser.grammar.spelling.write(phrase.words()) for phrase in phrases)
            choices.append(dict.fromkeys(texts))
        wanted = islice(product(*choices), options.k if options.all else 1)
        return "\t".join(" ".join(sentences) for sentences in wanted)

    failures = Failures(options.file)
    lines = LineStream(options.file, options.encoding, MAX_STRUCTURE_CHARACTERS)
    numbered: Iterable[tuple[int, Any]] = enumerate(lines, 1)
    work = partial(attempt, generate_line)
    texts = ordered_map(work, numbered, options.jobs, is_ready=lines.is_ready)
    for number, text in enumerate(texts, 1):
        if isinstance(text, FsmtError):
            failures.note(text, number)
            text = ""
        write(text + "\n")
    failures.check()
