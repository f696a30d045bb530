"""From a teacher's trees to the examples that the German and English networks are fitted to."""

import importlib
from collections import Counter
from pathlib import Path

import pytest

from fsmt.analysis.neural.homographs import Homographs
from fsmt.structures.tree import Token

MORPHY = """\
Hund Hund SUB:NOM:SIN:MAS
Hund Hund SUB:AKK:SIN:MAS
Garten Garten SUB:DAT:SIN:MAS
Licht Licht SUB:AKK:SIN:NEU
Licht Licht SUB:NOM:SIN:NEU
Koch Koch SUB:NOM:SIN:MAS
hat haben VER:AUX:3:SIN:PRÄ
ist sein VER:AUX:3:SIN:PRÄ
gefallen fallen VER:PA2:NON
gefallen gefallen VER:PA2:NON
müde müde ADJ:PRD:GRU
nass nass ADJ:PRD:GRU
sieht sehen VER:3:SIN:PRÄ:NON
seht sehen VER:2:PLU:PRÄ:NON
seht sehen VER:IMP:PLU:NON
sieh sehen VER:IMP:SIN:NON
schalte schalten VER:1:SIN:PRÄ:SFT
schalte schalten VER:IMP:SIN:SFT
"""


@pytest.fixture
def load(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "tools" / "analysers")
    return importlib.import_module


@pytest.fixture
def lexicon(load, tmp_path):
    (tmp_path / "morphy.tsv").write_text(MORPHY.replace(" ", "\t"), "utf-8")
    return load("german_lexicon").Lexicon(tmp_path / "morphy.tsv", Counter())


def labelled(text):
    """Tokens from words written as form/tag/relation/head, or with /lemma after that."""
    rows = (word.split("/") for word in text.split())
    return [Token(r[0], (r[4:] or r)[0], "_", r[1], {}, int(r[3]), r[2]) for r in rows]


def edges(tokens):
    return " ".join(
        f"{t.deprel}>{tokens[t.head].form}" if t.head >= 0 else t.deprel for t in tokens
    )


@pytest.mark.parametrize(
    ("teacher", "expected"),
    [
        (
            "Peter/NE/pnc/1 Koch/NE/sb/2 ist/VAFIN/ROOT/-1 im/APPRART/mo/2 Garten/NN/nk/3",
            "nsubj>Garten flat>Peter cop>Garten case>Garten det>Garten root",
        ),
        (
            "Er/PPER/sb/1 ist/VAFIN/ROOT/-1 müde/ADJD/pd/1 "
            "und/KON/cd/2 nass/ADJD/cj/3 ./$./punct/1",
            "nsubj>müde cop>müde root cc>nass conj>müde punct>müde",
        ),
        (  # The teacher has subject and object the wrong way round.
            "Den/ART/nk/1 Hund/NN/sb/2 sieht/VVFIN/ROOT/-1 er/PPER/oa/2",
            "det>Hund obj>sieht root nsubj>sieht",
        ),
        ("Seht/VVFIN/ROOT/-1 ihr/PPER/da/0 ihn/PPER/oa/0", "root nsubj>Seht obj>Seht"),
        (  # A word on a mark would make a cycle once the mark is hung on that word.
            "Licht/NN/ROOT/-1 ,/$,/punct/0 Hund/NN/cj/1",
            "root punct>Hund conj>Licht",
        ),
    ],
)
def test_german_trees(load, lexicon, teacher, expected):
    assert edges(load("german_silver").Vetter(lexicon).vetted(labelled(teacher))) == expected


def test_german_readings(load, lexicon):
    vet = load("german_silver").Vetter(lexicon).vetted
    command = vet(labelled("Schalte/VVFIN/ROOT/-1 das/ART/nk/2 Licht/NN/oa/0 ein/PTKVZ/svp/0"))
    assert [t.xpos for t in command] == ["VVIMP", "ART.Acc", "NN.Acc", "PTKVZ"]
    for auxiliary, lemma in (("hat", "gefallen"), ("ist", "fallen")):
        tokens = vet(labelled(f"Es/PPER/sb/1 {auxiliary}/VAFIN/ROOT/-1 gefallen/VVPP/oc/1"))
        assert tokens[2].lemma == lemma
    assert vet(labelled("Ich/PPER/sb/1 sieht/VVFIN/ROOT/-1")) is None


