"""Score the shipped analysers on the UD test sets: python tools/analysers/measure.py DATA"""

import argparse
from pathlib import Path

from fsmt.analysis.accuracy import measure_analyser
from fsmt.analysis.loading import load_analyser
from fsmt.models.languages import ANALYSER_FILES
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import read_conllu

TREEBANKS = {"en": "en_ewt", "de": "de_gsd", "cs": "cs_cac"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    data = parser.parse_args().data
    for language, treebank in TREEBANKS.items():
        gold = list(read_conllu(data / "ud" / f"{treebank}-ud-test.conllu.gz"))
        for name in ANALYSER_FILES:
            if (GRAMMARS / language / name).exists():
                analyser = load_analyser(GRAMMARS / language / name)
                print(f"{treebank} {name} raw text    {measure_analyser(analyser, gold)}")
                print(f"{treebank} {name} gold words  {measure_analyser(analyser, gold, False)}")


if __name__ == "__main__":
    main()
