from dataclasses import replace

import pytest
from helpers import tree

from fsmt.errors import FsmtError
from fsmt.postedit.editing import edit
from fsmt.postedit.formemes import czech_node, english_node
from fsmt.postedit.sentence import Line
from fsmt.postedit.thresholds import PAPER_THRESHOLDS, checked_thresholds
from fsmt.postedit.valency import Argument, Valency

SPENDING = Argument("utrácet", "škola", "n:on+X")
SOURCE = "The government spends on the middle schools."


def counted(argument, counts):
    return Valency.count((argument, formeme) for formeme, n in counts.items() for _ in range(n))


def repaired(editor, source, translation, valency, **thresholds):
    chosen = PAPER_THRESHOLDS | {name.replace("_", " "): v for name, v in thresholds.items()}
    knowledge = replace(editor.knowledge, valency=valency, thresholds=chosen)
    return edit(editor.analyse(source, translation), knowledge)


def test_the_papers_example(editor):
    valency = counted(SPENDING, {"n:za+4": 88, "n:4": 6, "n:na+4": 2})
    assert valency.probabilities(2, SPENDING) == {"n:za+4": 0.89, "n:4": 0.07, "n:na+4": 0.03}
    edited = repaired(editor, SOURCE, "Vláda utrácí střední školy.", valency)
    assert edited.text == "Vláda utrácí za střední školy."
    assert [(c.rule, c.before, c.after) for c in edited.changes] == [
        ("Valency2", "střední", "za střední")
    ]


def test_nothing_changes_below_the_threshold(editor):
    valency = counted(SPENDING, {"n:za+4": 84, "n:4": 13})
    assert not repaired(editor, SOURCE, "Vláda utrácí střední školy.", valency).changes


def test_a_new_case_carries_on_to_the_attributes(editor):
    valency = counted(Argument("pomáhat", "žena", "n:obj"), {"n:3": 5})
    edited = repaired(editor, "We help these young women.", "Pomáháme tyto mladé ženy.", valency)
    assert edited.text == "Pomáháme těmto mladým ženám."
    assert edited.changes[0].rule == "Valency1"


def test_a_preposition_is_switched_and_vocalised(editor):
    valency = counted(Argument("mluvit", "sestra", "n:to+X"), {"n:s+7": 30})
    edited = repaired(editor, "I spoke to the sister.", "Mluvil jsem na sestru.", valency)
    assert edited.text == "Mluvil jsem se sestrou."


def test_a_preposition_is_removed_only_on_request(editor):
    valency = counted(Argument("hledat", "kniha", "n:for+X"), {"n:4": 50})
    pair = ("I am looking for a book.", "Hledám pro knihu.")
    assert not repaired(editor, *pair, valency).changes
    assert repaired(editor, *pair, valency, remove_1=0.9).text == "Hledám knihu."


def test_the_first_model_ignores_the_noun():
    other = replace(SPENDING, noun="auto")
    valency = counted(SPENDING, {"n:za+4": 3})
    assert valency.probabilities(1, other) == {"n:za+4": 0.8}
    assert valency.probabilities(2, other) == {}


def test_formemes_and_parents_of_the_deep_tree():
    english = tree(
        "We we PRON 2 nsubj; spend spend VERB 0 root; on on ADP 5 case; new new ADJ 5 amod;"
        "schools school NOUN 2 obl; and and CCONJ 7 cc; roads road NOUN 5 conj"
    )
    nodes = [english_node(Line([english]).words[index]) for index in (0, 1, 3, 4, 6)]
    assert [node.formeme for node in nodes] == ["n:subj", "v:fin", "adj:attr", "n:on+X", "n:on+X"]
    assert nodes[-1].parent.lemma == "spend"
    czech = tree(
        "Bojí bát VERB 0 root; se se PRON 1 expl:pv; ve v ADP 4 case; tmě tma NOUN 1 obl Case=Loc"
    )
    node = czech_node(Line([czech]).words[3])
    assert (node.formeme, node.parent.lemma) == ("n:v+6", "bát_se")


def test_counts_are_stored_with_a_version(tmp_path):
    counted(SPENDING, {"n:za+4": 3}).write(path := tmp_path / "valency.json")
    assert Valency.read(path).probabilities(2, SPENDING) == {"n:za+4": 0.8}
    path.write_text(path.read_text("utf-8").replace('"version":1', '"version":2'), "utf-8")
    with pytest.raises(FsmtError, match="upgrade"):
        Valency.read(path)
    path.write_text("{")
    with pytest.raises(FsmtError, match="damaged"):
        Valency.read(path)


@pytest.mark.parametrize("given", [[], {"case 3": 0.5}, {"case 1": 2}, {"case 1": "high"}])
def test_bad_thresholds_are_refused(given):
    with pytest.raises(FsmtError, match="threshold"):
        checked_thresholds(given)
