import math
import random

import pytest

from fsmt.errors import FsmtError
from fsmt.ngram.mixing import adapt_model, train_mixture
from fsmt.ngram.model import LanguageModel
from fsmt.ngram.surface import chains, train_surface_model

WORDS = [f"w{rank}" for rank in range(80)]


def text(seed, count, words=WORDS):
    """Sentences in which each word makes a few others likely."""
    generator = random.Random(seed)
    sentences = []
    for _ in range(count):
        at, sentence = 0, []
        for _ in range(generator.randint(1, 8)):
            at = (3 * at + int(generator.paretovariate(0.9))) % len(words)
            sentence.append(words[at])
        sentences.append(sentence)
    return sentences


NEWS, CHAT = text(1, 400), text(2, 150, [*WORDS[:30:-1], "lol", "<s>"])


def assert_sums_to_one(model):
    vocabulary = [*filter(model.knows, [*WORDS, "lol", "<s>"]), "unseen"]
    for sentence in [*NEWS[:5], *CHAT[:5], ["unseen", "w1"]]:
        state = model.begin
        for word in sentence:
            total = sum(math.exp(model.step(state, other).score) for other in vocabulary)
            assert total + math.exp(model.end(state)) == pytest.approx(1, abs=2e-3)
            state = model.step(state, word).state


def test_one_text_gives_its_kneser_ney_model(tmp_path):
    train_surface_model(NEWS, tmp_path / "lm.arpa", 3)
    train_mixture([chains(NEWS)], tmp_path / "lm.bin", 3)
    arpa, mixed = LanguageModel(tmp_path / "lm.arpa"), LanguageModel(tmp_path / "lm.bin")
    for sentence in CHAT[:20] + NEWS[:20]:
        assert mixed.score(sentence) == pytest.approx(arpa.score(sentence), abs=3e-3)


@pytest.mark.parametrize("limits", [{}, {"max_ngrams": 500}, {"max_ngrams": 300, "max_words": 40}])
def test_a_mixture_is_a_distribution_of_the_size_asked_for(tmp_path, limits):
    mixture = train_mixture([chains(NEWS), chains(CHAT)], tmp_path / "lm.bin", 4, **limits)
    assert_sums_to_one(LanguageModel(tmp_path / "lm.bin"))
    if limits:
        assert limits["max_ngrams"] - 20 < sum(mixture.counts) <= limits["max_ngrams"]
        assert mixture.counts[0] <= limits.get("max_words", 82) + 3


def test_weights_fit_the_dev_text(tmp_path):
    dev = text(3, 90) + text(4, 10, WORDS[:30:-1])

    def trained(**options):
        texts = [chains(CHAT), chains(NEWS)]
        return train_mixture(texts, tmp_path / "lm.bin", 3, dev=chains(dev), **options)

    even, fitted = trained(weights=[1, 1]), trained()
    assert fitted.weights[1] > 0.8
    assert fitted.perplexity < even.perplexity
    model = LanguageModel(tmp_path / "lm.bin")
    mean = sum(map(model.score, dev)) / sum(len(sentence) + 1 for sentence in dev)
    assert fitted.perplexity == pytest.approx(math.exp(-mean), rel=1e-3)


def test_pruning_by_entropy_beats_pruning_by_counts(tmp_path):
    dev = text(3, 300)
    train_surface_model(NEWS, tmp_path / "lm.arpa", 3, prune=(0, 4))
    size = (tmp_path / "lm.arpa").read_text().count("\n-") + 1
    train_mixture([chains(NEWS)], tmp_path / "lm.bin", 3, max_ngrams=size)
    by_counts, by_entropy = (LanguageModel(tmp_path / name) for name in ("lm.arpa", "lm.bin"))
    assert sum(map(by_entropy.score, dev)) > sum(map(by_counts.score, dev))


def test_adapting_interpolates_and_learns_new_words(tmp_path):
    train_surface_model(NEWS, tmp_path / "old.arpa", 3, prune=(0, 0, 1))
    adapt_model(tmp_path / "old.arpa", chains(CHAT), tmp_path / "new.bin", weight=0.25)
    old, new = LanguageModel(tmp_path / "old.arpa"), LanguageModel(tmp_path / "new.bin")
    assert new.knows("lol") and not old.knows("lol")
    assert_sums_to_one(new)
    first = [model.step(model.begin, "w1").score for model in (old, new)]
    assert first[1] == pytest.approx(first[0] + math.log(0.75), abs=0.02)
    again = adapt_model(tmp_path / "new.bin", chains(CHAT), tmp_path / "b.bin", dev=chains(NEWS))
    assert again.weights[1] < 0.05


def test_adapting_keeps_the_scores_of_a_model_without_suffixes(tmp_path):
    (tmp_path / "old.arpa").write_text(
        "\\data\\\nngram 1=4\nngram 2=1\nngram 3=1\n\n"
        "\\1-grams:\n-99 <s> -0.17609\n-0.30103 </s>\n-0.60206 a\n-0.60206 b\n\n"
        "\\2-grams:\n-0.30103 <s> a -0.17609\n\n\\3-grams:\n-0.30103 <s> a b\n\n\\end\\\n"
    )
    adapt_model(tmp_path / "old.arpa", chains([["b"]]), tmp_path / "new.bin", weight=0)
    old, new = LanguageModel(tmp_path / "old.arpa"), LanguageModel(tmp_path / "new.bin")
    for sentence in (["a", "b"], ["b", "a", "b"], ["a", "a"]):
        assert new.score(sentence) == pytest.approx(old.score(sentence), abs=1e-3)


@pytest.mark.parametrize(
    ("texts", "options", "cause"),
    [
        ([], {}, "no words"),
        ([NEWS, []], {}, "no words"),
        ([NEWS], {"weights": [1, 1]}, "give each text one"),
        ([NEWS, CHAT], {"weights": [2, -1]}, "none below 0"),
    ],
)
def test_bad_requests_are_refused(tmp_path, texts, options, cause):
    with pytest.raises(FsmtError, match=cause):
        train_mixture([chains(each) for each in texts], tmp_path / "lm.bin", 3, **options)
