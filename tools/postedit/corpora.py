"""The public data that the post-editing recipes read, analysed once and kept in a work folder."""

import argparse
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from fsmt.files.text_files import read_lines
from fsmt.parallel import ordered_map
from fsmt.postedit.aligner import LemmaAligner
from fsmt.postedit.editing import AnalysedPair
from fsmt.postedit.post_editor import post_editing_language
from fsmt.postedit.sentence import Line
from fsmt.progress import progress
from fsmt.structures.conllu import format_conllu_line, read_conllu_lines
from fsmt.structures.tree import Tree
from fsmt.training.stages import Stages

SYSTEMS = ("cu-bojar", "uedin-wmt14", "onlineA", "onlineB")
# A rule-based system, and one that the original Depfix has repaired. The mean leaves them out.
OTHER_SYSTEMS = ("CU-TectoMT", "cu-depfix")
WMT13 = tuple(f"wmt13-en-cs/{name}.gz" for name in ("source.en", "output.cs", "reference.cs"))

language = cache(post_editing_language)


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, allow_abbrev=False)
    parser.add_argument("data", type=Path, help="the folder of public corpora")
    parser.add_argument("work", type=Path, help="keeps analyses and parsers for later runs")
    parser.add_argument("--jobs", type=int, default=1)
    return parser


class Corpora:
    """Files are named from the data folder, and their language is their suffix."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.data: Path = options.data
        self.stages = Stages(options.work)
        self.jobs: int = options.jobs

    def lines(self, name: str) -> list[str]:
        return list(read_lines(self.data / name))

    def analysis(self, name: str) -> Path:
        """The CoNLL-U of the file's distinct lines."""
        analyser = language(name.removesuffix(".gz").rpartition(".")[2])

        def build(folder: Path) -> None:
            lines = list(dict.fromkeys(self.lines(name)))
            analysed = progress(ordered_map(analyser.analyse, lines, self.jobs), name, len(lines))
            with (folder / "trees.conllu").open("w", encoding="utf-8") as file:
                file.writelines(format_conllu_line(t, n) for n, t in enumerate(analysed, 1))

        inputs = [
            self.data / name,
            *filter(None, (analyser.analyser_file, analyser.tokeniser_file)),
        ]
        return self.stages.run("analysis", inputs, None, build) / "trees.conllu"

    def trees(self, name: str) -> list[list[Tree]]:
        lines = self.lines(name)
        known = dict(zip(dict.fromkeys(lines), read_conllu_lines(self.analysis(name)), strict=True))
        return [known[line] for line in lines]

    def aligned(
        self, source: str, output: str, aligner: LemmaAligner, chosen: slice = slice(None)
    ) -> Sequence[AnalysedPair]:
        """A system's lines, as the plain Czech analyser parses them."""
        columns = (self.lines(output), self.trees(source), self.trees(output))
        return [
            AnalysedPair(text, en, cs, aligner.align(Line(en).words, Line(cs).words))
            for text, en, cs in list(zip(*columns, strict=True))[chosen]
        ]
