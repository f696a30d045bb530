import pytest

from fsmt.ngram.deep import train_deep_model
from fsmt.ngram.model import LanguageModel
from fsmt.treelet.decoder import score_tree


def test_a_tree_is_scored_along_its_chains_of_heads(tmp_path):
    words, heads = ["the", "dog", "sees", "cats"], [1, 2, -1, 2]
    train_deep_model([(words, heads), (["cats", "sleep"], [1, -1])], tmp_path / "tree.arpa")
    model = LanguageModel(tmp_path / "tree.arpa")
    chains = model.score(["sees", "dog", "the"]) + model.score(["sees", "cats"])
    shared = model.step(model.begin, "sees").score
    assert score_tree(model, words, heads) == pytest.approx(chains - shared)
