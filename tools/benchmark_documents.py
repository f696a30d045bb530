"""How the time and memory of `translate_file` grow with a document, in each format.

A stub stands in for the translator, whose cost for a sentence does not depend on the document.
"""

import argparse
import json
import multiprocessing
import resource
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from sample_documents import run, word_document
from stub_translator import StubTranslator

from fsmt.translation.documents import translate_file


def _time(seconds: int, mark: str) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{mark}000"


def _cue(n: int, mark: str) -> str:
    timing = f"{_time(2 * n, mark)} --> {_time(2 * n + 1, mark)}"
    return f"{n}\n{timing}\nDas <i>Haus</i> {n}\nist klein.\n\n"


# For each suffix: what comes first, the segment with a number, and what comes last.
_FORMATS: dict[str, tuple[str, Callable[[int], str], str]] = {
    "txt": ("", lambda n: f"Das Haus {n} am Rand der Stadt\nist klein.\n\n", ""),
    "srt": ("", lambda n: _cue(n, ","), ""),
    "vtt": ("WEBVTT\n\n", lambda n: _cue(n, "."), ""),
    "md": ("", lambda n: f"- Das [Haus](a.md) {n}\n  ist **klein**.\n", ""),
    "html": ("<html lang=de>", lambda n: f"<p>Das <a href=a>Haus</a> {n} ist klein.</p>\n", ""),
    "po": ("", lambda n: f'#: a.c:{n}\nmsgid "Das Haus {n} ist %s."\nmsgstr ""\n\n', ""),
    "xlf": (
        '<xliff version="1.2"><file><body>',
        lambda n: f'<trans-unit><source>Das <g id="1">Haus</g> {n}</source></trans-unit>',
        "</body></file></xliff>",
    ),
    "json": ("{", lambda n: f'"{n}": {json.dumps(f"Das Haus {n} ist klein.")},\n', '"": 0}'),
    "docx": ("", lambda n: f"<w:p>{run('Das ')}{run('Haus', '<w:b/>')}{run(f' {n}')}</w:p>", ""),
}


def _translate(folder: Path, suffix: str, size: int) -> tuple[float, float]:
    stub: Any = StubTranslator(lambda line: line.replace("Haus", "house"))
    before = resource.getrusage(resource.RUSAGE_SELF)
    assert len(translate_file(folder / f"in.{suffix}", folder / "out", translator=stub)) == size
    after = resource.getrusage(resource.RUSAGE_SELF)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return seconds, (after.ru_maxrss - before.ru_maxrss) / 1024


def write_sample(folder: Path, suffix: str, size: int) -> None:
    head, segment, tail = _FORMATS[suffix]
    text = head + "".join(map(segment, range(size))) + tail
    (folder / f"in.{suffix}").write_bytes(
        word_document(text) if suffix == "docx" else text.encode()
    )


def measure(folder: Path, suffix: str, size: int) -> tuple[float, float]:
    """The CPU seconds, and the megabytes that a process grows by (Linux), for so many segments."""
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as fresh:
        fresh.apply(write_sample, (folder, suffix, size))
        return fresh.apply(_translate, (folder, suffix, size))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs=2, default=(1_000, 10_000), metavar="N")
    parser.add_argument("--formats", nargs="+", choices=_FORMATS, default=list(_FORMATS))
    arguments = parser.parse_args()
    print("| Format | CPU seconds | Ratio | Added MB | Ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in arguments.formats:
            write_sample(Path(folder), suffix, 1)
            _translate(Path(folder), suffix, 1)  # for the imports
            small, large = (measure(Path(folder), suffix, size) for size in arguments.sizes)
            cells = (
                f"{a:.2f}, {b:.2f} | {b / (a or 1):.1f}" for a, b in zip(small, large, strict=True)
            )
            print(f"| {suffix} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
