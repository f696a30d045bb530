"""Compares the transfer, treelet and two-step engines on multi30k, into German and into Czech.

Each is trained on all pairs and on the first 3,000, and scored on the test set. Prints a table and
writes it to WORK/report.md. What WORK holds is reused: delete a file to make it again.
"""

import argparse
import logging
from dataclasses import dataclass
from itertools import islice, product
from pathlib import Path

from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF

from fsmt.engines.table import ENGINE_KINDS
from fsmt.files.text_files import atomic_text, read_lines
from fsmt.models.languages import Language
from fsmt.models.settings import ENGINES, Training
from fsmt.parallel import collect_garbage_rarely, ordered_map
from fsmt.structures.conllu import format_conllu_line, read_conllu_lines
from fsmt.training.corpus import TextFile, parse
from fsmt.training.models import ParallelText, train
from fsmt.training.stages import Stages
from fsmt.training.tuning import DevSet
from fsmt.translation.translator import Translator

FEW_PAIRS = 3_000
SIZES = {
    "all": "29,000 pairs",
    "few": "3,000 pairs",
    "monolingual": "3,000 pairs and 26,000 target sentences",
}
# BLEU and chrF of a phrase-based system that was trained and tuned on all pairs.
MOSES = {"de": (34.97, 63.29), "cs": (29.04, 54.62)}


@dataclass(frozen=True)
class Experiment:
    corpus: Path
    work: Path
    parsed: Path | None
    jobs: int

    def output(self, engine: str, target: str, size: str) -> Path:
        return self.work / f"{engine}-en-{target}-{size}.test"

    def run(self, engine: str, target: str, size: str) -> None:
        """Train and tune with the default settings, and translate the test set from raw text."""
        output = self.output(engine, target, size)
        if output.exists():
            return
        is_parsed = ENGINE_KINDS[engine].parses_target
        pairs = "all" if size == "all" else "few"
        text = ParallelText(
            Language.find("en"),
            Language.find(target),
            self._part("en", pairs, is_parsed=True),
            self._part(target, pairs, is_parsed),
            [self._part(target, "rest", is_parsed)] if size == "monolingual" else [],
        )
        dev = DevSet(TextFile(self.corpus / "dev.en"), [TextFile(self.corpus / f"dev.{target}")])
        model = output.with_suffix("")
        train(text, dev, model, Training(engine=engine), self.jobs, self.work / "stages")
        translator = Translator.load(model)
        lines = ordered_map(translator.translate, read_lines(self.corpus / "test.en"), self.jobs)
        with atomic_text(output) as file:
            file.writelines(line + "\n" for line in lines)

    def _part(self, code: str, part: str, is_parsed: bool) -> TextFile:
        """Of the training text: "all", the first "few" lines, or the "rest"."""
        whole = TextFile(self.corpus / f"train.{code}.gz")
        if is_parsed and self.parsed is not None:
            whole = TextFile(self.parsed / f"train.{code}.conllu", is_parsed=True)
        elif is_parsed:
            whole = parse(Stages(self.work / "stages"), whole, Language.find(code), self.jobs)
        if part == "all":
            return whole
        bounds = (0, FEW_PAIRS) if part == "few" else (FEW_PAIRS, None)

        def build(folder: Path) -> None:
            with atomic_text(folder / f"{part}.{code}") as file:
                if is_parsed:
                    lines = enumerate(islice(read_conllu_lines(whole.path), *bounds), 1)
                    file.writelines(format_conllu_line(trees, number) for number, trees in lines)
                else:
                    file.writelines(line + "\n" for line in islice(whole.lines(), *bounds))

        folder = Stages(self.work / "stages").run(f"{part} {code}", [whole.path], bounds, build)
        return TextFile(folder / f"{part}.{code}", is_parsed)

    def report(self) -> str:
        """BLEU / chrF of every run that has finished."""
        rows = [["Trained on", "Engine", *(f"en→{target}" for target in MOSES)]]
        rows.append(["---"] * len(rows[0]))
        rows.append([SIZES["all"], "Moses", *(f"{b:.2f} / {c:.2f}" for b, c in MOSES.values())])
        for size, engine in product(SIZES, ENGINES):
            scores = [self._scores(engine, target, size) for target in MOSES]
            if any(scores):
                rows.append([SIZES[size], engine, *scores])
        return "".join(f"| {' | '.join(row)} |\n" for row in rows)

    def _scores(self, engine: str, target: str, size: str) -> str:
        output = self.output(engine, target, size)
        if not output.exists():
            return ""
        lines = list(read_lines(output))
        references = [list(read_lines(self.corpus / f"test.{target}"))]
        return " / ".join(
            f"{m.corpus_score(lines, references).score:.2f}" for m in (BLEU(), CHRF())
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds multi30k")
    parser.add_argument("work", type=Path)
    parser.add_argument("--engines", nargs="*", choices=ENGINES, default=ENGINES)
    parser.add_argument("--targets", nargs="+", choices=MOSES, default=list(MOSES))
    parser.add_argument("--sizes", nargs="+", choices=SIZES, default=["few", "all"])
    parser.add_argument(
        "--parsed",
        type=Path,
        metavar="DIR",
        help="holds train.en.conllu and so on, if parsed already",
    )
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    logging.basicConfig(format="%(message)s")
    logging.getLogger("fsmt").setLevel(logging.INFO)
    collect_garbage_rarely()
    experiment = Experiment(options.data / "multi30k", options.work, options.parsed, options.jobs)
    for size, target, engine in product(options.sizes, options.targets, options.engines):
        experiment.run(engine, target, size)
    report = experiment.report()
    with atomic_text(options.work / "report.md") as file:
        file.write(report)
    print(report, end="")


if __name__ == "__main__":
    main()
