from collections import Counter

import pytest
from helpers import structure

from fsmt.engines.realiser import Realiser
from fsmt.generation.inflection import learn_inflector
from fsmt.models.folder import ModelFolder
from fsmt.models.settings import Search
from fsmt.ngram.model import LanguageModel
from fsmt.resources import GRAMMARS

SHE = "SUBJ she/PRON[NUM=sing|PERS=3]"
YOU = "SUBJ you/PRON[PERS=2]"
NOW = "TENSE=pres|VFORM=fin"
HOUSE = "house[NUM=sing](SPEC the/DET)"
REFUSAL = f"be/VERB[{NOW}]({SHE}, ADJUNCT not/PART, PREDLINK here/ADV)"


@pytest.fixture(scope="module")
def realiser():
    return Realiser.load("en")


def generate(realiser, text, **search):
    return realiser.generator(Search(**search)).generate(structure(text).root)


def texts(realiser, text, **search):
    phrases = generate(realiser, text, **search).phrases
    return [realiser.grammar.spelling.write(phrase.words()) for phrase in phrases]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (f"paint/VERB[END=.|{NOW}]({SHE}, OBJ {HOUSE})", "She paints the house."),
        (
            f"build/VERB[PASSIVE=+|PERF=+|TENSE=past|VFORM=fin](SUBJ {HOUSE})",
            "The house had been built",
        ),
        (f"swim/VERB[{NOW}]({SHE}, ADJUNCT not/PART)", "She doesn't swim"),
        (
            f"sing/VERB[{NOW}]"
            "(SUBJ Tom/PROPN[NUM=sing](CONJ Mary/PROPN[NUM=sing](COORD and/CCONJ)))",
            "Tom and Mary sing",
        ),
        (
            f"want/VERB[CLAUSE-TYPE=int|END=?|{NOW}]({YOU}, "
            "XCOMP talk/VERB[VFORM=toinf](OBL about/ADP(OBJ what/PRON)))",
            "What do you want to talk about?",
        ),
        ("dog[NUM=plur](POSS Ann/PROPN[CASE=gen|NUM=sing])", "Ann's dogs"),
        ("blorfy[NUM=plur](SPEC this/DET)", "These blorfies"),
    ],
)
def test_function_words_order_and_inflection(realiser, source, text):
    assert texts(realiser, source)[0] == text


def test_k_options(realiser):
    strings = texts(realiser, REFUSAL, k=6)
    assert {"She isn't here", "She's not here", "She is not here"} <= set(strings)
    assert len(texts(realiser, REFUSAL, k=2)) == 2
    lengths = [len(text.split()) for text in strings]
    for option, pick in (("shortest", min), ("longest", max)):
        (chosen,) = texts(realiser, REFUSAL, k=6, k_option=option)
        assert len(chosen.split()) == pick(lengths)


def test_joined_phrases_have_the_score_of_the_whole_string(realiser):
    model = LanguageModel(ModelFolder.open(GRAMMARS / "en").file("surface_lm"))
    source = f"think/VERB[END=.|{NOW}]({YOU}, COMP {REFUSAL}, OBL in/ADP(OBJ {HOUSE}))"
    phrases = generate(realiser, source, k=10).phrases
    assert len(phrases) > 5
    for phrase in phrases:
        assert phrase.lm == pytest.approx(model.score(phrase.words()))


def test_an_ill_formed_structure_is_counted_but_loses_no_word(realiser):
    generated = generate(
        realiser, f"see/VERB[{NOW}]({SHE}, SUBJ Tom/PROPN, OBJ dog[NUM=plur](SPEC a/DET))"
    )
    assert (generated.violations, generated.fragments) == (1, 1)
    assert {"she", "Tom", "a", "dogs"} <= set(generated.phrases[0].words())
    assert generate(realiser, f"rain/VERB[{NOW}]").violations == 1


def test_a_head_with_very_many_dependents_is_generated(realiser):
    names = [f"N{number}" for number in range(300)]
    source = "x/ODD(" + ", ".join(f"UNHEARD-OF {name}/X" for name in names) + ")"
    assert sorted(generate(realiser, source).phrases[0].words()) == sorted(["x", *names])


def test_unseen_lemmas_inflect_like_those_that_end_alike():
    plurals = {
        "cat": "cats",
        "dog": "dogs",
        "day": "days",
        "toy": "toys",
        "boy": "boys",
        "way": "ways",
    }
    plurals |= {"city": "cities", "party": "parties", "man": "men"}
    inflector = learn_inflector(
        Counter((lemma, "NOUN", "plur", form) for lemma, form in plurals.items())
    )
    forms = [
        inflector.forms(lemma, "NOUN", "plur")[0][0] for lemma in ("duty", "ray", "pan", "man")
    ]
    assert forms == ["duties", "rays", "pans", "men"]
