"""Score the shipped analysers on the UD test sets: python tools/analysers/measure.py DATA"""

import argparse
from pathlib import Path

from fsmt.analysis.accuracy import measure_analyser
from fsmt.analysis.udpipe import Analyser
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import read_conllu

TREEBANKS = {"en": "en_ewt", "de": "de_gsd"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    data = parser.parse_args().data
    for language, treebank in TREEBANKS.items():
        analyser = Analyser(GRAMMARS / language / "analyser.udpipe")
        gold = list(read_conllu(data / "ud" / f"{treebank}-ud-test.conllu.gz"))
        print(f"{treebank}  raw text    {measure_analyser(analyser, gold)}")
        print(f"{treebank}  gold words  {measure_analyser(analyser, gold, raw_text=False)}")


if __name__ == "__main__":
    main()
