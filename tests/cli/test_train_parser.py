import json
import zipfile
from itertools import product

import pytest
from helpers import tree

from fsmt.analysis.graph import building
from fsmt.analysis.graph.tagger import with_parser, without_parser
from fsmt.analysis.loading import load_analyser
from fsmt.analysis.udpipe_training import train_udpipe
from fsmt.cli.main import main
from fsmt.errors import FsmtError
from fsmt.structures.conllu import format_conllu

QUICK = {
    "tokeniser": "none",
    "tagger": "models=1;iterations=3",
    "parser": "iterations=5;hidden_layer=20;structured_interval=0;use_gold_tags=1",
}
NOUNS = ["owl", "cat", "bee", "hen"]
TREES = [
    tree(f"{a}s {a} NOUN 2 nsubj; {v} {v} VERB 0 root; {b}s {b} NOUN 2 obj; ~. . PUNCT 2 punct")
    for a, v, b in product(NOUNS, ["see", "hear", "chase"], NOUNS)
]
PERFECT = "gold tokens and tags: UAS 100.00  LAS 100.00"


@pytest.fixture(autouse=True)
def toy(tmp_path, monkeypatch):
    def quickly(treebanks, out, **settings):
        train_udpipe(treebanks, out, **QUICK | settings)

    monkeypatch.setattr(building, "train_udpipe", quickly)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "toy.conllu").write_text("".join(map(format_conllu, TREES)))


def train(options="", out="toy.parser"):
    return main(f"train-parser --lang xx toy.conllu --out {out} {options}".split())


def relations(path, text="hens chase owls."):
    (sentence,) = load_analyser(path).analyse(text)
    return [(token.head, token.deprel) for token in sentence.tokens]


@pytest.mark.parametrize(
    "options", ["", "--parser udpipe", "--learner mira --decoder chu-liu-edmonds"]
)
def test_either_parser_is_trained_scored_and_used(options, tmp_path, capsys):
    assert train(options) == 0
    report = capsys.readouterr().out.splitlines()
    assert report[:3] == [
        "trained on 44 sentences, 176 words",
        "held out 4 sentences, 16 words",
        PERFECT,
    ]
    assert report[3].startswith("raw text:")
    (tmp_path / "text").write_text("hens chase owls.\n")
    assert main(["parse", "--lang", "xx", "--analyser", "toy.parser", "--to=conllu", "text"]) == 0
    assert "3\towls\towl\tNOUN\t_\t_\t2\tobj" in capsys.readouterr().out


def test_right_branching_trees(tmp_path, capsys):
    assert train("--parser right-branching --test toy.conllu --sentences 20") == 0
    report = capsys.readouterr().out
    assert "trained on 20 sentences" in report and "tested on 48 sentences" in report
    assert "gold tokens and tags: UAS 25.00  LAS 0.00" in report
    assert relations(tmp_path / "toy.parser") == [(-1, "root"), (0, "dep"), (1, "dep"), (2, "dep")]


def test_the_file_is_the_same_on_any_number_of_jobs(tmp_path):
    assert train("--jobs 1", "one") == train("--jobs 2", "two") == 0
    assert (tmp_path / "one").read_bytes() == (tmp_path / "two").read_bytes()


@pytest.mark.parametrize("lender", ["graph", "udpipe"])
@pytest.mark.parametrize("parser", ["graph", "udpipe"])
def test_a_borrowed_tagger_travels_in_the_file(lender, parser, tmp_path):
    assert train(f"--parser {lender}", "lender") == 0
    assert train(f"--parser {parser} --tagger lender --sentences 12") == 0
    (tmp_path / "lender").unlink()
    (sentence,) = load_analyser(tmp_path / "toy.parser").analyse("hens chase owls.")
    assert [token.lemma for token in sentence.tokens] == ["hen", "chase", "owl", "."]
    assert sentence.tokens[2].deprel == "obj"


def test_the_shipped_tagger_and_its_rules_are_the_default(tmp_path):
    assert train("--lang en --learner mira") == 0
    (sentence,) = load_analyser(tmp_path / "toy.parser").analyse("Mr. Smith doesn't swim 🙂")
    assert [token.form for token in sentence.tokens] == [
        "Mr.",
        "Smith",
        "does",
        "n't",
        "swim",
        "🙂",
    ]
    assert sentence.tokens[2].lemma == "do"
    assert [token.head for token in sentence.tokens].count(-1) == 1


def test_a_udpipe_model_comes_apart_at_its_parser(tmp_path):
    train_udpipe([tmp_path / "toy.conllu"], tmp_path / "whole", **QUICK)
    train_udpipe([tmp_path / "toy.conllu"], tmp_path / "part", **QUICK | {"parser": "none"})
    whole, part = (tmp_path / "whole").read_bytes(), (tmp_path / "part").read_bytes()
    assert without_parser(whole) == without_parser(part) == part
    assert with_parser(part, whole) == whole


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--parser udpipe --decoder eisner", "need --parser graph"),
        ("--test absent", "no such file"),
        ("--test empty", "no sentences"),
        ("--tagger absent", "no such analyser"),
        ("--tagger toy.conllu", "toy.conllu: damaged, or not a UDPipe"),
        ("--out toy.conllu", "would be overwritten"),
        ("--out toy.gz", "leave out .gz"),
        ("--out .", "this is a folder"),
    ],
)
def test_bad_usage_writes_nothing(options, cause, tmp_path, capsys):
    (tmp_path / "empty").touch()
    assert train(options) == 2
    assert cause in capsys.readouterr().err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty", "toy.conllu"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 99}, "version 99.*upgrade"),
        ({"format": "other"}, "not an fsmt graph analyser"),
        ({"labels": ["root", "dep"]}, "damaged"),
        ({"decoder": "other"}, "damaged"),
    ],
)
def test_a_changed_manifest_is_refused(change, cause, tmp_path):
    train("--learner mira")
    with zipfile.ZipFile("toy.parser") as old, zipfile.ZipFile("changed", "w") as new:
        new.writestr("manifest.json", json.dumps(json.loads(old.read("manifest.json")) | change))
        for name in old.namelist()[1:]:
            new.writestr(name, old.read(name))
    with pytest.raises(FsmtError, match=cause):
        load_analyser(tmp_path / "changed")


def test_a_truncated_file_is_refused(tmp_path):
    train("--learner mira")
    path = tmp_path / "toy.parser"
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(FsmtError, match="damaged"):
        load_analyser(path)
