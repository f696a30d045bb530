"""`fsmt evaluate`."""

from pathlib import Path

from fsmt.cli.options import Commands, Options, add_command, write


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "evaluate", evaluate, "fsmt evaluate --reference test.en output.en"
    )
    parser.add_argument(
        "hypotheses",
        nargs="+",
        type=Path,
        metavar="HYPOTHESIS",
        help="translations; - is standard input",
    )
    parser.add_argument(
        "--reference",
        type=Path,
        action="append",
        required=True,
        metavar="F",
        help="repeat it for several references",
    )
    parser.add_argument("--tokenize", default="13a", help="sacreBLEU's tokeniser (default: 13a)")


def evaluate(options: Options) -> None:
    """Score translations against references with BLEU and chrF."""
    from fsmt.evaluation.metrics import corpus_bleu, corpus_chrf
    from fsmt.text.corpus import read_parallel

    files = read_parallel([*options.reference, *options.hypotheses], options.encoding)
    references = files[: len(options.reference)]
    for path, lines in zip(options.hypotheses, files[len(references) :], strict=True):
        for score in (
            corpus_bleu(lines, references, options.tokenize),
            corpus_chrf(lines, references),
        ):
            write(f"{path}\t{score.name}\t{score.value:.2f}\t{score.signature}\n")
