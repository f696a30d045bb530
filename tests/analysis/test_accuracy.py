import pytest

from fsmt.analysis.accuracy import measure_analyser, score_trees
from fsmt.errors import FsmtError
from fsmt.models.languages import Language
from fsmt.structures.conllu import read_conllu
from fsmt.structures.tree import Token, Tree


def tree(text, multiwords=()):
    """Words written as form/head/relation, with heads counted from 1."""
    words = (word.split("/") for word in text.split())
    tokens = [Token(form, form, head=int(head) - 1, deprel=rel) for form, head, rel in words]
    return Tree(tokens, list(multiwords))


def test_each_measure_counts_its_own_errors_and_ignores_subtypes():
    gold = tree("a/2/nsubj b/0/root c/2/obl:arg d/2/obj e/4/det")
    system = tree("a/2/obj b/0/root c/2/obl d/3/obj e/4/det")
    system.tokens[0].upos = "NOUN"
    system.tokens[1].feats = {"Typo": "Yes"}
    system.tokens[2].feats = system.tokens[3].feats = {"Case": "Dat"}
    system.tokens[4].lemma = "other"
    expected = "words 100.0  UPOS 80.0  features 60.0  lemmas 80.0  UAS 80.0  LAS 60.0"
    assert str(score_trees([gold], [system])) == expected


def test_a_wrongly_split_word_costs_itself_and_its_dependents():
    gold = tree("die/4/det E/4/compound -/2/punct Mail/5/nsubj kam/0/root")
    accuracy = score_trees([gold], [tree("die/2/det E-Mail/3/nsubj kam/0/root")])
    assert (accuracy.words, accuracy.las) == (50, 25)


def test_multiword_tokens_are_compared_by_their_words():
    gold = tree("in/3/case dem/3/det Zug/0/root", [(0, 1, "im")])
    assert score_trees([gold], [gold]).las == 100
    assert score_trees([gold], [tree("im/2/case Zug/0/root")]).las == 40
    plain = tree("do/0/root n't/1/advmod")
    assert score_trees([Tree(plain.tokens, [(0, 1, "don't")])], [plain]).las == 100


def test_a_missed_sentence_boundary_costs_one_root():
    gold = [tree("a/2/nsubj b/0/root"), tree("c/2/nsubj d/0/root")]
    assert score_trees(gold, [tree("a/2/nsubj b/0/root c/4/nsubj d/2/conj")]).las == 75


def test_different_texts_are_refused():
    with pytest.raises(FsmtError, match="different texts"):
        score_trees([tree("one/0/root")], [tree("other/0/root")])


def test_the_german_analyser_keeps_its_accuracy(data_folder):
    gold = list(read_conllu(data_folder / "ud" / "de_gsd-ud-test.conllu.gz"))
    assert measure_analyser(Language.find("de").analyser, gold).las >= 71
