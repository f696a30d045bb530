"""What the meaning of one sentence demands of its translation.

The statistics choose only among the rules, links and features that these constraints leave.
`fsmt.meaning` works them out from a language pair's table.
"""

from typing import Final

from fsmt.rules.links import Link
from fsmt.rules.matching import Match
from fsmt.rules.rule import UNALIGNED, Rule, TargetNode
from fsmt.structures.fstructure import (
    CONJ,
    END,
    ROOT,
    SET_OFF,
    SUBJ,
    XCOMP,
    Features,
    FStructure,
)
from fsmt.transfer.choices import ScoredFeatures
from fsmt.transfer.forced import Forced, Wording, make_rule
from fsmt.transfer.readings import having, is_finite, keeping, limited_to

CONTENT: Final = frozenset(("NOUN", "PROPN", "VERB", "ADJ", "ADV", "NUM"))
_NAMING: Final = frozenset(("APP", "NAME", "NUMBER"))
_NAMES: Final = frozenset(("PROPN", "NUM", "SYM", "X"))
_NAMED: Final = frozenset(("NOUN", "PROPN"))

# A rule is usual, and so an idiom and not a slip of the alignment, from this count and share.
_USUAL_COUNT: Final = 3
_USUAL_SHARE: Final = 0.25
_IDIOM_COUNT: Final = 20
_DOMINANT_SHARE: Final = 0.5
_NEGATING_SHARE: Final = 0.1
_INVERTED: Final = {"CLAUSE-TYPE": "int"}
_QUESTION: Final = {"CLAUSE-TYPE": "int", END: "?"}
_LETTERS_PER_WORD: Final = 6  # A long word is a compound, and may become several.
# How much likelier, in nats, another value must be for the source's to be given up.
_NUMBER_MARGIN: Final = 1.0
_VOICE_MARGIN: Final = 2.0


class Sense:
    """One permitted translation of a word, with the target side to use if no rule has it.

    A learned rule has the sense if it holds all its `words`. A modal's sense also gives the
    `readings` of its head, and those of its `complement`, which hangs from the last of its nodes.
    """

    def __init__(self, words: list[str], nodes: list[TargetNode]) -> None:
        self.words = words
        self.nodes = nodes
        self.wordings: dict[int, Wording] = {}
        self.readings: list[str] = []
        self.complement: list[str] = []


class Demand:
    """What one source node demands. Empty `senses` or `readings` leave the choice free."""

    def __init__(self) -> None:
        self.is_kept = False  # It may not be deleted.
        self.is_negative = False
        self.may_negate = False  # It has a negative affix.
        self.has_particle = False  # A light verb alone would lose what the particle says.
        self.senses: list[Sense] = []
        self.readings: list[str] = []
        self.keeps_voice = False
        self.has_subject = False  # Its clause then stays finite, unless it becomes an XCOMP.
        self.marks: dict[str, str] = {}  # the punctuation that its translation must have
        self.rewordings: dict[str, str] = {}  # "CATEGORY predicate" of the target -> predicate


class TargetWords:
    """Classes of target words. `helpers` gives the readings that each can express."""

    def __init__(
        self,
        negatives: set[str],
        copulas: set[str],
        light_verbs: set[str],
        helpers: dict[str, list[str]],
        addressees: set[str],
    ) -> None:
        self.negatives = negatives
        self.copulas = copulas
        self.light_verbs = light_verbs
        self.helpers = helpers
        self.addressees = addressees


