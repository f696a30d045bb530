"""What translation needs from the shipped German and English networks."""

from functools import cache

import pytest

from fsmt.models.languages import NETWORK_FILE, Language

language = cache(Language.find)


def tokens_of(code, line):
    assert language(code).analyser_file.name == NETWORK_FILE
    (tree,) = language(code).analyse(line)
    return tree.tokens


@pytest.mark.parametrize(
    ("code", "line", "edges"),
    [
        ("de", "Den Hund beißt der Mann.", ["Hund obj beißen", "Mann nsubj beißen"]),
        ("de", "Schalte das Licht ein!", ["Licht obj schalten", "ein compound:prt schalten"]),
        ("de", "Datei öffnen", ["Datei obj öffnen"]),
        ("de", "Anna Fischer fährt nach Halle.", ["Fischer flat Anna", "Halle obl fahren"]),
        ("de", "ich hab die bestellung storniert", ["Bestellung obj stornieren"]),
        ("de", "Er hat Selenskyjs Umspannanlagen gegoogelt.", ["Umspannanlage obj googeln"]),
        ("de", "Ich habe den Mann gesehen, der hier wohnt.", ["wohnen acl:relcl Mann"]),
        ("en", "We don't like Ann's geese.", ["not advmod like", "Ann nmod:poss goose"]),
        ("en", "They were annexing the territories.", ["territory obj annex"]),
    ],
)
def test_edges(code, line, edges):
    tokens = tokens_of(code, line)
    assert set(edges) <= {f"{t.lemma} {t.deprel} {tokens[t.head].lemma}" for t in tokens}


@pytest.mark.parametrize(
    ("line", "form", "expected"),
    [
        ("Wenn ihr Zeit hättet, würdet ihr kommen.", "hättet", {"Mood": "Sub", "Tense": "Past"}),
        ("Wenn du das läsest, wüsstest du es.", "läsest", {"Mood": "Sub", "Person": "2"}),
        ("Schalte bitte den Fernseher aus.", "Schalte", {"Mood": "Imp"}),
    ],
)
def test_rare_verb_forms(line, form, expected):
    (token,) = (token for token in tokens_of("de", line) if token.form == form)
    assert expected.items() <= token.feats.items()


def test_word_salad_is_more_doubtful_than_a_sentence():
    plain, salad = (
        max(token.doubt for token in tokens_of("de", line))
        for line in ("Der Mann liest ein Buch.", "Buch der von liest und ein weil Mann zu.")
    )
    assert plain < 0.2 < 0.5 < salad
