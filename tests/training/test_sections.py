import pytest

import fsmt
from fsmt.ngram.model import LanguageModel
from fsmt.rules.table import RuleTable
from fsmt.training.sections import Section

ADDED = [
    ("Der Lehrer sieht den Wagen.", "The teacher sees the cart."),
    ("Die Frau kauft den Wagen.", "The woman buys the cart."),
    ("Der Mann sieht das Hausbuch.", "The man sees the house book."),
    ("Das Kind schläft. Der Mann liest.", "The child sleeps and the man reads."),
]


def table(path, rows):
    path.write_text("de\ten\n" + "".join(f"{de}\t{en}\n" for de, en in rows), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def mixed(corpus, tmp_path_factory):
    folder = tmp_path_factory.mktemp("mixed")
    heavy = table(folder / "heavy.tsv", [("Der Mann findet den Wagen.", "The man finds the car.")])
    words = table(folder / "words.tsv", [("Buch", "ledger"), ("Birne", "pear")])
    (folder / "more.en").write_text("Walruses sleep. The walruses sleep on ice.\n")
    model = fsmt.train(
        "de-en",
        source=corpus / "train.de",
        target=corpus / "train.en",
        add_corpus=[(table(folder / "added.tsv", ADDED), 0.5), (heavy, 3)],
        word_list=words,
        lm_text=folder / "more.en",
        split_compounds=True,
        iterations=0,
        out=folder / "model",
    )
    return fsmt.Translator.load(model)


def rules(translator, key):
    found = RuleTable(translator.model.file("rules")).rules()
    return {rule.nodes[0].pred: rule for rule in found if rule.key == key}


def test_weights_shape_a_rules_share_and_leave_its_count(mixed):
    found = rules(mixed, "Wagen")
    assert list(found) == ["car", "cart"]
    assert [(rule.count, rule.source_total) for rule in found.values()] == [(1, 1), (2, 8)]


def test_a_word_list_fills_gaps_and_does_not_outvote_the_corpus(mixed):
    assert mixed.translate("Der Mann kauft eine Birne.").endswith("pear.")
    assert mixed.translate("Der Mann kauft ein Buch.") == "The man buys a book."


def test_a_rare_compound_is_learned_in_parts(mixed):
    assert not rules(mixed, "Hausbuch")
    assert mixed.translate("Die Frau sieht das Hausbuch.").endswith("the house book.")


def test_a_line_with_unequal_numbers_of_sentences_gives_rules(mixed):
    assert rules(mixed, "schlafen")


def test_unparsed_text_reaches_the_surface_model_without_its_first_capital(mixed):
    model = LanguageModel(mixed.model.file("surface_lm"))
    assert model.knows("walruses") and not model.knows("Walruses")


@pytest.mark.parametrize(("weight", "total"), [(0.25, 25), (1, 100), (2.5, 250)])
def test_a_network_sees_a_section_as_often_as_it_weighs(weight, total):
    assert sum(Section(0, 100, weight).repeats(line) for line in range(100)) == total


@pytest.mark.parametrize("weight", ["0", "heavy", "nan", "11"])
def test_a_bad_weight_is_refused_with_its_file(run, training_arguments, tmp_path, weight):
    added = table(tmp_path / "added.tsv", ADDED)
    out = tmp_path / "model"
    status, _, errors = run(*training_arguments, "--add-corpus", added, weight, "--out", out)
    assert status == 2 and "added.tsv: its weight is" in errors
