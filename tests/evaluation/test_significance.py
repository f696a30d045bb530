import pytest
from sacrebleu import BLEU
from sacrebleu.significance import PairedTest

from fsmt.errors import FsmtError
from fsmt.evaluation.metrics import corpus_bleu
from fsmt.evaluation.significance import paired_bootstrap

REFERENCE = [f"the {number} dogs run across the wide field" for number in range(40)]
WORSE = [line.replace("run", "walk") for line in REFERENCE]


def test_a_gain_on_nearly_every_line_is_significant():
    better = WORSE[:3] + REFERENCE[3:]
    comparison = paired_bootstrap(WORSE, better, [REFERENCE])
    assert comparison.bleu == pytest.approx(corpus_bleu(better, [REFERENCE]).value)
    assert comparison.p_value < 0.01
    assert 0 < comparison.margin < 10


def test_mixed_gains_and_losses_are_not():
    one, other = REFERENCE[:20] + WORSE[20:], WORSE[:19] + REFERENCE[19:]
    assert paired_bootstrap(one, other, [REFERENCE]).p_value > 0.2
    assert paired_bootstrap(one, one, [REFERENCE]).p_value == 1


def test_files_of_different_lengths_are_refused():
    with pytest.raises(FsmtError, match="40 lines where 39"):
        paired_bootstrap(WORSE, WORSE[1:], [REFERENCE])


def test_interval_and_p_value_are_sacrebleus(monkeypatch):
    monkeypatch.delenv("SACREBLEU_SEED", raising=False)
    one, other = REFERENCE[:15] + WORSE[15:], WORSE[:19] + REFERENCE[19:]
    systems = [("one", one), ("other", other)]
    _, scores = PairedTest(systems, {"BLEU": BLEU()}, [REFERENCE], test_type="bs")()
    comparison = paired_bootstrap(one, other, [REFERENCE])
    assert comparison.margin == pytest.approx(scores["BLEU"][1].ci, abs=1e-4)
    assert comparison.p_value == pytest.approx(scores["BLEU"][1].p_value)
