"""Whatever comes in, translation does not fail and generation loses no node."""

import random
from collections import Counter

import pytest
from helpers import INFINITIVE, PARTICIPLE, PRESENT

import fsmt
from fsmt.analysis.derive import derive
from fsmt.pipeline.languages import Language
from fsmt.pipeline.realiser import Realiser
from fsmt.pipeline.settings import Search
from fsmt.structures.conllu import parse_features
from fsmt.structures.jsonl import format_structures, parse_structures
from fsmt.structures.tree import Token, Tree

WORDS = "Herr Frau Mr. haben sein werden zu nicht was be have do to not what 's ' der 7 <s> |"
MARKS = '. , ? ! " „ “ ( ) [ ] - – : ; /'
CATEGORIES = "NOUN PROPN VERB AUX ADP PRON ADJ ADV DET PART PUNCT SYM"
RELATIONS = "nsubj obj aux cop case mark xcomp ccomp conj flat appos nmod advmod compound:prt punct"


def random_tree(generator, forms):
    size = generator.randint(1, 9)
    order = generator.sample(range(size), size)
    tokens = [None] * size
    for rank, position in enumerate(order):
        form = generator.choice(forms)
        tokens[position] = Token(
            form,
            form,
            generator.choice(CATEGORIES.split()),
            feats=parse_features(generator.choice(["_", PRESENT, INFINITIVE, PARTICIPLE])),
            head=generator.choice(order[:rank]) if rank else -1,
            deprel=generator.choice(RELATIONS.split()) if rank else "root",
            space_after=generator.random() < 0.7,
        )
    return Tree(tokens)


@pytest.fixture(scope="module")
def translator():
    return fsmt.Translator.load(m=5)


@pytest.mark.parametrize("language", ["de", "en"])
def test_analysis_of_any_tree_keeps_every_word(language):
    generator, grammar = random.Random(1), Language.find(language).grammar
    forms, marks = WORDS.split() * 2 + MARKS.split(), set(MARKS.split()) | {"'"}
    for _ in range(3000):
        tree = random_tree(generator, forms)
        analysis = derive(tree, grammar)
        kept = Counter(node.position for node in analysis.structure.nodes)
        kept.update(place for words in analysis.function_words.values() for _, place in words)
        assert max(kept.values()) == 1
        for position, token in enumerate(tree.tokens):
            assert position in kept or token.form in marks or token.deprel == "compound:prt"
        (read,) = parse_structures(format_structures([analysis.structure]))
        assert read.root.identity == analysis.structure.root.identity


def test_generation_from_any_tree_has_a_word_for_every_node():
    generator, realiser = random.Random(2), Realiser.load("en")
    writer = realiser.generator(Search())
    for _ in range(1500):
        structure = derive(random_tree(generator, WORDS.split()), realiser.grammar).structure
        writer.forget()
        assert writer.generate(structure.root).phrases[0].length >= len(structure.nodes)


def test_any_tree_is_translated(translator):
    generator = random.Random(3)
    for _ in range(500):
        tree = random_tree(generator, WORDS.split() + MARKS.split())
        assert translator.translate_sentences([tree], 1)[0].text.strip()


def test_any_line_gives_one_line(translator):
    generator = random.Random(4)
    pieces = [*WORDS.split(), *MARKS.split(), *"\t\x85\u2028\u200d\u0301ßİ中😀", *" " * 30]
    for _ in range(300):
        line = "".join(generator.choices(pieces, k=generator.randint(0, 12))) + " Haus"
        assert len(translator.translate(line).splitlines()) == 1
