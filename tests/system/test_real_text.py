"""Program messages, mail, HTML and manuals, with the shipped model."""

import re

import pytest

import fsmt
from fsmt.generation.endings import Endings
from fsmt.models.languages import Language
from fsmt.resources import GRAMMARS


@pytest.fixture(scope="module")
def translator():
    return fsmt.Translator.load()


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Hallo {name}, du hast %d neue Nachrichten.", "Hello {name}, you have %d new messages."),
        ("Für %s hat %s keine Zeit.", "For %s, %s (doesn't have any|has no) time."),
        ("{name}s Hund schläft.", "{name}'s dog is sleeping."),
        ("Seite %1 von %2", r"\w+ %1 of %2"),
        ("Name: %-20s", "Name: %-20s"),
        ("Öffne die Datei app.yaml im Ordner /etc/app/.", ".* file app.yaml .* folder /etc/app/."),
        (r"Die Datei liegt in C:\Daten\a.txt.", r"The file is (located )?in C:\\Daten\\a.txt."),
        (r"Ich bin hier\nDas Haus ist klein", r"I'm here\\nThe house is small"),
        ("Rufe `das Haus` auf.", "Call `das Haus`."),
        ("Rufe <code>das Haus</code> auf.", "Call <code>das Haus</code>."),
        ("<script>var haus = 1;</script>", "<script>var haus = 1;</script>"),
        ("&Haus", r"&\w+"),
        (">> - Der Hund schläft.", ">> - The dog is sleeping."),
        ("## Das Haus ist **sehr klein**", r"## The house is \*\*very small\*\*"),
        ("Lies [das Buch](https://example.org/a).", r"Read \[the book\]\(https://example.org/a\)."),
        ("Die T&uuml;r ist gr&#252;n.", "The door is green."),
        ("Siehe https://example.org/a<b>heute</b>.", "See https://example.org/a ?<b>today</b>."),
        (
            "Frag <b>heute</b>a@example.org",
            "Ask (<b>today</b> ?a@example.org|a@example.org ?<b>today</b>)",
        ),
        ("Die Wohnung hat 87 ㎡.", "The apartment (has|is) 87 ㎡."),
        ("Hunde &amp; Katzen", "Dogs &amp; cats"),
        ("Er sagte &quot;Hallo&quot; und ging.", "He said &quot;hello&quot; and .*"),
        ("Der Preis ist 5&nbsp;€.", "The price is 5&nbsp;€."),
        ("Er fährt 50 km/h.", "He.* 50 km/h."),
        ("Das Wort <s> steht vor </s>.", "The word <s> .*(front of|before) </s>."),
        ("Ich habe Herrn Schwarz gesehen.", "I saw Mr. Schwarz."),
        ("Herrn Müllers Hund bellt.", "Mr. Müller's dog (is barking|barks)."),
        ("Ich spreche mit Frau Dr. Lang und Herrn Fischer.", ".* Dr. Lang and Mr. Fischer."),
        ("Sehr geehrter Herr Schwarz,", "Dear Mr. Schwarz,"),
        ("Sehr geehrte Damen und Herren,", "Dear Sir or Madam,"),
        ("Herr Präsident, ich danke Ihnen.", "Mr. President.*"),
        ("Dort trinkt eine junge Frau Wasser.", ".*woman.* water.*"),
    ],
)
def test_real_text(translator, line, expected):
    assert re.fullmatch(expected, translator.translate(line))


@pytest.mark.parametrize(
    "line",
    [
        "Am %s hat %r die Datei gelöscht.",
        "%d Bücher hat %s gekauft.",
        "Den Hund {} sieht {!r} nicht.",
        "Weil %s %d Äpfel gegessen hat, ist %r müde.",
        '<a href="%s">Das Bild</a> hat %r gestern gekauft.',
    ],
)
def test_unnumbered_placeholders_keep_their_order(translator, line):
    placeholder = re.compile(r"%\w|\{.*?\}")
    best = translator.translate(line)
    texts = [each.text for each in translator.nbest(line, 5)]
    assert texts[0] == best == translator.explain(line).translation
    assert all(placeholder.findall(text) == placeholder.findall(line) for text in texts)


def test_a_placeholder_is_the_first_word():
    spelling = Language.find("en").grammar.spelling
    assert spelling.write(["%s", "is", "waiting"]) == "%s is waiting"
    assert spelling.write(["{name}", "'s", "dog"]) == "{name}'s dog"
    assert spelling.write(["(", "it", "is", ")"]) == "(It is)"


def test_the_glossary_of_a_manual(tmp_path):
    terms = "hochfahren,boot\nSicherung,fuse\nspeichern,save,verb\nEin-/Aus-Schalter,on/off switch"
    (tmp_path / "terms.csv").write_text(terms, encoding="utf-8")
    translate = fsmt.Translator.load(glossary=tmp_path / "terms.csv").translate
    assert translate("Er hat den Rechner hochgefahren.") == "He booted the computer."
    assert "fuses" in translate("Sie fragte die Sicherungen ab.")
    assert translate("Speichern") == "Save"
    assert translate("Drücken Sie den Ein-/Aus-Schalter.").endswith(" the on/off switch.")


@pytest.mark.parametrize(
    "forms",
    [
        "boot boots booted booting",
        "debug debugs debugged debugging",
        "submit submits submitted submitting",
        "edit edits edited editing",
        "query queries queried querying",
        "deploy deploys deployed deploying",
        "cache caches cached caching",
        "untie unties untied untying",
        "patch patches patched patching",
        "fix fixes fixed fixing",
        "echo echoes echoed echoing",
        "panic panics panicked panicking",
    ],
)
def test_regular_endings(forms):
    lemma, *expected = forms.split()
    endings = Endings(GRAMMARS / "en" / "endings.toml")
    assert [endings.add(lemma, ending) for ending in ("s", "ed", "ing")] == expected


@pytest.mark.parametrize(
    "line",
    [
        "Wir konnten den Nachbarn zu keiner Antwort bewegen.",
        "Die Gäste wollen weder singen noch tanzen.",
        "Haben Sie ein Zimmer frei?",
        "Wann kommt <b>der Zug</b> im Bahnhof an?",
        "Der Hund schläft. Er sagte „Hallo“ zu {name}.",
    ],
)
def test_a_missing_final_mark_changes_only_the_mark(translator, line):
    finished, links = translator.align(line)
    assert translator.align(line[:-1]) == (finished[:-1], links)
    explanation = translator.explain(line[:-1])
    assert explanation.translation == finished[:-1]
    sentence = explanation.sentences[-1]
    assert all(at < len(sentence.tokens) for word in sentence.words for at in word.sources)
    assert sentence.tokens[-1].form == line[:-1].split()[-1]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Wählen Sie eine Datei", "Choose a file"),
        ("Fragen und Antworten", "Questions and answers"),
        ("Essen", "Food"),
    ],
)
def test_commands_and_titles_are_given_no_mark(translator, line, expected):
    assert translator.translate(line) == expected
