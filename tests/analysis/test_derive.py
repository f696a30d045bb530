import pytest
from helpers import INFINITIVE, PARTICIPLE, PAST, PRESENT, analysis, deep_ngrams, shape

from fsmt.analysis.grammar import Grammar
from fsmt.errors import FsmtError
from fsmt.structures.jsonl import format_structures


def root(language, text):
    return analysis(language, text).structure.root


def test_the_sentence_of_figure_3_gives_its_ngrams():
    structure = analysis(
        "en",
        "The the DET 2 det; proposal proposal NOUN 4 nsubj; will will AUX 4 aux VerbForm=Fin;"
        f"enhance enhance VERB 0 root {INFINITIVE}; the the DET 6 det; safety safety NOUN 4 obj;"
        "of of ADP 8 case; feed feed NOUN 6 nmod; ~. . PUNCT 4 punct",
    ).structure
    assert structure.root.features.values == {"TENSE": "fut", "VFORM": "fin", "END": "."}
    assert sorted(map(" ".join, deep_ngrams(structure.preds(), structure.mothers))) == sorted(
        [
            "<s> enhance",
            "<s> enhance proposal",
            "enhance proposal the",
            "proposal the </s>",
            "<s> enhance safety",
            "enhance safety the",
            "safety the </s>",
            "enhance safety of",
            "safety of feed",
            "of feed </s>",
        ]
    )


def test_a_structure_shows_neither_word_order_nor_forms():
    first = analysis(
        "en", f"Then then ADV 3 advmod; we we PRON 3 nsubj; left leave VERB 0 root {PAST}"
    )
    last = analysis(
        "en", f"We we PRON 2 nsubj; left leave VERB 0 root {PAST}; then then ADV 2 advmod"
    )
    assert format_structures([first.structure]) == format_structures([last.structure])
    assert "left" not in format_structures([first.structure])


def test_a_chain_of_auxiliaries_becomes_features():
    node = root(
        "en",
        f"It it PRON 5 nsubj:pass; had have AUX 5 aux {PAST}; been be AUX 5 aux {PARTICIPLE};"
        f"being be AUX 5 aux:pass Tense=Pres|VerbForm=Part; read read VERB 0 root {PARTICIPLE}",
    )
    assert shape(node) == "read(SUBJ it)"
    assert node.features.text == "PASSIVE=+|PERF=+|PROG=+|TENSE=past|VFORM=fin"


def test_do_support_leaves_only_the_clause_type():
    node = root(
        "en",
        f"Did do AUX 3 aux {PAST}; she she PRON 3 nsubj; sing sing VERB 0 root {INFINITIVE};"
        "~? ? PUNCT 3 punct",
    )
    assert repr(node) == "sing[CLAUSE-TYPE=int|END=?|TENSE=past|VFORM=fin](SUBJ she)"


def test_modals_and_copulas_head_the_clause_and_share_its_subject():
    node = root(
        "en",
        "Ann Ann PROPN 6 nsubj; may may AUX 6 aux VerbForm=Fin; not not PART 6 advmod;"
        f"be be AUX 6 cop {INFINITIVE}; at at ADP 6 case; home home NOUN 0 root",
    )
    assert shape(node) == "may(ADJUNCT not, SUBJ Ann, XCOMP be(PREDLINK at(OBJ home)))"
    assert node.child("XCOMP").shared == (("SUBJ", node.child("SUBJ")),)


def test_a_separable_prefix_joins_its_verb():
    node = root(
        "de", f"Er er PRON 2 nsubj; steht stehen VERB 0 root {PRESENT}; auf auf ADP 2 compound:prt"
    )
    assert shape(node) == "aufstehen(SUBJ er)"


def test_german_auxiliaries_take_scope_from_the_right():
    node = root(
        "de",
        f"weil weil SCONJ 3 mark; es es PRON 3 nsubj:pass; gebaut bauen VERB 0 root {PARTICIPLE};"
        f"werden werden AUX 3 aux:pass {INFINITIVE}; muss müssen AUX 3 aux {PRESENT}",
    )
    assert shape(node) == "müssen(MARK weil, SUBJ es, XCOMP bauen)"
    assert node.child("XCOMP").features.values == {"PASSIVE": "+", "VFORM": "inf"}


def test_conjuncts_keep_their_sequence_as_a_chain():
    node = root(
        "en",
        "c c NOUN 0 root; ~, , PUNCT 3 punct; b b NOUN 1 conj; or or CCONJ 5 cc; a a NOUN 1 conj",
    )
    assert shape(node) == "c(CONJ b(CONJ a(COORD or)))"


def test_punctuation_is_placed_by_position_not_by_attachment():
    node = root(
        "en",
        f'He he PRON 2 nsubj; said say VERB 0 root {PAST}; ~, , PUNCT 1 punct; " " PUNCT 1 punct;'
        '~Go go VERB 2 ccomp Mood=Imp|VerbForm=Fin; ~! ! PUNCT 1 punct; ~" " PUNCT 1 punct',
    )
    marks = node.child("COMP").features
    assert [marks.get(name) for name in ("SET-OFF", "OPEN", "END", "CLOSE")] == [",", "“", "!", "”"]
    assert not node.features.get("END")


def test_brackets_enclose_their_words_whatever_the_parser_attached_to_them():
    node = root(
        "de",
        "[ [ PUNCT 2 punct; ~Neu neu NOUN 0 root; ~] ] PUNCT 2 punct; der der DET 5 det;"
        "Plan Plan NOUN 2 nmod",
    )
    assert repr(node) == "Plan(APP neu[CLOSE=]|OPEN=[], SPEC der)"


def test_a_title_hangs_from_its_name():
    node = root("de", "mit mit ADP 2 case; Frau Frau NOUN 0 root; Berg Berg PROPN 2 flat")
    assert shape(node) == "mit(OBJ Berg(TITLE Frau))"


def test_a_language_without_a_grammar_keeps_its_auxiliaries_as_nodes():
    node = root("xx", f"a a PRON 3 nsubj; b b AUX 3 aux {PRESENT}; c c VERB 0 root {PARTICIPLE}")
    assert shape(node) == "b(SUBJ a, XCOMP c)"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("version = 1\n[clause]\nnegaton = []", "unknown key 'negaton'; valid keys: negation"),
        ("version = 1\n[clause]\nnegation = 'not'", "'negation' must be a list"),
        ("version = 2", "newer"),
        ("[clause]", "no version"),
        ("version = 1\n[clause", "not valid TOML"),
        ("version = 1\n[analysis]\nauxiliaries = [{ lemma = 'be' }]", "incomplete"),
    ],
)
def test_a_faulty_grammar_is_refused(tmp_path, text, cause):
    path = tmp_path / "grammar.toml"
    path.write_text(text)
    with pytest.raises(FsmtError, match=cause):
        Grammar(path)
