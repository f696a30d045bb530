import math
import random
from itertools import combinations

import pytest
from helpers import tree

from fsmt.alignment.lexical import LexicalWeights
from fsmt.rules.table import RuleTable, write_table
from fsmt.structures.tree import Token
from fsmt.treelet.extraction import TreeletCounter
from fsmt.treelet.projection import ProjectedPair
from fsmt.treelet.source import SourceTree
from fsmt.treelet.treelets import ABSORBED, DELETED, LEXICON, TreeletTable

PHRASE = "the the DET 3 det; tank tank NOUN 3 compound; top top NOUN 0 root"


def extract(folder, pairs, max_words=4, max_gaps=2):
    aligned = [(pair.source.words, pair.words, pair.links) for pair in pairs]
    lexical = LexicalWeights.estimate(*zip(*aligned, strict=True))
    counter = TreeletCounter(folder, lexical, max_words, max_gaps)
    for pair in pairs:
        counter.add_shard([pair])
    entries = list(counter.entries())
    write_table(folder / "table", entries, [])
    return [key for key, _ in entries if key[0] != LEXICON], TreeletTable(
        RuleTable(folder / "table")
    )


def project(source, target, links, free=()):
    return ProjectedPair(SourceTree(tree(source).tokens), target.split(), links, set(free))


def random_projective_heads(generator, start, end, head, heads):
    while start < end:
        stop = end if head < 0 else generator.randint(start + 1, end)
        node = generator.randrange(start, stop)
        heads[node] = head
        random_projective_heads(generator, start, node, node, heads)
        random_projective_heads(generator, node + 1, stop, node, heads)
        start = stop
    return heads


@pytest.mark.parametrize("seed", range(12))
def test_treelets_are_the_connected_sets_within_the_limits(tmp_path, seed):
    generator = random.Random(seed)
    words = list("abcdefg")
    heads = random_projective_heads(generator, 0, 7, -1, [0] * 7)
    max_words, max_gaps = generator.randint(2, 5), generator.randint(0, 2)
    source = SourceTree([Token(word, head=head) for word, head in zip(words, heads, strict=True)])
    pair = ProjectedPair(source, words, [(i, i) for i in range(7)], set())
    keys, _ = extract(tmp_path, [pair], max_words, max_gaps)
    expected = [
        "".join(words[node] for node in nodes)
        for size in range(1, max_words + 1)
        for nodes in combinations(range(7), size)
        if sum(heads[node] not in nodes for node in nodes) == 1
        and sum(node + 1 not in nodes for node in nodes[:-1]) <= max_gaps
    ]
    assert sorted("".join(sorted(filter(str.isalpha, key))) for key in keys) == sorted(expected)


def test_tied_words_stay_in_one_treelet(tmp_path):
    keys, table = extract(tmp_path, [project(PHRASE, "das Trägerhemd", [(0, 0), (1, 1), (2, 1)])])
    assert keys == ["the", "top\t0<tank", "top\t0<the\t0<tank"]
    (pair,) = table.entry(keys[2], 3).pairs
    assert (pair.cores, pair.slots) == (["Trägerhemd", "das", ABSORBED], [1, 0])
    assert [pair.cores for pair in table.cores("top")] == [["Trägerhemd"]]


def test_counts_and_lexical_weights_in_both_directions(tmp_path):
    source = "the the DET 2 det; {0} {0} NOUN 0 root".format
    both = [(0, 0), (1, 1)]
    pairs = [
        project(source("dog"), "der Hund", both),
        project(source("dog"), "der Hund", both),
        project(source("dog"), "Köter", [(1, 0)]),
        project(source("hound"), "den Hund", both),
    ]
    _, table = extract(tmp_path, pairs)
    first, second = table.entry("dog\t0<the", 2).pairs
    assert (first.count, first.source_total, first.target_total) == (2, 3, 2)
    assert first.lex_target == pytest.approx(math.log(2 / 4 * 2 / 3), abs=0.06)
    assert first.lex_source == pytest.approx(math.log(2 / 3), abs=0.06)
    assert second.cores == ["Köter", DELETED]
    assert table.entry("hound", 1).pairs[0].target_total == 3


def test_a_treelet_keeps_only_the_free_words_between_its_pieces(tmp_path):
    source = "read read VERB 0 root; books book NOUN 1 obj"
    _, table = extract(tmp_path, [project(source, "本 を 読 む", [(0, 2), (1, 0)], "をむ")])
    (pair,) = table.entry("read\t0>books", 2).pairs
    assert (pair.cores, pair.slots, pair.suffixes) == (["読", "本"], [1, 0], ["を", ""])
    assert table.entry("books", 1).pairs[0].suffixes == [""]


def test_a_translation_that_splits_a_branch_is_left_out(tmp_path):
    source = "a a X 0 root; b b X 1 dep; c c X 2 dep"
    keys, _ = extract(tmp_path, [project(source, "B A C", [(0, 1), (1, 0), (2, 2)])])
    assert keys == ["a", "a\t0>b", "b", "b\t0>c", "c"]
