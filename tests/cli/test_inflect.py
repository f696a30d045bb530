import pytest

LEXICON = """\
# form, lemma, UPOS, features
"kot"\t"kot"\t"NOUN"\t"Case=Nom|Number=Sing"
kotem\tkot\tNOUN\tCase=Ins|Number=Sing\t3
"""
TREEBANK = "1\tPsem\tpies\tNOUN\t_\tCase=Ins|Number=Sing\t0\troot\t_\t_\n\n"


@pytest.fixture
def inflect(run, tmp_path):
    lexicon, treebank, out = tmp_path / "forms.tsv", tmp_path / "trees.conllu", tmp_path / "pl"
    lexicon.write_text(LEXICON)
    treebank.write_text(TREEBANK)
    assert (
        run("train-inflector", "--lexicon", lexicon, "--treebank", treebank, "--out", out)[0] == 0
    )

    def inflect(text, *options):
        (tmp_path / "input").write_text(text, encoding="utf-8")
        return run("inflect", "--inflector", out, tmp_path / "input", *options)

    return inflect


def test_each_line_gets_its_form(inflect):
    text = "pies NOUN Case=Ins\n\nkot NOUN Case=Voc\npłot\tNOUN\tCase=Ins\n"
    assert inflect(text)[:2] == (0, "psem\n\n\npłotem\n")


def test_paradigms_and_readings_are_rows_of_a_lexicon(inflect):
    row = "kotem\tkot\tNOUN\tCase=Ins|Number=Sing\n"
    assert (
        inflect("kot NOUN\n", "--paradigm")[1] == row + "kot\tkot\tNOUN\tCase=Nom|Number=Sing\n\n"
    )
    assert inflect("kotem\nlasem\n", "--readings")[1] == row + "\n\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [("kot", "expected a lemma"), ("kot N", "part of speech"), ("kot NOUN ins", "UD features")],
)
def test_bad_queries_are_named(inflect, line, cause):
    status, _, errors = inflect(f"kot NOUN\n{line}\n")
    assert status == 2
    assert cause in errors
    assert "2" in errors


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no word to learn from"),
        ("kot kot NOUN _\n", "between tabs"),
        ("kot\tkot\tsubst\t_\n", "part of speech"),
        ("kot\tkot\tNOUN\tN;NOM;SG\n", "UD features"),
        ("kot\tkot\tNOUN\t_\tnan\n", "not a number"),
    ],
)
def test_bad_lexicons_are_refused(run, tmp_path, text, cause):
    (tmp_path / "forms.tsv").write_text(text)
    out = tmp_path / "out"
    status, _, errors = run("train-inflector", "--lexicon", tmp_path / "forms.tsv", "--out", out)
    assert (status, out.exists()) == (2, False)
    assert cause in errors


def test_a_language_without_an_inflector_is_told_how_to_get_one(run):
    status, _, errors = run("inflect", "--lang", "pl")
    assert status == 2
    assert "train-inflector" in errors
