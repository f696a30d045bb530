"""What passes from a head to its dependents: case, number, gender, person and declension.

A feature that a node has itself is kept, so a parsed sentence keeps its cases.
"""

from typing import Final

from fsmt.analysis.grammar import ConcordRules
from fsmt.analysis.target_view import ADNOMINALS, AGREEMENT, NOUNS, is_nominal
from fsmt.generation.government import Cases, Government, case_bearer, counter_of
from fsmt.generation.inflected_words import PART_OF_COMPOUND, SUBORDINATE
from fsmt.generation.lexicon import Lexicon
from fsmt.generation.planning import Plan
from fsmt.generation.words import is_verb
from fsmt.structures.fstructure import COMPOUND, CONJ, OBJ, ROOT, SPEC, Node

Values = dict[str, str]

_ANTECEDENT: Final = "ANTECEDENT-"
_COUNTER_CASE: Final = "COUNTER-CASE"
_OF_AN_ANTECEDENT: Final = tuple([_ANTECEDENT + name for name in AGREEMENT])
_OF_A_NOUN_PHRASE: Final = ("CASE", *AGREEMENT)
_OF_AN_ATTRIBUTE: Final = (*_OF_A_NOUN_PHRASE, "DECLENSION")
_OF_A_SUBJECT: Final = ("PERS", *AGREEMENT)
_OF_A_CONJOINED_VERB: Final = (*_OF_A_SUBJECT, SUBORDINATE)
_DETERMINERS: Final = (SPEC, "POSS")
_POLITE_SUBJECT: Final = {"PERS": "3", "NUM": "plur"}
_UNSPECIFIC_SUBJECT: Final = {"PERS": "3", "NUM": "sing", "GEND": "neut"}


