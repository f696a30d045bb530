"""Load `fsmt serve` with concurrent clients, each request a different line of a file.

Half the lines go to a quiet server, and half while it translates one line of 99,000 characters.
It reports the waits and the server's memory (Linux only), and fails if a request fails or an
answer differs from that of `fsmt translate`. Other options go to both commands.
"""

import argparse
import json
import select
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from http.client import HTTPConnection
from itertools import islice
from pathlib import Path
from urllib.parse import urlsplit

from serving import Server, serving

from fsmt.files.text_files import read_lines

LONG_LINE_CHARACTERS = 99_000


@dataclass(frozen=True)
class Answer:
    """`text` is None if the request failed."""

    text: str | None
    seconds: float


def megabytes(server: Server) -> float:
    """The memory of the server and its workers, with each shared page counted once."""
    parent = server.process.pid
    workers = Path(f"/proc/{parent}/task/{parent}/children").read_text().split()
    reports = (Path(f"/proc/{each}/smaps_rollup").read_text() for each in (parent, *workers))
    return sum(int(report.partition("\nPss:")[2].split()[0]) for report in reports) / 1024


def connect(server: Server) -> HTTPConnection:
    return HTTPConnection(urlsplit(server.url).netloc, timeout=1200)


def default_pair(server: Server) -> dict[str, str]:
    with closing(connect(server)) as connection:
        connection.request("GET", "/frontend/settings")
        languages = json.load(connection.getresponse())["language"]
    return {side: language["code"] for side, language in languages.items()}


def send(server: Server, pair: dict[str, str], line: str) -> HTTPConnection:
    connection = connect(server)
    connection.request("POST", "/translate", json.dumps({"q": line, **pair}))
    return connection


def ask(server: Server, pair: dict[str, str], line: str) -> Answer:
    start = time.monotonic()
    try:
        with closing(send(server, pair, line)) as connection:
            text = json.load(connection.getresponse())["translatedText"]
    except (OSError, KeyError) as error:
        print(f"{line!r}: {error!r}", file=sys.stderr)
        text = None
    return Answer(text, time.monotonic() - start)


def load(name: str, server: Server, lines: list[str], clients: int) -> list[Answer]:
    """Send the lines, and print a row of the table."""
    ask_line, start = partial(ask, server, default_pair(server)), time.monotonic()
    with ThreadPoolExecutor(clients) as pool:
        answers = list(pool.map(ask_line, lines))
    rate = len(lines) / (time.monotonic() - start)
    waits = [1000 * answer.seconds for answer in answers]
    cells = (rate, statistics.median(waits), max(waits), megabytes(server))
    print(f"{name:18}" + "".join(f"{cell:12.0f}" for cell in cells))
    return answers


def distinct_lines(path: Path, count: int) -> list[str]:
    lines = list(islice(dict.fromkeys(filter(str.strip, read_lines(path))), count))
    if len(lines) < count:
        sys.exit(f"{path} has only {len(lines):,} different lines; lower --requests")
    return lines


def long_line(path: Path) -> str:
    text = " ".join(islice(read_lines(path), LONG_LINE_CHARACTERS // 10)) + " "
    return (text * (LONG_LINE_CHARACTERS // len(text) + 1))[:LONG_LINE_CHARACTERS]


def command_line_texts(lines: list[str], options: list[str]) -> list[str]:
    command = [sys.executable, "-m", "fsmt", "translate", *options]
    text = "".join(line + "\n" for line in lines)
    output = subprocess.check_output(command, input=text, encoding="utf-8")
    return output.split("\n")[:-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("file", type=Path, help="text in the source language")
    parser.add_argument("--long-text", type=Path, help="for the long line (default: the same)")
    parser.add_argument("--clients", type=int, default=8)
    parser.add_argument("--requests", type=int, default=1000, help="in both runs together")
    parser.add_argument("--finish", action="store_true", help="wait for the long line's answer")
    arguments, options = parser.parse_known_args()
    lines = distinct_lines(arguments.file, arguments.requests)
    first, second = lines[::2], lines[1::2]
    with serving(*options) as server:
        print(f"{megabytes(server):.0f} MB at the start")
        print(f"{'':18}  requests/s   median ms  slowest ms          MB")
        quiet = load("quiet", server, first, arguments.clients)
        line = long_line(arguments.long_text or arguments.file)
        with closing(send(server, default_pair(server), line)) as waiting:
            busy = load("beside a long line", server, second, arguments.clients)
            if select.select([waiting.sock], [], [], 0)[0]:
                print("the long line was answered before the last request")
            if arguments.finish:
                status = waiting.getresponse().status
                print(f"{megabytes(server):.0f} MB after the long line's answer (status {status})")
    ratio = max(each.seconds for each in busy) / statistics.median(each.seconds for each in quiet)
    print(f"the slowest request beside the long line took {ratio:.1f} times the quiet median")
    pairs = zip(quiet + busy, command_line_texts(first + second, options), strict=True)
    different = sum(answer.text not in (None, expected) for answer, expected in pairs)
    failed = sum(answer.text is None for answer in quiet + busy)
    print(f"{failed} errors; {different} answers differ from the command line")
    sys.exit(bool(failed or different))


if __name__ == "__main__":
    main()
