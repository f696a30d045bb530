"""Learning the generator's inflections, government and word order from parsed text."""

from collections import Counter

from fsmt.analysis.derive import Analysis
from fsmt.analysis.grammar import ConcordRules, Grammar
from fsmt.analysis.target_view import ADNOMINALS
from fsmt.generation.concord import ConcordPlanner
from fsmt.generation.generator import describe_units
from fsmt.generation.government import (
    Cases,
    Government,
    case_parts,
    counter_of,
    government_features,
)
from fsmt.generation.lexicon import Lexicon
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
from fsmt.structures.fstructure import Node, parse_bundle

# A configuration seen this often teaches little more.
_REPEATS_IN_FULL = 30
_REPEATS_THINNED = 4


class _ObservedGovernment(Government):
    """Gives each phrase the case that it had in the text, and notes that as an example."""

    def __init__(self, rules: ConcordRules) -> None:
        super().__init__(rules)
        self.examples = Examples()
        self._cases = self.examples.register(case_parts(rules))
        self._derived: dict[int, str] = {}
        self._noted: set[int] = set()

    def begin(self, analysis: Analysis) -> None:
        self._derived, self._noted = analysis.derived, set()

    def cases(self, mother: Node | None, mother_case: str, phrase: Node, noun: Node) -> Cases:
        words = [noun, *[child for child in noun.children if child.cat in ADNOMINALS]]
        counter = counter_of(noun, self.rules)
        for word in words if counter is None else [counter, *words]:
            case = parse_bundle(self._derived.get(word.position, "")).get("CASE", "")
            if case in self.rules.cases:
                if noun.position not in self._noted:
                    self._noted.add(noun.position)
                    self.examples.begin_group(
                        government_features(mother, mother_case, phrase, noun)
                    )
                    self.examples.add_choice([], self._cases, self.rules.cases.index(case))
                return [(case, 0.0)]
        return super().cases(mother, mother_case, phrase, noun)


class GeneratorTrainer:
    """Collects the examples of sentences one at a time. A language with concord needs a lexicon."""

    def __init__(self, grammar: Grammar, lexicon: Lexicon | None = None) -> None:
        self._government = _ObservedGovernment(grammar.concord)
        self._planner = (
            Planner(grammar)
            if lexicon is None
            else ConcordPlanner(grammar, lexicon, self._government)
        )
        self._planner.tells_words_apart = True
        self._seen: dict[tuple[str, str, str, int], int] = {}
        self.forms: Counter[tuple[str, str, str, str]] = Counter()  # lemma, category, slot, form
        self.case_examples = self._government.examples
        self.order_examples = Examples()
        self._precedence = self.order_examples.register(PRECEDENCE)

    def add_words(self, analysis: Analysis) -> None:
        for _, _, words, places in self._phrases(analysis):
            for word, place in zip(words, places, strict=True):
                form = analysis.tokens[place]
                if form.startswith(word.prefix) and form != word.prefix:
                    self.forms[word.lemma, word.cat, word.slot, form[len(word.prefix) :]] += 1

    def add_order(self, analysis: Analysis, source_positions: dict[int, int] | None = None) -> None:
        """`source_positions` maps positions to those of the aligned source words, if any."""
        for plan, agreement, words, places in self._phrases(analysis):
            places += [child.position for child in plan.node.children]
            head = self._planner.describe_head(plan, words, agreement)
            self._add_pairs(plan, head, words, places, source_positions or {})

    def _phrases(self, analysis: Analysis) -> list[tuple[Plan, str, list[Word], list[int]]]:
        """Each plan whose words the text has: with its agreement, the words and their positions."""
        planner = self._planner
        planner.forget()
        self._government.begin(analysis)
        root = planner.plan(analysis.structure.root)
        waiting = [(root, planner.imposed(None, "", root)[0].agreement)]
        phrases = []
        for plan, imposed in waiting:
            agreement = planner.agreement(plan, imposed)
            for child in plan.children:
                waiting.append((child, planner.imposed(plan, agreement, child)[0].agreement))
            words = planner.words(plan, agreement)
            function_words = analysis.function_words.get(plan.node.position, [])
            if words[-1].suffix:  # It is no word of its own to the generator.
                function_words = [w for w in function_words if w[0] != words[-1].suffix.strip()]
            is_implicit = (
                plan.node.pred == planner.grammar.bound_negation
                or plan.node.features.get("PRON-TYPE") == "null"
            )
            if not is_implicit and [word.lemma for word in words[:-1]] == [
                lemma for lemma, _ in function_words
            ]:
                places = [position for _, position in function_words] + [plan.node.position]
                phrases.append((plan, agreement, words, places))
        return phrases

    def _add_pairs(
        self,
        plan: Plan,
        head: str,
        words: list[Word],
        places: list[int],
        source_positions: dict[int, int],
    ) -> None:
        descriptions, positions = describe_units(plan, words)
        ranks = source_ranks([source_positions.get(position, -1) for position in positions])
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
                    self.order_examples.begin_group(
                        unit_features(head, "h:")
                        + unit_features(descriptions[one], "a:")
                        + unit_features(descriptions[other], "b:")
                        + relation_features(relation)
                    )
                    self.order_examples.add_choice([], self._precedence, gold)
