"""From an f-structure to its k best strings.

It does the work of XLE's generator in Graham and van Genabith (2012), section 5.
"""

from typing import Final

from fsmt.caches import capacity
from fsmt.generation.inflection import Inflector
from fsmt.generation.ordering import Order, OrderModel
from fsmt.generation.phrases import Alternatives, Joiner, Phrase
from fsmt.generation.planning import Plan, Planner
from fsmt.generation.words import Word
from fsmt.ngram.model import LanguageModel
from fsmt.structures.fstructure import CLOSE, END, OPEN, Node

DEFAULT_K: Final = 4
# The weights for generating from a parsed sentence, with no transfer before it.
ROUND_TRIP_WEIGHTS: Final = {"lm": 1.0, "order": 3.0, "inflection": 1.0, "words": 0.0}

_MARGIN: Final = 8.0  # in nats of the language model
_MAX_ORDERED: Final = 24  # further dependents of one head follow as fragments
_ONLY_ORDER: Final = [Order([0], 0.0)]
_CACHED_WORDS: Final = 30_000

# The words of a form, their numbers in the language model, and the form's log probability.
_Form = tuple[list[str], list[int], float]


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
        self._joiner = self._new_joiner()
        self._forms: dict[tuple[str, str, str], list[_Form]] = {}
        self._realised: dict[int, Alternatives] = {}
        self._agreeing: dict[tuple[int, str], Alternatives] = {}
        self._inflected: dict[tuple[str, str, str], Alternatives] = {}
        self._marks: dict[str, Alternatives] = {}

    def forget(self) -> None:
        self._planner.forget()
        self._joiner = self._new_joiner()
        if len(self._forms) > capacity(_CACHED_WORDS):
            self._forms = {}
        self._order_model.trim()
        self._language_model.trim()
        self._realised, self._agreeing, self._inflected, self._marks = {}, {}, {}, {}

    def generate(self, root: Node) -> Generated:
        """At least one string and at most k, best first."""
        plan = self._planner.plan(root)
        imposed = self._planner.imposed(None, "", plan)[0].agreement
        phrases = self._arrange(plan, imposed, True).phrases()
        if self._k_option != "allstrings":
            sign = 1 if self._k_option == "longest" else -1
            lengths = [sign * self._spelling.write(each.words()).count(" ") for each in phrases]
            phrases = [phrases[lengths.index(max(lengths))]]
        return Generated(phrases[: self._k], plan)

    def _new_joiner(self) -> Joiner:
        return Joiner(
            self._language_model.trie,
            self._lm_weight,
            self._order_weight,
            self._inflection_weight,
            self._word_weight,
            self._width,
            self._margin,
        )

    def _realise(self, mother: Plan, agreement: str, plan: Plan) -> Alternatives:
        if not plan.agrees_with_mother:
            realised = self._realised.get(plan.number)
            if realised is None:
                realised = self._arrange(plan, "", False)
                self._realised[plan.number] = realised
            return realised
        options = self._planner.imposed(mother, agreement, plan)
        if len(options) == 1:
            return self._realise_under(plan, options[0].agreement)
        key = (plan.number, "".join([f"{each.agreement}{each.log_p}" for each in options]))
        realised = self._agreeing.get(key)
        if realised is None:
            # The strings in each case that the phrase may take. Each agrees within itself.
            cases = [(self._realise_under(plan, each.agreement), each.log_p) for each in options]
            realised = self._agreeing[key] = self._joiner.merged(cases)
        return realised

    def _realise_under(self, plan: Plan, imposed: str) -> Alternatives:
        key = (plan.number, imposed)
        realised = self._agreeing.get(key)
        if realised is None:
            realised = self._arrange(plan, imposed, False)
            self._agreeing[key] = realised
        return realised

    def _arrange(self, plan: Plan, imposed: str, is_sentence: bool) -> Alternatives:
        """The best strings of a node, over the likely orders of its words and dependents."""
        agreement = self._planner.agreement(plan, imposed)
        words = self._planner.words(plan, agreement)
        units = [self._inflect(word) for word in words]
        for child in plan.children:
            units.append(self._realise(plan, agreement, child))
        features, own = plan.node.features, len(words)
        is_closed = bool(features.get(END) or features.get(CLOSE))
        orders = [
            (
                self._parts(plan, units, order, own),
                order.score,
                not is_closed and _awaits_comma(plan, units, order.units[-1], own),
            )
            for order in self._orders(plan, words, agreement)
        ]
        return self._joiner.arranged(orders, is_sentence, plan.node)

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

    def _parts(
        self, plan: Plan, units: list[Alternatives], order: Order, own: int
    ) -> list[Alternatives]:
        """The units in one order, with their punctuation. The first `own` units are words."""
        features = plan.node.features
        parts: list[Alternatives] = []
        self._punctuate(parts, features.get(OPEN))
        after_head = False
        owed = ""
        for unit in order.units:
            mark = plan.children[unit - own].set_off if unit >= own else ""
            self._punctuate(parts, (mark or owed) if after_head else owed)
            parts.append(units[unit])
            owed = "," if _awaits_comma(plan, units, unit, own) else ""
            if mark and not after_head:
                self._punctuate(parts, mark)
                owed = ""
            after_head = after_head or unit == own - 1
        self._punctuate(parts, features.get(END))
        self._punctuate(parts, features.get(CLOSE))
        return parts

    def _punctuate(self, parts: list[Alternatives], marks: str) -> None:
        if marks:
            written = self._marks.get(marks)
            if written is None:
                written = self._marks[marks] = self._joiner.written([self._form(marks, 0.0)])
            parts.append(written)

    def _inflect(self, word: Word) -> Alternatives:
        key = (word.lemma, word.cat, word.prefix + word.slot + word.suffix)
        inflected = self._inflected.get(key)
        if inflected is None:
            forms = self._forms.get(key)
            if forms is None:
                forms = self._forms[key] = [
                    self._form(word.prefix + form + word.suffix, log_p)
                    for form, log_p in self._inflector.forms(word.lemma, word.cat, word.slot)
                ]
            inflected = self._inflected[key] = self._joiner.written(forms)
        return inflected

    def _form(self, text: str, log_p: float) -> _Form:
        words = text.split()
        return words, [self._language_model.word_number(word) for word in words], log_p


def _awaits_comma(plan: Plan, units: list[Alternatives], unit: int, own: int) -> bool:
    if unit < own:
        return False
    return plan.children[unit - own].is_enclosed or units[unit].awaits_comma


def describe_units(plan: Plan, words: list[Word]) -> tuple[list[str], list[int]]:
    """The descriptions and source positions of a node's words, then of its dependents."""
    descriptions = [word.role for word in words]
    positions = [-1] * len(words)
    positions[-1] = plan.node.position
    for index, child in enumerate(plan.children):
        descriptions.append(child.description)
        positions.append(plan.node.children[index].position)
    return descriptions, positions
