from pathlib import Path

import pytest
from helpers import SWEEP_DATA

from fsmt.evaluation.metrics import measure_bleu
from fsmt.sweep.comparing import compare
from fsmt.sweep.config import read_sweep
from fsmt.sweep.running import Result

REFERENCES = [f"the pump number {number} is in the shed" for number in range(30)]


def result(mistakes):
    lines = [line.replace("is", "are") for line in REFERENCES[:mistakes]] + REFERENCES[mistakes:]
    bleu = measure_bleu(lines, [REFERENCES], "13a", True)
    return Result({"bleu": bleu.score().value}, {}, Path(), Path(), bleu)


@pytest.mark.parametrize(
    ("finding", "verdict"),
    [
        ("row = 2, beats = 1", "holds"),
        ("row = 1, beats = 2", "reversed"),
        ("row = 3, beats = 2", "not shown"),
        ("row = 2, matches = 3", "holds"),
        ("row = 1, matches = 3", "does not hold"),
    ],
)
def test_a_verdict_needs_a_significant_difference(tmp_path, finding, verdict):
    table = f'[[table]]\nsearch.m = [1, 2, 3]\nfindings = [{{ claim = "Claim", {finding} }}]'
    (tmp_path / "sweep.toml").write_text(SWEEP_DATA + table)
    [table] = read_sweep(tmp_path / "sweep.toml").tables
    comparison = compare(table, dict(zip(table.rows, map(result, (25, 6, 5)), strict=True)))
    assert comparison.best == table.rows[2]
    assert comparison.verdicts[0].startswith(f"Claim: {verdict} (")
