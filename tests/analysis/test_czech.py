import pytest

from fsmt.analysis.loading import load_analyser
from fsmt.analysis.tokeniser import Tokeniser, TokeniserRules
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import written_text

FOLDER = GRAMMARS / "cs"


@pytest.fixture(scope="module", params=["analyser.parser", "analyser.udpipe"])
def czech(request):
    return load_analyser(FOLDER / request.param)


def words_of(analyser, line):
    (tree,) = analyser.analyse(line)
    return {token.form: token for token in tree.tokens}, tree.tokens


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Přijď, abychom začali.", ["Přijď , aby bychom začali ."]),
        ("Kdyby ses zeptal.", ["Když by jsi se zeptal ."]),
        ("Přijel 28. října. Pak odjel.", ["Přijel 28. října .", "Pak odjel ."]),
        ("Bylo jich 28. Pak odjeli.", ["Bylo jich 28 .", "Pak odjeli ."]),
        ("Zná např. Brno atd. Dost.", ["Zná např. Brno atd .", "Dost ."]),
        ("Je-li modro-bílý, stojí 3,5 eura.", ["Je - li modro-bílý , stojí 3,5 eura ."]),
    ],
)
def test_tokeniser_rules(line, expected):
    sentences = Tokeniser(TokeniserRules.load(FOLDER / "tokeniser.toml")).sentences(line)
    assert [" ".join(w for token in s for w in token.words) for s in sentences] == expected


@pytest.mark.parametrize(
    ("line", "form", "lemma", "features"),
    [
        ("Bez koní nepojedeme.", "koní", "kůň", {"Case": "Gen", "Number": "Plur"}),
        ("Bez koní nepojedeme.", "nepojedeme", "jet", {"Polarity": "Neg", "Tense": "Fut"}),
        ("Šla ke sklepu se svíčkou.", "ke", "k", {"Case": "Dat"}),
        ("Šla ke sklepu se svíčkou.", "se", "s", {"Case": "Ins"}),
        ("Šla ke sklepu se svíčkou.", "Šla", "jít", {"Gender": "Fem"}),
        ("Vidím mladého jelena.", "mladého", "mladý", {"Case": "Acc", "Animacy": "Anim"}),
        ("Vylezli na nejvyšší horu.", "nejvyšší", "vysoký", {"Degree": "Sup", "Gender": "Fem"}),
        ("Mluví o našich dětech.", "našich", "náš", {"Case": "Loc", "Gender": "Fem"}),
    ],
)
def test_lemmas_and_features(czech, line, form, lemma, features):
    token = words_of(czech, line)[0][form]
    assert token.lemma == lemma
    assert features.items() <= token.feats.items()


@pytest.mark.parametrize(
    ("line", "form", "relation", "head"),
    [
        ("Lišku honí myslivec.", "Lišku", "obj", "honí"),
        ("Pekař poslal sousedce dort.", "sousedce", "obl:arg", "poslal"),
        ("Sedm trpaslíků spí.", "Sedm", "nummod:gov", "trpaslíků"),
        ("Kominík v černé čepici se směje.", "čepici", "nmod", "Kominík"),
        ("Kominík v černé čepici se směje.", "se", "expl:pv", "směje"),
    ],
)
def test_relations(czech, line, form, relation, head):
    by_form, tokens = words_of(czech, line)
    assert (by_form[form].deprel, tokens[by_form[form].head].form) == (relation, head)


def test_the_tree_keeps_the_written_text(czech):
    line = "Řekl: „Kdybych mohl, přijel bych 1. května, aby ses nezlobila.“"
    (tree,) = czech.analyse(line)
    assert written_text(tree) == line
