import math
from collections import Counter

import pytest
from helpers import deep_ngrams

from fsmt.ngram.deep import train_deep_model
from fsmt.ngram.model import LanguageModel
from fsmt.ngram.shards import Shards

# Figure 3 of Graham and van Genabith (2012).
WORDS = ["the", "proposal", "enhance", "the", "safety", "of", "feed"]
HEADS = [1, 2, -1, 4, 2, 4, 5]
NGRAMS = [
    "<s> enhance",
    "<s> enhance proposal",
    "enhance proposal the",
    "proposal the </s>",
    "<s> enhance safety",
    "enhance safety the",
    "safety the </s>",
    "enhance safety of",
    "safety of feed",
    "of feed </s>",
]


def test_figure_3():
    assert sorted(" ".join(ngram) for ngram in deep_ngrams(WORDS, HEADS)) == sorted(NGRAMS)


def test_training_counts_each_node_once(tmp_path):
    shards = Shards([(WORDS, HEADS)], 3, tmp_path)
    found = {
        " ".join(shards.vocabulary[word] for word in words): count
        for order in shards.count(0)
        for words, count in zip(order.words, order.count, strict=True)
    }
    whole = {text: n for text, n in found.items() if text.count(" ") == 2 or "<s>" in text}
    assert whole == Counter(NGRAMS)


@pytest.mark.parametrize("prune", [(), (0, 1)])
def test_dependents_sum_to_one_given_their_heads(tmp_path, prune):
    # "dog old" is seen twice although "bark dog" is seen once.
    twins = (["bark", "dog", "old", "old"], [-1, 0, 1, 1])
    train_deep_model([(WORDS, HEADS), twins], tmp_path / "deep.arpa", prune=prune)
    model = LanguageModel(tmp_path / "deep.arpa")
    state = model.step(model.step(model.begin, "bark").state, "dog").state
    scores = {word: model.step(state, word).score for word in {*WORDS, *twins[0], "unseen"}}
    assert max(scores, key=scores.get) == "old"
    assert sum(map(math.exp, [*scores.values(), model.end(state)])) == pytest.approx(1, abs=1e-3)
