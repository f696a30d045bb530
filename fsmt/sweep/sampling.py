"""The stage that takes evenly spaced lines of a text, for a smaller run of the same sweep."""

from dataclasses import replace
from pathlib import Path

from fsmt.structures.conllu import format_conllu_line, read_conllu_lines
from fsmt.training.corpus import TextFile
from fsmt.training.stages import Stages


def sample_lines(stages: Stages, text: TextFile, count: int | None) -> TextFile:
    """At most `count` lines. Files of the same length give up the same lines."""
    if count is None:
        return text
    name = f"sample of {text.path.stem}"

    def build(folder: Path) -> None:
        total = sum(1 for _ in text.lines())
        kept = {index * total // count for index in range(count)}
        if text.is_parsed:
            parsed = enumerate(read_conllu_lines(text.path, text.encoding))
            trees = (trees for number, trees in parsed if number in kept)
            lines = [format_conllu_line(each, number) for number, each in enumerate(trees, 1)]
        else:
            lines = [line + "\n" for number, line in enumerate(text.lines()) if number in kept]
        (folder / name).write_bytes("".join(lines).encode())

    folder = stages.run("sample", [text.path], [name, count, text.encoding], build)
    return replace(text, path=folder / name, encoding=None)
