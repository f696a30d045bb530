"""What the grammar says about a structure before it is ordered: fronting, agreement, violations."""

from typing import Final

from fsmt.analysis.grammar import Grammar
from fsmt.generation.words import Word, is_verb, own_words
from fsmt.structures.fstructure import (
    ADJUNCT,
    COMP,
    COMPOUND,
    CONJ,
    END,
    OBJ,
    OPEN,
    PREDLINK,
    ROOT,
    SET_OFF,
    SPEC,
    SUBJ,
    XCOMP,
    Node,
)

FOCUS: Final = "FOCUS"
UNKNOWN_AGREEMENT: Final = "?"

# A question word in one of these functions makes a question phrase of its mother.
_SPECIFYING: Final = {SPEC, "POSS", "ATTRIBUTE", "ADJUNCT", "MOD", "NUMBER", "PRE-SPEC"}
_OPEN_CLASSES: Final = {"NOUN", "PROPN", "VERB", "NUM", "SYM", "X"}
# Where a noun's lemma decides its place, as with "yesterday".
_ADVERBIAL: Final = {"OBL", "ADJUNCT", "NOUN-ADJUNCT", "MOD"}
_SIZE_CLASSES: Final = "0123344445"


class Plan:
    """A distinct subtree, with everything about it that does not depend on its mother."""

    def __init__(self, node: Node, children: list["Plan"], number: int) -> None:
        self.node = node
        self.children = children
        self.number = number
        self.size = 1
        self.is_question_phrase = False
        self.hides_question_phrase = False
        self.negated = False
        self.subject: Plan | None = None
        self.agreement = UNKNOWN_AGREEMENT  # what it imposes on words that agree with it
        self.agrees_with_mother = False
        self.violations = 0
        self.fragments = 0
        self.negations = 0
        self.set_off = node.features.get(SET_OFF)  # the mark between it and its head
        self.joins_head = node.function == COMPOUND  # it stands right before it
        self.is_enclosed = False  # a comma also follows it, unless the sentence ends
        self.has_relative = False  # it holds a relative pronoun whose antecedent is outside
        self.description = ""  # what the order model sees of it as a dependent


class Imposed:
    """An agreement that a head may impose on a dependent, with its log probability."""

    def __init__(self, agreement: str, log_p: float) -> None:
        self.agreement = agreement
        self.log_p = log_p


