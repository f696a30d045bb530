"""Paired bootstrap resampling of BLEU (Koehn 2004), as sacreBLEU does it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sacrebleu.significance import PairedTest

from fsmt.evaluation.metrics import bleu_metric, check_references


@dataclass(frozen=True)
class Comparison:
    """A system's BLEU, half its 95% interval, and the p-value of its difference from another's."""

    bleu: float
    margin: float
    p_value: float


def paired_bootstrap(
    baseline: Sequence[str],
    system: Sequence[str],
    references: Sequence[Sequence[str]],
    tokenize: str = "13a",
) -> Comparison:
    """Compare two translations of one text over 1,000 resamples, with sacreBLEU's fixed seed."""
    for lines in (baseline, system):
        check_references(references, len(lines))
    systems = [("baseline", baseline), ("system", system)]
    _, scores = PairedTest(systems, {"BLEU": bleu_metric(tokenize)}, references, test_type="bs")()
    results: list[Any] = scores["BLEU"]
    before, after = results
    # sacreBLEU counts resamples that differ by more, so it would call no difference significant.
    p_value = 1.0 if before.score == after.score else after.p_value
    return Comparison(float(after.score), float(after.ci), float(p_value))
