"""Measure the graph parser on English EWT: python tools/benchmark_parser.py DATA

Prints the table of docs/parser.md.
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from fsmt.analysis.accuracy import measure_analyser, score_trees
from fsmt.analysis.analyser import RULES_FILE
from fsmt.analysis.graph.building import borrow_tagger, noisy_tagging
from fsmt.analysis.graph.gold_tags import load_parser, reparsed
from fsmt.analysis.graph.settings import DECODERS, LEARNERS, ParserSettings
from fsmt.analysis.graph.storage import write_analyser
from fsmt.analysis.graph.training import train_graph_parser
from fsmt.analysis.loading import load_analyser
from fsmt.files.text_files import atomic_binary
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import read_conllu
from fsmt.structures.tree import Tree

SHIPPED = GRAMMARS / "en" / "analyser.udpipe"
HEADINGS = (
    "Parser",
    "Training, CPU s",
    "Gold tags",
    "Predicted tags",
    "Raw text",
    "Words/s, parsing",
    "Words/s, with tagging",
)


def print_row(cells: Sequence[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def measure(name: str, training_time: str, path: Path, test: list[Tree]) -> None:
    words = sum(len(tree.tokens) for tree in test)
    parse, analyser = load_parser(path), load_analyser(path)
    start = process_time()
    parsed = reparsed(test, parse)
    parsing_time = process_time() - start
    start = process_time()
    tagged = [analyser.analyse_words([token.form for token in tree.tokens]) for tree in test]
    speeds = (words / parsing_time, words / (process_time() - start))
    scores = (
        score_trees(test, parsed),
        score_trees(test, tagged),
        measure_analyser(analyser, test),
    )
    print_row(
        [
            name,
            training_time,
            *(f"{score.uas:.2f} / {score.las:.2f}" for score in scores),
            *(f"{round(speed, -2):,.0f}" for speed in speeds),
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("--sentences", type=int, help="train on the first N sentences only")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the analysers here")
    arguments = parser.parse_args()
    training, test = (
        list(read_conllu(arguments.data / "ud" / f"en_ewt-ud-{part}.conllu.gz"))
        for part in ("train", "test")
    )
    training = training[: arguments.sentences]
    base = borrow_tagger(SHIPPED, SHIPPED.with_name(RULES_FILE))
    start = process_time()
    retagged = noisy_tagging(base, training, ParserSettings.seed, jobs=1)
    tagging_time = process_time() - start

    print_row(HEADINGS)
    print_row(["---"] * len(HEADINGS))
    with TemporaryDirectory() as temporary:
        for learner, decoder in product(LEARNERS, DECODERS):
            start = process_time()
            trained = train_graph_parser(
                training, ParserSettings(decoder, learner), None, [retagged]
            )
            training_time = tagging_time + process_time() - start
            path = Path(arguments.keep or temporary, f"{learner}-{decoder}.parser")
            with atomic_binary(path) as file:
                write_analyser(replace(base, parser=trained), file)
            measure(f"`{learner}`, `{decoder}`", f"{training_time:.0f}", path, test)
    measure("UDPipe, as shipped", "", SHIPPED, test)


if __name__ == "__main__":
    main()
