"""Glossaries and hand-written rules, with the shipped model."""

import pickle
from dataclasses import replace

import pytest

import fsmt
from fsmt.corrections.corrector import Corrections
from fsmt.models.folder import ModelFolder
from fsmt.models.settings import Search

GLOSSARY = """source,target,pos
Hund,hound,
Reis,paddy,
essen,devour,verb
anrufen,ring up,
einloggen,log in,
hochfahren,launch,
schön,magnificent,adjective
München,Monaco di Baviera,name
Fluxkompensator,flux capacitor,
Schaltschrank,switch cabinet,
künstliche Intelligenz,AI,
Vollmacht,power of attorney,
in Betrieb nehmen,commission,
sich freuen,rejoice,
berücksichtigen,take into account,
Hose,trousers,
zum Beispiel,say,
"""
RULES = """# Comments and the dump's statistics are skipped.
warten(OBL auf(OBJ X0)) -> await/VERB(OBJ X0)
haben(OBJ Hunger) -> be/VERB(PREDLINK famished/ADJ)\tcount=3 p_target=1
gefallen(SUBJ X0, OBJ-TH X1) -> please/VERB(SUBJ X0, OBJ X1)
Katze -> feline
aufgeben -> "pack in"/VERB
Hund(ATTRIBUTE jung) -> puppy/NOUN
"""


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corrections")
    (folder / "terms.csv").write_text(GLOSSARY, encoding="utf-8")
    (folder / "my.rules").write_text(RULES, encoding="utf-8")
    return {"glossary": folder / "terms.csv", "rules": folder / "my.rules"}


@pytest.fixture(scope="module")
def translator(files):
    return fsmt.Translator.load(**files)


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("Die Hunde schlafen.", "The hounds "),
        ("Die Reise war lang und der Reis war kalt.", "The trip "),
        ("Der Reis war kalt.", "The paddy was"),
        ("Wir haben das Essen gegessen.", "devoured the "),
        ("Ich rufe dich morgen an.", "ring you up"),
        ("Er hat den Rechner hochgefahren.", "launched the computer"),
        ("Er fährt nach Berlin.", "to Berlin"),
        ("Ich habe mich gestern eingeloggt.", "logged in"),
        ("Sie ist schöner als ich.", "more magnificent than"),
        ("Ich wohne in München.", "in Monaco di Baviera."),
        ("Die Fluxkompensatoren sind kaputt.", "The flux capacitors are"),
        ("Wir haben drei Schaltschränke gekauft.", "three switch cabinets."),
        ("Ich habe Angst vor künstlicher Intelligenz.", "afraid of AI."),
        ("Er hat zwei Vollmachten.", "two powers of attorney."),
        ("Die Anlage wurde gestern in Betrieb genommen.", "was commissioned yesterday."),
        ("Wir nehmen die Anlage morgen in Betrieb.", "commission"),
        ("Ich freue mich.", "rejoic"),
        ("Er berücksichtigte die Kosten.", " into account"),
        ("Meine Hose ist neu.", "My trousers are new."),
        ("Ich mag zum Beispiel Katzen.", "say"),
        ("Ich warte auf den Bus.", "awaiting the bus."),
        ("Ich warte hier.", "waiting here."),
        ("Ich habe „Hunger“.", '"famished"'),
        ("Das Bild gefällt meinem Vater.", "The picture pleases my father."),
        ("Die Katzen schlafen.", "The felines "),
        ("Er hat aufgegeben.", "packed in"),
        ("Die jungen Hunde schlafen.", "The puppies "),
    ],
)
def test_corrections_win_and_are_inflected(translator, line, wanted):
    assert wanted in translator.translate(line)


def test_a_term_is_in_every_alternative_and_explained_as_the_users(translator, files):
    line = "Der Hund wartet auf den Bus."
    assert all("hound" in each.text.lower() for each in translator.nbest(line, 20))
    rules = translator.explain(line).sentences[0].rules
    assert [(rule.kind, rule.origin) for rule in rules if rule.origin] == [
        ("glossary", f"{files['glossary']}, line 2"),
        ("user", f"{files['rules']}, line 2"),
    ]


def test_corrections_reach_other_processes(run, translator, files, tmp_path):
    (tmp_path / "in").write_text("Der Hund sieht die Katze.\n" * 2, encoding="utf-8")
    options = ["--jobs", 2, "--glossary", files["glossary"], "--rules", files["rules"]]
    expected = "The hound sees the feline."
    assert run("translate", tmp_path / "in", *options)[1].splitlines() == [expected] * 2
    copy = pickle.loads(pickle.dumps(translator))
    assert copy is not translator and copy.translate("Der Hund sieht die Katze.") == expected


def test_terms_are_found_in_f_structures(run, files, tmp_path):
    path = tmp_path / "in"
    path.write_text("Hunde mögen künstliche Intelligenz.\n", encoding="utf-8")
    path.write_text(run("parse", "--lang", "de", path)[1], encoding="utf-8")
    output = run("translate", path, "--input-format", "fs", "--glossary", files["glossary"])[1]
    assert output == "Hounds like AI.\n"


def test_the_rules_of_an_explanation_can_be_pasted_and_corrected(run, tmp_path):
    line = "Das Bild gefällt meinem Vater."
    section = run("explain", line)[1].partition("\nRules\n")[2].partition("\n\n")[0]
    (tmp_path / "r").write_text(section.replace("like/", "adore/"), encoding="utf-8")
    assert "My father adores the picture." in run("explain", line, "--rules", tmp_path / "r")[1]


def test_a_misspelt_function_is_refused(tmp_path):
    (tmp_path / "r").write_text("\nsehen(OBJECT X0) -> see/VERB(OBJ X0)\n", encoding="utf-8")
    with pytest.raises(fsmt.FsmtError, match=r"line 2: no function 'OBJECT'; choose from .*OBJ,"):
        fsmt.Translator.load(rules=tmp_path / "r")


def test_other_engines_refuse(files):
    model = ModelFolder.open()
    model = replace(model, manifest=replace(model.manifest, engine="treelet"))
    with pytest.raises(fsmt.FsmtError, match="a treelet model cannot use a glossary or rules"):
        fsmt.Translator(model, Search(), Corrections.read(model, files["glossary"], None))