class Agreement:
    """Works out the features that a node's words must agree in."""

    def __init__(self, rules: ConcordRules, lexicon: Lexicon, government: Government) -> None:
        self._rules = rules
        self._lexicon = lexicon
        self._government = government

    def imposed(self, head: Node | None, above: Values, plan: Plan) -> list[tuple[Values, float]]:
        """What a head with the values `above` may impose on a dependent, with log probabilities."""
        node = plan.node
        passed: Values = {}
        if head is not None:
            if node.function == COMPOUND and head.cat in NOUNS:
                return [(_select(above, _OF_AN_ATTRIBUTE) | {PART_OF_COMPOUND: "+"}, 0.0)]
            if _COUNTER_CASE in above and self._rules.counters.fullmatch(node.pred):
                return [({"CASE": above[_COUNTER_CASE]}, 0.0)]
            if plan.has_relative:
                passed = _antecedent(head, above, node)
            if head.cat == "ADP" and node.function == OBJ and is_nominal(node):
                return [(passed | _select(above, ("CASE",)) | {"AFTER": "preposition"}, 0.0)]
            if node.pred == self._rules.reflexives.get(""):
                passed = _select(above, ("PERS", "NUM"))
        noun = case_bearer(node)
        if noun is not None:
            cases = self._cases(head, above.get("CASE", ""), node, noun)
            return [(passed | {"CASE": case}, log_p) for case, log_p in cases]
        return [({} if head is None else passed | self._shared(head, above, plan), 0.0)]

    def _shared(self, head: Node, above: Values, plan: Plan) -> Values:
        """What a verb or an adjective takes over."""
        node = plan.node
        if is_verb(node):
            if is_verb(head) and node.function == CONJ:
                return _select(above, _OF_A_CONJOINED_VERB)
            if plan.subject is None:
                return _select(above, _OF_A_SUBJECT if is_verb(head) else AGREEMENT)
        elif node.cat in ADNOMINALS:
            if is_verb(head):
                if self._rules.predicates_agree:
                    return _select(above, AGREEMENT) | {"CASE": self._rules.cases[0]}
            elif node.function in self._rules.attributes or node.function == CONJ:
                return _select(above, _OF_AN_ATTRIBUTE)
        return {}

    def _cases(self, head: Node | None, head_case: str, phrase: Node, noun: Node) -> Cases:
        given = noun.features.get("CASE")
        return [(given, 0.0)] if given else self._government.cases(head, head_case, phrase, noun)

    def own(self, plan: Plan, imposed: Values) -> Values:
        """The values of a node itself: what is imposed on it, and what it brings."""
        node = plan.node
        if PART_OF_COMPOUND in imposed:
            return imposed
        if is_nominal(node):
            return self._of_nominal(node, imposed)
        if is_verb(node):
            return self._of_verb(plan, imposed)
        if node.cat in ADNOMINALS:
            return _overlaid(imposed, node, _OF_A_NOUN_PHRASE)
        return imposed

    def _of_nominal(self, node: Node, imposed: Values) -> Values:
        values = {"NUM": "sing"} | imposed
        if node.cat in NOUNS:
            values |= self._lexicon.gender(node.pred, node.cat)
        elif is_relative(node):
            for name in AGREEMENT:
                if _ANTECEDENT + name in values:
                    values[name] = values.pop(_ANTECEDENT + name)
        if values.get("CASE") in self._rules.counter_cases and counter_of(node, self._rules):
            values[_COUNTER_CASE], values["CASE"] = values["CASE"], "gen"
        values = _overlaid(values, node, (*_OF_A_NOUN_PHRASE, "PERS"))
        declensions = self._rules.declensions
        if declensions:
            values["DECLENSION"] = declensions.get("", "")
            for child in node.children:
                if child.function in _DETERMINERS and child.pred in declensions:
                    values["DECLENSION"] = declensions[child.pred]
                    # A parsed determiner shows case and gender more surely than its noun.
                    values = _overlaid(values, child, ("CASE", "GEND"))
        return values

    def _of_verb(self, plan: Plan, imposed: Values) -> Values:
        node, subject = plan.node, plan.subject
        values = {"PERS": "3", "NUM": "sing"} | imposed
        if subject is not None:
            for name in _OF_A_SUBJECT:
                values.pop(name, None)
            values |= self._of_subject(node, subject.node, _select(imposed, _OF_AN_ANTECEDENT))
        elif node.features.get("MOOD") == "imp":
            values["PERS"] = "2"
        if is_introduced(plan):
            values[SUBORDINATE] = "+"
        return _overlaid(values, node, _OF_A_SUBJECT)

    def _of_subject(self, verb: Node, subject: Node, antecedent: Values) -> Values:
        if not is_nominal(subject):
            return _UNSPECIFIC_SUBJECT
        if subject.pred == self._rules.polite_pronoun:
            return _POLITE_SUBJECT
        case = self._cases(verb, "", subject, subject)[0][0]
        own = self._of_nominal(subject, antecedent | {"CASE": case})
        if subject.children and own["CASE"] != self._rules.cases[0]:  # Czech "five men"
            return _UNSPECIFIC_SUBJECT
        values = {"PERS": "3"} | _select(own, _OF_A_SUBJECT)
        if subject.child(CONJ) is not None:
            values["NUM"] = "plur"
        return values


def is_introduced(clause: Plan) -> bool:
    """Whether a conjunction, a relative pronoun or a question word makes the clause subordinate."""
    node = clause.node
    is_direct = node.function == ROOT or node.features.get("CLAUSE-TYPE") == "int"
    for child in clause.children:
        if child.node.function == "MARK" or (child.is_question_phrase and not is_direct):
            return True
    return False


def is_relative(node: Node) -> bool:
    return node.features.get("PRON-TYPE") == "rel"


def _antecedent(head: Node, above: Values, dependent: Node) -> Values:
    """A noun hands its number and gender to its clause, which hands them on to the pronoun."""
    if is_nominal(head) and is_verb(dependent):
        return {_ANTECEDENT + name: above[name] for name in AGREEMENT if name in above}
    return _select(above, _OF_AN_ANTECEDENT)


def _select(values: Values, names: tuple[str, ...]) -> Values:
    return {name: values[name] for name in names if name in values}


def _overlaid(values: Values, node: Node, names: tuple[str, ...]) -> Values:
    """With the node's own values. A tag such as "fem,neut" leaves the choice open."""
    own = node.features.values
    return values | {name: own[name] for name in names if name in own and "," not in own[name]}
