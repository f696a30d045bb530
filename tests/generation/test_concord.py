"""The shipped German and Czech generators, on structures that have no case, gender or agreement."""

from functools import cache

import pytest
from helpers import structure

from fsmt.engines.realiser import Realiser
from fsmt.generation.tracing import trace
from fsmt.models.settings import Search

NOW = "TENSE=pres|VFORM=fin"
PAST = "TENSE=past|VFORM=fin"
ICH = "SUBJ ich/PRON[NUM=sing|PERS=1]"
MANN = "SUBJ Mann[NUM=sing](SPEC der/DET)"
DROPPED = "SUBJ já/PRON[NUM=sing|PERS=1|PRON-TYPE=null|GEND=fem]"

realiser = cache(Realiser.load)


def generated(language, text):
    root = structure(text).root
    generator = realiser(language).generator(Search())
    return root, generator.generate(root)


def write(language, text):
    words = generated(language, text)[1].phrases[0].words()
    return realiser(language).grammar.spelling.write(words)


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("Hund[NUM=sing](SPEC der/DET, ATTRIBUTE klein/ADJ)", "Der kleine Hund"),
        ("Hund[NUM=sing](SPEC ein/DET, ATTRIBUTE klein/ADJ)", "Ein kleiner Hund"),
        ("mit/ADP(OBJ Wasser[NUM=sing](ATTRIBUTE kalt/ADJ))", "Mit kaltem Wasser"),
        (
            "für/ADP(OBJ Katze[NUM=plur](POSS mein/DET, ATTRIBUTE alt/ADJ))",
            "Für meine alten Katzen",
        ),
        ("zu/ADP(OBJ Schule[NUM=sing](SPEC der/DET))", "Zur Schule"),
        (f"sehen/VERB[{NOW}]({ICH}, OBJ Lehrer[NUM=sing](SPEC der/DET))", "Ich sehe den Lehrer"),
        (
            f"helfen/VERB[{NOW}]({ICH}, OBJ-TH Kind[NUM=plur](SPEC der/DET))",
            "Ich helfe den Kindern",
        ),
        (
            f"wohnen/VERB[{NOW}]({ICH}, OBL in/ADP(OBJ Dorf[NUM=sing](SPEC der/DET)))",
            "Ich wohne im Dorf",
        ),
        (
            f"gehen/VERB[{NOW}]({ICH}, OBL in/ADP(OBJ Kino[NUM=sing](SPEC der/DET)))",
            "Ich gehe ins Kino",
        ),
        (f"anrufen/VERB[{NOW}]({ICH}, OBJ Arzt[NUM=sing](SPEC der/DET))", "Ich rufe den Arzt an"),
        (
            f"abfahren/VERB[PERF=+|{NOW}](SUBJ Zug[NUM=sing](SPEC der/DET))",
            "Der Zug ist abgefahren",
        ),
        (
            f"kaufen/VERB[PERF=+|{NOW}]({MANN}, OBJ Buch[NUM=sing](SPEC ein/DET))",
            "Der Mann hat ein Buch gekauft",
        ),
        (
            f"wissen/VERB[{NOW}]({ICH}, COMP anrufen/VERB[{NOW}]"
            f"(MARK dass/SCONJ, {MANN}, OBJ Arzt[NUM=sing](SPEC der/DET)))",
            "Ich weiß, dass der Mann den Arzt anruft",
        ),
        (
            f"versuchen/VERB[{NOW}]({ICH}, XCOMP aufstehen/VERB[VFORM=toinf])",
            "Ich versuche aufzustehen",
        ),
        (
            f"brennen/VERB[{NOW}](SUBJ Haus[NUM=sing](SPEC der/DET, "
            f"REL-CLAUSE wohnen/VERB[{NOW}]({ICH}, OBL in/ADP(OBJ der/PRON))))",
            "Das Haus, in dem ich wohne, brennt",
        ),
        # Only a translation model learns linking letters; a hyphen is right without them.
        ("Tür[NUM=sing](SPEC der/DET, ATTRIBUTE alt/ADJ, COMPOUND Garten)", "Die alte Garten-Tür"),
    ],
)
def test_german(source, text):
    assert write("de", source) == text


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("s/ADP(OBJ sestra[NUM=sing](ATTRIBUTE starý/ADJ))", "Se starou sestrou"),
        ("bez/ADP(OBJ auto[NUM=plur](ATTRIBUTE nový/ADJ))", "Bez nových aut"),
        (
            "žena[NUM=sing](ATTRIBUTE usmívající/ADJ(REFL se/PRON[VARIANT=short]))",
            "Usmívající se žena",
        ),
        ("k/ADP(OBJ kamarádka[NUM=sing])", "Ke kamarádce"),
        ("o/ADP(OBJ město[NUM=sing](SPEC ten/DET))", "O tom městě"),
        (
            f"vidět/VERB[{NOW}]({DROPPED}, OBJ pes[NUM=sing](ATTRIBUTE velký/ADJ))",
            "Vidím velkého psa",
        ),
        (
            f"vidět/VERB[{NOW}]({DROPPED}, OBJ dům[NUM=sing](ATTRIBUTE velký/ADJ))",
            "Vidím velký dům",
        ),
        (
            f"přijít/VERB[{PAST}](SUBJ student[NUM=plur](ATTRIBUTE mladý/ADJ))",
            "Mladí studenti přišli",
        ),
        (f"přijít/VERB[{PAST}](SUBJ žena[NUM=plur](ATTRIBUTE mladý/ADJ))", "Mladé ženy přišly"),
        (
            f"smát/VERB[{PAST}]({DROPPED}, REFL se/PRON[VARIANT=short], ADJUNCT ne-/PART)",
            "Nesmála jsem se",
        ),
        (f"spát/VERB[TENSE=fut|VFORM=fin]({DROPPED}, ADJUNCT ne-/PART)", "Nebudu spát"),
        (f"být/VERB[{NOW}](SUBJ voda[NUM=sing], PREDLINK studený/ADJ)", "Voda je studená"),
        (f"mít/VERB[{NOW}]({DROPPED}, OBJ kniha[NUM=plur](NUMBER pět/NUM))", "Mám pět knih"),
    ],
)
def test_czech(source, text):
    assert write("cs", source) == text


