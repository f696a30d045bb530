"""An analyser with a network, through its file."""

import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from fsmt.analysis.graph import building
from fsmt.analysis.graph.parser import NetworkTrees, RightBranchingParser
from fsmt.analysis.graph.storage import StoredAnalyser, write_analyser
from fsmt.analysis.loading import load_analyser, open_analyser
from fsmt.analysis.neural.homographs import Homograph
from fsmt.errors import FsmtError

LINE = "Im Haus 🎉 gefallen 3 Anlagen. Kochs Häuser!"
RULES = b'[contractions]\nim = "in dem"\n'


def written(stored, path):
    with path.open("wb") as file:
        write_analyser(stored, file)
    return path


@pytest.fixture
def path(model, tmp_path):
    return written(StoredAnalyser(NetworkTrees(), model, RULES), tmp_path / "small.parser")


def test_the_file_gives_the_model_s_trees(model, path):
    trees = load_analyser(path).analyse(LINE)
    assert trees == open_analyser(StoredAnalyser(NetworkTrees(), model, RULES), path).analyse(LINE)
    assert [token.form for token in trees[0].tokens][:4] == ["In", "dem", "Haus", "🎉"]
    for tree in trees:
        assert [token.deprel for token in tree.tokens if token.head < 0] == ["root"]
        assert any(0 < token.doubt < 1 for token in tree.tokens)


def test_the_file_keeps_the_rules_for_homographs(model, tmp_path):
    rules = [Homograph("gefallen", tag.xpos, "ruled") for tag in model.tags]
    stored = StoredAnalyser(NetworkTrees(), replace(model, homographs=rules), RULES)
    analyser = load_analyser(written(stored, tmp_path / "ruled.parser"))
    assert analyser.analyse_words(["Haus", "gefallen"]).tokens[1].lemma == "ruled"


def test_tokens_do_not_share_their_features(path):
    tokens = load_analyser(path).analyse_words(["Haus"] * 9).tokens
    assert len({id(token.feats) for token in tokens}) == len(tokens)


def test_another_parser_can_borrow_the_tagger(path, tmp_path):
    borrowed = building.borrow_tagger(path)
    assert isinstance(borrowed.parser, RightBranchingParser)
    words = ["Haus", "gefallen", "Anlagen"]
    tokens = load_analyser(written(borrowed, tmp_path / "other.parser")).analyse_words(words).tokens
    assert [token.head for token in tokens] == [-1, 0, 1]
    assert [t.lemma for t in tokens] == [
        t.lemma for t in load_analyser(path).analyse_words(words).tokens
    ]
    with pytest.raises(FsmtError, match="needs a UDPipe tagger"):
        building.udpipe_analyser(borrowed, [], 1)


def edited(key, value):
    return lambda data: json.dumps({**json.loads(data), key: value}).encode()


@pytest.mark.parametrize(
    ("member", "damage"),
    [
        *(
            (f"network.{name}", lambda data: data[:-4])
            for name in ("json", "embeddings", "scales", "weights")
        ),
        ("network.features", lambda data: data.replace(b"root", b"rot")),
        ("network.json", edited("decoder", "other")),
        ("network.json", edited("labels", ["root"])),
        ("network.json", edited("labels", ["root", "a\tb", "c", "d"])),
        ("network.json", edited("tags", [["NOUN", "NN", "no pairs", 0]] * 6)),
        ("network.json", edited("tags", [["NOUN", "NN", "_", 0]])),
        ("network.json", edited("shapes", {"views": [-1, 0]})),
        ("network.json", edited("endings", [["NE"]])),
        ("network.json", edited("homographs", [["gefallen"]])),
        ("lexicon.classes", lambda data: b""),
        ("lexicon.classes", lambda data: data.replace(b"0,0,", b"77,0,")),
        ("lexicon.classes", lambda data: data.replace(b"0,0,", b"-1,0,")),
        ("lexicon.forms", lambda data: data.replace(b"\t", b"\tx")),
        ("tokeniser.toml", lambda data: b"["),
        ("manifest.json", edited("version", 3)),
    ],
)
def test_damage_is_reported(path, tmp_path, member, damage):
    damaged = tmp_path / "damaged.parser"
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(damaged, "w") as target:
        for name in source.namelist():
            data = source.read(name)
            target.writestr(name, damage(data) if name == member else data)
    with pytest.raises(FsmtError, match=r"damaged\.parser"):
        load_analyser(damaged).analyse(LINE)


@pytest.mark.parametrize("decoder", ["eisner", "chu-liu-edmonds"])
def test_weights_that_are_no_numbers_still_give_a_tree(model, path, decoder):
    weights = {name: np.full_like(values, np.nan) for name, values in model.weights.items()}
    stored = StoredAnalyser(NetworkTrees(), replace(model, weights=weights, decoder=decoder))
    tokens = open_analyser(stored, path).analyse_words(["a", "b", "c"]).tokens
    assert sum(token.head < 0 for token in tokens) == 1
