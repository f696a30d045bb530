"""`fsmt align --words` and `--gold`."""

from pathlib import Path

from fsmt.cli.options import Options, Parser, corpus_sides, positive, write
from fsmt.errors import UsageError


def add_word_options(parser: Parser) -> None:
    parser.add_argument(
        "--words", action="store_true", help="align white-space tokens; needs no analyser"
    )
    parser.add_argument(
        "--prefix", type=positive, metavar="N", help="align words by their first N letters"
    )
    parser.add_argument(
        "--gold",
        type=Path,
        metavar="F",
        help="word links i-j and i?j of the corpus's first lines; print the error rate, not links",
    )


def wants_words(options: Options) -> bool:
    return bool(options.words or options.prefix or options.gold)


def align_tokens(options: Options) -> None:
    from fsmt.alignment.links import format_links
    from fsmt.alignment.nodes import View, align_nodes
    from fsmt.corpora.parallel_text import read_parallel, usable_pairs
    from fsmt.evaluation.alignment_error import alignment_scores, read_gold

    if options.input_format not in ("text", "tokens"):
        raise UsageError("--words, --prefix and --gold read text; leave out --input-format")
    with corpus_sides(options) as sides:
        source, target = read_parallel([side.path for side in sides], sides[0].encoding)
    pairs = zip(source, target, strict=True)
    lengths = [(len(one.split()), len(other.split())) for one, other in pairs]
    gold = read_gold(options.gold, lengths, options.encoding) if options.gold else None
    usable = set(usable_pairs(source, target, options.max_words))

    def view(number: int, line: str) -> View:
        words = line.lower().split() if number in usable else []
        return [word[: options.prefix] for word in words], list(range(len(words)))

    sources, targets = ([view(*each) for each in enumerate(side)] for side in (source, target))
    links = align_nodes(sources, targets, options.alignment, options.seed, options.jobs)
    if gold is None:
        write("".join(format_links(line) + "\n" for line in links))
    else:
        scores = alignment_scores(links, gold)
        write("".join(f"{name}\t{value:.2f}\n" for name, value in scores.items()))
