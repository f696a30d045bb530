from collections import Counter

from helpers import PRESENT, analysis, shape, tree

from fsmt.analysis.target_view import target_view
from fsmt.analysis.training_text.compounds import CompoundSplitter
from fsmt.analysis.training_text.retagging import Retagger
from fsmt.models.languages import Language

L_PARTICIPLE = "Gender=Fem|Number=Sing|Tense=Past|VerbForm=Part|Voice=Act"


def test_a_czech_verb_gives_its_subject_and_negation_a_node_each():
    root = analysis(
        "cs",
        f"Nespala spát VERB 0 root {L_PARTICIPLE}|Polarity=Neg;"
        f"jsem být AUX 1 aux {PRESENT}|Number=Sing|Person=1",
    ).structure.root
    assert shape(root) == "spát(ADJUNCT ne-, SUBJ já)"
    assert root.features.matches({"TENSE": "past", "VFORM": "fin", "POLARITY": ""})
    assert root.child("SUBJ").features.text == "GEND=fem|NUM=sing|PERS=1|PRON-TYPE=null"


def test_a_caption_is_a_clause_about_its_noun():
    root = analysis(
        "en",
        "Cats cat NOUN 0 root; in in ADP 3 case; hats hat NOUN 1 nmod;"
        "eating eat VERB 3 acl VerbForm=Ger; fish fish NOUN 4 obj",
    ).structure.root
    assert shape(root) == "eat(OBJ fish, SUBJ cat(NOUN-ADJUNCT in(OBJ hat)))"


def test_transfer_sees_number_and_tense_but_no_case_gender_or_agreement():
    tags = "Case=Nom|Gender=Fem|Number=Plur"
    parsed = analysis(
        "de",
        f"Die der DET 2 det {tags}; Katzen Katze NOUN 3 nsubj {tags};"
        f"schlafen schlafen VERB 0 root {PRESENT}|Number=Plur|Person=3",
    )
    view = target_view(parsed, Language.find("de").grammar.concord)
    assert (
        repr(view.structure.root)
        == "schlafen[TENSE=pres|VFORM=fin](SUBJ Katze[NUM=plur](SPEC der))"
    )
    assert view.derived[1] == "CASE=nom|GEND=fem"


def test_a_phrase_gets_the_one_reading_that_all_its_words_have():
    czech = Language.find("cs")
    wrong = "Case=Nom|Gender=Fem|Number=Plur"
    parsed = tree(
        f"bez bez ADP 3 case; mladé mladý ADJ 3 amod {wrong}; ženy žena NOUN 0 root {wrong}"
    )
    Retagger(czech.morphology, czech.grammar.concord).repair(parsed)
    assert [(t.feats["Case"], t.feats["Number"]) for t in parsed.tokens[1:]] == [
        ("Gen", "Sing")
    ] * 2


def test_only_a_compound_that_is_rarer_than_its_parts_is_split():
    counts = {"Arbeit": 9, "Zimmer": 9, "Arbeitszimmer": 1, "Hand": 5, "Schuh": 5, "Handschuh": 8}
    nouns = [tree(f"{noun} {noun} NOUN 0 root") for noun in Counter(counts).elements()]
    parsed = tree("Arbeitszimmern Arbeitszimmer NOUN 2 nmod; Handschuh Handschuh NOUN 0 root")
    tokens = CompoundSplitter(nouns, ["", "s"]).split(parsed).tokens
    assert [(token.form, token.lemma, token.head) for token in tokens] == [
        ("Arbeits@+", "Arbeit", 1),
        ("Zimmern", "Zimmer", 2),
        ("Handschuh", "Handschuh", -1),
    ]
    written = Language.find("de").grammar.spelling.write([token.form for token in tokens])
    assert written == "Arbeitszimmern Handschuh"