def test_the_finite_verb_is_second_whatever_comes_first():
    source = (
        f"kaufen/VERB[{NOW}]({ICH}, ADJUNCT heute/ADV, ADJUNCT vielleicht/ADV, OBJ Brot[NUM=sing])"
    )
    generator = realiser("de").generator(Search(k=8))
    strings = [phrase.words() for phrase in generator.generate(structure(source).root).phrases]
    assert len({words[0] for words in strings[:3]}) > 1
    assert [words[1] for words in strings[:3]] == ["kaufe"] * 3


def test_a_case_that_the_structure_states_is_kept():
    source = "auf/ADP(OBJ Tisch[CASE={}|NUM=sing](SPEC der/DET))"
    texts = [write("de", source.format(case)) for case in ("dat", "acc")]
    assert texts == ["Auf dem Tisch", "Auf den Tisch"]


def test_a_clause_that_nothing_joins_to_its_head_is_ungrammatical():
    source = f"singen/VERB[{NOW}]({MANN}, CONJ tanzen/VERB[{NOW}]{{}})"
    counts = [
        generated("de", source.format(more))[1].violations for more in ("", "(COORD und/CCONJ)")
    ]
    assert counts == [1, 0]


def test_each_word_is_traced_to_its_node():
    source = f"anrufen/VERB[END=.|{NOW}]({MANN}, OBJ Arzt[NUM=sing](SPEC der/DET))"
    root, result = generated("de", source)
    nodes = trace(root, result.phrases[0])
    assert [node.pred for node in nodes] == [
        "der",
        "Mann",
        "anrufen",
        "der",
        "Arzt",
        *["anrufen"] * 2,
    ]
    assert nodes[0] is root.child("SUBJ").children[0]
    assert nodes[3] is root.child("OBJ").children[0]


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("de", "Der alte Lehrer hat den Kindern ein neues Buch gegeben.\nWann kommt der Zug an?\n"),
        ("cs", "Nekoupil jsem nové auto.\nMoje sestra se učí ve škole.\n"),
    ],
)
def test_round_trip_on_the_command_line(run, tmp_path, language, text):
    (tmp_path / "text").write_text(text, encoding="utf-8")
    structures = run("parse", "--lang", language, tmp_path / "text")[1]
    (tmp_path / "fs").write_text(structures, encoding="utf-8")
    assert run("generate", "--lang", language, tmp_path / "fs")[:2] == (0, text)
