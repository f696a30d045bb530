from helpers import tree

from fsmt.postedit.aligner import LemmaAligner
from fsmt.postedit.greedy import align_greedily
from fsmt.postedit.parallel_features import parallel_extras
from fsmt.postedit.sentence import Line
from fsmt.postedit.worsening import TagErrors, tag_of

REFERENCE = tree(
    "Vidím vidět VERB 0 root; novou nový ADJ 3 amod Case=Acc; školu škola NOUN 1 obj Case=Acc"
)
OUTPUT = tree(
    "Nová nový ADJ 2 amod Case=Nom; škola škola NOUN 4 obj Case=Nom; tam tam ADV 4 advmod;"
    "vidím vidět VERB 0 root"
)


def test_the_greedy_aligner_links_like_words_and_leaves_the_rest():
    assert align_greedily(REFERENCE.tokens, OUTPUT.tokens) == [(0, 3), (1, 0), (2, 1)]
    assert align_greedily([], OUTPUT.tokens) == []


def test_a_linked_neighbour_lets_less_similar_words_link():
    def tokens(text):
        return tree(";".join(f"{word} {word} X 0 root" for word in text.split())).tokens

    assert align_greedily(tokens("kočka ves"), tokens("kočka les")) == [(0, 0), (1, 1)]
    assert align_greedily(tokens("pes vláda"), tokens("pes výbor")) == [(0, 0)]
    assert align_greedily(tokens("pes dům"), tokens("pes duch")) == [(0, 0), (1, 1)]
    assert align_greedily(tokens("pes dům"), tokens("kůň duch")) == []


def test_worsening_draws_the_observed_errors_and_keeps_the_tree():
    pairs = [(REFERENCE.tokens, OUTPUT.tokens)] + [(REFERENCE.tokens, REFERENCE.tokens)] * 3
    errors = TagErrors.estimate(pairs)
    right, wrong = tag_of(REFERENCE.tokens[2]), tag_of(OUTPUT.tokens[1])
    assert errors.counts[right] == {right: 3, wrong: 1}

    def inflect(lemma, upos, features):
        return {("škola", "Nom"): "škola"}.get((lemma, features.get("Case")))

    worsened = errors.worsen([REFERENCE] * 1000, inflect, seed=1)
    assert 200 < sum(each.tokens[2].form == "škola" for each in worsened) < 300
    assert {each.tokens[1].form for each in worsened} == {"novou"}  # It has no other form.
    assert {(each.tokens[2].head, each.tokens[2].deprel) for each in worsened} == {(0, "obj")}
    assert worsened == errors.worsen([REFERENCE] * 1000, inflect, seed=1)


def test_parallel_features_follow_the_links():
    source = tree("Martin Martin PROPN 2 nsubj; went go VERB 0 root; abroad abroad ADV 2 advmod")
    source.tokens[0].xpos, source.tokens[1].xpos, source.tokens[2].xpos = "NNP", "VBD", "RB"
    target = tree("Martin _ X 0 dep; jel _ X 0 dep; do _ X 0 dep; ciziny _ X 0 dep")
    (extras,) = parallel_extras(Line([source]).words, [target], [(0, 0), (1, 1), (2, 3)])
    assert extras.columns["aligned_tag"] == ["NNP", "VBD", "none", "RB"]
    assert extras.columns["aligned_label"] == ["nsubj", "root", "none", "advmod"]
    edges = extras.edges["aligned"]
    assert [edges[1, 0], edges[-1, 1], edges[0, 3]] == ["yes", "yes", "no"]
    assert (2, 3) not in edges


def test_the_shipped_aligner_aligns_one_sentence(editor):
    pair = editor.analyse(
        "Yesterday my father bought a new car.", "Můj otec včera koupil nové auto."
    )
    assert sorted(pair.links) == [(0, 2), (1, 0), (2, 1), (3, 3), (5, 4), (6, 5), (7, 6)]


def test_a_trained_aligner_learns_words_against_their_order(tmp_path):
    def line(words):
        return Line([tree(";".join(f"{word} {word} NOUN 0 root" for word in words))])

    czech = {"dog": "pes", "cat": "kočka", "cow": "kráva", "hen": "slepice", "fox": "liška"}
    pairs = [(line([a, b]), line([czech[a], czech[b]])) for a in czech for b in czech if a != b]
    LemmaAligner.train(pairs * 3).write(path := tmp_path / "aligner.json.xz")
    links = LemmaAligner.read(path).align(
        line(["dog", "hen"]).words, line(["slepice", "pes"]).words
    )
    assert sorted(links) == [(0, 1), (1, 0)]
