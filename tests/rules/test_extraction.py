import random
from collections import Counter
from itertools import combinations

import pytest
from helpers import structure

from fsmt.alignment.lexical import LexicalWeights
from fsmt.rules.corpus_rules import CorpusRules
from fsmt.rules.counting import Extraction, RuleWriter, ShardCounter, merge_shards
from fsmt.rules.extraction import NO_LIMIT, PackedRules
from fsmt.rules.pairs import AlignedPair
from fsmt.rules.reconcile import prepare_pair
from fsmt.rules.rule import Rule
from fsmt.rules.table import RuleTable, write_table
from fsmt.structures.fstructure import NO_FEATURES, FStructure, Node, canonical_order


def random_structure(generator, words):
    size = generator.randint(1, 6)
    mothers = [-1] + [generator.randrange(index) for index in range(1, size)]

    def node(index, function):
        below = [
            node(i, generator.choice(["SUBJ", "OBJ"])) for i in range(size) if mothers[i] == index
        ]
        cat = generator.choice(["NOUN", "ADP"])
        return Node(generator.choice(words), cat, NO_FEATURES, function, canonical_order(below))

    return FStructure(node(0, "ROOT"))


def random_sides(generator):
    source, target = random_structure(generator, "abc"), random_structure(generator, "xyz")
    links = {
        (i, i) for i in range(min(len(source.nodes), len(target.nodes))) if generator.random() < 0.8
    }
    if generator.random() < 0.4:
        links.add((generator.randrange(len(source.nodes)), generator.randrange(len(target.nodes))))
    return source, target, sorted(links)


def subtree(side, root):
    return {root}.union(*(subtree(side, daughter) for daughter in side.daughters[root]))


def brute_force(source, target, links, limit):
    """Every consistent pair, less every set of disjoint consistent pairs inside it."""
    spans = {(s, t): (subtree(source, s), subtree(target, t)) for s, t in links}
    roots = [
        root
        for root, (left, right) in spans.items()
        if all((s in left) == (t in right) for s, t in links)
    ]
    rules = []
    for root in roots:
        inside = [other for other in roots if spans[other][0] < spans[root][0]]
        for count in range(len(inside) + 1):
            for variables in combinations(inside, count):
                if any(spans[a][0] & spans[b][0] for a, b in combinations(variables, 2)):
                    continue
                sides = [
                    spans[root][i].difference(*(spans[v][i] for v in variables)) for i in (0, 1)
                ]
                if max(map(len, sides)) <= limit:
                    frame = sorted(
                        f"{sorted(sides[0]).index(source.mothers[s])} {source.nodes[s].function} "
                        f"{sorted(sides[1]).index(target.mothers[t])} {target.nodes[t].function}"
                        for s, t in variables
                    )
                    rules.append((sorted(sides[0]), sorted(sides[1]), "\t".join(frame)))
    return sorted(rules)


@pytest.mark.parametrize("limit", [1, 2, 3, NO_LIMIT])
def test_extraction_equals_brute_force(limit):
    generator = random.Random(limit)
    total = 0
    for _ in range(400):
        source, target, links = random_sides(generator)
        packed = PackedRules(AlignedPair(source, target, links), generalise=False)
        found = [rule for root in packed.minimal for rule in packed.instances(root, limit)]
        expected = brute_force(source, target, links, limit)
        assert sorted((rule.sources, rule.targets, rule.frame) for rule in found) == expected
        assert limit != NO_LIMIT or packed.count() == len(expected)
        total += len(expected)
    assert total > 200


def table(pairs, extraction, folder):
    shards = [folder / "one", folder / "other"]
    for first, shard in enumerate(shards):
        counter = ShardCounter(extraction)
        for pair in pairs[first::2]:
            counter.add(pair)
        counter.write(shard)
    sides = [[side.structure.preds() for side in (pair.source, pair.target)] for pair in pairs]
    writer = RuleWriter(
        LexicalWeights.estimate(*zip(*sides, strict=True), [p.links() for p in pairs])
    )
    write_table(folder / "table", merge_shards(shards, extraction, writer), writer.bundles)
    return RuleTable(folder / "table")


def pair(source, target, links, repair=False):
    """`links` are "source=target" predicates."""
    sides = structure(source), structure(target)
    words = [link.split("=") for link in links.split()]
    numbers = [(sides[0].preds().index(one), sides[1].preds().index(other)) for one, other in words]
    return prepare_pair(*sides, numbers, repair)


