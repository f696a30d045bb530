"""Score the shipped analysers on the UD test sets: python tools/analysers/measure.py DATA"""

import argparse
from pathlib import Path
from time import process_time

from fsmt.analysis.accuracy import measure_analyser
from fsmt.analysis.analyser import RULES_FILE
from fsmt.analysis.loading import load_analyser
from fsmt.models.languages import ANALYSER_FILES
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import read_conllu, written_text
from fsmt.structures.tree import Tree

TREEBANKS = {"en": "en_ewt", "de": "de_gsd", "cs": "cs_cac"}


def report(path: Path, gold: list[Tree]) -> None:
    """Print an analyser's size, speed and accuracy. It meets each word for the first time."""
    start = process_time()
    analyser = load_analyser(path, path.with_name(RULES_FILE))
    loaded = process_time()
    words = sum(len(t.tokens) for tree in gold for t in analyser.analyse(written_text(tree)))
    speed = words / (process_time() - loaded)
    print(f"{path.parent.name}/{path.name}: {path.stat().st_size / 1e6:.1f} MB, ", end="")
    print(f"loads in {loaded - start:.2f} s, {speed:.0f} words a CPU-second")
    print(f"  raw text    {measure_analyser(analyser, gold)}")
    print(f"  gold words  {measure_analyser(analyser, gold, False)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("--languages", nargs="+", choices=TREEBANKS, default=list(TREEBANKS))
    parser.add_argument("--files", nargs="+", choices=ANALYSER_FILES, default=ANALYSER_FILES)
    options = parser.parse_args()
    for language in options.languages:
        gold = list(read_conllu(options.data / "ud" / f"{TREEBANKS[language]}-ud-test.conllu.gz"))
        for name in options.files:
            if (GRAMMARS / language / name).exists():
                report(GRAMMARS / language / name, gold)


if __name__ == "__main__":
    main()
