"""The cost of `fsmt translate`, as a multiple of UDPipe's analysis of the same file in this run.

Each measurement is a new process, so loading is included. Other options go to `fsmt translate`.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from fsmt.files.text_files import read_lines
from fsmt.models.folder import ModelFolder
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


@dataclass(frozen=True)
class Cost:
    cpu: float
    wall: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.cpu:6.2f} s CPU {self.wall:6.2f} s wall {self.megabytes:5.0f} MB"


def measure(*arguments: object) -> Cost:
    """The cost of running Python with these arguments."""
    start = time.monotonic()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(map(str, arguments))}")
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - start, kilobytes / 1024)


class Benchmark:
    def __init__(self, options: list[str], scratch: Path) -> None:
        self._options = options
        self._input = scratch / "input"

    def write(self, lines: list[str]) -> Path:
        self._input.write_text("".join(line + "\n" for line in lines), encoding="utf-8")
        return self._input

    def translate(self, lines: list[str], jobs: int = 1) -> Cost:
        return measure("-m", "fsmt", "translate", self.write(lines), "--jobs", jobs, *self._options)

    def report_scaling(self, lines: list[str]) -> None:
        one, two = self.translate(lines), self.translate(lines, jobs=2)
        print(f"{len(lines)} lines: --jobs 2 is {one.wall / two.wall:.2f} times as fast")

    def report_lengths(self, lines: list[str], loading: float) -> None:
        costs = []
        for least, most, count in ((9, 11, 1000), (40, 80, 200)):
            chosen = [line for line in lines if least <= len(line.split()) <= most][:count]
            words = sum(len(line.split()) for line in chosen)
            costs.append((self.translate(chosen).cpu - loading) / words)
            print(f"{least}-{most} words: {1000 * costs[-1]:.2f} ms a word ({len(chosen)} lines)")
        print(f"a word of a long sentence costs {costs[1] / costs[0]:.2f} times as much")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("file", type=Path)
    parser.add_argument("--model", type=Path)
    parser.add_argument("--scaling", type=Path, metavar="F", help="also compare --jobs 2 on F")
    parser.add_argument("--lengths", type=Path, metavar="F", help="also compare lengths on F")
    options, others = parser.parse_known_args()
    analyser = GRAMMARS / ModelFolder.open(options.model).manifest.source / UDPIPE_FILE
    lines = list(read_lines(options.file))
    with tempfile.TemporaryDirectory() as scratch:
        chosen_model = ["--model", str(options.model)] if options.model else []
        benchmark = Benchmark(chosen_model + others, Path(scratch))
        analysis = measure("-c", UDPIPE, analyser, benchmark.write(lines))
        translation = benchmark.translate(lines)
        cold = benchmark.translate(lines[:1])
        print(f"UDPipe        {analysis}\ntranslation   {translation}\none sentence  {cold}")
        print(f"translation costs {translation.cpu / analysis.cpu:.2f} times the analysis")
        if options.scaling:
            benchmark.report_scaling(list(read_lines(options.scaling))[:10_000])
        if options.lengths:
            benchmark.report_lengths(list(read_lines(options.lengths)), cold.cpu)


if __name__ == "__main__":
    main()
