"""The cost of `fsmt postedit`, as a multiple of UDPipe's analysis of both files in this run."""

import argparse
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))

from benchmark_translation import UDPIPE, measure

from fsmt.models.languages import UDPIPE_FILE
from fsmt.resources import GRAMMARS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("source", type=Path)
    parser.add_argument("output", type=Path)
    options = parser.parse_args()
    english = measure("-c", UDPIPE, GRAMMARS / "en" / UDPIPE_FILE, options.source)
    czech = measure("-c", UDPIPE, GRAMMARS / "cs" / UDPIPE_FILE, options.output)
    editing = measure(
        "-m", "fsmt", "postedit", "--quiet", "--source", options.source, options.output
    )
    print(f"UDPipe, English {english}\nUDPipe, Czech   {czech}\npost-editing    {editing}")
    print(f"post-editing costs {editing.cpu / (english.cpu + czech.cpu):.2f} times the analysis")


if __name__ == "__main__":
    main()
