"""How parse quality affects treelet translation (Quirk and Corston-Oliver 2006).

Trains English parsers on more and more of the EWT treebank, and with each a treelet model into
German and into Japanese. The tagger and the word alignment are the same for all. Writes report.md
and plot.svg into the work folder. What is already there is reused: delete a file to make it again.
"""

import argparse
import subprocess
import sys
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement
from pathlib import Path

import matplotlib.pyplot as plt

from fsmt.analysis.accuracy import measure_analyser
from fsmt.analysis.graph.gold_tags import load_parser, reparsed
from fsmt.analysis.loading import load_analyser
from fsmt.evaluation.significance import Comparison, paired_bootstrap
from fsmt.files.text_files import atomic_text, read_lines
from fsmt.models.languages import UDPIPE_FILE, Language
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import format_conllu_line, read_conllu, read_conllu_lines
from fsmt.training.corpus import TextFile, parse
from fsmt.training.stages import Stages


@dataclass(frozen=True)
class Parser:
    name: str
    label: str
    options: tuple[str, ...]


@dataclass(frozen=True)
class Corpus:
    """`paper` holds Table 2's BLEU for each parser; its largest had 39,892 sentences."""

    target: str
    folder: str
    tokenize: str
    moses: float
    paper_phrasal: float
    paper: tuple[float, ...]


PARSERS = (
    Parser("right", "right-branching", ("--parser", "right-branching")),
    Parser("250", "250 sentences", ("--sentences", "250")),
    Parser("2500", "2,500 sentences", ("--sentences", "2500")),
    Parser("all", "all sentences", ()),
)
CORPORA = (
    Corpus("de", "multi30k", "13a", 34.97, 31.7, (31.4, 32.8, 33.0, 33.6)),
    Corpus("ja", "tanaka-en-ja", "none", 28.60, 32.9, (28.0, 34.1, 34.6, 36.0)),
)


class Experiment:
    def __init__(self, data: Path, work: Path, jobs: int, training_options: list[str]) -> None:
        self._data = data
        self._work = work
        self._jobs = jobs
        self._training_options = training_options
        self._stages = Stages(work / "stages")

    def _fsmt(self, *arguments: object) -> str:
        command = [sys.executable, "-m", "fsmt", *map(str, arguments), "--jobs", str(self._jobs)]
        done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8")
        if done.returncode:
            sys.exit(done.returncode)
        return done.stdout

    def _treebank(self, part: str) -> Path:
        return self._data / "ud" / f"en_ewt-ud-{part}.conllu.gz"

    def analyser(self, parser: Parser) -> Path:
        path = self._work / f"en-{parser.name}.parser"
        if not path.exists():
            treebanks = (self._treebank("train"), "--test", self._treebank("test"))
            # The network's tags would carry its knowledge of trees into the weak parsers.
            options = ("--tagger", GRAMMARS / "en" / UDPIPE_FILE, *parser.options, "--out", path)
            self._fsmt("train-parser", "--lang", "en", *treebanks, *options)
        return path

    def attachment(self, parser: Parser) -> tuple[float, float]:
        """UAS and LAS on EWT's test set, with its words and the tagger's tags."""
        gold = list(read_conllu(self._treebank("test")))
        accuracy = measure_analyser(load_analyser(self.analyser(parser)), gold, raw_text=False)
        return accuracy.uas, accuracy.las

    def _trees(self, text: Path, parser: Parser) -> Path:
        """Tagging costs more than parsing, so a text is tagged once for all the parsers."""
        tagger = Language.find("en", self.analyser(PARSERS[0]))
        tagged = parse(self._stages, TextFile(text), tagger, self._jobs).path
        analyser = self.analyser(parser)

        def build(folder: Path) -> None:
            parse_tokens = load_parser(analyser)
            with atomic_text(folder / "trees.conllu") as file:
                for number, trees in enumerate(read_conllu_lines(tagged), 1):
                    file.write(format_conllu_line(reparsed(trees, parse_tokens), number))

        return self._stages.run("parse again", [tagged, analyser], None, build) / "trees.conllu"

    def translation(self, corpus: Corpus, parser: Parser) -> list[str]:
        """The test set, translated from raw text by a model trained and tuned with the parser."""
        folder, target = self._data / corpus.folder, corpus.target
        model = self._work / f"en-{target}-{parser.name}"
        output = model.with_suffix(".test")
        if not output.exists():
            self._fsmt(
                *("train", "--engine", "treelet", "--pair", f"en-{target}", "--out", model),
                *("--source-analyser", self.analyser(parser), "--input-format", "conllu"),
                *("--source", self._trees(folder / "train.en.gz", parser)),
                *("--target", folder / f"train.{target}.gz"),
                *("--dev-source", self._trees(folder / "dev.en", parser)),
                *("--dev-target", folder / f"dev.{target}"),
                *("--work", self._stages.work_folder, *self._training_options),
            )
            with atomic_text(output) as file:
                file.write(self._fsmt("translate", "--model", model, folder / "test.en"))
        return list(read_lines(output))

    def comparisons(self, corpus: Corpus) -> dict[tuple[Parser, Parser], Comparison]:
        """Each parser's translation against that of each parser before it, and against itself."""
        outputs = {parser: self.translation(corpus, parser) for parser in PARSERS}
        references = [list(read_lines(self._data / corpus.folder / f"test.{corpus.target}"))]
        return {
            (one, other): paired_bootstrap(
                outputs[one], outputs[other], references, corpus.tokenize
            )
            for one, other in combinations_with_replacement(PARSERS, 2)
        }


