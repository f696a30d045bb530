from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fsmt.analysis.tokeniser import MAX_SENTENCE_TOKENS, Tokeniser, TokeniserRules
from fsmt.errors import FsmtError
from fsmt.resources import GRAMMARS
from fsmt.text.normalise import normalise


@cache
def tokeniser(language):
    return Tokeniser(TokeniserRules.load(GRAMMARS / language / "tokeniser.toml"))


def split(language, line):
    return " // ".join(
        " ".join(word for token in sentence for word in token.words)
        for sentence in tokeniser(language).sentences(normalise(line))
    )


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("I don’t own Tom's well-known boat.", "I do n't own Tom 's well-known boat ."),
        ("Cannot, won't, shouldn't've.", "Can not , wo n't , should n't 've ."),
        ("Mr. Lee left the U.S. at five o'clock.", "Mr. Lee left the U.S. at five o'clock ."),
        ("The boys' hats cost $3.50 (each).", "The boys ' hats cost $ 3.50 ( each ) ."),
        ('"Who rang?" "Not I. Ask Ann."', '" Who rang ? " // " Not I . // Ask Ann . "'),
        ("Wait... what?! Go.", "Wait ... what ?! // Go ."),
        ("Well done! 🎉 Next one.", "Well done ! 🎉 // Next one ."),
        ("<b>Stop.</b> Now.", "<b> Stop . </b> // Now ."),
        ("no capitals. no split", "no capitals . no split"),
    ],
)
def test_english(line, expected):
    assert split("en", line) == expected


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Im Zug geht's zur E-Mail.", "In dem Zug geht 's zu der E-Mail ."),
        ("Am 3. Mai war er 30. Dann zog er um.", "An dem 3. Mai war er 30 . // Dann zog er um ."),
        ("Dr. Wu mag z. B. Ein- und Ausfahrten.", "Dr. Wu mag z. B. Ein- und Ausfahrten ."),
        ("„Regnet es?“, fragte er.", "„ Regnet es ? “ , fragte er ."),
        ("Ich hab' 'ne Idee: 'Tee'.", "Ich hab' 'ne Idee : ' Tee ' ."),
        ("Siehe Art. 5 um 14:30.", "Siehe Art . 5 um 14:30 ."),
        ("Das IM bleibt.", "Das IM bleibt ."),
        ("?! Na gut.", "?! Na gut ."),
        ("Bis bald ;-) Der Bus kommt.", "Bis bald ;-) // Der Bus kommt ."),
        ("Danke!:-)) Bis bald.", "Danke ! :-)) // Bis bald ."),
        ("Ich mag 🍕 Pizza :) sehr.", "Ich mag 🍕 Pizza :) sehr ."),
        ("Es war gut.Wir kommen wieder.", "Es war gut . // Wir kommen wieder ."),
        ("Wo ist der Bus?Er kommt.", "Wo ist der Bus ? // Er kommt ."),
        ("Nimm System.Console mit.", "Nimm System . Console mit ."),
        ("Nimm java.util.List mit.", "Nimm java . util . List mit ."),
        ("Sie zog aus. 1998 kam sie heim.", "Sie zog aus . // 1998 kam sie heim ."),
    ],
)
def test_german(line, expected):
    assert split("de", line) == expected


def test_a_long_sentence_is_cut_at_its_strongest_mark():
    line = "word, " * 15 + "stop; " + "word, " * 40 + "end."
    first, second = tokeniser("en").sentences(line)
    assert (first[-1].form, len(first), len(second)) == (";", 32, 82)


def test_a_long_sentence_without_marks_is_cut_between_words():
    lengths = [len(part) for part in tokeniser("en").sentences(" ".join(["word"] * 1005))]
    assert sum(lengths) == 1005
    assert min(lengths) >= 10
    assert max(lengths) <= MAX_SENTENCE_TOKENS


PIECES = [
    "im",
    "Dr.",
    "3",
    ".",
    ",",
    "'s",
    "'",
    "-",
    " ",
    " ",
    "A",
    "<b>",
    "%s",
    "a@b.de",
    "🎉",
    "„",
]


@given(st.text() | st.lists(st.sampled_from(PIECES)).map("".join), st.sampled_from(["de", "en"]))
def test_tokens_spell_the_line(text, language):
    line = normalise(text)
    tokens = [token for sentence in tokeniser(language).sentences(line) for token in sentence]
    assert "".join(token.form + " " * token.space_after for token in tokens).strip(" ") == line
    assert all(word for token in tokens for word in token.words)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("clitics = [", "cannot read"),
        ("version = 2", "upgrade"),
        ("clitic = []", "unknown key"),
        ("clitics = [1]", "must be a list"),
        ("whole_tokens = ['(']", "bad pattern"),
    ],
)
def test_bad_rules(tmp_path, text, cause):
    path = tmp_path / "tokeniser.toml"
    path.write_text(text)
    with pytest.raises(FsmtError, match=cause):
        TokeniserRules.load(path)
