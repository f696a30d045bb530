"""Trees, rules and language models see an entity's class, and the translation has its value."""

import pytest

from fsmt import Translator
from fsmt.entities.trees import merge_entities, with_classes
from fsmt.models.languages import Language
from fsmt.rules.counting import back_off_instances
from fsmt.rules.extraction import PackedRules
from fsmt.rules.pairs import AlignedPair
from fsmt.structures.fstructure import NO_FEATURES, FStructure, Node
from fsmt.structures.tree import Token, Tree
from fsmt.training.surface_tokens import SurfaceTokeniser

GERMAN = Language.find("de").with_entities()


def test_a_date_becomes_one_token_however_it_was_parsed():
    rows = [("an", 3, "case"), ("dem", 3, "det"), ("3.", 3, "amod"), ("Mai", 5, "obl")]
    rows += [("2020", 5, "obj"), ("regnete", -1, "root"), ("es", 5, "nsubj")]
    tokens = [Token(form, form, head=head, deprel=relation) for form, head, relation in rows]
    tree = Tree(tokens, [(0, 1, "am")])
    merged, entities = merge_entities(tree, GERMAN.entities)
    assert [(t.form, t.head, t.deprel) for t in merged.tokens] == [
        ("an", 2, "case"),
        ("dem", 2, "det"),
        ("3. Mai 2020", 3, "obl"),
        ("regnete", -1, "root"),
        ("es", 3, "nsubj"),
    ]
    assert merge_entities(merged, GERMAN.entities) == (merged, entities)
    assert with_classes(tree, GERMAN.entities).tokens[2].lemma == "⟨date⟩"


def flat(head, *dependents):
    children = [Node(pred, "NUM", NO_FEATURES, "OBL", []) for pred in dependents]
    return FStructure(Node(head, "VERB", NO_FEATURES, "ROOT", children))


@pytest.mark.parametrize(
    ("sources", "targets", "links", "keys"),
    [
        (["⟨year⟩"], ["⟨year⟩"], [(1, 1)], {"kam", "⟨year⟩", "kam ⟨year⟩"}),
        (["⟨year⟩"], [], [], {"kam"}),
        ([], ["⟨year⟩"], [], {"kam"}),
        (["⟨year⟩"], ["two"], [(1, 1)], {"kam"}),
        (["⟨year⟩"] * 2, ["⟨year⟩"] * 2, [(1, 2), (2, 1)], {"kam", "⟨year⟩", "kam ⟨year⟩"}),
    ],
)
def test_no_rule_drops_adds_or_swaps_a_value(sources, targets, links, keys):
    pair = AlignedPair(flat("kam", *sources), flat("came", *targets), [(0, 0), *links])
    packed = PackedRules(pair, generalise=True)
    rules = [rule for source in packed.minimal for rule in packed.instances(source, 5)]
    rules += back_off_instances(packed)
    assert {rule.key.replace("\t0 OBL", "") for rule in rules} == keys
    assert all(rule.key.count("⟨") == rule.target.count("⟨") for rule in rules)


def test_raw_text_gives_the_language_models_tokens():
    line = "Am 3. Mai kam der Mann, der nie „ja“ sagt. Er zahlte 20,- Euro."
    assert [" ".join(each) for each in SurfaceTokeniser(GERMAN).sentences(line)] == [
        "An dem@ ⟨date⟩ kam der@ Mann , der nie “ ja ” sagt .",
        "Er zahlte ⟨money⟩ .",
    ]


def test_a_model_writes_each_value_where_it_belongs(small_model):
    translator = Translator.load(small_model)
    line = "Wir haben um 18:45 Uhr 2.500 Bücher für 12.499,90 Euro gekauft."
    text, links = translator.align(line)
    pairs = {(line.split()[one], text.split()[other].rstrip(".")) for one, other in links}
    assert {("18:45", "6:45"), ("2.500", "2,500"), ("12.499,90", "12,499.90")} <= pairs
    assert ".." not in text
    copied = Translator.load(small_model, numbers="copy").translate(line)
    assert all(digits in copied for digits in ("18:45", "2.500", "12.499,90"))


def test_a_label_has_its_own_sense_unless_a_glossary_has_another(small_model, tmp_path):
    assert Translator.load(small_model).translate("Achtung: An/Aus") == "Attention: On/Off"
    glossary = tmp_path / "terms.csv"
    glossary.write_text("Achtung,danger\n", encoding="utf-8")
    assert Translator.load(small_model, glossary=glossary).translate("Achtung:") == "Danger:"
