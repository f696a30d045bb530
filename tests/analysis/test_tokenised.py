from fsmt.analysis.tokeniser import join_clitics, tokenised_sentences
from fsmt.models.languages import Language

ENGLISH = Language.find("en")


def test_clitics_are_split_as_the_tagger_knows_them():
    (words,) = tokenised_sentences("no . i don 't think it 's u.s. made", ENGLISH.tokeniser_rules)
    assert " ".join(words) == "no . i do n't think it 's u.s. made"


def test_an_opening_quotation_mark_is_no_clitic():
    assert join_clitics("She said 'stop' twice", ENGLISH.tokeniser_rules) == "She said 'stop' twice"


def test_a_line_is_one_sentence_unless_it_is_blank_or_too_long():
    lengths = [len(ENGLISH.analyse(line, True)) for line in (" ", "Go . Now !", "a " * 250)]
    assert lengths == [0, 1, 3]