def test_probabilities_are_relative_frequencies_that_ignore_morphology(tmp_path):
    pairs = [
        pair("Haus[NUM=sing]", "house", "Haus=house"),
        pair("Haus[NUM=plur]", "house[NUM=plur]", "Haus=house"),
        pair("Haus", "home", "Haus=home"),
        pair("Heim(SPEC der)", "home(SPEC the/DET)", "Heim=home der=the"),
        pair("Heim", "home", "Heim=home"),
    ]
    assert [rule.dump().split("\t") for rule in table(pairs, Extraction(), tmp_path).rules()] == [
        ["Haus -> house/NOUN", "count=2 p_target=0.6667 p_source=1 lex_target=0.67 lex_source=1"],
        [
            "Haus -> home/NOUN",
            "count=1 p_target=0.3333 p_source=0.5 lex_target=0.33 lex_source=0.33",
        ],
        ["Heim -> home/NOUN", "count=1 p_target=1 p_source=0.5 lex_target=1 lex_source=0.67"],
        [
            "Heim(SPEC X0) -> home/NOUN(SPEC X0)",
            "count=1 p_target=1 p_source=1 lex_target=1 lex_source=0.67",
        ],
        [
            "Heim(SPEC der) -> home/NOUN(SPEC the/DET)",
            "count=1 p_target=1 p_source=1 lex_target=1 lex_source=0.67",
        ],
        ["der -> the/DET", "count=1 p_target=1 p_source=1 lex_target=1 lex_source=1"],
    ]


@pytest.mark.parametrize("generalise", [False, True])
def test_rules_on_demand_equal_the_full_table(tmp_path, generalise):
    generator = random.Random(5)
    pairs = [prepare_pair(*random_sides(generator), generalise) for _ in range(300)]
    extraction = Extraction(generalise=generalise, back_off=True)
    full, on_demand = table(pairs, extraction, tmp_path), CorpusRules(pairs, extraction)
    keys = Counter(rule.key for rule in full.rules())
    assert len(keys) > 200
    for key in keys:
        expected = [Rule(key, text).dump() for text in full.lookup(key)[0]]
        assert [Rule(key, text).dump() for text in on_demand.lookup(key)[0]] == expected
        if "\t" in key:
            assert full.lookup(key.rpartition("\t")[0])[1]


def smallest_rules(aligned):
    packed = PackedRules(aligned, generalise=True)
    instances = [packed.instance([minimal]) for minimal in packed.minimal.values()]
    return {
        (rule.key, rule.target): sorted((each.site, each.label) for each in rule.attachments)
        for rule in instances
    }


def test_generalised_rules_leave_prepositions_and_particles_to_links():
    rules = smallest_rules(
        pair(
            "geben/VERB(OBJ-TH Ann, ADJUNCT doch/ADV, OBL an/ADP(OBJ Montag))",
            "give/VERB(OBL to/ADP(OBJ Ann), OBL Monday)",
            "geben=give Ann=Ann Montag=Monday",
        )
    )
    assert rules["geben", "VERB give"] == [(-1, "-"), (0, "OBL to OBJ"), (0, "^OBL")]


def test_repair_roots_a_rule_at_switched_heads():
    sides = (
        "lesen/VERB(SUBJ ich/PRON, ADJUNCT gern/ADV, OBJ Buch)",
        "like/VERB(SUBJ I/PRON, XCOMP read/VERB(OBJ book))",
    )
    source, target = (f"sagen/VERB(COMP {sides[0]})", f"say/VERB(COMP {sides[1]})")
    rules = smallest_rules(
        pair(source, target, "sagen=say lesen=read ich=I gern=like Buch=book", True)
    )
    assert rules["lesen\t0 ADJUNCT gern", "VERB like\t0 XCOMP VERB read"] == [(0, "SUBJ")]


def test_repair_cuts_loose_a_dependent_that_is_attached_elsewhere():
    arguments = (
        "wollen/AUX(XCOMP gehen/VERB(ADJUNCT heute/ADV))",
        "want/VERB(XCOMP go/VERB, OBL today)",
        "wollen=want gehen=go heute=today",
    )
    assert ("gehen", "VERB go") not in smallest_rules(pair(*arguments))
    assert {key for key, _ in smallest_rules(pair(*arguments, True))} == {
        "wollen",
        "gehen",
        "heute",
    }
