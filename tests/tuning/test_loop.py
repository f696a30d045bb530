import pytest
from sacrebleu import corpus_bleu

from fsmt.errors import FsmtError
from fsmt.tuning.loop import optimise, tune

START = {"noise": 0.5, "errors": 0.5, "length": -1.0, "constant": 0.25, "absent": -3.0}
GOOD = {"errors": -1.5, "length": 1.0}

both_methods = pytest.mark.parametrize("method", ["mert", "mira"])


def ranked(lists, weights, size):
    def cost(hypothesis):
        return -sum(weights.get(name, 0) * value for name, value in hypothesis.features.items())

    return [sorted(hypotheses, key=cost)[:size] for hypotheses in lists]


def bleu_with(task, weights):
    return corpus_bleu([best.text for (best,) in ranked(task[0], weights, 1)], task[1]).score


@both_methods
@pytest.mark.parametrize("start", [START, dict.fromkeys(START, 0.0)])
def test_fixed_lists_are_reranked_well(task, method, start):
    result = optimise(*task, start, method=method)
    assert result.history == pytest.approx(
        [bleu_with(task, start), bleu_with(task, result.weights)]
    )
    assert result.bleu > bleu_with(task, GOOD) - 1 > result.history[0] + 20


@both_methods
def test_tuning_returns_the_weights_that_decoded_best(task, method):
    calls = []

    def decode(weights):
        calls.append(weights)
        return ranked(task[0], weights, 5)

    result = tune(decode, task[1], START, method=method, iterations=30)
    assert result.history == pytest.approx([bleu_with(task, weights) for weights in calls])
    assert result.bleu == max(result.history) == pytest.approx(bleu_with(task, result.weights))
    assert result.bleu > bleu_with(task, GOOD) - 1
    assert len(calls) < 15
    for weights in calls:
        assert list(weights) == list(START)
        assert (weights["constant"], weights["absent"]) == (0.25, -3.0)
        assert sum(map(abs, weights.values())) == pytest.approx(5.25)


@both_methods
def test_results_depend_on_the_seed_and_not_on_jobs(task, method):
    result = optimise(*task, START, method=method, seed=3)
    assert optimise(*task, START, method=method, seed=3, jobs=2) == result
    assert optimise(*task, START, method=method, seed=4).weights != result.weights


@both_methods
def test_lists_without_a_choice_leave_the_weights(task, method):
    result = tune(lambda _: ranked(task[0], GOOD, 1), task[1], START, method=method)
    assert (result.weights, len(result.history)) == (START, 1)


def test_bad_options_are_refused(task):
    with pytest.raises(FsmtError, match="choose one of mert, mira"):
        optimise(*task, START, method="pro")
    with pytest.raises(FsmtError, match="0 or more"):
        optimise(*task, START, restarts=-1)
