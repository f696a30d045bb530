import random
from dataclasses import replace

import pytest
from helpers import tree

from fsmt.analysis.accuracy import score_trees
from fsmt.analysis.graph.columns import Extras, tree_columns, word_columns
from fsmt.analysis.graph.gold_tags import reparsed
from fsmt.analysis.graph.settings import DECODERS, LEARNERS, ParserSettings
from fsmt.analysis.graph.tag_noise import with_tag_noise
from fsmt.analysis.graph.training import train_graph_parser
from fsmt.errors import FsmtError
from fsmt.structures.conllu import read_conllu
from fsmt.structures.tree import Token, Tree

QUICK = ParserSettings(perceptrons=3)


def clause(subject, adjectives, thing):
    words = [f"{subject} _ NOUN 2 nsubj", "see _ VERB 0 root"]
    words += [f"old _ ADJ {adjectives + 3} amod"] * adjectives
    return tree(";".join([*words, f"{thing} _ NOUN 2 obj", ". _ PUNCT 2 punct"]))


CLAUSES = [clause(a, n, b) for a in ("owls", "cats") for b in ("bees", "hens") for n in range(3)]
CROSSING = tree(
    "a _ DET 2 det; man _ NOUN 3 nsubj; came _ VERB 0 root; who _ PRON 5 nsubj; sang _ VERB 2 acl"
)


def parsed(parser, sentence, extras=None):
    (copy,) = reparsed([sentence], lambda tokens: parser.parse(tokens, extras or Extras()))
    return copy


@pytest.mark.parametrize("learner", LEARNERS)
@pytest.mark.parametrize("decoder", DECODERS)
def test_a_toy_language_is_learned_beyond_its_words(decoder, learner):
    parser = train_graph_parser(CLAUSES, replace(QUICK, decoder=decoder, learner=learner))
    unseen = clause("foxes", 2, "voles")
    assert parsed(parser, unseen) == unseen


def test_only_chu_liu_edmonds_gives_crossing_edges():
    free = train_graph_parser([CROSSING], replace(QUICK, decoder="chu-liu-edmonds"))
    assert parsed(free, CROSSING) == CROSSING
    assert parsed(train_graph_parser([CROSSING], QUICK), CROSSING) != CROSSING


def test_the_weights_depend_on_the_seed_and_not_on_the_jobs():
    one, two = (train_graph_parser(CLAUSES, QUICK, jobs=jobs) for jobs in (1, 2))
    assert one.attacher.codes == two.attacher.codes
    assert train_graph_parser(CLAUSES, replace(QUICK, seed=2)).attacher.codes != one.attacher.codes


def aligned_example(generator):
    """Five equal words in a random tree, which only the parallel columns reveal."""
    order = generator.sample(range(5), 5)
    tokens = [Token("la", deprel="root") for _ in order]
    for rank, word in enumerate(order[1:], 1):
        tokens[word].head = generator.choice(order[:rank])
        tokens[word].deprel = generator.choice(["obj", "nsubj"])
    columns = {"aligned_label": [token.deprel.upper() for token in tokens]}
    edges = {"aligned": {(token.head, word): "yes" for word, token in enumerate(tokens)}}
    return Tree(tokens), Extras(columns, edges)


@pytest.mark.parametrize("learner", LEARNERS)
def test_templates_that_plug_in_decide_the_parse(learner):
    generator = random.Random(1)
    trees, extras = zip(*(aligned_example(generator) for _ in range(230)), strict=True)
    plain = replace(QUICK, decoder="chu-liu-edmonds", learner=learner)
    parallel = replace(plain, extra_templates=("edge.aligned", "dep.aligned_label"))

    def right(settings):
        parser = train_graph_parser(trees[:200], settings, extras[:200])
        unseen = zip(trees[200:], extras[200:], strict=True)
        return sum(parsed(parser, sentence, extra) == sentence for sentence, extra in unseen)

    assert right(parallel) == 30
    assert right(plain) <= 2


@pytest.mark.parametrize("template", ["dep.aligned_tga", "edge.aligned_tga"])
def test_a_misspelt_column_is_refused(template):
    extras = [Extras({"aligned_tag": ["X"] * 5})]
    with pytest.raises(FsmtError, match="aligned_tga"):
        train_graph_parser([CROSSING], replace(QUICK, extra_templates=(template,)), extras)


def test_a_parser_learns_the_tag_set_of_a_second_reading():
    def renamed(sentence):
        return Tree([replace(t, upos=t.upos[::-1]) for t in sentence.tokens])

    parser = train_graph_parser(CLAUSES, QUICK, retagged=[list(map(renamed, CLAUSES))])
    unseen = renamed(clause("foxes", 2, "voles"))
    for token in unseen.tokens:
        token.form = "xyz"
    assert parsed(parser, unseen) == unseen


def test_a_treebank_of_single_words_still_parses_longer_sentences():
    parser = train_graph_parser([tree("yes _ INTJ 0 root")], QUICK)
    labels = sorted(token.deprel for token in parsed(parser, CROSSING).tokens)
    assert labels == ["dep"] * 4 + ["root"]


def test_noise_gives_a_word_only_tags_that_it_has_elsewhere():
    trees = [tree(f"the _ DET 2 det; run _ {tag} 0 root") for tag in ("NOUN", "VERB") * 20]
    noisy = with_tag_noise(trees, seed=1)
    assert {sentence.tokens[0].upos for sentence in noisy} == {"DET"}
    assert {sentence.tokens[1].upos for sentence in noisy[::2]} == {"NOUN", "VERB"}
    assert {sentence.tokens[1].upos for sentence in trees[::2]} == {"NOUN"}


def test_columns_show_function_words():
    sentence = tree(
        "sit _ VERB 0 root; in _ ADP 5 case; the _ DET 5 det; town _ NOUN 5 compound;"
        "hall _ NOUN 1 obl; now _ ADV 1 advmod"
    )
    words = word_columns(sentence.tokens)
    assert words["marker"] == ["", "VERB", "in", "in", "in", "NOUN"]
    family = tree_columns(words, [token.head for token in sentence.tokens])
    assert family["function_words"] == ["", "", "", "", "in", ""]
    assert family["is_first"] == ["yes", "yes", "no", "no", "yes", "no"]
    assert family["child_count"] == ["2", "0", "0", "0", "3", "0"]


def test_an_eighth_of_the_english_treebank_gives_uas_82(data_folder):
    training, dev = (
        list(read_conllu(data_folder / "ud" / f"en_ewt-ud-{part}.conllu.gz"))
        for part in ("train", "dev")
    )
    parser = train_graph_parser(training[::8], ParserSettings(learner="mira"))
    accuracy = score_trees(dev, reparsed(dev, parser.parse))
    assert accuracy.uas >= 82 and accuracy.las >= 79
