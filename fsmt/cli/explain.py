"""`fsmt explain`."""

from pathlib import Path

from fsmt.cli.options import Commands, Options, add_command, write
from fsmt.cli.translate import add_translator, load_translator
from fsmt.errors import FsmtError, UsageError


def register(commands: Commands) -> None:
    example = 'fsmt explain "Das Bild gefällt meinem Vater." --html why.html'
    parser = add_command(commands, "explain", explain, example)
    parser.add_argument(
        "sentence", nargs="*", metavar="SENTENCE", help="default: one line of standard input"
    )
    parser.add_argument("--html", type=Path, metavar="F", help="also write it as one web page")
    parser.add_argument("--json", action="store_true", help="print JSON in place of the text")
    parser.add_argument(
        "--alternatives",
        type=int,
        default=5,
        metavar="N",
        help="other translations to show (default: %(default)s)",
    )
    add_translator(parser)


def explain(options: Options) -> None:
    """Show how a sentence is translated: its structures, rules, alternatives and score."""
    import json

    from fsmt.explain.page import format_page
    from fsmt.explain.terminal import format_text
    from fsmt.files.text_files import atomic_text

    line = " ".join(options.sentence) if options.sentence else _read_line(options.encoding)
    if not line.strip():
        raise UsageError('there is nothing to explain; write fsmt explain "A sentence."')
    explanation = load_translator(options).explain(line, options.alternatives)
    if options.html is not None:
        with atomic_text(options.html) as file:
            file.write(format_page(explanation))
    if options.json:
        write(json.dumps(explanation.as_dict(), ensure_ascii=False) + "\n")
    else:
        write(format_text(explanation))


def _read_line(encoding: str | None) -> str:
    import sys

    from fsmt.files.text_files import read_lines

    lines = (line for line in read_lines(None, encoding) if line.strip())
    first = next(lines, "")
    if not sys.stdin.isatty() and next(lines, None) is not None:
        raise FsmtError("more than one line; explain one at a time", "standard input")
    return first
