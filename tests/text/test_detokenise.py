import pytest

from fsmt.analysis.grammar import Grammar, grammar_path


@pytest.mark.parametrize(
    ("tokens", "text"),
    [
        ("he will n't eat a egg .", "He won't eat an egg."),
        ("a hour , a university and a MP", "An hour, a university and an MP"),
        ("I am n't Ann 's friend", "I am not Ann's friend"),
        ("the boys 're here ( again ) !", "The boys are here (again)!"),
        ("she said : “ wait ! ”", 'She said: "Wait!"'),
        ("it means “ small ” .", 'It means "small".'),
        ("post@example.org is in the U.S. .", "post@example.org is in the U.S."),
    ],
)
def test_english_spelling(tokens, text):
    assert Grammar(grammar_path("en")).spelling.write(tokens.split()) == text
