"""Learning the generator's inflections and word order from parsed text."""

from collections import Counter
from pathlib import Path

from fsmt.analysis.derive import Analysis
from fsmt.analysis.grammar import Grammar
from fsmt.generation.generator import describe_units
from fsmt.generation.inflection import learn_inflector
from fsmt.generation.ordering import (
    PRECEDENCE,
    relation_features,
    source_ranks,
    source_relation,
    unit_features,
)
from fsmt.generation.planning import Plan, Planner
from fsmt.generation.words import Word
from fsmt.learning.examples import Examples

# A configuration seen this often teaches little more.
_REPEATS_IN_FULL = 30
_REPEATS_THINNED = 4


class GeneratorTrainer:
    """Collects the examples of sentences one at a time."""

    def __init__(self, grammar: Grammar) -> None:
        self._planner = Planner(grammar)
        self._forms: Counter[tuple[str, str, str, str]] = Counter()
        self._seen: dict[tuple[str, str, str, int], int] = {}
        self.examples = Examples()
        self._precedence = self.examples.register(PRECEDENCE)

    def add(self, analysis: Analysis, source_positions: dict[int, int] | None = None) -> None:
        """`source_positions` maps positions to those of the aligned source words, if any."""
        self._planner.forget()
        root = self._planner.plan(analysis.structure.root)
        for plan, agreement in _walk(root, root.agreement):
            words = self._planner.words(plan, agreement)
            function_words = analysis.function_words.get(plan.node.position, [])
            if [word.lemma for word in words[:-1]] != [lemma for lemma, _ in function_words]:
                continue
            places = [position for _, position in function_words] + [plan.node.position]
            for word, place in zip(words, places, strict=True):
                self._forms[word.lemma, word.cat, word.slot, analysis.tokens[place]] += 1
            places += [child.position for child in plan.node.children]
            self._add_pairs(plan, words, places, source_positions or {})

    def _add_pairs(
        self, plan: Plan, words: list[Word], places: list[int], source_positions: dict[int, int]
    ) -> None:
        descriptions, positions = describe_units(plan, words)
        ranks = source_ranks([source_positions.get(position, -1) for position in positions])
        head = self._planner.describe_head(plan, words)
        for later in range(len(places)):
            for earlier in range(later):
                one, other = earlier, later
                if descriptions[later] < descriptions[earlier]:
                    one, other = later, earlier
                relation = source_relation(ranks[one], ranks[other], ranks[len(words) - 1])
                gold = int(places[other] < places[one])
                # Thinning ignores the outcome, so that it does not shift the probabilities.
                key = (head, descriptions[one], descriptions[other], relation)
                count = self._seen[key] = self._seen.get(key, 0) + 1
                if count <= _REPEATS_IN_FULL or count % _REPEATS_THINNED == 0:
                    self.examples.begin_group(
                        unit_features(head, "h:")
                        + unit_features(descriptions[one], "a:")
                        + unit_features(descriptions[other], "b:")
                        + relation_features(relation)
                    )
                    self.examples.add_choice([], self._precedence, gold)

    def save_inflections(self, path: Path) -> None:
        learn_inflector(self._forms).save(path)


def _walk(plan: Plan, agreement: str) -> list[tuple[Plan, str]]:
    """Each plan, with the agreement that it is realised under."""
    found = [(plan, agreement)]
    for child in plan.children:
        found += _walk(child, agreement if child.agrees_with_mother else child.agreement)
    return found
