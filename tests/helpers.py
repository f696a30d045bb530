"""Short ways to write trees and f-structures, and a small parallel corpus."""

import csv
import html
import re
from itertools import product

from fsmt.analysis.derive import derive
from fsmt.analysis.grammar import Grammar, grammar_path
from fsmt.files.text_files import read_lines
from fsmt.ngram.vocabulary import BEGIN, END, escape_word
from fsmt.search.nbest import Hypothesis
from fsmt.structures.conllu import parse_features
from fsmt.structures.fstructure import (
    ROOT,
    Features,
    FStructure,
    Node,
    canonical_order,
    parse_bundle,
)
from fsmt.structures.tree import Token, Tree

PRESENT = "Mood=Ind|Tense=Pres|VerbForm=Fin"
PAST = "Mood=Ind|Tense=Past|VerbForm=Fin"
INFINITIVE = "VerbForm=Inf"
PARTICIPLE = "Tense=Past|VerbForm=Part"


def tree(text):
    """Words "form lemma UPOS head deprel [features]" between semicolons; "~" glues a form on."""
    tokens = []
    for word in text.split(";"):
        form, lemma, upos, head, deprel, *features = word.split()
        if form.startswith("~"):
            form, tokens[-1].space_after = form[1:], False
        feats = parse_features(features[0] if features else "_")
        tokens.append(Token(form, lemma, upos, "_", feats, int(head) - 1, deprel))
    return Tree(tokens)


def analysis(language, text):
    return derive(tree(text), Grammar(grammar_path(language)))


def structure(text):
    """An f-structure written as `pred/CAT[NAME=value|...](FUNCTION ..., ...)`."""
    pieces = re.findall(r"\[[^\]]*\]|[(),]|[^\s(),\[]+", text)[::-1]

    def node(function):
        pred, _, cat = pieces.pop().partition("/")
        values = parse_bundle(pieces.pop()[1:-1]) if pieces and pieces[-1][0] == "[" else {}
        children = []
        if pieces and pieces[-1] == "(":
            while pieces.pop() != ")":
                children.append(node(pieces.pop()))
        return Node(pred, cat or "NOUN", Features(values), function, canonical_order(children))

    return FStructure(node(ROOT))


def shape(node):
    """A structure without its features."""
    below = ", ".join(
        f"{child.function} {shape(child)}" for child in canonical_order(node.children)
    )
    return f"{node.pred}({below})" if below else node.pred


SWEEP_DATA = """
version = 1
pair = "de-en"
[data]
train_source = "train.de"
train_target = "train.en"
dev_source = "dev.de"
dev_target = "dev.en"
test_source = "test.de"
test_target = "test.en"
"""


def swept_rows(out):
    """A sweep's results without the times, which no two runs share."""
    with (out / "results.csv").open(newline="") as file:
        return [row | {"cpu_ms": None} for row in csv.DictReader(file)]


_SUBJECTS = [
    ("Der Mann", "The man"),
    ("Die Frau", "The woman"),
    ("Das Kind", "The child"),
    ("Der Lehrer", "The teacher"),
    ("Mein Bruder", "My brother"),
]
_VERBS = [
    ("kauft", "buys", "gekauft", "bought"),
    ("sieht", "sees", "gesehen", "saw"),
    ("findet", "finds", "gefunden", "found"),
    ("verkauft", "sells", "verkauft", "sold"),
]
_OBJECTS = [
    ("ein Buch", "a book"),
    ("das Haus", "the house"),
    ("einen Apfel", "an apple"),
    ("die Bücher", "the books"),
]


def small_corpus():
    """Train, dev and test pairs. No combination of subject, verb and object is in two of them."""
    parts = ([], [], [])
    for number, (subject, verb, thing) in enumerate(product(_SUBJECTS, _VERBS, _OBJECTS)):
        part = parts[{3: 1, 7: 2}.get(number % 9, 0)]
        part.append((f"{subject[0]} {verb[0]} {thing[0]}.", f"{subject[1]} {verb[1]} {thing[1]}."))
        part.append(
            (f"{subject[0]} hat {thing[0]} {verb[2]}.", f"{subject[1]} {verb[3]} {thing[1]}.")
        )
    parts[0].extend(
        [
            ("Der Mann kauft doch das Haus.", "The man buys the house."),
            ("Die Frau sieht doch ein Buch.", "The woman sees a book."),
            ("Der Mann sucht das Haus.", "The man looks for the house."),
            ("Die Frau sucht ein Buch.", "The woman looks for a book."),
            ("Das Kind sucht einen Apfel.", "The child seeks an apple."),
            ("Der Lehrer kauft das Haus.", "The teacher purchases the home."),
            ("Das Kind sieht das Haus.", "The kid sees a house."),
            ("Der Mann ist Lehrer.", "The man is a teacher."),
        ]
    )
    return parts


def read_nbest(path):
    """The hypotheses of each id in an n-best file that fsmt wrote."""
    lists = []
    for line in read_lines(path):
        number, text, features, score = (field.strip() for field in line.split("|||"))
        text = re.sub(r"&amp;|&#\d+;", lambda escape: html.unescape(escape[0]), text)
        values = {name: float(value) for name, value in re.findall(r"(\S+)= (\S+)", features)}
        lists.extend([] for _ in range(len(lists), int(number) + 1))
        lists[int(number)].append(Hypothesis(text, values, float(score)))
    return lists


def deep_ngrams(words, heads, order=3):
    """The n-grams that a tree's probability is made of: one a node, and one more a leaf."""
    spellings = [escape_word(word) for word in words]
    inner_nodes = set(heads)
    ngrams = []
    for node, spelling in enumerate(spellings):
        chain = (spelling,)
        ancestor = node
        while ancestor >= 0 and len(chain) < order:
            ancestor = heads[ancestor]
            chain = (spellings[ancestor] if ancestor >= 0 else BEGIN, *chain)
        ngrams.append(chain)
        if node not in inner_nodes:
            ngrams.append((*chain, END)[-order:])
    return ngrams