class Planner:
    """Plans each distinct subtree once, until `forget` is called."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._plans: dict[int, Plan] = {}
        self._count = 0
        self.tells_words_apart = False  # for learning, where equal subtrees have different words

    def forget(self) -> None:
        self._plans = {}

    def plan(self, node: Node) -> Plan:
        key = node.identity + node.position if self.tells_words_apart else node.identity
        plan = self._plans.get(key)
        if plan is None:
            plan = self._build(node)
            self._plans[key] = plan
        return plan

    def imposed(self, mother: Plan | None, agreement: str, plan: Plan) -> list[Imposed]:
        """What a mother, realised under `agreement`, may impose on a dependent that agrees."""
        return [Imposed(plan.agreement if mother is None else agreement, 0.0)]

    def agreement(self, plan: Plan, imposed: str) -> str:
        """The agreement that a plan is realised under."""
        return imposed if plan.agrees_with_mother else plan.agreement

    def _build(self, node: Node) -> Plan:
        children = [self.plan(child) for child in node.children]
        self._count += 1
        plan = Plan(node, children, self._count)
        self._check(plan)
        self._find_question_phrases(plan)
        if is_verb(node) and node.function != XCOMP:
            self._front(plan)
        self._find_agreement(plan)
        plan.description = self._describe(plan)
        return plan

    def _check(self, plan: Plan) -> None:
        """Count what breaks uniqueness, completeness and the agreement of determiners."""
        grammar, node = self.grammar, plan.node
        seen: list[str] = []
        plan.negations = int(node.pred in grammar.negative_words)
        for child in plan.children:
            dependent = child.node
            plan.size += child.size
            plan.violations += child.violations
            plan.fragments += child.fragments
            plan.negations += child.negations
            if dependent.function in grammar.unique_functions:
                if dependent.function in seen:
                    plan.fragments += 1
                elif dependent.function == SUBJ:
                    plan.subject = child
                seen.append(dependent.function)
            if dependent.function == SPEC:
                demanded = grammar.determiner_number.get(dependent.pred)
                if demanded is not None and (node.features.get("NUM") or demanded) != demanded:
                    plan.violations += 1
            elif dependent.pred in grammar.negation:
                plan.negated = True
        if SPEC in seen and "POSS" in seen:
            plan.violations += 1
        lacks_subject = SUBJ not in seen and "EXPL" not in seen and node.function != CONJ
        if grammar.needs_subject and lacks_subject and node.features.get("TENSE"):
            plan.violations += 1

    def _find_question_phrases(self, plan: Plan) -> None:
        grammar, node = self.grammar, plan.node
        if node.pred in grammar.question_words or node.features.get("PRON-TYPE") == "rel":
            plan.is_question_phrase = True
            return
        for child in plan.children:
            function = child.node.function
            if child.is_question_phrase:
                if node.cat == "ADP" and function == OBJ:
                    strands = grammar.strands_prepositions
                    plan.hides_question_phrase = strands
                    plan.is_question_phrase = not strands or child.node.pred in grammar.pied_piping
                elif function in _SPECIFYING and not is_verb(node):
                    plan.is_question_phrase = True
                else:
                    plan.hides_question_phrase = True
            elif self._lets_out(child, node):
                plan.hides_question_phrase = True

    def _lets_out(self, child: Plan, mother: Node) -> bool:
        if not child.hides_question_phrase or child.is_question_phrase:
            return False
        function = child.node.function
        if function == COMP:
            return mother.pred in self.grammar.bridge_verbs and _is_inverted(mother)
        return function in (XCOMP, PREDLINK) or child.node.cat == "ADP"

    def _front(self, plan: Plan) -> None:
        """Move a question phrase from an open complement or a preposition up to its clause."""
        if not plan.hides_question_phrase:
            return
        for child in plan.children:
            if child.is_question_phrase:
                return
        remainder, focus = self._extract(plan)
        plan.node = remainder.with_children([*remainder.children, focus.with_function(FOCUS)])
        plan.children = [self.plan(child) for child in plan.node.children]

    def _extract(self, plan: Plan) -> tuple[Node, Node]:
        """The node without its question phrase, and that phrase."""
        children = list(plan.node.children)
        for index, child in enumerate(plan.children):
            if child.is_question_phrase:
                focus = children.pop(index)
                return plan.node.with_children(children), focus
        for index, child in enumerate(plan.children):
            if self._lets_out(child, plan.node):
                children[index], focus = self._extract(child)
                return plan.node.with_children(children), focus
        raise AssertionError("a plan that hides a question phrase has one")

    def _find_agreement(self, plan: Plan) -> None:
        node, subject = plan.node, plan.subject
        if not is_verb(node):
            number = node.features.get("NUM")
            if node.child(CONJ) is not None and node.function == SUBJ:
                plan.agreement = "3plur"
            elif number or node.features.get("PERS"):
                plan.agreement = (node.features.get("PERS") or "3") + number
            plan.agrees_with_mother = (
                node.cat == "DET" and node.pred in self.grammar.agreeing_determiners
            )
        elif subject is None:
            plan.agrees_with_mother = node.function == CONJ
        elif subject.is_question_phrase and node.function == "REL-CLAUSE" and subject.size == 1:
            plan.agrees_with_mother = True
        elif is_verb(subject.node):
            plan.agreement = "3sing"
        else:
            plan.agreement = subject.agreement

    def _describe(self, plan: Plan) -> str:
        node = plan.node
        function, features = node.function, node.features
        if function == FOCUS:
            # Parsers mostly attach such a phrase to the top verb, so that is what was learned.
            function = ADJUNCT if node.cat == "ADV" else OBJ
        traits = [function, f"{function}/{node.cat}", "size=" + _SIZE_CLASSES[min(plan.size, 9)]]
        if node.cat not in _OPEN_CLASSES or function in _ADVERBIAL:
            traits.append(f"{function}:{node.pred}")
            traits.append(f"pred={node.pred}")
        if plan.is_question_phrase:
            traits.append("question")
        if features.values:
            for name in (SET_OFF, OPEN, "VFORM", "CLAUSE-TYPE"):
                if name in features.values:
                    traits.append(f"{name}={features.values[name]}")
        for child in plan.children:
            if child.node.function == "MARK" or child.node.function == "COORD":
                traits.append(f"mark={child.node.pred}")
            elif node.cat == "ADP" and child.node.function == OBJ:
                traits.append(f"object={child.node.cat}")
        return "\t".join(traits)

    def describe_head(self, plan: Plan, words: list[Word], agreement: str) -> str:
        """What the order model sees of a node when it orders the node's dependents."""
        node = plan.node
        traits = [node.cat]
        if node.cat not in _OPEN_CLASSES or node.pred in self.grammar.needs_no_support:
            traits.append(f"pred={node.pred}")
        if is_verb(node):
            traits.append(node.function if node.function in (ROOT, XCOMP, CONJ) else "embedded")
            traits.append(f"words={min(len(words), 2)}")
            for name in ("VFORM", "MOOD", "CLAUSE-TYPE", END):
                if name in node.features.values:
                    traits.append(f"{name}={node.features.values[name]}")
            for child in plan.children:
                if child.is_question_phrase:
                    traits.append("question")
                elif child.node.function == "EXPL":
                    traits.append(f"expletive={child.node.pred}")
                elif child.node.features.get(OPEN):
                    traits.append("quotation")
        return "\t".join(traits)

    def words(self, plan: Plan, agreement: str) -> list[Word]:
        asks_for_subject = plan.subject is not None and plan.subject.is_question_phrase
        inverted = _is_inverted(plan.node) and not asks_for_subject
        return own_words(plan.node, self.grammar, agreement, plan.negated, inverted)


def _is_inverted(node: Node) -> bool:
    return node.features.get("CLAUSE-TYPE") == "int"
