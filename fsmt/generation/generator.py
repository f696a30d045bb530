"""From an f-structure to its k best strings.

It does the work of XLE's generator in Graham and van Genabith (2012), section 5.
"""

from typing import Final

from fsmt.generation.inflection import Inflector
from fsmt.generation.ordering import Order, OrderModel
from fsmt.generation.phrases import Alternatives, Joiner, Phrase, insert_ranked
from fsmt.generation.planning import Imposed, Plan, Planner
from fsmt.generation.words import Word
from fsmt.ngram.model import LanguageModel
from fsmt.structures.fstructure import CLOSE, END, OPEN, Node

DEFAULT_K: Final = 4
# The weights for generating from a parsed sentence, with no transfer before it.
ROUND_TRIP_WEIGHTS: Final = {"lm": 1.0, "order": 3.0, "inflection": 1.0, "words": 0.0}

_MARGIN: Final = 8.0  # in nats of the language model
_MAX_ORDERED: Final = 24  # further dependents of one head follow as fragments
_ONLY_ORDER: Final = [Order([0], 0.0)]


class Generated:
    """The strings of one structure, and how far the structure breaks the grammar."""

    def __init__(self, phrases: list[Phrase], plan: Plan) -> None:
        self.phrases = phrases
        self.violations = plan.violations
        self.fragments = plan.fragments
        self.negations = plan.negations


