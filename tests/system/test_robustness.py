"""Whatever comes in, translation does not fail and generation loses no node."""

import random
import re
from collections import Counter

import pytest
from helpers import INFINITIVE, PARTICIPLE, PRESENT

import fsmt
from fsmt.analysis.derive import derive
from fsmt.engines.realiser import Realiser
from fsmt.explain.page import format_page
from fsmt.explain.terminal import format_text
from fsmt.models.languages import Language
from fsmt.models.settings import Search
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


def random_unicode(generator):
    ranges = [(1, 0x7F), (0x80, 0x36F), (0x370, 0xD7FF), (0x2000, 0x206F), (0x1F300, 0x1FAFF)]
    ranges += [(0xE000, 0x10FFFF)]
    pieces = [*WORDS.split(), *MARKS.split(), "<b>", "</b>", "<br>", "{x}", "im", *" " * 30]
    return "".join(
        generator.choice(pieces)
        if generator.random() < 0.6
        else chr(generator.randint(*generator.choice(ranges)))
        for _ in range(generator.randint(0, 16))
    ).replace("\n", " ")


def test_any_unicode_line_in_gives_exactly_one_line_out(run, tmp_path):
    generator = random.Random(5)
    lines = ["Haus", *(random_unicode(generator) for _ in range(400))]
    (tmp_path / "in").write_bytes("".join(line + "\n" for line in lines).encode())
    options = ["--m", 5, "--mark-unknown", "--alignments", tmp_path / "links"]
    status, output, error = run("translate", tmp_path / "in", *options)
    assert (status, error) == (0, "")
    assert len(output.splitlines()) == output.count("\n") == len(lines)
    links = (tmp_path / "links").read_text().splitlines()
    for line, translation, pairs in zip(lines, output.splitlines(), links, strict=True):
        for one, other in (pair.split("-") for pair in pairs.split()):
            assert int(one) < len(line.split()) and int(other) < len(translation.split())


def test_any_line_is_explained_as_it_is_translated(translator):
    generator = random.Random(6)
    for _ in range(150):
        line = random_unicode(generator) + generator.choice(["", "\udc80", "\0"])
        explanation = translator.explain(line, 1)
        assert explanation.translation == translator.translate(line)
        assert (format_page(explanation) + format_text(explanation)).encode()


def test_protected_text_comes_through_once_and_tags_stay_nested(translator):
    generator = random.Random(7)
    words = "der Hund hat gestern nicht im Garten Herr Koch gesehen und , . ? ruft an „ “ ( )"
    protected = ["https://example.org/A_b?c=1", "jo@example.org", "{name}", "%s", "%d", "4,75"]
    protected += ["🙂", "|||", "<br/>", "<x id='1'/>", "{{ user }}", "-8 °C"]

    def phrase(names):
        parts = generator.choices(words.split(), k=generator.randint(0, 4))
        while names and generator.random() < 0.6:
            name = names.pop()
            parts.insert(generator.randint(0, len(parts)), f"<{name}>{phrase(names)}</{name}>")
        while unused and generator.random() < 0.3:
            parts.insert(generator.randint(0, len(parts)), unused.pop())
        return " ".join(parts)

    def enclosures(text):
        stack, found = [], set()
        for slash, name in re.findall("<(/?)([abiup])>", text):
            if slash:
                assert stack.pop() == name
            else:
                stack.append(name)
                found.add(tuple(stack))
        assert not stack
        return found

    for _ in range(400):
        unused = generator.sample(protected, len(protected))
        line = phrase(generator.sample("abiup", 5))
        output = translator.translate(line)
        as_german = output.replace("4.75", "4,75")  # A number takes the target's notation.
        assert [as_german.count(text) for text in protected] == [
            line.count(text) for text in protected
        ], (line, output)
        assert enclosures(output) == enclosures(line), (line, output)
