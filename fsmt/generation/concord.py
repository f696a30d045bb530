"""Planning for languages with concord: silent words, commas and second place.

The generator caches by agreement, so here each is the text of a feature bundle.
"""

from typing import Final

from fsmt.analysis.grammar import Grammar
from fsmt.analysis.relatives import path_to_relative
from fsmt.analysis.target_view import NOUNS
from fsmt.generation.agreement import Agreement, Values, is_introduced, is_relative
from fsmt.generation.government import Government
from fsmt.generation.inflected_words import SUBORDINATE, WordChooser
from fsmt.generation.lexicon import Lexicon
from fsmt.generation.ordering import HAS_SECOND_PLACE, SECOND, UNCOUNTED
from fsmt.generation.planning import Imposed, Plan, Planner
from fsmt.generation.words import Word, is_verb, verb_form
from fsmt.structures.fstructure import (
    CLOSE,
    END,
    OPEN,
    PREDLINK,
    ROOT,
    SUBJ,
    XCOMP,
    Features,
    Node,
)

_UNINFLECTED: Final = ("ADV", "PART", "CCONJ", "SCONJ")


class ConcordPlanner(Planner):
    """The planner of a language whose words agree in case, gender and number."""

    def __init__(self, grammar: Grammar, lexicon: Lexicon, government: Government) -> None:
        super().__init__(grammar)
        self._rules = grammar.concord
        self._agreement = Agreement(grammar.concord, lexicon, government)
        self._chooser = WordChooser(grammar, lexicon)
        self._bundles: dict[str, Values] = {"": {}}

    def forget(self) -> None:
        super().forget()
        self._bundles = {"": {}}

    def _text(self, values: Values) -> str:
        text = Features(values).text
        self._bundles[text] = values
        return text

    def _build(self, node: Node) -> Plan:
        path = path_to_relative(node, self._rules)
        plan = super()._build(_with_relative(node, path) if path else node)
        plan.has_relative = is_relative(node)
        for child in plan.children:
            plan.has_relative = plan.has_relative or (child.has_relative and node.cat not in NOUNS)
        written = [at for at, child in enumerate(plan.children) if not self._is_silent(child, plan)]
        plan.negated = False
        if len(written) < len(plan.children):
            plan.negated = self.grammar.bound_negation in [child.pred for child in node.children]
            plan.children = [plan.children[at] for at in written]
            plan.node = plan.node.with_children([plan.node.children[at] for at in written])
        if self._rules.clauses_take_commas and node.function != ROOT and not _is_bracketed(node):
            self._set_off_clause(plan)
        if node.function in self._rules.outside_clause:
            plan.description += "\t" + UNCOUNTED
        elif node.pred in self._rules.clitics and not node.children and node.cat == "PRON":
            plan.description += "\t" + SECOND
        return plan

    def _set_off_clause(self, plan: Plan) -> None:
        node = plan.node
        if not is_verb(node) or verb_form(node) != "fin" or node.child("COORD") is not None:
            return
        if is_introduced(plan) and node.function not in (XCOMP, PREDLINK):
            plan.set_off = plan.set_off or ","
            plan.is_enclosed = plan.set_off == ","
        elif not plan.set_off:
            plan.violations += 1  # Nothing joins it to the rest of the sentence.

    def _is_silent(self, child: Plan, mother: Plan) -> bool:
        """A dropped subject and a bound negation show only in the form of their verb."""
        node = child.node
        if node.children or _is_bracketed(node) or not is_verb(mother.node):
            return False
        if node.pred == self.grammar.bound_negation:
            return True
        return child is mother.subject and node.features.get("PRON-TYPE") == "null"

    def _find_agreement(self, plan: Plan) -> None:
        plan.agrees_with_mother = bool(plan.children) or plan.node.cat not in _UNINFLECTED

    def imposed(self, mother: Plan | None, agreement: str, plan: Plan) -> list[Imposed]:
        head = None if mother is None else mother.node
        options = self._agreement.imposed(head, self._bundles[agreement], plan)
        return [Imposed(self._text(values), log_p) for values, log_p in options]

    def agreement(self, plan: Plan, imposed: str) -> str:
        return self._text(self._agreement.own(plan, self._bundles[imposed]))

    def words(self, plan: Plan, agreement: str) -> list[Word]:
        values = self._bundles[agreement]
        words = self._chooser.words(plan.node, values, plan.negated)
        if self._rules.verb_second and self._has_second_place(plan, values):
            finite = words[-1] if words[0].role == "PREFIX" else words[0]
            finite.role += "\t" + SECOND
        return words

    def _has_second_place(self, plan: Plan, values: Values) -> bool:
        node = plan.node
        if node.cat == "ADJ":  # A participle has its own clitic: "usmívající se žena".
            return not self._rules.clitics.isdisjoint([child.pred for child in node.children])
        if not is_verb(node) or verb_form(node) != "fin":
            return False
        if not self._rules.verb_second:
            return bool(self._rules.clitics)
        if SUBORDINATE in values or node.features.get("MOOD") == "imp":
            return False
        if node.features.get("CLAUSE-TYPE") == "int":
            return any([child.is_question_phrase for child in plan.children])  # noqa: C419
        return node.child(SUBJ) is not None

    def describe_head(self, plan: Plan, words: list[Word], agreement: str) -> str:
        values = self._bundles[agreement]
        traits = [super().describe_head(plan, words, agreement)]
        if is_verb(plan.node):
            traits.append("subordinate" if SUBORDINATE in values else "main")
            traits.append("has-subject" if plan.node.child(SUBJ) else "no-subject")
        if self._has_second_place(plan, values):
            traits.append(HAS_SECOND_PLACE)
        return "\t".join(traits)


def _is_bracketed(node: Node) -> bool:
    return any([name in node.features.values for name in (OPEN, CLOSE, END)])  # noqa: C419


def _with_relative(node: Node, path: list[Node]) -> Node:
    """A copy in which the pronoun at the end of the path is known to be relative."""
    if not path:
        features = Features(node.features.values | {"PRON-TYPE": "rel"})
        return Node(node.pred, node.cat, features, node.function, node.children, node.position)
    return node.with_children(
        [_with_relative(child, path[1:]) if child is path[0] else child for child in node.children]
    )