class Generator:
    """Turns f-structures into ranked strings, from the leaves up.

    Each distinct subtree is realised once, until `forget` is called for the next sentence.
    """

    def __init__(
        self,
        planner: Planner,
        inflector: Inflector,
        order_model: OrderModel,
        language_model: LanguageModel,
        weights: dict[str, float],
        k: int = DEFAULT_K,
        k_option: str = "allstrings",
        margin: float = _MARGIN,
    ) -> None:
        self._inflector = inflector
        self._order_model = order_model
        self._language_model = language_model
        self._planner = planner
        self._spelling = planner.grammar.spelling
        self._lm_weight = weights["lm"]
        self._order_weight = weights["order"]
        self._inflection_weight = weights["inflection"]
        self._word_weight = weights["words"]
        self._k = k
        self._k_option = k_option
        self._width = max(k, DEFAULT_K)
        # Asking for more strings means asking for less likely ones.
        self._margin = margin * max(abs(self._lm_weight), 0.01) * (1.0 if k <= DEFAULT_K else 2.0)
        self._joiner = Joiner(language_model, self._lm_weight, self._width, self._margin)
        self._realised: dict[int, Alternatives] = {}
        self._agreeing: dict[tuple[int, str], Alternatives] = {}
        self._inflected: dict[tuple[str, str, str], Alternatives] = {}
        self._marks: dict[str, Alternatives] = {}

    def forget(self) -> None:
        self._planner.forget()
        self._joiner.forget()
        self._order_model.trim()
        self._language_model.trim()
        self._realised, self._agreeing, self._inflected, self._marks = {}, {}, {}, {}

    def generate(self, root: Node) -> Generated:
        """At least one string and at most k, best first."""
        plan = self._planner.plan(root)
        phrases = self._arrange(plan, self._planner.imposed(None, "", plan)[0].agreement, True)
        if self._k_option != "allstrings":
            sign = 1 if self._k_option == "longest" else -1
            lengths = [sign * self._spelling.write(each.words()).count(" ") for each in phrases]
            phrases = [phrases[lengths.index(max(lengths))]]
        return Generated(phrases[: self._k], plan)

    def _realise(self, mother: Plan, agreement: str, plan: Plan) -> Alternatives:
        if not plan.agrees_with_mother:
            realised = self._realised.get(plan.number)
            if realised is None:
                realised = self._joiner.alternatives(self._arrange(plan, "", False))
                self._realised[plan.number] = realised
            return realised
        options = self._planner.imposed(mother, agreement, plan)
        if len(options) == 1:
            return self._realise_under(plan, options[0].agreement)
        key = (plan.number, "".join([f"{each.agreement}{each.log_p}" for each in options]))
        realised = self._agreeing.get(key)
        if realised is None:
            realised = self._agreeing[key] = self._merge(plan, options)
        return realised

    def _realise_under(self, plan: Plan, imposed: str) -> Alternatives:
        key = (plan.number, imposed)
        realised = self._agreeing.get(key)
        if realised is None:
            realised = self._joiner.alternatives(self._arrange(plan, imposed, False))
            self._agreeing[key] = realised
        return realised

    def _merge(self, plan: Plan, options: list[Imposed]) -> Alternatives:
        """The strings of a phrase in each case that it may take. Each agrees within itself."""
        best: list[Phrase] = []
        for option in options:
            for phrase in self._realise_under(plan, option.agreement).phrases:
                if all(phrase.words() != other.words() for other in best):
                    governed = phrase.rescored(self._inflection_weight * option.log_p, 0.0, 0.0)
                    governed.inflection += option.log_p
                    insert_ranked(best, governed, self._width)
        return self._joiner.alternatives(best)

    def _arrange(self, plan: Plan, imposed: str, is_sentence: bool) -> list[Phrase]:
        """The best strings of a node, over the likely orders of its words and dependents."""
        agreement = self._planner.agreement(plan, imposed)
        words = self._planner.words(plan, agreement)
        units = [self._inflect(word) for word in words]
        units.extend([self._realise(plan, agreement, child) for child in plan.children])
        best: list[Phrase] = []
        for order in self._orders(plan, words, agreement):
            gain = self._order_weight * order.score
            awaits_comma = _awaits_comma(plan, units, order.units[-1], len(words)) and not (
                plan.node.features.get(END) or plan.node.features.get(CLOSE)
            )
            for phrase in self._join(plan, units, order, len(words), is_sentence).phrases:
                end = self._language_model.end(phrase.state) if is_sentence else 0.0
                if (
                    best
                    and phrase.score + gain + self._lm_weight * end < best[0].score - self._margin
                ):
                    continue
                finished = phrase.rescored(gain + self._lm_weight * end, end, order.score)
                finished.node, finished.awaits_comma = plan.node, awaits_comma
                insert_ranked(best, finished, self._width)
        while best[-1].score < best[0].score - self._margin:
            best.pop()
        return best

    def _orders(self, plan: Plan, words: list[Word], agreement: str) -> list[Order]:
        if len(words) == 1 and not plan.children:
            return _ONLY_ORDER
        descriptions, positions = describe_units(plan, words)
        head = self._planner.describe_head(plan, words, agreement)
        own = len(words) - 1
        parts = [at + own + 1 for at, child in enumerate(plan.children) if child.joins_head]
        if not parts and len(descriptions) <= _MAX_ORDERED:
            return self._order_model.orders(head, descriptions, positions, own)

        free = [unit for unit in range(len(positions)) if unit not in parts]
        ordered = free[:_MAX_ORDERED]
        parts.sort(key=positions.__getitem__)
        rest = sorted(free[_MAX_ORDERED:], key=positions.__getitem__)
        orders = []
        for order in self._order_model.orders(
            head,
            [descriptions[unit] for unit in ordered],
            [positions[unit] for unit in ordered],
            own,
        )[: 1 if rest else None]:
            units = [ordered[place] for place in order.units]
            place = units.index(own)
            orders.append(Order(units[:place] + parts + units[place:] + rest, order.score))
        return orders

    def _join(
        self, plan: Plan, units: list[Alternatives], order: Order, own: int, is_sentence: bool
    ) -> Alternatives:
        """Join the units in one order, with their punctuation. The first `own` are words."""
        joiner, features = self._joiner, plan.node.features
        joined = joiner.sentence_start if is_sentence else joiner.phrase_start
        joined = self._punctuate(joined, features.get(OPEN))
        after_head = False
        owed = ""
        for unit in order.units:
            mark = plan.children[unit - own].set_off if unit >= own else ""
            joined = self._punctuate(joined, (mark or owed) if after_head else owed)
            joined = joiner.join(joined, units[unit])
            owed = "," if _awaits_comma(plan, units, unit, own) else ""
            if mark and not after_head:
                joined, owed = self._punctuate(joined, mark), ""
            after_head = after_head or unit == own - 1
        return self._punctuate(self._punctuate(joined, features.get(END)), features.get(CLOSE))

    def _punctuate(self, joined: Alternatives, marks: str) -> Alternatives:
        if not marks:
            return joined
        written = self._marks.get(marks)
        if written is None:
            written = self._joiner.alternatives([self._phrase(marks, 0.0)])
            self._marks[marks] = written
        return self._joiner.join(joined, written)

    def _inflect(self, word: Word) -> Alternatives:
        key = (word.lemma, word.cat, word.prefix + word.slot + word.suffix)
        inflected = self._inflected.get(key)
        if inflected is None:
            phrases: list[Phrase] = []
            for form, score in self._inflector.forms(word.lemma, word.cat, word.slot):
                phrase = self._phrase(word.prefix + form + word.suffix, score)
                insert_ranked(phrases, phrase, self._width)
            inflected = self._joiner.alternatives(phrases)
            self._inflected[key] = inflected
        return inflected

    def _phrase(self, text: str, inflection: float) -> Phrase:
        words = text.split()
        score = self._word_weight * len(words) + self._inflection_weight * inflection
        phrase = self._joiner.phrase(words, score)
        phrase.inflection = inflection
        return phrase


def _awaits_comma(plan: Plan, units: list[Alternatives], unit: int, own: int) -> bool:
    if unit < own:
        return False
    return plan.children[unit - own].is_enclosed or units[unit].phrases[0].awaits_comma


def describe_units(plan: Plan, words: list[Word]) -> tuple[list[str], list[int]]:
    """The descriptions and source positions of a node's words, then of its dependents."""
    descriptions = [word.role for word in words]
    positions = [-1] * len(words)
    positions[-1] = plan.node.position
    for index, child in enumerate(plan.children):
        descriptions.append(child.description)
        positions.append(plan.node.children[index].position)
    return descriptions, positions
