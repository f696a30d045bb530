"""`fsmt parse` and `fsmt generate`: from text to f-structures and back."""

from pathlib import Path

from fsmt.cli.options import (
    Commands,
    Options,
    add_command,
    add_generation,
    add_input,
    add_language,
    write,
)
from fsmt.pipeline.settings import Search


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "parse", parse, 'echo "The house is small." | fsmt parse --lang en'
    )
    add_input(parser, ("text", "conllu"))
    add_language(parser)
    parser.add_argument(
        "--to", choices=("fs", "conllu"), default="fs", help="default: fs, as JSON Lines"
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
    from fsmt.structures.conllu import format_conllu_line, read_conllu_lines
    from fsmt.structures.jsonl import format_structures
    from fsmt.text.files import read_lines

    language = Language.find(options.lang, options.analyser, options.grammar)
    grammar = language.grammar
    if options.input_format == "text":
        lines = read_lines(options.file, options.encoding)
        parsed = ordered_map(language.analyser.analyse, lines, options.jobs)
    else:
        parsed = read_conllu_lines(options.file, options.encoding)
    for number, trees in enumerate(parsed, 1):
        if options.to == "conllu":
            write(format_conllu_line(trees, number))
        else:
            write(format_structures([derive(tree, grammar).structure for tree in trees]) + "\n")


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
