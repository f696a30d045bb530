"""English into Czech, with a target treebank written by rule so that no tagger is involved."""

from dataclasses import replace
from itertools import product

import pytest
from helpers import tree

from fsmt.models.languages import Language
from fsmt.models.settings import Search, Training
from fsmt.structures.conllu import format_conllu
from fsmt.training.corpus import TextFile
from fsmt.training.models import ParallelText, train
from fsmt.training.tuning import DevSet
from fsmt.translation.translator import Translator

# Nominative, accusative and instrumental.
NOUNS = {
    "woman": "žena ženu ženou", "girl": "dívka dívku dívkou", "cat": "kočka kočku kočkou",
    "cow": "kráva krávu krávou", "goat": "koza kozu kozou", "fish": "ryba rybu rybou",
    "owl": "sova sovu sovou", "frog": "žába žábu žábou", "fox": "liška lišku liškou",
}  # fmt: skip
CASES = ("Nom", "Acc", "Ins")
# Each of these is seen once in one of the cases, which teaches that a new form may be right.
RARE = {"duck": "kachna kachnu kachnou", "bee": "včela včelu včelou", "wasp": "vosa vosu vosou"}
LLAMA = {"llama": "lama lamu lamou"}


def noun(name, case, head, relation):
    forms = (NOUNS | RARE | LLAMA)[name].split()
    features = f"Case={case}|Gender=Fem|Number=Sing"
    return f"{forms[CASES.index(case)]} {forms[0]} NOUN {head} {relation} {features}"


def sleeps(who):
    return f"The {who} sleeps.", f"{noun(who, 'Nom', 2, 'nsubj')}; spí spát VERB 0 root"


def sees(who, whom):
    czech = f"{noun(who, 'Nom', 2, 'nsubj')}; vidí vidět VERB 0 root; {noun(whom, 'Acc', 2, 'obj')}"
    return f"The {who} sees the {whom}.", czech


def stands(who, where):
    czech = f"{noun(who, 'Nom', 2, 'nsubj')}; stojí stát VERB 0 root; před před ADP 4 case Case=Ins"
    return f"The {who} stands before the {where}.", f"{czech}; {noun(where, 'Ins', 2, 'obl')}"


def treebank(path, pairs):
    trees = (tree(f"{czech}; ~. . PUNCT 2 punct") for _, czech in pairs)
    path.write_text("".join(map(format_conllu, trees)), encoding="utf-8")
    return TextFile(path, is_parsed=True)


def trained(folder, czech, monolingual=(), iterations=0):
    pairs = [make(*names) for names in product(NOUNS, NOUNS) for make in (sees, stands)]
    pairs += [sleeps(name) for name in NOUNS | RARE | LLAMA] * 6
    pairs += [pair for name in RARE for pair in (sees("cat", name), stands("cow", name))]
    (folder / "train.en").write_text("".join(english + "\n" for english, _ in pairs))
    (folder / "dev.en").write_text("The duck sees the cat.\nThe bee stands before the owl.\n")
    (folder / "dev.cs").write_text("Kachna vidí kočku.\nVčela stojí před sovou.\n", "utf-8")
    text = ParallelText(
        Language.find("en"),
        czech,
        TextFile(folder / "train.en"),
        treebank(folder / "train.conllu", pairs),
        [treebank(folder / "more.conllu", monolingual)] if monolingual else [],
    )
    dev = DevSet(TextFile(folder / "dev.en"), [TextFile(folder / "dev.cs")])
    training = Training(engine="two-step", tuning_iterations=iterations)
    return Translator(train(text, dev, folder / "model", training), Search())


@pytest.fixture(scope="module")
def translator(tmp_path_factory):
    return trained(tmp_path_factory.mktemp("two-step"), Language.find("cs"))


def test_the_inflector_gives_forms_that_no_text_showed(translator):
    assert translator.translate("The cat sees the llama.") == "Kočka vidí lamu."
    best = translator.nbest("The cow stands before the llama.", 1)[0]
    assert (best.text, best.features["unseen_forms"]) == ("Kráva stojí před lamou.", 1)


def test_without_an_inflector_the_forms_come_from_target_text(tmp_path):
    czech = replace(Language.find("cs"), morphology_file=None)
    translator = trained(tmp_path, czech, [sees("owl", "llama")] * 3, iterations=1)
    assert translator.translate("The cat sees the llama.") == "Kočka vidí lamu."
    assert not any("lamou" in each.text for each in translator.nbest("before the llama", 50))


def test_unknown_words_and_numbers_are_copied(translator):
    assert translator.translate("The cat sees Xanthippe.") == "Kočka vidí Xanthippe."
    assert "3.5" in translator.translate("The cat sees 3.5")


def test_lists_are_distinct_sorted_and_scored_by_their_features(translator):
    weights = translator.model.manifest.weights
    found = translator.nbest("The llama sees the goat before the fox.", 30)
    assert len({each.text for each in found}) == len(found) > 1
    assert [each.score for each in found] == sorted((each.score for each in found), reverse=True)
    for each in found:
        total = sum(weights[name] * value for name, value in each.features.items())
        assert each.score == pytest.approx(total)
