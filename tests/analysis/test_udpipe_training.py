import pytest

from fsmt.analysis.accuracy import measure_analyser
from fsmt.analysis.udpipe import UdpipeAnalyser
from fsmt.analysis.udpipe_training import train_udpipe
from fsmt.errors import FsmtError
from fsmt.structures.conllu import format_conllu
from fsmt.structures.tree import Token, Tree

QUICK = {
    "tokeniser": "epochs=1;dimension=16;batch_size=500",
    "tagger": "models=1;iterations=3",
    "parser": "iterations=5;hidden_layer=20;structured_interval=0;use_gold_tags=1",
}
NOUNS = ["owls", "cats", "bees", "hens"]
TREES = [
    Tree(
        [
            Token(subject, subject[:-1], "NOUN", head=1, deprel="nsubj"),
            Token(verb, verb, "VERB", deprel="root"),
            Token(thing, thing[:-1], "NOUN", head=1, deprel="obj", space_after=False),
            Token(".", ".", "PUNCT", head=1, deprel="punct"),
        ]
    )
    for subject in NOUNS
    for verb in ("see", "hear", "chase")
    for thing in NOUNS
]


@pytest.fixture
def treebank(tmp_path):
    path = tmp_path / "toy.conllu"
    path.write_text("".join(map(format_conllu, TREES)))
    return path


def test_a_model_learns_a_toy_language_the_same_on_any_number_of_jobs(treebank, tmp_path):
    one, two = tmp_path / "one.udpipe", tmp_path / "two.udpipe"
    train_udpipe([treebank], one, **QUICK | {"tokeniser": "none"})
    train_udpipe([treebank], two, **QUICK | {"tokeniser": "none"}, jobs=2)
    assert one.read_bytes() == two.read_bytes()
    accuracy = measure_analyser(UdpipeAnalyser(one), TREES, raw_text=False)
    assert (accuracy.upos, accuracy.lemmas, accuracy.las) == (100, 100, 100)


def test_a_failed_training_leaves_the_old_model(treebank, tmp_path):
    out = tmp_path / "model.udpipe"
    out.write_bytes(b"old")
    with pytest.raises(FsmtError, match="cannot train the parser"):
        train_udpipe([treebank], out, **QUICK | {"parser": "iterations=many"})
    assert out.read_bytes() == b"old"


def test_a_model_without_a_parser_is_refused_in_use(treebank, tmp_path):
    out = tmp_path / "model.udpipe"
    train_udpipe([treebank], out, **QUICK | {"tokeniser": "none", "parser": "none"})
    with pytest.raises(FsmtError, match="needs a tagger and a parser"):
        UdpipeAnalyser(out).analyse("owls see")


@pytest.mark.parametrize(("text", "cause"), [("", "no sentences"), ("owls see\n", "line 1")])
def test_bad_treebanks(tmp_path, text, cause):
    path = tmp_path / "bad.conllu"
    path.write_text(text)
    with pytest.raises(FsmtError, match=cause):
        train_udpipe([path], tmp_path / "model.udpipe")
