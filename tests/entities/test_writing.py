"""Entities are found in one language and written in the other."""

import random
import re
from datetime import date, timedelta
from functools import cache

import pytest
from unicode_rbnf import RbnfEngine

from fsmt.entities.finding import EntityFinder
from fsmt.entities.notation import Notation
from fsmt.entities.writing import EntityWriter
from fsmt.errors import FsmtError
from fsmt.resources import GRAMMARS

OTHER = {"de": "en", "en": "de"}


@cache
def finder(code):
    return EntityFinder(Notation.load(GRAMMARS / code / "entities.toml"))


@cache
def writer(code, copies=False):
    return EntityWriter(finder(code).notation, finder(OTHER[code]).notation, copies)


def written(code, text, copies=False):
    """The translations of the text's entities, between bars."""
    return "|".join(writer(code, copies).write(each) for each in finder(code).find(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Es hat 2.500 Einwohner.", "2,500"),
        ("Es wiegt 1,250 kg.", "1.250 kg"),
        ("Es kostet 12.499,90 Euro.", "12,499.90 euros"),
        ("Es kostet 20,- Euro oder 19,99 €.", "20 euros|€19.99"),
        ("Es kostet 1'500 Franken.", "1,500"),
        ("3 Billionen Euro und 2 Mio. Dollar", "3 trillion euros|$2 million"),
        ("rund 3,7 Millionen Leute", "3.7 million"),
        ("Er hat dreihundertzwölf Bücher.", "three hundred twelve"),
        ("Siebenundachtzig Leute", "eighty-seven"),
        ("eine Million Leute", "one million"),
        ("anderthalb oder zweieinhalb Stunden", "one and a half|two and a half"),
        ("zehn Euro und fünf Prozent", "ten euros|five percent"),
        ("um halb acht oder halb 1", "half past seven|half past 12"),
        ("um Viertel vor eins", "quarter to one"),
        ("um dreiviertel acht", "quarter to eight"),
        ("um fünf vor halb acht", "twenty-five past seven"),
        ("um zehn nach acht", "ten past eight"),
        ("um 18:45 Uhr, 9.30 Uhr und acht Uhr", "6:45 p.m.|9:30|eight o'clock"),
        ("um 0:15 Uhr oder 19 Uhr", "12:15 a.m.|7 p.m."),
        ("Es stand 22:15.", "22:15"),
        ("zum 31. März 2027.", "March 31, 2027"),
        ("am ersten Mai.", "May 1"),
        ("ab 01.09.2004 oder am 12.11.19", "September 1, 2004|11/12/19"),
        ("vom 1. bis zum 15. Juni", "1st|June 15"),
        ("vom 1. bis 5. Juli 2021 oder 3.-4. Mai", "July 1 to 5, 2021|May 3-4"),
        ("für < 6 Euro", "< 6 euros"),
        ("anderthalb Millionen", "one and a half million"),
        ("9-17 Uhr oder 14:30–16 Uhr", "9 a.m.–5 p.m.|2:30–4 p.m."),
        ("mit 10-jähriger Garantie", "10-year"),
        ("mein 112. und dein 42. Geburtstag", "112th|42nd"),
        ("im zwanzigsten Jahrhundert", "twentieth"),
        ("in den 1960er Jahren", "1960s"),
        ("die 74-jährige Frau", "74-year-old"),
        ("Version 2.100 oder 2.14.x.", "2.100|2.14.x"),
        ("bei -3,5 °C und 100 %", "-3.5 °C|100%"),
        ("Wir geben acht auf ein paar hundert Leute.", ""),
        ("Die 3G-Regel gilt auf der B57.", ""),
    ],
)
def test_german_is_written_in_english(text, expected):
    assert written("de", text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("It has 2,500 people and weighs 1.25kg.", "2.500|1,25 kg"),
        ("It cost $6.9 billion or €20.", "6,9 Milliarden Dollar|20 €"),
        ("1 trillion stars", "1 Billion"),
        ("three hundred and twelve books", "dreihundertzwölf"),
        ("a million and two thousand, and more", "eine Million zweitausend"),
        ("two and a half hours", "zweieinhalb"),
        ("at half past twelve or a quarter to nine", "halb eins|Viertel vor neun"),
        ("at 5.30pm, 12 a.m. or one o'clock", "17:30 Uhr|0 Uhr|ein Uhr"),
        ("at seven thirty", "halb acht"),
        ("on Jan. 24th or the 3rd of May, 2020", "24. Januar|3. Mai 2020"),
        ("on May 1 or 2, or 3rd to 5th June", "1. oder 2. Mai|3. bis 5. Juni"),
        ("We met on May 3 and 20 people came.", "3. Mai|20"),
        ("9am-5pm, 11-1 pm or 2-4.30 p.m.", "9–17 Uhr|11–13 Uhr|14–16:30 Uhr"),
        ("on 12/31/2021", "31.12.2021"),
        ("the 43rd minute of his twenty-first game", "43.|21."),
        ("We use version 2.14 and Python 3.11.", "2.14|3.11"),
        ("One of a few hundred may come.", ""),
    ],
)
def test_english_is_written_in_german(text, expected):
    assert written("en", text) == expected