def test_german_commands_are_derived_from_statements(load, lexicon):
    text = "Er/PPER/sb/1 sieht/VVFIN/ROOT/-1 den/ART/nk/3 Hund/NN/oa/1 ./$./punct/1"
    tokens = load("german_silver").Vetter(lexicon).vetted(labelled(text))
    variation = load("german_variation").Variation(lexicon, [tokens])
    variants = [new for _ in range(60) for new in variation.variants(tokens)]
    openings = {(new[0].form, new[0].xpos) for new in variants}
    assert {("Sieh", "VVIMP"), ("Seht", "VVIMP")} <= openings


@pytest.mark.parametrize(
    ("teacher", "expected"),
    [
        (
            "It/PRP/nsubj/1 is/VBZ/ROOT/-1/be in/IN/prep/1 "
            "boxes/NNS/pobj/2 of/IN/prep/3 tin/NN/pobj/4",
            "nsubj>boxes cop>boxes case>boxes root case>tin nmod>boxes",
        ),
        (
            "Want/VB/ROOT/-1 Ann/NNP/compound/2 Lee/NNP/nsubj/4 to/TO/aux/4 go/VB/ccomp/0",
            "root obj>Want flat>Ann mark>go xcomp>Want",
        ),
    ],
)
def test_english_trees(load, teacher, expected):
    assert edges(load("english_conversion").to_universal(labelled(teacher))) == expected


def test_examples_number_the_second_lemma_apart(load, lexicon):
    vet, examples = load("german_silver").Vetter(lexicon).vetted, load("network.examples")
    sentences = [
        vet(labelled(f"Es/PPER/sb/1 {auxiliary}/VAFIN/ROOT/-1 gefallen/VVPP/oc/1"))
        for auxiliary in ("ist", "hat")
    ]
    entries = load("german").tagger_entries(lexicon, sentences)
    made = examples.Examples([examples.Part(sentences, 1)], entries)
    lemma_of = dict(made.lexicon.listed("gefallen"))
    tags = made.arrays["tag_sets"][made.arrays["tags"], 0]
    assert [lemma_of[tags[2]], lemma_of[tags[5]]] == ["fallen", "gefallen"]
    assert made.arrays["heads"].tolist() == [3, 3, 0] * 2


@pytest.mark.parametrize("name", ["german", "english"])
def test_every_source_has_its_credit(load, name):
    recipe = load(name).RECIPE
    data = load("network.recipe").description(recipe)["data"]
    assert len(data) == len(recipe.sources)
    assert all(entry["credit"] and entry["licence"] for entry in data)


@pytest.mark.parametrize(
    ("words", "lemma"),
    [
        ("gefallen/VVPP/root/-1 hat/VAFIN/aux/0/haben", "gefallen"),
        ("gefallen/VVPP/root/-1 ist/VAFIN/aux/0/sein", "fallen"),
        ("gehört/VVPP/root/-1 mir/PPER/obl:arg/0", "gehören"),
        ("gehört/VVPP/root/-1 zu/APPR/case/2 uns/PPER/obl/0", "gehören"),
        ("gehört/VVPP/root/-1 zu/APPR/case/2 Ostern/NN/obl/0 Musik/NN/obj/0", "hören"),
        ("gehört/VVFIN/root/-1/gehören", "gehören"),
    ],
)
def test_the_tree_tells_which_verb_a_participle_belongs_to(load, words, lemma):
    tokens = labelled(words)
    tokens[0].lemma = "?" if tokens[0].xpos == "VVPP" else tokens[0].lemma
    Homographs(load("german").HOMOGRAPHS).settle(tokens)
    assert tokens[0].lemma == lemma


def test_a_place_is_varied_with_towns_that_are_nouns_too(load, lexicon):
    words = labelled("wohnt/VVFIN/root/-1 in/APPR/case/2 Boston/NE/obl/0")
    words[2].upos = "PROPN"
    (varied,) = load("german_variation").Variation(lexicon, []).namesakes(words)
    assert (varied[2].upos, words[2].form) == ("PROPN", "Boston")
    assert varied[2].lemma == varied[2].form != "Boston"
