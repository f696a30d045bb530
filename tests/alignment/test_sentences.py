from helpers import analysis

from fsmt.alignment.sentences import pair_sentences

RAINS = analysis("en", "It it PRON 2 nsubj; rains rain VERB 0 root; ~. . PUNCT 2 punct")
STAY = analysis(
    "en", "We we PRON 3 nsubj; will will AUX 3 aux VerbForm=Fin; stay stay VERB 0 root VerbForm=Inf"
)


def test_equal_numbers_of_sentences_pair_up():
    assert pair_sentences([RAINS, STAY], [STAY, RAINS]) == [(RAINS, STAY), (STAY, RAINS)]


def test_unequal_numbers_join_and_keep_their_nodes_numbers_and_words():
    [(joined, single)] = pair_sentences([RAINS, STAY], [RAINS])
    structure = joined.structure
    assert structure.preds() == RAINS.structure.preds() + STAY.structure.preds()
    assert [structure.word(at) for at in range(4)] == ["rains", "It", "stay", "We"]
    assert joined.function_words == {5: [("will", 4)]}
    assert single.tokens == RAINS.tokens


def test_an_empty_side_gives_no_pair():
    assert pair_sentences([RAINS], []) == []
