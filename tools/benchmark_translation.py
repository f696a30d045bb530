"""What `fsmt translate` costs, beside analysis alone, an earlier fsmt and a small neural model.

Each measurement is a new process on one core, so loading is included. A cold start is the median
of three runs on one line. Options that are not listed here go to `fsmt translate`.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from statistics import median
from typing import IO

from fsmt.files.text_files import read_lines

ANALYSIS = """
import sys
from pathlib import Path
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
language = Language.of_model(ModelFolder.open(*map(Path, sys.argv[1:-1])), "source")
for line in open(sys.argv[-1], encoding="utf-8"):
    language.analyse(line.strip())
"""
T5 = """
import sys, ctranslate2, sentencepiece
pieces = sentencepiece.SentencePieceProcessor(model_file=sys.argv[1] + "/spiece.model")
model = ctranslate2.Translator(sys.argv[1], compute_type="int8", intra_threads=1)
lines = ["translate English to German: " + line for line in open(sys.argv[2], encoding="utf-8")]
inputs = [[*pieces.encode(line, out_type=str), "</s>"] for line in lines]
for result in model.translate_batch(inputs, beam_size=1, max_batch_size=32):
    print(pieces.decode(result.hypotheses[0]))
"""
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


@dataclass(frozen=True)
class Cost:
    cpu: float
    wall: float
    megabytes: float


@dataclass(frozen=True)
class System:
    """A command that takes a file of lines as its last argument, and the fsmt that it imports."""

    command: Sequence[object]
    checkout: Path | None = None

    def start(self, *arguments: object, pipe: int = subprocess.DEVNULL) -> subprocess.Popen[bytes]:
        path = {"PYTHONPATH": str(self.checkout)} if self.checkout else {}
        command = [*map(str, self.command), *map(str, arguments)]
        return subprocess.Popen(
            command, stdin=pipe, stdout=pipe, env=os.environ | ONE_THREAD | path
        )

    def cost(self, lines: list[str], *options: object) -> Cost:
        with tempfile.NamedTemporaryFile(suffix=".txt") as file:
            file.write(_encoded(lines))
            file.flush()
            start = time.monotonic()
            process = self.start(*options, file.name)
            _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            sys.exit(f"failed: {' '.join(map(str, self.command))}")
        kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - start, kilobytes / 1024)

    def cold_start(self, lines: list[str]) -> float:
        return median(self.cost(lines[:1]).cpu for _ in range(3))


def _encoded(lines: list[str]) -> bytes:
    return "".join(line + "\n" for line in lines).encode()


def _send(pipe: IO[bytes], lines: list[str]) -> None:
    pipe.write(_encoded(lines))
    pipe.flush()


def report_systems(systems: dict[str, tuple[System, list[str]]]) -> None:
    print(f"{'':12}{'CPU s':>8}{'MB':>6}{'cold s':>8}{'times fsmt':>12}")
    own = 0.0
    for name, (system, lines) in systems.items():
        cold, cost = system.cold_start(lines), system.cost(lines)
        own = own or cost.cpu
        row = f"{name:12}{cost.cpu:8.2f}{cost.megabytes:6.0f}{cold:8.2f}{cost.cpu / own:12.2f}"
        print(row, flush=True)


def report_second_process(fsmt: System, lines: list[str]) -> None:
    """Two processes translate the lines from a pipe, and are measured before it closes."""
    with ExitStack() as stack, ThreadPoolExecutor() as writer:
        for _ in range(2):
            process = stack.enter_context(fsmt.start("-", pipe=subprocess.PIPE))
            assert process.stdin and process.stdout
            writer.submit(_send, process.stdin, lines)
            if len(list(islice(process.stdout, len(lines)))) < len(lines):
                sys.exit("fsmt translate stopped early")
        sizes = Path(f"/proc/{process.pid}/smaps_rollup").read_text()
    private, resident = (
        sum(map(int, re.findall(rf"^{name}: +(\d+)", sizes, re.MULTILINE))) / 1024
        for name in ("Private_(?:Clean|Dirty)", "Rss")
    )
    print(f"a second process holds {resident:.0f} MB, of which {private:.0f} MB are its own")


def report_scaling(fsmt: System, lines: list[str]) -> None:
    one, two = fsmt.cost(lines), fsmt.cost(lines, "--jobs", 2)
    print(f"{len(lines)} lines: --jobs 2 is {one.wall / two.wall:.2f} times as fast")


def report_lengths(fsmt: System, lines: list[str]) -> None:
    costs, loading = [], fsmt.cold_start(lines)
    for least, most, count in ((9, 11, 1000), (40, 80, 200)):
        chosen = [line for line in lines if least <= len(line.split()) <= most][:count]
        words = sum(len(line.split()) for line in chosen)
        costs.append((fsmt.cost(chosen).cpu - loading) / words)
        print(f"{least}-{most} words: {1000 * costs[-1]:.2f} ms a word ({len(chosen)} lines)")
    print(f"a word of a long sentence costs {costs[1] / costs[0]:.2f} times as much")


def parse_options() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("files", type=Path, nargs="+", help="source text; several files are joined")
    add("--every", type=int, default=1, metavar="N", help="take only every Nth line")
    add("--model", type=Path)
    add("--baseline", type=Path, metavar="DIR", help="a compiled checkout of an earlier fsmt")
    add("--t5", type=Path, metavar="DIR", help="t5-small for CTranslate2, with spiece.model")
    add("--t5-python", default=sys.executable, help="a Python with ctranslate2 and sentencepiece")
    add("--english", type=Path, nargs="+", metavar="F", help="the files' English, for t5-small")
    add("--second", action="store_true", help="also measure a second process (Linux)")
    add("--scaling", type=Path, metavar="F", help="also compare --jobs 2 on F")
    add("--lengths", type=Path, metavar="F", help="also compare lengths on F")
    return parser.parse_known_args()


def main() -> None:
    options, others = parse_options()

    def sample(paths: list[Path]) -> list[str]:
        return [line for path in paths for line in read_lines(path)][:: options.every]

    lines, model = sample(options.files), [options.model] if options.model else []
    translate = [sys.executable, "-P", "-m", "fsmt", "translate", "--jobs", 1]
    fsmt = System([*translate, *(f"--model={path}" for path in model), *others])
    systems = {
        "fsmt": (fsmt, lines),
        "analysis": (System([sys.executable, "-P", "-c", ANALYSIS, *model]), lines),
    }
    if options.baseline:
        systems["baseline"] = (System([*translate, *others], options.baseline), lines)
    if options.t5:
        english = sample(options.english or options.files)
        systems["t5-small"] = (System([options.t5_python, "-c", T5, options.t5]), english)
    print(f"{len(lines):,} lines, {sum(len(line.split()) for line in lines):,} words")
    report_systems(systems)
    if options.second:
        report_second_process(fsmt, lines)
    if options.scaling:
        report_scaling(fsmt, list(islice(read_lines(options.scaling), 10_000)))
    if options.lengths:
        report_lengths(fsmt, list(read_lines(options.lengths)))


if __name__ == "__main__":
    main()
