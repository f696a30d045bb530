"""The cost of `fsmt postedit`, as a multiple of UDPipe's analysis of both files in this run."""

import argparse
import sys
from pathlib import Path

from fsmt.files.text_files import read_lines

sys.path.append(str(Path(__file__).resolve().parent.parent))

from benchmark_translation import System

from fsmt.models.languages import UDPIPE_FILE
from fsmt.resources import GRAMMARS

UDPIPE = """
import sys
from ufal import udpipe
model = udpipe.Model.load(sys.argv[1])
default = udpipe.Pipeline.DEFAULT
pipeline = udpipe.Pipeline(model, "tokenizer=presegmented", default, default, "conllu")
print(pipeline.process(open(sys.argv[2], encoding="utf-8").read()))
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("source", type=Path)
    parser.add_argument("output", type=Path)
    options = parser.parse_args()
    source, output = list(read_lines(options.source)), list(read_lines(options.output))
    udpipe = System([sys.executable, "-c", UDPIPE])
    english = udpipe.cost(source, GRAMMARS / "en" / UDPIPE_FILE)
    czech = udpipe.cost(output, GRAMMARS / "cs" / UDPIPE_FILE)
    postedit = System([sys.executable, "-m", "fsmt", "postedit", "--quiet"])
    editing = postedit.cost(output, "--source", options.source)
    costs = {"UDPipe, English": english, "UDPipe, Czech": czech, "post-editing": editing}
    for name, cost in costs.items():
        print(f"{name:16}{cost.cpu:6.2f} s CPU {cost.megabytes:5.0f} MB")
    print(f"post-editing costs {editing.cpu / (english.cpu + czech.cpu):.2f} times the analysis")


if __name__ == "__main__":
    main()