def test_digits_can_be_copied():
    text = "12.499,90 Euro am 01.09.2004 um 18.45 Uhr"
    assert written("de", text, copies=True) == "12.499,90 euros|01.09.2004|18.45"


def test_an_entity_agrees_with_the_word_before():
    [decade] = finder("en").find("the 1960s")
    assert writer("en").write(decade, "den") == "1960er Jahren"


def some_numbers():
    chance = random.Random(1)
    return [10**9, *(chance.randrange(13, 10 ** chance.randint(2, 9)) for _ in range(300))]


def test_any_number_in_digits_keeps_its_value():
    for number in some_numbers():
        english = f"{number:,}.25"
        german = english.translate(str.maketrans(",.", ".,"))
        assert written("de", f"Es sind {german} Punkte.") == english
        assert written("en", f"It is {english} points.") == german


def test_any_number_in_words_keeps_its_value():
    spellers = {code: RbnfEngine.for_language(code) for code in OTHER}
    for number in some_numbers():
        words = {
            code: speller.format_number(number, ruleset_names=["spellout-numbering"]).text
            for code, speller in spellers.items()
        }
        german = words["de"].replace("\u00ad", "")
        assert written("de", f"Es sind {german} Punkte.") == words["en"]
        assert written("en", f"It is {words['en']} points.") == re.sub("eins$", "ein", german)


def test_any_date_keeps_its_value():
    chance = random.Random(2)
    for _ in range(200):
        day = date(1800, 1, 1) + timedelta(chance.randrange(100_000))
        german = f"{day.day}. {finder('de').notation.month_names[day.month]} {day.year}"
        english = f"{day:%B} {day.day}, {day.year}"
        assert written("de", f"am {german}.") == written("de", f"am {day:%d.%m.%Y}.") == english
        assert written("en", f"on {english}.") == german


def test_any_clock_time_keeps_its_value():
    for hour, minute in (divmod(minutes, 60) for minutes in range(0, 24 * 60, 7)):
        english = f"{(hour - 1) % 12 + 1}:{minute:02} {'p.m.' if hour >= 12 else 'a.m.'}"
        german = f"{hour}:{minute:02} Uhr"
        assert written("en", f"at {english}") == german
        assert written("de", f"um {german}") == (english if hour > 12 or not hour else german[:-4])


def test_a_damaged_file_is_refused(tmp_path):
    path = tmp_path / "entities.toml"
    path.write_text('version = 1\npatterns = [["colour", "red"]]\n')
    with pytest.raises(FsmtError, match="'colour' is none of"):
        Notation.load(path)
