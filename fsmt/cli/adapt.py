"""`fsmt adapt`."""

from pathlib import Path

from fsmt.cli.options import Commands, Options, add_columns, add_command, add_model, add_seed, write

# Every other option is a keyword of `fsmt.adapt`.
_NOT_KEYWORDS = ("quiet", "run")
_FILES = {
    "source": "source text",
    "target": "its translation, line by line",
    "corpus": "a table, TMX, PO or XLIFF, in place of the two files",
    "dev-source": "text to tune and score on (default: a tenth of the pairs)",
    "dev": "the same as one file, like --corpus",
    "word-list": "a table: source word, target word",
}
_REPEATED_FILES = {
    "dev-target": "a translation of --dev-source",
    "monolingual": "more text of your field in the target language",
}


def register(commands: Commands) -> None:
    example = "fsmt adapt --corpus memory.tmx --out mine\n  fsmt translate --model mine text.de"
    parser = add_command(commands, "adapt", adapt, example)
    add_model(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the new model")
    for name, meaning in _FILES.items():
        parser.add_argument(f"--{name}", type=Path, metavar="F", help=meaning)
    for name, meaning in _REPEATED_FILES.items():
        parser.add_argument(
            f"--{name}", type=Path, action="append", metavar="F", help=f"{meaning}; may be repeated"
        )
    add_columns(parser)
    add_seed(parser)
    parser.add_argument(
        "--work", type=Path, metavar="DIR", help="keep the parsed text here, for later runs"
    )


def adapt(options: Options) -> None:
    """Teach a model your own field from your translated sentences.

    Writes a new model, and prints BLEU before and after. The base model is not changed.
    """
    from fsmt.adaptation import api
    from fsmt.corpora.parallel_text import counted

    result = api.adapt(**{k: v for k, v in vars(options).items() if k not in _NOT_KEYWORDS})
    pairs = counted(result.scored_pairs, f"{result.scored_on} pair")
    caveat = "; new text will gain less" if result.scored_on == "training" else ""
    write(f"BLEU {result.before:.2f} -> {result.after:.2f} on {pairs}{caveat}\n")
