"""`fsmt inflect` and `fsmt train-inflector`."""

import logging
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from fsmt.cli.options import Commands, Options, add_command, write
from fsmt.errors import UsageError

if TYPE_CHECKING:
    from fsmt.morphology.lexicon import Morphology

logger = logging.getLogger(__name__)


def register(commands: Commands) -> None:
    example = "echo 'Haus NOUN Case=Dat|Number=Plur' | fsmt inflect --lang de"
    parser = add_command(commands, "inflect", inflect, example)
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="the input (default: standard input)"
    )
    inflector = parser.add_mutually_exclusive_group(required=True)
    inflector.add_argument("--lang", help="a language with a shipped inflector: de or cs")
    inflector.add_argument("--inflector", type=Path, metavar="F", help="from train-inflector")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "--paradigm", action="store_true", help="list every form that the features allow"
    )
    mode.add_argument(
        "--readings", action="store_true", help="read forms, and list their lemmas and features"
    )

    example = "fsmt train-inflector --lexicon forms.tsv --treebank train.conllu --out pl.lexicon"
    parser = add_command(commands, "train-inflector", train_inflector, example)
    for name, content in (
        ("lexicon", "form, lemma, UPOS, UD features and an optional count, between tabs"),
        ("treebank", "CoNLL-U"),
    ):
        parser.add_argument(
            f"--{name}",
            type=Path,
            nargs="+",
            action="extend",
            default=[],
            metavar="F",
            help=content,
        )
    parser.add_argument("--out", type=Path, required=True, metavar="F", help="the file to write")


def inflect(options: Options) -> None:
    """Inflect lemmas.

    Each line has a lemma, its UPOS and, optionally, UD features. The answer is a line with the
    best form, which is empty if there is none. A paradigm, or the readings of a form, are rows of
    a lexicon and then an empty line.
    """
    import unicodedata

    from fsmt.files.text_files import input_name, read_lines
    from fsmt.morphology.rows import parse_query
    from fsmt.structures.conllu import format_features

    morphology = _morphology(options)
    for number, written in enumerate(read_lines(options.file, options.encoding), 1):
        line = unicodedata.normalize("NFC", written).strip()
        if not line:
            write("\n")
            continue
        if options.readings:
            rows = [(line, *reading) for reading in morphology.readings(line)]
        else:
            lemma, upos, features = parse_query(line, input_name(options.file), number)
            if not options.paradigm:
                forms = morphology.inflect(lemma, upos, features)
                write((forms[0].text if forms else "") + "\n")
                continue
            slots = morphology.paradigm(lemma, upos, features)
            rows = [(form.text, lemma, upos, slot) for form, slot in slots]
        write("".join("\t".join([*row[:3], format_features(dict(row[3]))]) + "\n" for row in rows))
        write("\n")


def _morphology(options: Options) -> "Morphology":
    from fsmt.morphology.lexicon import Morphology

    path = options.inflector
    if path is None:
        from fsmt.models.languages import Language

        path = Language.find(options.lang).morphology_file
    if path is None:
        raise UsageError(
            f"there is no inflector for {options.lang!r}; make one with `fsmt train-inflector`, "
            "and name it with --inflector"
        )
    return Morphology(path)


def train_inflector(options: Options) -> None:
    """Learn an inflector from full-form lexicons, treebanks or both."""
    from fsmt.morphology.rows import lexicon_rows, treebank_rows
    from fsmt.morphology.storage import write_inflector
    from fsmt.morphology.training import learn
    from fsmt.progress import progress

    if not options.lexicon and not options.treebank:
        raise UsageError("there is nothing to learn from; give --lexicon, --treebank or both")
    rows = chain(
        *(lexicon_rows(path, options.encoding) for path in options.lexicon),
        *(treebank_rows(path, options.encoding) for path in options.treebank),
    )
    categories = learn(progress(rows, "reading words"))
    write_inflector(options.out, categories)
    for upos, tables in sorted(categories.items()):
        sizes = len(tables.lemma_classes), len(tables.classes)
        logger.info("%s: %d lemmas in %d classes", upos, *sizes)
