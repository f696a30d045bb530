"""`fsmt postedit` and `fsmt train-valency`."""

import os
import sys
from contextlib import nullcontext
from pathlib import Path

from fsmt.cli.options import (
    Commands,
    Options,
    Parser,
    add_command,
    add_input,
    add_seed,
    positive,
    write,
)
from fsmt.errors import UsageError

_DEV_FILES = {"source": "text to tune on", "output": "a system's translation of it",
              "target": "its reference translation"}  # fmt: skip


def register(commands: Commands) -> None:
    example = "fsmt postedit --pair en-cs --source text.en output.cs > repaired.cs"
    parser = add_command(commands, "postedit", postedit, example)
    add_input(parser)
    _add_model(parser, "default: the shipped one")
    parser.add_argument(
        "--disable",
        action="append",
        default=[],
        metavar="RULE,...",
        help="rules, or groups of rules, to switch off (docs/postedit.md)",
    )
    parser.add_argument(
        "--log", type=Path, metavar="F", help="list each change here: line, rule, before, after"
    )
    parser.add_argument(
        "--diff", action="store_true", help="show the changed lines in place of the repaired text"
    )
    parser.add_argument(
        "--colour",
        choices=("auto", "always", "never"),
        default="auto",
        help="of --diff (default: on a terminal)",
    )

    example = "fsmt train-valency --pair en-cs --source train.en --target train.cs --out model"
    parser = add_command(commands, "train-valency", train_valency, example)
    _add_model(parser, "gives the aligner, parser and first thresholds (default: the shipped one)")
    parser.add_argument("--target", type=Path, required=True, metavar="F", help="human translation")
    for name, purpose in _DEV_FILES.items():
        parser.add_argument(f"--dev-{name}", type=Path, metavar="F", help=purpose)
    parser.add_argument(
        "--min-count",
        type=positive,
        default=2,
        metavar="N",
        help="keep the contexts seen N times (default: %(default)s)",
    )
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the model's folder")
    add_seed(parser)


def _add_model(parser: Parser, purpose: str) -> None:
    parser.add_argument("--pair", default="en-cs", help="default: %(default)s")
    parser.add_argument("--source", type=Path, required=True, metavar="F", help="source text")
    parser.add_argument("--model", type=Path, metavar="DIR", help=purpose)


def postedit(options: Options) -> None:
    """Repair the grammar of any system's Czech translation.

    FILE is the translation of --source, line for line. What no rule changes stays as it is.
    """
    from fsmt.corpora.parallel_text import read_parallel
    from fsmt.files.text_files import atomic_text
    from fsmt.parallel import ordered_map
    from fsmt.postedit.post_editor import PostEditor
    from fsmt.postedit.reporting import LOG_HEADER, format_diff, format_log
    from fsmt.progress import progress

    if str(options.source) == str(options.file) == "-":
        raise UsageError("only one input can be standard input; name a file for the other")
    sources, translations = read_parallel([options.source, options.file], options.encoding)
    disabled = [name.strip() for names in options.disable for name in names.split(",") if name]
    editor = PostEditor.load(options.pair, options.model, disabled=disabled)
    pairs = zip(sources, translations, strict=True)
    results = ordered_map(lambda pair: editor.edit(*pair), pairs, options.jobs)
    is_terminal = sys.stdout.isatty()
    in_colour = options.colour == "always" or (
        options.colour == "auto" and is_terminal and not os.environ.get("NO_COLOR")
    )
    if not is_terminal:
        results = progress(results, "post-editing", len(sources))
    with atomic_text(options.log) if options.log else nullcontext() as log:
        if log is not None:
            log.write(LOG_HEADER)
        for number, (before, edited) in enumerate(zip(translations, results, strict=True), 1):
            if options.diff:
                write(format_diff(number, before, edited, in_colour))
            else:
                write(edited.text + "\n")
            if log is not None:
                log.write(format_log(number, edited))


def train_valency(options: Options) -> None:
    """Train the valency models of `fsmt postedit` on parallel text.

    With the three --dev files, the thresholds are tuned for BLEU as well.
    """
    from fsmt.postedit import training
    from fsmt.postedit.post_editor import open_model

    dev = (options.dev_source, options.dev_output, options.dev_target)
    if any(dev) and not all(dev):
        raise UsageError("--dev-source, --dev-output and --dev-target go together; give all three")
    files = training.ValencyFiles(
        options.source, options.target, dev if all(dev) else None, options.encoding
    )
    base = open_model(options.pair, options.model)
    training.train_valency(base, files, options.out, options.min_count, options.seed, options.jobs)
