"""Load `fsmt serve` with concurrent clients, each request a different line of a file.

It reports the server's resident memory as it goes (Linux only), and fails if a request fails or
an answer differs from that of `fsmt translate`. Other options go to both commands.
"""

import argparse
import json
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from serving import Server, serving

from fsmt.files.text_files import read_lines

_OPENER = build_opener(ProxyHandler({}))


@dataclass(frozen=True)
class Answer:
    """`text` is None if the request failed."""

    text: str | None
    seconds: float
    megabytes: float


def resident_megabytes(server: Server) -> float:
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(status.partition("VmRSS:")[2].split()[0]) / 1024


def ask(server: Server, line: str) -> Answer:
    body = json.dumps({"q": line}).encode()
    request = Request(f"{server.url}/translate", body, {"Content-Type": "application/json"})
    start = time.monotonic()
    try:
        with _OPENER.open(request, timeout=120) as response:
            text = json.load(response)["translatedText"]
    except OSError as error:
        print(f"{line!r}: {error}", file=sys.stderr)
        text = None
    return Answer(text, time.monotonic() - start, resident_megabytes(server))


def distinct_lines(path: Path, count: int) -> list[str]:
    lines = list(islice(dict.fromkeys(filter(str.strip, read_lines(path))), count))
    if len(lines) < count:
        sys.exit(f"{path} has only {len(lines):,} different lines; lower --requests")
    return lines


def command_line_texts(lines: list[str], options: list[str]) -> list[str]:
    command = [sys.executable, "-m", "fsmt", "translate", *options]
    text = "".join(line + "\n" for line in lines)
    output = subprocess.check_output(command, input=text, encoding="utf-8")
    return output.split("\n")[:-1]


def report_memory(at_start: float, answers: list[Answer], steps: int) -> None:
    print(f"requests  resident MB\n{0:8,}  {at_start:11.0f}")
    size = -(-len(answers) // steps)
    for start in range(0, len(answers), size):
        step = answers[start : start + size]
        print(f"{start + len(step):8,}  {max(answer.megabytes for answer in step):11.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("file", type=Path, help="text in the source language")
    parser.add_argument("--clients", type=int, default=8)
    parser.add_argument("--requests", type=int, default=2000)
    parser.add_argument("--steps", type=int, default=10, help="rows in the table of memory")
    arguments, options = parser.parse_known_args()
    lines = distinct_lines(arguments.file, arguments.requests)
    with serving(*options) as server, ThreadPoolExecutor(arguments.clients) as clients:
        at_start, start = resident_megabytes(server), time.monotonic()
        answers = list(clients.map(lambda line: ask(server, line), lines))
        seconds = time.monotonic() - start
    report_memory(at_start, answers, arguments.steps)
    cuts = statistics.quantiles([1000 * answer.seconds for answer in answers], n=100)
    print(f"{len(lines) / seconds:.0f} requests a second from {arguments.clients} clients")
    print(f"wait: median {cuts[49]:.0f} ms, 99th percentile {cuts[98]:.0f} ms")
    pairs = zip(answers, command_line_texts(lines, options), strict=True)
    different = sum(answer.text not in (None, expected) for answer, expected in pairs)
    failed = sum(answer.text is None for answer in answers)
    print(f"{failed} errors; {different} answers differ from the command line")
    sys.exit(bool(failed or different))


if __name__ == "__main__":
    main()
