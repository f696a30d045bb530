"""How the time and memory of training grow with the corpus.

Each size is an evenly spaced sample, trained in a new process with the default settings and one
job. Tuning is left out, since its cost depends on the development set. So is parsing, if the files
are CoNLL-U. A size above the corpus's takes it several times, each time with its rarer words
spelled anew, so that the vocabulary, the rules and the n-grams go on growing. That needs CoNLL-U.
"""

import argparse
import logging
import resource
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import count, islice
from multiprocessing import get_context
from pathlib import Path
from string import ascii_lowercase

from fsmt.cli.options import language_pair, positive
from fsmt.engines.table import initial_weights
from fsmt.errors import FsmtError
from fsmt.files.text_files import atomic_text, read_lines
from fsmt.models.languages import Language
from fsmt.models.settings import Training
from fsmt.parallel import collect_garbage_rarely
from fsmt.structures.conllu import format_conllu_line, read_conllu_lines
from fsmt.training.bitext import usable_lines
from fsmt.training.corpus import TextFile
from fsmt.training.models import ParallelText, model_files, write_trained
from fsmt.training.stages import Stages


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float  # the process's peak so far


class StageMeter(logging.Handler):
    """Notes the cost of each stage when it logs its end."""

    def __init__(self) -> None:
        super().__init__()
        self.costs: dict[str, Cost] = {}
        self._start = self._last = time.process_time()

    def emit(self, record: logging.LogRecord) -> None:
        stage, is_end, _ = record.getMessage().partition(": done in ")
        if is_end:
            self.note(stage)

    def note(self, stage: str, is_total: bool = False) -> None:
        now = time.process_time()
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
        self.costs[stage] = Cost(now - (self._start if is_total else self._last), megabytes)
        self._last = now


def train(text: ParallelText, folder: Path) -> dict[str, Cost]:
    collect_garbage_rarely()
    meter, training = StageMeter(), Training()
    stage_log = logging.getLogger(Stages.__module__)
    stage_log.setLevel(logging.INFO)
    stage_log.addHandler(meter)
    usable = usable_lines(text.source, text.target, training.max_words)
    meter.note("checking")
    files = model_files(Stages(folder / "work"), text, usable, training, jobs=1)
    write_trained(folder / "model", text, training, files, initial_weights(training))
    meter.note("total", is_total=True)
    return meter.costs


def sample(text: TextFile, size: int, total: int, out: Path) -> TextFile:
    """Evenly spaced, because a corpus is often sorted by length or by origin."""
    if size > total:
        return repeated(text, size, out)
    chosen = {rank * total // size: rank + 1 for rank in range(size)}
    with atomic_text(out) as file:
        if text.is_parsed:
            for index, trees in enumerate(read_conllu_lines(text.path)):
                file.write(format_conllu_line(trees, chosen[index]) if index in chosen else "")
        else:
            for index, line in enumerate(read_lines(text.path)):
                file.write(line + "\n" if index in chosen else "")
    return TextFile(out, text.is_parsed)


def repeated(text: TextFile, size: int, out: Path) -> TextFile:
    """The text again and again. Each further copy has its own spelling of the rarer lemmas."""
    lemmas = Counter(
        token.lemma
        for trees in read_conllu_lines(text.path)
        for tree in trees
        for token in tree.tokens
    )
    common = {lemma for lemma, _ in lemmas.most_common(len(lemmas) // 20)}
    copies = ((copy, trees) for copy in count() for trees in read_conllu_lines(text.path))
    with atomic_text(out) as file:
        for number, (copy, trees) in enumerate(islice(copies, size), 1):
            prefix = "".join(ascii_lowercase[int(digit)] for digit in str(copy)) if copy else ""
            for token in (token for tree in trees for token in tree.tokens):
                if token.lemma not in common and token.form.isalpha():
                    token.form, token.lemma = prefix + token.form, prefix + token.lemma
            file.write(format_conllu_line(trees, number))
    return TextFile(out, is_parsed=True)


def measure(text: ParallelText, size: int, total: int) -> dict[str, Cost]:
    with tempfile.TemporaryDirectory() as scratch:
        source = sample(text.source, size, total, Path(scratch, "source"))
        target = sample(text.target, size, total, Path(scratch, "target"))
        part = ParallelText(text.source_language, text.target_language, source, target)
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            return process.submit(train, part, Path(scratch)).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("source", type=Path, help="text, or CoNLL-U if its name has .conllu")
    parser.add_argument("target", type=Path)
    parser.add_argument("--pair", type=language_pair, default="de-en")
    parser.add_argument(
        "--sizes", type=positive, nargs=2, default=[100_000, 1_000_000], metavar="N"
    )
    options = parser.parse_args()
    source, target = (
        TextFile(p, ".conllu" in p.suffixes) for p in (options.source, options.target)
    )
    languages = [Language.find(code) for code in options.pair]
    text = ParallelText(languages[0], languages[1], source, target)
    total = sum(1 for _ in source.lines())
    if total < max(options.sizes) and not (source.is_parsed and target.is_parsed):
        raise FsmtError(f"has only {total} lines; give CoNLL-U, or smaller --sizes", source.path)
    small, large = (measure(text, size, total) for size in options.sizes)
    print(f"{'':16}{options.sizes[0]:13,} pairs{options.sizes[1]:13,} pairs   time grows")
    for stage in small:
        costs = (f"{c.seconds:8.1f} s {c.megabytes:5.0f} MB" for c in (small[stage], large[stage]))
        growth = large[stage].seconds / max(small[stage].seconds, 1e-3)
        print(f"{stage:16}{''.join(costs)}{growth:8.1f}-fold")


if __name__ == "__main__":
    try:
        main()
    except FsmtError as error:
        sys.exit(str(error))
