"""Planning for languages with case and gender: what each word takes over from its head.

An agreement is the text of a feature bundle that passes from a head to a dependent. A feature that
a node has itself is never overruled, so a parsed sentence keeps its cases.
"""

from typing import Final

from fsmt.analysis.grammar import Grammar
from fsmt.analysis.relatives import path_to_relative
from fsmt.analysis.target_view import ADNOMINALS, AGREEMENT, NOUNS, is_nominal
from fsmt.generation.government import Government, case_bearer, counter_of
from fsmt.generation.inflected_words import PART_OF_COMPOUND, SUBORDINATE, WordChooser
from fsmt.generation.lexicon import Lexicon
from fsmt.generation.ordering import HAS_SECOND_PLACE, SECOND, UNCOUNTED
from fsmt.generation.planning import Imposed, Plan, Planner
from fsmt.generation.words import Word, is_verb, verb_form
from fsmt.structures.fstructure import (
    CLOSE,
    COMPOUND,
    CONJ,
    END,
    OBJ,
    OPEN,
    PREDLINK,
    ROOT,
    SPEC,
    SUBJ,
    XCOMP,
    Features,
    Node,
    parse_bundle,
)

Values = dict[str, str]

_ANTECEDENT: Final = "ANTECEDENT-"
_OF_AN_ANTECEDENT: Final = tuple([_ANTECEDENT + name for name in AGREEMENT])
_OF_A_NOUN_PHRASE: Final = ("CASE", *AGREEMENT)
_OF_AN_ATTRIBUTE: Final = (*_OF_A_NOUN_PHRASE, "DECLENSION")
_OF_A_SUBJECT: Final = ("PERS", *AGREEMENT)
_COUNTER_CASE: Final = "COUNTER-CASE"
_DETERMINERS: Final = (SPEC, "POSS")
_UNSPECIFIC_SUBJECT: Final = {"PERS": "3", "NUM": "sing", "GEND": "neut"}
_NOTHING: Final = [Imposed("", 0.0)]


