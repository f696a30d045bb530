"""What the property tests draw, and their settings: the same examples in every run."""

import os

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st

from fsmt.structures.fstructure import ROOT, Features, FStructure, Node, canonical_order
from fsmt.structures.tree import Token, Tree
from fsmt.text.normalise import normalise

EXAMPLES = int(os.environ.get("FSMT_EXAMPLES", "25"))
seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=EXAMPLES,
    phases=[Phase.generate, Phase.shrink],
    suppress_health_check=list(HealthCheck),
)

_SYNTAX = list("\"'\\|&<>;,=#%_()[]{}.-+@ ")
_characters = st.one_of(st.sampled_from(_SYNTAX), st.characters(codec="utf-8"))
any_text = st.lists(_characters, max_size=10).map("".join)
phrases = any_text.map(normalise).map(normalise).filter(bool)
words = phrases.map(lambda phrase: phrase.replace(" ", "~"))
names = st.sampled_from(["NUM", "CASE", "TENSE", "Gender", "X-1"])
numbers = st.floats(allow_nan=False, allow_infinity=False, width=32)
_FUNCTIONS = st.sampled_from(["SUBJ", "OBJ", "ADJUNCT", "XCOMP", "CONJ"])


@st.composite
def trees(draw):
    order = draw(st.permutations(range(draw(st.integers(1, 5)))))
    tokens = {}
    for rank, position in enumerate(order):
        tokens[position] = Token(
            draw(phrases),
            draw(phrases),
            feats=draw(st.dictionaries(names, names, max_size=2)),
            head=draw(st.sampled_from(order[:rank])) if rank else -1,
            space_after=draw(st.booleans()),
        )
    tree = Tree([tokens[position] for position in sorted(tokens)])
    if len(order) > 1 and draw(st.booleans()):
        tree.tokens[0].space_after = True
        tree.multiwords.append((0, 1, draw(words)))
    return tree


@st.composite
def structures(draw):
    def node(function, depth):
        children = [
            node(draw(_FUNCTIONS), depth + 1) for _ in range(draw(st.integers(0, 2 - depth)))
        ]
        features = Features(draw(st.dictionaries(names, phrases, max_size=2)))
        return Node(draw(phrases), "NOUN", features, function, canonical_order(children))

    structure = FStructure(node(ROOT, 0))
    if len(structure.root.children) == 2 and draw(st.booleans()):
        one, other = structure.root.children
        one.shared = (("OBL", other),)
    return structure
