from fsmt.engines.quotations import tightened
from fsmt.structures.fstructure import NO_FEATURES, Node


def moved(source, target, quoted):
    """`target` has "word:position" for each word; the marks belong to the word at `quoted`."""
    nodes = {at: Node("", "X", NO_FEATURES, "", [], at) for at in range(len(source.split()))}
    pairs = (token.partition(":") for token in target.split())
    tokens = [(word, nodes[int(at or quoted)]) for word, _, at in pairs]
    found = tightened(tokens, source.split(), lambda node: [node.position])
    return " ".join(token for token, _ in found)


def test_words_from_outside_the_quotation_leave_it():
    source = "das „ Tagblatt “ von gestern"
    assert moved(source, "“ the:0 Tagblatt:2 of:4 yesterday:5 ”", 2) == (
        "the “ Tagblatt ” of yesterday"
    )


def test_a_quotation_keeps_its_own_words_and_final_mark():
    assert moved("„ Komm her ! “", "“ come:1 here:2 ! ”", 1) == "“ come here ! ”"


def test_a_quotation_that_the_source_does_not_close_is_left():
    assert moved("er „ geht", "“ he:0 goes:2 ”", 2) == "“ he goes ”"
