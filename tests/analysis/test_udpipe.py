import shutil

import pytest
from ufal import udpipe

from fsmt.analysis.udpipe import UdpipeAnalyser
from fsmt.errors import FsmtError
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import format_conllu_line, read_conllu_lines, written_text

GERMAN, ENGLISH = (GRAMMARS / language / "analyser.udpipe" for language in ("de", "en"))


@pytest.fixture(scope="module")
def german():
    return UdpipeAnalyser(GERMAN)


@pytest.fixture(scope="module")
def english():
    return UdpipeAnalyser(ENGLISH)


def edges(analyser, line):
    (tree,) = analyser.analyse(line)
    return {
        (token.lemma, token.deprel, tree.tokens[token.head].lemma if token.head >= 0 else None)
        for token in tree.tokens
    }


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Weiß jemand die Antwort?", {("wissen", "root", None), ("jemand", "nsubj", "wissen")}),
        (
            "Dreh den Hahn zu!",
            {("zu", "compound:prt", "drehen"), ("Hahn", "obj", "drehen")},
        ),
        (
            "Habt ihr den Pinguin gefüttert?",
            {("haben", "aux", "füttern"), ("ihr", "nsubj", "füttern")},
        ),
        ("Den Kuchen isst der Bäcker.", {("Kuchen", "obj", "essen"), ("Bäcker", "nsubj", "essen")}),
    ],
)
def test_everyday_german(german, line, expected):
    assert expected <= edges(german, line)


def test_english_contractions(english):
    expected = {("do", "aux", "like"), ("not", "advmod", "like"), ("Ann", "nmod:poss", "cat")}
    assert expected <= edges(english, "We don't like Ann's cats.")


def test_blank_lines_have_no_trees(german):
    assert german.analyse("") == german.analyse(" \t\u00a0") == []


def test_spellings_that_look_alike_are_analysed_alike(german):
    assert german.analyse("Die\u00a0Mu\u0308hle\tsteht.") == german.analyse("Die Mühle steht.")


def test_markup_and_emoji_leave_the_tree_as_it_is(german):
    plain = edges(german, "Der Hund frisst den Knochen.")
    marked = edges(german, "Der <b>Hund</b> frisst ||| den Knochen. 🎉")
    assert {lemma for lemma, _, _ in marked - plain} == {"<b>", "</b>", "|||", "🎉"}
    assert plain <= marked


def test_protected_spans_are_single_words_with_a_function(german):
    (tree,) = german.analyse("{name} schickt 3,5 Liter an a@example.org.")
    found = [(t.lemma, t.upos, t.deprel) for t in tree.tokens if t.upos in ("SYM", "NUM")]
    assert found[:2] == [("{name}", "SYM", "nsubj"), ("3,5", "NUM", "nummod")]
    assert found[2][:2] == ("a@example.org", "SYM")


def test_any_line_gives_valid_trees_that_spell_it(german, tmp_path):
    lines = ["🎉", "<s> </s>", "?!", "", "Im Wald geht's. Ja!", "_ # \\ | x", "Wort " * 249 + "aus"]
    analysed = [german.analyse(line) for line in lines]
    path = tmp_path / "lines.conllu"
    text = "".join(format_conllu_line(trees, n) for n, trees in enumerate(analysed, 1))
    path.write_text(text, encoding="utf-8")
    assert list(read_conllu_lines(path)) == analysed
    assert [" ".join(map(written_text, trees)) for trees in analysed] == lines


def test_without_rules_the_models_own_tokeniser_splits_words(tmp_path):
    (tree,) = UdpipeAnalyser(shutil.copy(GERMAN, tmp_path)).analyse("Er liest im Zug, sagt sie.")
    assert " ".join(token.form for token in tree.tokens) == "Er liest in dem Zug , sagt sie ."


@pytest.mark.parametrize("path", [GERMAN, ENGLISH])
def test_shipped_models_work_in_plain_udpipe(path):
    model = udpipe.Model.load(str(path))
    default = udpipe.Pipeline.DEFAULT
    assert "\troot\t" in udpipe.Pipeline(model, "tokenize", default, default, "conllu").process(
        "Tom"
    )


def test_missing_model(tmp_path):
    with pytest.raises(FsmtError, match="no such UDPipe model"):
        UdpipeAnalyser(tmp_path / "absent.udpipe")


@pytest.mark.parametrize("share", [0, 0.001, 0.5, 0.999])
def test_truncated_model(tmp_path, share):
    content = GERMAN.read_bytes()
    path = tmp_path / "cut.udpipe"
    path.write_bytes(content[: int(len(content) * share)])
    with pytest.raises(FsmtError, match="damaged"):
        UdpipeAnalyser(path)