Results = dict[Corpus, dict[tuple[Parser, Parser], Comparison]]


def table(rows: list[list[str]]) -> str:
    rows = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def report(attachment: dict[Parser, tuple[float, float]], results: Results) -> str:
    scores = [["Parser", "UAS", "LAS"], ["none: phrase-based", "", ""]]
    scores += [[p.label, *(f"{score:.1f}" for score in attachment[p])] for p in PARSERS]
    significance = [["Parsers compared"]]
    significance += [[f"{one.label}, {other.label}"] for one, other in combinations(PARSERS, 2)]
    for corpus, compared in results.items():
        scores[0] += [f"en→{corpus.target}", "paper"]
        scores[1] += [f"{corpus.moses:.2f} (Moses)", str(corpus.paper_phrasal)]
        for row, parser, paper in zip(scores[2:], PARSERS, corpus.paper, strict=True):
            own = compared[parser, parser]
            row += [f"{own.bleu:.2f} ± {own.margin:.1f}", str(paper)]
        significance[0].append(f"en→{corpus.target}")
        for row, (one, other) in zip(significance[1:], combinations(PARSERS, 2), strict=True):
            gain = compared[one, other].bleu - compared[one, one].bleu
            row.append(f"{gain:+.2f} (p = {compared[one, other].p_value:.3f})")
    return table(scores) + "\n" + table(significance)


def plot(attachment: dict[Parser, tuple[float, float]], results: Results, path: Path) -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "fsmt", "font.size": 9})
    figure, panels = plt.subplots(1, len(results), figsize=(8, 3.2), layout="constrained")
    labels = [f"{p.label.split()[0]}\nUAS {attachment[p][0]:.0f}" for p in PARSERS]
    for panel, (corpus, compared) in zip(panels, results.items(), strict=True):
        own = [compared[parser, parser] for parser in PARSERS]
        gains = [each.bleu - corpus.moses for each in own]
        margins = [each.margin for each in own]
        panel.errorbar(labels, gains, margins, fmt="o-", capsize=3, label="fsmt, over Moses")
        paper = [bleu - corpus.paper_phrasal for bleu in corpus.paper]
        panel.plot(labels, paper, "s--", label="paper, over its phrasal decoder")
        panel.axhline(0, color="grey", linewidth=0.8)
        panel.set(title=f"en→{corpus.target}", xlabel="sentences that the parser learned from")
    panels[0].set_ylabel("BLEU above the phrase-based baseline")
    panels[-1].legend(loc="lower right", frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main() -> None:
    arguments = argparse.ArgumentParser(
        description=__doc__, epilog="Other options go to `fsmt train`.", allow_abbrev=False
    )
    arguments.add_argument("data", type=Path, help="holds ud, multi30k and tanaka-en-ja")
    arguments.add_argument("work", type=Path)
    arguments.add_argument("--jobs", type=int, default=1)
    options, training_options = arguments.parse_known_args()
    experiment = Experiment(options.data, options.work, options.jobs, training_options)
    results = {corpus: experiment.comparisons(corpus) for corpus in CORPORA}
    attachment = {parser: experiment.attachment(parser) for parser in PARSERS}
    text = report(attachment, results)
    (options.work / "report.md").write_text(text, encoding="utf-8")
    plot(attachment, results, options.work / "plot.svg")
    print(text, end="")


if __name__ == "__main__":
    main()
