"""A line is cut into pieces, and their translations are put back in their places."""

import random
import re

import pytest

from fsmt.analysis.analyser import Analyser
from fsmt.engines.rendering import TracedWord, Translated
from fsmt.models.languages import Language
from fsmt.resources import GRAMMARS
from fsmt.search.nbest import Hypothesis
from fsmt.structures.tree import Token
from fsmt.text.spellings import Spellings
from fsmt.text.typing_rules import TypingRules
from fsmt.translation.lines import SourceLine
from fsmt.translation.preparing import Preparer
from fsmt.translation.translated_line import TranslatedLine


class FlatAnalyser(Analyser):
    """Hangs every word on the first."""

    def annotate(self, readings):
        return [
            Token(word, word, "X" if word[0].isalnum() else "PUNCT", head=0 if at else -1)
            for at, word in enumerate(readings)
        ]


class Reversal:
    """Stands in for a rendering: the words backwards, and then the final mark."""

    def __init__(self, tree):
        order = list(range(len(tree.tokens)))
        mark = [order.pop()] if tree.tokens[-1].form in ".?!" else []
        self.text, self.words = "", []
        for at in order[::-1] + mark:
            self.text += " " * bool(self.text and at not in mark)
            end = len(self.text) + len(tree.tokens[at].form)
            self.words.append(TracedWord(len(self.text), end, [at]))
            self.text += tree.tokens[at].form


@pytest.fixture(scope="module")
def backwards():
    """Translates each piece into its own words backwards, which shows where the pieces are."""
    german = Language.find("de")
    vars(german)["analyser"] = FlatAnalyser(german.tokeniser_rules)
    rules = [TypingRules.load(GRAMMARS / code / "respelling.toml") for code in ("de", "en")]
    preparer = Preparer(*rules, Spellings(GRAMMARS / "de" / "spellings.tsv.gz"))

    def translate(line):
        source = SourceLine.of_text(line, german, preparer=preparer)
        renderings = map(Reversal, source.sentences)
        parts = [Translated(Hypothesis(each.text, {}, 0.0), each) for each in renderings]
        return TranslatedLine(source, parts, False)

    return translate


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Gute Frage: Wer kommt heute?", "Frage Gute: heute kommt Wer?"),
        ("Er kam; sie ging - leider zu früh.", "kam Er; ging sie - früh zu leider."),
        ("Er las (sehr gern) ein Buch.", "Buch ein las (gern sehr) Er."),
        ("Er las – sehr gern – ein Buch.", "Buch ein las – gern sehr – Er."),
        ("Er las – sehr (ja so) gern – viel.", "viel las – gern sehr (so ja) – Er."),
        ("Er – mein Freund – las.", "las Er – Freund mein."),
        ("Er las ein Buch (sehr gern).", "Buch ein las Er (gern sehr)."),
        ("Er las viel.[^1] Sie auch [2].", "viel las Er.[^1] auch Sie [2]."),
        ("Ja/Nein/Weiß nicht", "Ja/Nein/nicht Weiß"),
        ("Datei > Speichern unter > Ende", "Datei > unter Speichern > Ende"),
        ("Du kannst Datei > Öffnen wählen.", "wählen Datei > Öffnen kannst Du."),
        ("Nimm Tee und/oder Kaffee.", "Kaffee und/oder Tee Nimm."),
        ("Lösche die Datei(en) jetzt", "jetzt Datei(s) die Lösche"),
        ("Er isst Obst, z. B. rote Äpfel.", "Obst isst Er, e.g. Äpfel rote."),
        ("\t 2. Er kommt", "\t 2. kommt Er"),
        ("@anna @tom Er kommt", "@anna @tom kommt Er"),
        ("Er kommt #heute #morgen", "kommt Er #heute #morgen"),
        ("Er las [das Buch][1] gern", "gern [Buch das][1] las Er"),
        ("Er kam heute. dann ging er wieder", "heute kam Er. wieder er ging Dann"),
        ("Ein neuer Befehl [X1X]", "Befehl neuer Ein [X1X]"),
        ("Hallo <%= name %>, er kommt", "<%= name %> Hallo, kommt er"),
        ("Danke dir ;) bis morgen", "dir Danke ;) morgen bis"),
        ("**Gute Frage:** Wer kommt", "**Frage Gute:** kommt Wer"),
        ("**Gute Frage**: Wer kommt", "**Frage Gute**: kommt Wer"),
        ("Er las (<b>sehr</b> gern) viel", "viel las (gern <b>sehr</b>) Er"),
        ("Er ist NICHT hier", "hier NICHT ist Er"),
        ("Herr Mueller kommt", "kommt Mueller Herr"),
        (
            "Du hast {n, plural, =0 {kein Buch} one {# Buch} other {# Bücher}} hier",
            "hier {n, plural, =0 {Buch kein} one {Buch #} other {Bücher #}} hast Du",
        ),
        (
            "{g, select, a {{n, plural, other {# Tage}} für ihn} other {für sie}}",
            "{g, select, a {{n, plural, other {Tage #}} ihn für} other {sie für}}",
        ),
    ],
)
def test_pieces_keep_their_places(backwards, line, expected):
    assert backwards(line).text == expected


@pytest.mark.parametrize(
    "line",
    [
        "|---|:--:|",
        "```python",
        "[1]: https://example.org/a",
        "00:00:01,000 --> 00:00:03,500",
        "00:14.100 --> 00:16.000 align:start",
        "(1) [2] -> 3",
    ],
)
def test_a_line_without_words_is_copied(backwards, line):
    assert backwards(line).text == line


def test_the_alignment_is_to_the_words_as_typed(backwards):
    line = backwards("Er hat evtl. (ganz sicher) Zei- tung")
    assert line.text == "Zeitung vielleicht (sicher ganz) hat Er"
    assert line.alignment() == [(0, 5), (1, 4), (2, 1), (3, 3), (4, 2), (5, 0), (6, 0)]


def test_no_character_is_lost_or_doubled(backwards):
    chance = random.Random(1)
    parts = ["Haus", "Baum", "kommt", "12", "%s", "<b>", "</b>", "{n, plural,", "one {", "#"]
    parts += [*"()[]{}:;/>–,.?|", *" " * 14]
    for _ in range(600):
        line = "".join(chance.choices(parts, k=chance.randint(1, 16)))
        line = re.sub(r"(?<=\w)(?=[HBk])", " ", line)
        translated = backwards(line)
        assert sorted("".join(translated.text.lower().split())) == sorted(
            "".join(line.lower().split())
        ), line
        translated.alignment()


def test_each_alternative_is_translated(backwards):
    pieces = backwards("Nimm Tee/Saft/Milch und/oder Brot").source.sentences
    assert [tree.tokens[0].form for tree in pieces] == ["Nimm", "Saft", "Milch", "oder"]
