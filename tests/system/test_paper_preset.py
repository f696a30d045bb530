"""`--preset paper` is the model of Graham and van Genabith (2012), and additions lead to ours."""

import logging

import pytest
from helpers import read_nbest, shape, structure

import fsmt
from fsmt.engines.realiser import Realiser
from fsmt.engines.table import initial_weights
from fsmt.engines.weights import DEFAULT_WEIGHTS
from fsmt.errors import UsageError
from fsmt.models.folder import ModelFolder
from fsmt.models.settings import MAX_STRINGS, UNLIMITED, Search, Training
from fsmt.training import models

# Sections 2 to 6 of the paper.
FEATURES = {
    "p_target", "p_source", "lex_target", "lex_source", "rules", "nodes", "copies", "fragments",
    "morph_match", "factors", "deep_lm", "lm", "ungrammatical",
}  # fmt: skip
AWKWARD = """\
Der Mann kauft die Knurpseln.
Das Haus kauft der Mann.
Der Lehrer sieht das Haus
Herr Schwarz kauft am 3. Mai 2020 2,5 Bücher. dann sieht er das Haus.
<b>Die Frau</b> findet ein Buch 🎉

Für %s kauft %s das Haus.
Hallo Tom, Fehler: %s
- Das Kind sieht die Gr&ouml;&szlig;e
"""


@pytest.fixture(scope="module")
def train(corpus, tmp_path_factory):
    work = tmp_path_factory.mktemp("work")

    def train(**settings):
        text = {"source": corpus / "train.de", "target": corpus / "train.en"}
        out = tmp_path_factory.mktemp("model")
        return fsmt.train("de-en", **text, out=out, work=work, iterations=0, **settings)

    return train


@pytest.fixture(scope="module")
def paper(train):
    return train(preset="paper")


def best_structure(model, text):
    engine = fsmt.Translator.load(model).engine
    return shape(engine.best(structure(text))[1].root)


def test_text_and_f_structures_give_the_same_lists_of_the_papers_features(run, paper, tmp_path):
    text, structures, listed = tmp_path / "text", tmp_path / "fs", tmp_path / "list"
    text.write_text(AWKWARD, encoding="utf-8")
    structures.write_text(run("parse", "--lang", "de", text)[1], encoding="utf-8")
    results = []
    for source in ([text], [structures, "--input-format", "fs"]):
        options = ["--m", 10, "--nbest", 5, "--nbest-file", listed]
        status, output, _ = run("translate", "--model", paper, *source, *options)
        results.append((status, output, read_nbest(listed)))
    assert results[0] == results[1] and results[0][0] == 0
    assert all(each.features.keys() == FEATURES for found in results[0][2] for each in found)


def test_it_translates_without_a_choice_network(run, paper, corpus):
    assert not ModelFolder.open(paper).has("choices")
    output = run("translate", "--model", paper, "--m", 10, corpus / "test.de")[1].splitlines()
    expected = (corpus / "test.en").read_text().splitlines()
    assert sum(map(str.__eq__, output, expected)) >= 0.8 * len(expected)


def test_features_are_translated_inside_a_large_rule_too(paper):
    translator = fsmt.Translator.load(paper, m=1)
    [found] = translator.engine.trace(
        translator.analyse("Der Mann verkauft die Bücher.").sentences[0], 1
    )
    assert found.hypothesis.features["rules"] == 1
    assert found.hypothesis.text == "The man sells the books."


def test_a_word_with_unseen_dependents_is_copied_unless_they_are_reattached(train, paper):
    unseen = "kaufen/VERB(SUBJ Mann(SPEC der/DET), OBJ Haus(SPEC der/DET), OBL Kind(SPEC der/DET))"
    assert best_structure(paper, unseen) == (
        "kaufen(OBJ house(SPEC the), OBL child(SPEC the), SUBJ man(SPEC the))"
    )
    assert best_structure(train(preset="paper", reattachment=True), unseen).startswith("buy(")


def test_the_defaults_are_the_papers_but_a_given_value_holds(paper):
    manifest = ModelFolder.open(paper).manifest
    assert manifest.settings["max_rule_size"] == UNLIMITED
    assert Training(preset="paper", max_rule_size=5).max_rule_size == 5
    assert manifest.search(Search()) == Search(100, 100, MAX_STRINGS, "shortest")
    assert manifest.search(Search(), for_tuning=True).beam == 20
    assert manifest.search(Search(10, 100, 4, "allstrings")) == Search(10, 100, 4, "allstrings")


def test_k_options_choose_among_strings_that_no_language_model_has_pruned(paper):
    realiser = Realiser(ModelFolder.open(paper))
    realiser._inflector.attested["house\tNOUN\t"] = [("house", -0.1), ("big old house", -9.0)]
    realiser._inflector.attested["man\tNOUN\t"] = [("young man", -0.1), ("man", -9.0)]
    root = structure("see/VERB(SUBJ man, OBJ house, ADJUNCT x/X, ADJUNCT y/X, ADJUNCT z/X)").root

    def lengths(k_option):
        phrases = realiser.generator(Search(k_option=k_option)).generate(root).phrases
        return [phrase.length for phrase in phrases]

    everything = lengths("allstrings")
    assert 4 < len(everything) <= MAX_STRINGS and set(everything) == {6, 7, 8, 9}
    assert (lengths("shortest"), lengths("longest")) == ([6], [9])


def test_all_additions_make_the_default_model(train):
    additions = dict.fromkeys(Training.additions(), True)
    climbed, default = (
        ModelFolder.open(model).manifest for model in (train(preset="paper", **additions), train())
    )
    assert climbed.settings | {"preset": "default"} == default.settings
    assert (climbed.files, climbed.weights) == (default.files, DEFAULT_WEIGHTS)


def test_an_addition_brings_its_features_and_needs_those_that_it_builds_on():
    added = initial_weights(Training(preset="paper", reattachment=True)).keys() - FEATURES
    assert added == {"reattached"}
    assert not Training(choice_network=False).rule_context
    with pytest.raises(UsageError, match="rule_context builds on link_choice"):
        Training(preset="paper", rule_context=True)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"engine": "two-step", "preset": "paper"}, "two-step engine has no paper preset"),
        ({"engine": "treelet", "repair": False}, "treelet engine ignores the setting of repair"),
    ],
)
def test_an_engine_warns_of_a_setting_that_it_ignores(caplog, settings, message):
    logger = logging.getLogger("fsmt.training.models")
    logger.addHandler(caplog.handler)
    try:
        models._warn_of_ignored_settings(Training(**settings))
    finally:
        logger.removeHandler(caplog.handler)
    assert message in caplog.text