class ConcordPlanner(Planner):
    def __init__(self, grammar: Grammar, lexicon: Lexicon, government: Government) -> None:
        super().__init__(grammar)
        self._rules = grammar.concord
        self._lexicon = lexicon
        self._government = government
        self._chooser = WordChooser(grammar, lexicon)
        self._bundles: dict[str, Values] = {"": {}}

    def forget(self) -> None:
        super().forget()
        self._bundles = {"": {}}

    def _text(self, values: Values) -> str:
        text = Features(values).text
        self._bundles[text] = values
        return text

    def _values(self, text: str) -> Values:
        values = self._bundles.get(text)
        return parse_bundle(text) if values is None else values

    def _build(self, node: Node) -> Plan:
        path = path_to_relative(node, self._rules)
        plan = super()._build(_with_relative(node, path) if path else node)
        plan.has_relative = _is_relative(node)
        for child in plan.children:
            plan.has_relative = plan.has_relative or (child.has_relative and node.cat not in NOUNS)
        written = [at for at, child in enumerate(plan.children) if not self._is_silent(child, plan)]
        plan.negated = False
        if len(written) < len(plan.children):
            plan.negated = self.grammar.bound_negation in [child.pred for child in node.children]
            plan.children = [plan.children[at] for at in written]
            plan.node = plan.node.with_children([plan.node.children[at] for at in written])
        if self._rules.clauses_take_commas and node.function != ROOT and not carries_marks(node):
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
        if _is_introduced(plan) and node.function not in (XCOMP, PREDLINK):
            plan.set_off = plan.set_off or ","
            plan.is_enclosed = plan.set_off == ","
        elif not plan.set_off:
            plan.violations += 1  # Nothing joins it to the rest of the sentence.

    def _is_silent(self, child: Plan, mother: Plan) -> bool:
        """A dropped subject and a bound negation show only in the form of their verb."""
        node = child.node
        if node.children or carries_marks(node) or not is_verb(mother.node):
            return False
        if node.pred == self.grammar.bound_negation:
            return True
        return child is mother.subject and node.features.get("PRON-TYPE") == "null"

    def _find_agreement(self, plan: Plan) -> None:
        node = plan.node
        plan.agrees_with_mother = bool(node.children) or node.cat not in (
            "ADV",
            "PART",
            "CCONJ",
            "SCONJ",
        )

    def imposed(self, mother: Plan | None, agreement: str, plan: Plan) -> list[Imposed]:
        above, node = self._values(agreement), plan.node
        head = None if mother is None else mother.node
        passed: Values = {}
        if plan.has_relative and head is not None:
            if is_nominal(head) and is_verb(node):
                passed = {_ANTECEDENT + name: above[name] for name in AGREEMENT if name in above}
            else:
                passed = _select(above, _OF_AN_ANTECEDENT)
        if node.function == COMPOUND and head is not None and head.cat in NOUNS:
            return self._only(_select(above, _OF_AN_ATTRIBUTE) | {PART_OF_COMPOUND: "+"})

        if _COUNTER_CASE in above and self._rules.counters.fullmatch(node.pred):
            return self._only({"CASE": above[_COUNTER_CASE]})
        noun = case_bearer(node)
        if (
            noun is not None
            and head is not None
            and head.cat == "ADP"
            and node.function == OBJ
            and noun is node
        ):
            return self._only(passed | _select(above, ("CASE",)) | {"AFTER": "preposition"})
        if noun is not None:
            return [
                Imposed(self._text(passed | {"CASE": case}), log_p)
                for case, log_p in self._cases(head, above.get("CASE", ""), node, noun)
            ]
        if head is None:
            return _NOTHING
        if is_verb(node):
            if is_verb(head) and (node.function == CONJ or plan.subject is None):
                passed |= _select(
                    above, (*_OF_A_SUBJECT, SUBORDINATE) if node.function == CONJ else _OF_A_SUBJECT
                )
            elif plan.subject is None:
                passed |= _select(above, AGREEMENT)
        elif node.cat in ADNOMINALS and is_verb(head):
            if self._rules.predicates_agree:
                passed |= _select(above, AGREEMENT) | {"CASE": self._rules.cases[0]}
        elif node.cat in ADNOMINALS and (
            node.function in self._rules.attributes or node.function == CONJ
        ):
            passed |= _select(above, _OF_AN_ATTRIBUTE)
        return self._only(passed)

    def _only(self, values: Values) -> list[Imposed]:
        return [Imposed(self._text(values), 0.0)] if values else _NOTHING

    def _cases(
        self, head: Node | None, head_case: str, phrase: Node, noun: Node
    ) -> list[tuple[str, float]]:
        given = noun.features.get("CASE")
        if given:
            return [(given, 0.0)]
        return self._government.cases(head, head_case, phrase, noun)

    def agreement(self, plan: Plan, imposed: str) -> str:
        values, node = self._values(imposed), plan.node
        if PART_OF_COMPOUND in values:
            return imposed
        if is_nominal(node):
            return self._text(self._of_nominal(node, values))
        if is_verb(node):
            return self._text(self._of_verb(plan, values))
        if node.cat in ADNOMINALS and node.features.values:
            return self._text(_overlaid(values, node.features.values, _OF_A_NOUN_PHRASE))
        return imposed

    def _of_nominal(self, node: Node, imposed: Values) -> Values:
        values = {"NUM": "sing"} | imposed
        if node.cat in NOUNS:
            values |= self._lexicon.gender(node.pred, node.cat)
        elif _is_relative(node):
            for name in AGREEMENT:
                if _ANTECEDENT + name in values:
                    values[name] = values.pop(_ANTECEDENT + name)
        if values.get("CASE") in self._rules.counter_cases and counter_of(node, self._rules):
            values[_COUNTER_CASE], values["CASE"] = values["CASE"], "gen"
        values = _overlaid(values, node.features.values, (*_OF_A_NOUN_PHRASE, "PERS"))
        declensions = self._rules.declensions
        if declensions:
            values["DECLENSION"] = declensions.get("", "")
            for child in node.children:
                if child.function in _DETERMINERS and child.pred in declensions:
                    values["DECLENSION"] = declensions[child.pred]
                    # A parsed determiner shows case and gender more surely than its noun.
                    values = _overlaid(values, child.features.values, ("CASE", "GEND"))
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
        if _is_introduced(plan):
            values[SUBORDINATE] = "+"
        return _overlaid(values, node.features.values, _OF_A_SUBJECT)

    def _of_subject(self, verb: Node, subject: Node, antecedent: Values) -> Values:
        if not is_nominal(subject):
            return _UNSPECIFIC_SUBJECT
        case = self._cases(verb, "", subject, subject)[0][0]
        own = self._of_nominal(subject, antecedent | {"CASE": case})
        if subject.children and own["CASE"] != self._rules.cases[0]:  # Czech "five men"
            return _UNSPECIFIC_SUBJECT
        values = {"PERS": "3"} | _select(own, _OF_A_SUBJECT)
        if subject.child(CONJ) is not None:
            values["NUM"] = "plur"
        return values

    def words(self, plan: Plan, agreement: str) -> list[Word]:
        values = self._values(agreement)
        words = self._chooser.words(plan.node, values, plan.negated)
        if self._rules.verb_second and self._has_second_place(plan, values):
            finite = words[-1] if words[0].role == "PREFIX" else words[0]
            finite.role += "\t" + SECOND
        return words

    def _has_second_place(self, plan: Plan, values: Values) -> bool:
        node = plan.node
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
        values = self._values(agreement)
        traits = [super().describe_head(plan, words, agreement)]
        if is_verb(plan.node):
            traits.append("subordinate" if SUBORDINATE in values else "main")
            traits.append("has-subject" if plan.node.child(SUBJ) else "no-subject")
        if self._has_second_place(plan, values):
            traits.append(HAS_SECOND_PLACE)
        return "\t".join(traits)


def _select(values: Values, names: tuple[str, ...]) -> Values:
    return {name: values[name] for name in names if name in values}


def _overlaid(values: Values, own: Values, names: tuple[str, ...]) -> Values:
    """A tag such as "fem,neut" leaves the choice open."""
    return values | {name: own[name] for name in names if name in own and "," not in own[name]}


def carries_marks(node: Node) -> bool:
    return any([name in node.features.values for name in (OPEN, CLOSE, END)])  # noqa: C419


def _is_introduced(clause: Plan) -> bool:
    """Whether a conjunction, a relative pronoun or a question word makes the clause subordinate."""
    node = clause.node
    is_direct = node.function == ROOT or node.features.get("CLAUSE-TYPE") == "int"
    for child in clause.children:
        if child.node.function == "MARK" or (child.is_question_phrase and not is_direct):
            return True
    return False


def _is_relative(node: Node) -> bool:
    return node.features.get("PRON-TYPE") == "rel"


def _with_relative(node: Node, path: list[Node]) -> Node:
    """A copy in which the pronoun at the end of the path is known to be relative."""
    if not path:
        features = Features(node.features.values | {"PRON-TYPE": "rel"})
        return Node(node.pred, node.cat, features, node.function, node.children, node.position)
    return node.with_children(
        [_with_relative(child, path[1:]) if child is path[0] else child for child in node.children]
    )