class Constraints:
    """The demands of a structure's nodes, applied to the choices of the search."""

    def __init__(self, structure: FStructure, demands: list[Demand], target: TargetWords) -> None:
        self._structure = structure
        self.demands = demands
        self._target = target
        self._has_negative = False
        for demand in demands:
            self._has_negative = self._has_negative or demand.is_negative
        self.rewordings: dict[str, str] = {}  # in every rule
        self.command: dict[str, str] = {}  # the features of every imperative
        self.moves_commas = False  # The comma after quoted speech goes inside the quotation marks.
        self.pins_negatives = False  # Each negative word must then be translated where it stands.

    def permits(self, rule: Rule, match: Match) -> bool:
        negation: TargetNode | None = None
        for node in rule.nodes:
            if node.pred in self._target.negatives:
                negation = node
        may_negate = False
        for index in match.nodes:
            demand = self.demands[index]
            if demand.senses and not _has_sense(rule, demand.senses, index == match.nodes[0]):
                return False
            if demand.is_negative and self.pins_negatives and negation is None:
                return False
            may_negate = may_negate or demand.is_negative or demand.may_negate
        if negation is not None and not may_negate and not self._may_add(negation, rule):
            return False
        root = self.demands[match.nodes[0]]
        is_light = len(rule.nodes) == 1 and rule.nodes[0].pred in self._target.light_verbs
        if is_light and root.has_particle and rule.count < _DOMINANT_SHARE * rule.source_total:
            return False
        if root.readings and not root.senses and not self._fits_readings(rule, root.readings):
            return False
        return not (rule.insertions or rule.deletions) or self._keeps_words(rule, match)

    def _may_add(self, negation: TargetNode, rule: Rule) -> bool:
        """It may be one that stands elsewhere in the source, or part of a word such as "erst"."""
        if rule.count == 1 or self._has_negative:
            return rule.count > 1
        if negation.source != UNALIGNED:
            return rule.count >= _NEGATING_SHARE * rule.source_total
        is_dominant = rule.count >= _DOMINANT_SHARE * rule.source_total
        # A link deletes the negation of "kenne ihn nicht", so a larger rule may seem to add it.
        return is_dominant and rule.count >= (_USUAL_COUNT if rule.size == 1 else _IDIOM_COUNT)

    def _fits_readings(self, rule: Rule, readings: list[str]) -> bool:
        """A helper such as "could" has its tense built in, and a command has no subject."""
        root = rule.nodes[0]
        is_helper = root.cat == "AUX"
        for node in rule.nodes:
            is_helper = is_helper or (node.function == XCOMP and node.source == 0)
            is_addressee = node.function == SUBJ and node.pred in self._target.addressees
            if is_addressee and node.mother == 0 and readings[0] == "imp":
                return False
        expressed = self._target.helpers.get(root.pred)
        return not is_helper or expressed is None or not set(expressed).isdisjoint(readings)

    def _keeps_words(self, rule: Rule, match: Match) -> bool:
        """An unaligned word on one side may stand for an unaligned word on the other."""
        if is_usual(rule):
            return True
        surplus = self.surplus(rule, match)
        return surplus == 0 or (surplus > 0 and rule.count > 1)

    def surplus(self, rule: Rule, match: Match) -> int:
        """How many content words a rule adds; below 0, how many words that must stay it drops."""
        surplus = 0
        for node in rule.nodes:
            surplus += node.source == UNALIGNED and node.cat in CONTENT
        if rule.deletions:
            for place in rule.unaligned_sources():
                surplus -= self.demands[match.nodes[place]].is_kept
        room = len(self._structure.nodes[match.nodes[0]].pred) // _LETTERS_PER_WORD
        return surplus if surplus < 0 else max(surplus - room, 0)

    def reworded(self, rule: Rule, match: Match) -> Rule:
        """The rule with its pronouns in the person and form of address that the sentence needs."""
        words = self.rewordings
        for index in match.nodes:
            if self.demands[index].rewordings:
                words = words | self.demands[index].rewordings
        return rule.reworded(words) if words else rule

    def supplied(self, index: int, refused: list[Rule]) -> Forced | None:
        """A rule for a node whose own rules were all `refused`, or that has none."""
        node, senses = self._structure.nodes[index], self.demands[index].senses
        if not senses:
            if not refused:
                return None
            root = refused[0].nodes[0]
            bare = make_rule(node.pred, [TargetNode(-1, "", root.cat, root.pred, 0)])
            return Forced(bare, [index], "table", "")
        sense = senses[0]
        bound: list[int] = []
        for daughter in self._structure.daughters[index] if sense.complement else []:
            if self._structure.nodes[daughter].function == XCOMP and not bound:
                bound.append(daughter)
        frame = f"0 {XCOMP} {len(sense.nodes) - 1} {XCOMP}" if bound else ""
        rule = make_rule(node.pred, sense.nodes, frame).reworded(self.rewordings)
        return Forced(rule, [index], "table", "", bound, {}, sense.wordings)

    def required_function(self, dependent: int) -> str:
        """The function that keeps a name or number behind its head, or "" if any will do.

        That is one that names the noun before it, as in "Trainer Peter Koch", or is a conjunct.
        """
        structure = self._structure
        node, head = structure.nodes[dependent], structure.nodes[structure.mothers[dependent]]
        if node.cat not in _NAMES or not 0 <= head.position < node.position:
            return ""
        if node.function == CONJ and node.child("COORD") is not None:
            return CONJ
        is_name = node.function in _NAMING and head.cat in _NAMED
        return "NAME" if is_name and not node.features.get(SET_OFF) else ""

    def permits_link(self, dependent: int, link: Link) -> bool:
        demand = self.demands[dependent]
        if link.deletes:
            return not (demand.is_kept or (demand.is_negative and self.pins_negatives))
        return not (link.unwraps and (demand.is_kept or demand.is_negative))

    def features(
        self,
        index: int,
        function: str,
        mother: str,
        target: TargetNode,
        variants: list[ScoredFeatures],
    ) -> list[ScoredFeatures]:
        """The permitted `variants` of a target node that stands for the source node `index`."""
        source, marks = self._structure.nodes[index], self.demands[index].marks
        if marks and target.mother < 0:
            variants = having(variants, marks)
        if target.cat == "VERB" or target.cat == "AUX":
            if target.source != UNALIGNED or target.mother < 0:
                variants = self._of_verb(index, function, mother, target, variants)
            if target.mother < 0 and source.features.matches(_QUESTION):
                variants = having(variants, _INVERTED)
            return self._addressed(variants) if self.command else variants
        number = source.features.get("NUM")
        # A noun that is copied becomes a name, and has its ending already.
        if target.cat == "PROPN" and target.pred == self._structure.word(index):
            return having(variants, {"NUM": "sing"})
        if number and (target.cat == "NOUN" if source.cat == "NOUN" else source.cat == "PROPN"):
            return keeping(variants, "NUM", number, _NUMBER_MARGIN)
        return variants

    def _of_verb(
        self,
        index: int,
        function: str,
        mother: str,
        target: TargetNode,
        variants: list[ScoredFeatures],
    ) -> list[ScoredFeatures]:
        structure, demand = self._structure, self.demands[index]
        source = structure.nodes[index]
        is_copula = target.pred in self._target.copulas
        if source.function == XCOMP:
            for sense in self.demands[structure.mothers[index]].senses:
                if sense.complement and sense.nodes[-1].pred == mother:
                    variants = limited_to(variants, sense.complement, is_copula, False)
                    break
        for sense in demand.senses:
            if sense.readings and sense.nodes[0].pred == target.pred:
                return limited_to(variants, sense.readings, is_copula, False)
        is_tenseless = target.cat == "AUX" and target.pred in self._target.helpers
        if demand.readings and not (is_tenseless or demand.senses):
            is_sentence = function == ROOT and source.features.get(END) != ""
            may_be_nonfinite = function == XCOMP or not (is_sentence or demand.has_subject)
            variants = limited_to(variants, demand.readings, is_copula, may_be_nonfinite)
        if (
            demand.keeps_voice
            and not is_copula
            and is_finite(variants[0].features) == is_finite(source.features)
        ):
            return keeping(variants, "PASSIVE", source.features.get("PASSIVE"), _VOICE_MARGIN)
        return variants

    def _addressed(self, variants: list[ScoredFeatures]) -> list[ScoredFeatures]:
        distinct: dict[str, ScoredFeatures] = {}
        for variant in variants:
            features = variant.features
            if features.get("MOOD") == "imp":
                features = Features(features.values | self.command)
            distinct.setdefault(features.text, ScoredFeatures(features, variant.log_p))
        return list(distinct.values())


def is_usual(rule: Rule) -> bool:
    return rule.count >= _USUAL_COUNT and rule.count >= _USUAL_SHARE * rule.source_total


def _has_sense(rule: Rule, senses: list[Sense], is_root: bool) -> bool:
    is_modal = bool(senses[0].complement)
    preds = [node.pred for node in rule.nodes]
    for sense in senses:
        found = 0
        for word in sense.words:
            found += word in preds
        if found == len(sense.words) and not (is_modal and is_root and preds[0] != sense.words[0]):
            return True
    return False
