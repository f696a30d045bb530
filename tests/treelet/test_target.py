from fsmt.models.languages import Language
from fsmt.treelet.target import split_at_spaces, split_by_rules


def test_german_is_split_truecased_and_written_back():
    german = Language.find("de")
    lines = ["Ein Hund, ein Ball.", "Hunde sehen Hunde im „Park“ (links)."]
    split = split_by_rules(lines, german.tokeniser_rules, german.grammar.spelling)
    assert split[0] == ["ein", "Hund", ",", "ein", "Ball", "."]
    assert split[1][:4] == ["Hunde", "sehen", "Hunde", "im"]
    assert [german.grammar.spelling.write(words) for words in split] == lines


def test_text_without_a_grammar_is_split_at_any_white_space():
    assert split_at_spaces(["Ab, c\u3000d\te.", " "]) == [["Ab,", "c", "d", "e."], []]
