"""Which differences between the rows of a table are significant, and which findings hold."""

from dataclasses import dataclass

from fsmt.evaluation.significance import Estimate, bootstrap
from fsmt.sweep.config import Configuration, Finding, Table
from fsmt.sweep.running import Results

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Comparison:
    """Each row's BLEU with its interval, and the p-value of its difference from the `best`."""

    best: Configuration
    estimates: dict[Configuration, Estimate]
    verdicts: list[str]  # a sentence on each finding of the table


def compare(table: Table, results: Results) -> Comparison:
    """Paired bootstrap resampling of the test set (Koehn 2004). The first of equals is best."""
    best = max(table.rows, key=lambda row: results[row].figures["bleu"])
    rows = [best, *(row for row in table.rows if row != best)]
    estimates = dict(zip(rows, bootstrap([results[row].bleu for row in rows]), strict=True))
    return Comparison(best, estimates, [_verdict(each, results) for each in table.findings])


def _verdict(finding: Finding, results: Results) -> str:
    other, own = bootstrap([results[finding.other].bleu, results[finding.row].bleu])
    assert own.p_value is not None
    gain, is_significant = own.value - other.value, own.p_value < SIGNIFICANCE
    if finding.must_beat:
        verdict = "not shown" if not is_significant else "holds" if gain > 0 else "reversed"
    else:
        verdict = "does not hold" if is_significant and gain < 0 else "holds"
    return f"{finding.claim}: {verdict} ({gain:+.2f} BLEU, p = {own.p_value:.3f})."
