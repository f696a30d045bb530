from helpers import tree

from fsmt.alignment.links import parse_links
from fsmt.treelet.projection import ProjectedPair, target_heads
from fsmt.treelet.source import MAX_SISTERS, SourceTree

READS = "he he PRON 2 nsubj; reads read VERB 0 root; old old ADJ 4 amod; books book NOUN 2 obj"


def project(source, target, links, free=()):
    links = parse_links(links, "links", 1)
    return ProjectedPair(SourceTree(tree(source).tokens), target.split(), links, set(free))


def pieces(pair):
    return [(p.node, " ".join(p.words), " ".join(p.suffix)) for p in pair.pieces]


def heads(pair):
    return target_heads(pair.source, pair.pieces, len(pair.opening))


def test_dependencies_follow_the_links():
    pair = project(READS, "er alte Bücher liest", "0-0 1-3 2-1 3-2")
    assert heads(pair) == [3, 2, 3, -1]


def test_an_unaligned_word_joins_the_lower_neighbour():
    pair = project(READS, "er liest die alten Bücher", "0-0 1-1 2-3 3-4")
    assert pieces(pair)[2] == (2, "die alten", "")
    assert heads(pair) == [1, -1, 3, 4, 1]


def test_free_words_are_suffixes_of_what_precedes_them():
    target = "で 彼 は 古 い 本 を 読 ん で る"
    pair = project(READS, target, "0-1 2-3 3-5 1-7", "はいをんでる")
    assert pair.opening == ["で"]
    assert pieces(pair) == [
        (0, "彼", "は"),
        (2, "古", "い"),
        (3, "本", "を"),
        (1, "読", "ん で る"),
    ]
    assert heads(pair) == [7, 7, 1, 5, 3, 7, 5, -1, 7, 7, 7]


def test_a_shared_word_belongs_to_the_higher_node():
    pair = project(READS, "er liest Altbücher", "0-0 1-1 2-2 3-2")
    assert pieces(pair)[2] == (3, "Altbücher", "")
    assert [pair.is_absorbed(node) for node in range(4)] == [False, False, True, False]


def test_dependents_of_an_untranslated_word_hang_on_the_word_above():
    assert heads(project(READS, "er liest alte", "0-0 1-1 2-2")) == [1, -1, 1]


def test_a_word_that_brings_a_lone_bracket_along_is_not_learned():
    pair = project(READS, "er liest ( alte ) Bücher", "0-0 1-1 2-3 3-5")
    assert [pair.is_regular(node) for node in range(4)] == [True, True, False, True]


def test_a_very_wide_head_is_narrowed():
    source = SourceTree(tree("; ".join(["go go VERB 0 root"] + ["on on ADV 1 dep"] * 40)).tokens)
    assert max(map(len, source.dependents)) == MAX_SISTERS
    assert sorted(source.top_down) == list(range(41))
