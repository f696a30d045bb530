import runpy
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import fsmt.search

# A test cannot subclass a compiled class, so both modules are run from their source.
SOURCES = Path(fsmt.search.__file__).parent
forest = SimpleNamespace(**runpy.run_path(SOURCES / "forest.py"))
with patch.dict(sys.modules, {"fsmt.search.forest": forest}):
    Climber = runpy.run_path(SOURCES / "climbing.py")["Climber"]
Edge, Vertex = forest.Edge, forest.Vertex


class Text(Edge):
    def __init__(self, word, score, tails=()):
        super().__init__(list(tails), score)
        self.word = word

    def build(self, derivation):
        derivation.value = self.word + "".join(child.value for child in derivation.children)
        derivation.identity = hash(derivation.value)


def vertex(*edges):
    made = Vertex()
    made.edges += edges
    return made


def sentence(places):
    """Each place has "a", which the forest prefers, then "b" and "c"."""
    words = [vertex(Text("a", 0), Text("b", -1), Text("c", -3)) for _ in range(places)]
    return vertex(Text("", 0, words))


def climb(root, bonus, limit=100, margin=5):
    tried = []

    def score(derivation):
        tried.append(derivation.value)
        return derivation.score + bonus(derivation.value)

    return Climber(score, limit, margin).climb(root), tried


def test_it_mends_every_place_where_the_best_hundred_mend_two():
    root = sentence(20)
    best, tried = climb(root, lambda text: 2 * text.count("b"))
    assert (best.value, best.score) == ("b" * 20, -20)
    assert len(tried) == len(set(tried)) == 41
    assert max(root.derivation(rank).value.count("b") for rank in range(100)) == 2


def test_it_keeps_the_best_of_the_forest_if_no_change_helps():
    assert climb(sentence(4), lambda text: 0.5 * text.count("b"))[0].value == "aaaa"


def test_an_edge_past_the_margin_is_not_tried():
    best, tried = climb(sentence(3), lambda text: 9 * text.count("c"), margin=2)
    assert best.value == "aaa" and not any("c" in text for text in tried)


def test_a_small_limit_goes_to_the_cheapest_changes_of_all_places():
    best, tried = climb(sentence(10), lambda text: 2 * text.count("b"), limit=11)
    assert best.value == "b" * 10 and len(tried) == 11


def test_it_goes_on_below_a_head_that_it_has_changed():
    below = vertex(Text("x", 0), Text("y", -1))
    root = vertex(Text("A", 0, [vertex(Text("z", 0))]), Text("B", -1, [below]))
    assert climb(root, lambda text: {"Bx": 2, "By": 4}.get(text, 0))[0].value == "By"
