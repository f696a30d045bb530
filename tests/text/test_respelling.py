"""Text as people type it is read in the usual spelling."""

import gzip
from functools import cache

import build_spellings
import pytest

from fsmt.errors import FsmtError
from fsmt.resources import GRAMMARS
from fsmt.text.normalise import normalise
from fsmt.text.reading import Reading
from fsmt.text.respelling import Respeller
from fsmt.text.spellings import Spellings
from fsmt.text.typing_rules import TypingRules


@cache
def respeller(code):
    rules = TypingRules.load(GRAMMARS / code / "respelling.toml")
    return Respeller(rules, Spellings(GRAMMARS / code / "spellings.tsv.gz"))


def read(code, text):
    return respeller(code).respell(Reading.of(normalise(text))).reading.text


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("DIE STRASSE IST GROSS.", "Die Straße ist groß."),
        ("Das ist NICHT die NATO.", "Das ist nicht die NATO."),
        ("wir essen das essen. dann gehen wir", "wir essen das Essen. Dann gehen wir"),
        ("ich komm heut nich", "ich komme heute nicht"),
        ("Hast du ne Frage? Ich hab keine zeit.", "Hast du eine Frage? Ich habe keine Zeit."),
        ("Die Kuechentuer ist gruen.", "Die Küchentür ist grün."),
        ("Meine Füsse sind heiss.", "Meine Füße sind heiß."),
        ("Die Freund*innen und Kolleg:innen", "Die Freunde und Kollegen"),
        ("Ein*e Kolleg*in sucht eine*n Lehrer*in.", "Ein Kollege sucht einen Lehrer."),
        ("die LehrerInnen, Ärzt_innen und Mieter(innen)", "die Lehrer, Ärzte und Mieter"),
        ("Das ist sooo toll, sagt er den Lehrer*innen", "Das ist so toll, sagt er den Lehrern"),
        ("Bürgerinnen und Bürger", "Bürger"),
        ("Die Zei- tung liegt im Kranken- haus.", "Die Zeitung liegt im Krankenhaus."),
        ("Die Vor- und Nachteile", "Die Vorteile und Nachteile"),
        ("Es dauert ca. 10 Min. oder 1 Std.", "Es dauert etwa 10 Minuten oder 1 Stunde."),
        ("Die Pﬂan\u200bze", "Die Pflanze"),
    ],
)
def test_german_is_respelt(typed, expected):
    assert read("de", typed) == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("i dont live in berlin", "I don't live in Berlin"),
        ("Thx, can u wait 5mins pls?", "Thanks, can you wait 5 minutes please?"),
        ("Wait an hour and a half, until 6 p.m.", "Wait one and a half hours, until 6 pm."),
        ("PLEASE CLOSE THE DOOR", "Please close the door"),
        ("Police Find Stolen Car in Berlin", "Police find stolen car in Berlin"),
        ("The infor- mation is wrong.", "The information is wrong."),
    ],
)
def test_english_is_respelt(typed, expected):
    assert read("en", typed) == expected


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("de", "Die Masse des Wassers ist aktuell neu."),
        ("de", "Die WHO und die EU nutzen ein iPhone mit 5 mW."),
        ("de", "Öffne https://example.org/tuer und `zeit` für {gruen}."),
        ("de", "Jo wohnt innen, und die Lehrerinnen auch."),
        ("de", "NATO"),
        ("en", "The US and the WHO lost its well-known IT team."),
    ],
)
def test_the_usual_spelling_stays(code, text):
    assert read(code, text) == text


def test_a_reading_points_at_the_typed_words():
    reading = respeller("de").respell(Reading.of("Er hat evtl. fuenf Hunde")).reading
    assert reading.text == "Er hat vielleicht fünf Hunde"
    assert [reading.typed_span(*span) for span in [(7, 17), (18, 22), (23, 28)]] == [
        (7, 12),
        (13, 18),
        (19, 24),
    ]


def test_the_recipe_counts_spellings(tmp_path):
    (tmp_path / "tatoeba-de-en").mkdir()
    text = "Wir essen gern. Sie essen nie. Ist das Essen süß?\n" * 2
    (tmp_path / "tatoeba-de-en" / "train.de.gz").write_bytes(gzip.compress(text.encode()))
    build_spellings.main([str(tmp_path), "--out", str(tmp_path), "--megabytes", "1"])
    spellings = Spellings(tmp_path / "de" / "spellings.tsv.gz")
    assert spellings.find("ESSEN") == (12, ["essen", "Essen"], "Essen")
    assert spellings.find("suess").forms == ["süß"]
    assert spellings.find("Wir") is None


def test_damaged_files_are_refused(tmp_path):
    path = tmp_path / "file"
    path.write_text('version = 1\nwords = "hab"\n')
    with pytest.raises(FsmtError, match="'words' must be a dict"):
        TypingRules.load(path)
    with pytest.raises(FsmtError, match="cannot read the spellings"):
        Spellings(path).find("Haus")
