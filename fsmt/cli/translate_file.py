"""`fsmt translate-file`."""

from pathlib import Path

from fsmt.cli.options import Commands, Options, add_command, add_scheduler, executor
from fsmt.cli.translate import add_translator, load_translator

# Named here too, so that building the command line imports no reader.
FORMAT_NAMES = ("srt", "vtt", "po", "xliff", "html", "json", "markdown", "docx", "text")


def register(commands: Commands) -> None:
    example = "fsmt translate-file film.de.srt --out film.en.srt"
    parser = add_command(commands, "translate-file", translate_file, example)
    parser.add_argument("file", type=Path, metavar="FILE", help="the document; -: standard input")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="F", help="where to write its translation"
    )
    parser.add_argument(
        "--format", choices=FORMAT_NAMES, help="default: as the file's name or first bytes show"
    )
    parser.add_argument(
        "--checks",
        type=Path,
        metavar="F",
        help="where to write each segment with its confidence and warnings, as JSON Lines",
    )
    add_translator(parser)
    add_scheduler(parser)


def translate_file(options: Options) -> None:
    """Translate a document, and keep all that is not prose as it is.

    It reads SRT, WebVTT, Markdown, HTML, PO, XLIFF, JSON, DOCX and wrapped plain text.
    A segment that cannot be translated is reported, and keeps its source text.
    """
    from fsmt.translation import documents

    documents.translate_file(
        options.file,
        options.out,
        translator=load_translator(options),
        format=options.format,
        encoding=options.encoding,
        checks=options.checks,
        jobs=executor(options),
    )
