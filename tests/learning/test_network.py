import math

import pytest

from fsmt.errors import FsmtError
from fsmt.learning import training
from fsmt.learning.examples import Examples
from fsmt.learning.storage import read_network
from fsmt.learning.training import Schedule, train_network

ANSWERS = [["no"], ["yes"]]


def trained(examples, path):
    train_network(examples, path, Schedule(width=32, dropout=0.0, rate=0.2))
    return read_network(path)


def probability(network, features, parts=ANSWERS):
    scores = network.log_probabilities(network.candidates(parts), [network.context(features)])
    assert sum(map(math.exp, scores)) == pytest.approx(1)
    return math.exp(scores[1])


def test_it_learns_a_conjunction_that_no_linear_model_can(tmp_path):
    examples = Examples()
    answers = examples.register(ANSWERS)
    cases = [(one, other) for one in (0, 1) for other in (0, 1)]
    for one, other in cases * 100:
        examples.begin_group([f"a={one}"])
        examples.add_choice([f"b={other}"], answers, one ^ other)
    network = trained(examples, tmp_path / "xor.net")
    for one, other in cases:
        assert probability(network, [f"a={one}", f"b={other}"]) == pytest.approx(
            one ^ other, abs=0.03
        )


def test_it_learns_relative_frequencies_without_counting_withdrawn_candidates(tmp_path):
    examples = Examples()
    answers = examples.register(ANSWERS)
    for number in range(1000):
        examples.begin_group(["x"])
        examples.add_choice([], answers, int(number % 4 > 0))
        examples.add_choice([], answers, 0, altered=1)
    assert probability(trained(examples, tmp_path / "x.net"), ["x"]) == pytest.approx(
        0.75, abs=0.03
    )


def test_examples_on_disk_teach_the_same_as_examples_in_memory(tmp_path, monkeypatch):
    def written(examples):
        answers = examples.register(ANSWERS)
        for number in range(3_000):
            examples.begin_group([f"a={number % 7}"])
            examples.add_choice([f"b={number % 5}"], answers, number % 35 % 2)
        trained(examples, tmp_path / "network")
        return (tmp_path / "network").read_bytes()

    in_memory = written(Examples())
    monkeypatch.setattr(training, "_MEMBERS_AT_ONCE", 700)
    monkeypatch.setattr(training, "_SPANS_AT_ONCE", 3)
    assert written(Examples(held=1_000)) == in_memory


def test_a_truncated_file_is_refused(tmp_path):
    examples = Examples()
    examples.begin_group(["x", "x"])
    examples.add_choice([], examples.register(ANSWERS), 1)
    path = tmp_path / "cut.net"
    trained(examples, path)
    path.write_bytes(path.read_bytes()[:-5])
    with pytest.raises(FsmtError, match="damaged"):
        read_network(path)
