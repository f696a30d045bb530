import gzip
import math
import random
import re

import pytest

from fsmt.errors import FsmtError
from fsmt.ngram.model import LanguageModel
from fsmt.ngram.surface import train_surface_model


def ngram_counts(path):
    return [int(count) for count in re.findall(r"^ngram \d=(\d+)$", path.read_text(), re.M)]


def test_a_tiny_model_matches_the_formula(tmp_path, caplog):
    train_surface_model([["a", "b"], ["a"]], tmp_path / "lm.arpa", order=2)
    model = LanguageModel(tmp_path / "lm.arpa")
    # Continuation counts are a 1, b 1, </s> 2. Discounts free half, shared by 4 words.
    a = b = 0.5 / 4 + 0.5 / 4
    end, unknown = 1 / 4 + 0.5 / 4, 0.5 / 4
    seen = (1 / 2 + a / 2) * (0.5 / 2 + b / 2) * (0.5 + end / 2)
    assert model.score(["a", "b"]) == pytest.approx(math.log(seen), abs=1e-3)
    assert model.score(["z"]) == pytest.approx(math.log(unknown / 2 * end), abs=1e-3)
    assert "fallback discounts" in caplog.text


@pytest.mark.parametrize("prune", [(), (0, 1), (0, 0, 1, 2), (4,), (0, 9999)])
def test_probabilities_sum_to_one(tmp_path, prune):
    generator = random.Random(1)
    words = [f"w{rank}" for rank in range(1, 150)]
    zipf = [rank**-1.3 for rank in range(1, 150)]
    sentences = [generator.choices(words, zipf, k=generator.randint(0, 9)) for _ in range(400)]
    train_surface_model(sentences, tmp_path / "lm.arpa", order=4, prune=prune)
    model = LanguageModel(tmp_path / "lm.arpa")
    vocabulary = [*filter(model.knows, words), "unseen"]
    for sentence in [*sentences[:10], ["unseen", "w1"]]:
        state = model.begin
        for word in sentence:
            total = sum(math.exp(model.step(state, other).score) for other in vocabulary)
            assert total + math.exp(model.end(state)) == pytest.approx(1, abs=1e-3)
            state = model.step(state, word).state


def test_pruning_drops_rare_ngrams(tmp_path):
    train_surface_model([["a", "b"], ["a", "c"]], tmp_path / "lm.arpa", order=3, prune=[0, 1])
    assert ngram_counts(tmp_path / "lm.arpa") == [6, 1, 0]


def test_one_word_trains(tmp_path):
    train_surface_model([["yes"]], tmp_path / "lm.arpa")
    model = LanguageModel(tmp_path / "lm.arpa")
    assert model.score(["yes"]) > model.score(["no"])


@pytest.mark.parametrize(
    ("sentences", "options", "cause"),
    [
        ([], {}, "no words"),
        ([[]], {}, "no words"),
        ([["a"]], {"order": 1}, "choose 2 to 6"),
        ([["a"]], {"order": 7}, "choose 2 to 6"),
        ([["a"]], {"prune": [1, 0]}, "never decrease"),
        ([["a"]], {"order": 2, "prune": [0, 0, 1]}, "at most 2"),
    ],
)
def test_bad_requests_are_refused(tmp_path, sentences, options, cause):
    with pytest.raises(FsmtError, match=cause):
        train_surface_model(sentences, tmp_path / "lm.arpa", **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("counts", "with_unknown", "without_unknown"),
    [
        ([15459, 90000, 178227], 54.898, 45.434),
        ([15459, 90000, 178227, 233847, 252124], 53.493, 44.232),
    ],
)
def test_perplexity_matches_lmplz(data_folder, tmp_path, counts, with_unknown, without_unknown):
    path = tmp_path / "lm.arpa"
    with gzip.open(data_folder / "multi30k/train.en.gz", "rt", encoding="utf-8") as lines:
        train_surface_model((line.split() for line in lines), path, order=len(counts))
    assert ngram_counts(path) == counts
    model = LanguageModel(path)
    known, unknown = [], []
    for line in (data_folder / "multi30k/dev.en").read_text(encoding="utf-8").splitlines():
        state = model.begin
        for word in line.split():
            step = model.step(state, word)
            (known if model.knows(word) else unknown).append(step.score)
            state = step.state
        known.append(model.end(state))
    assert (len(known + unknown), len(unknown)) == (13181, 273)
    for scores, expected in [(known + unknown, with_unknown), (known, without_unknown)]:
        assert math.exp(-sum(scores) / len(scores)) == pytest.approx(expected, rel=1e-4)
