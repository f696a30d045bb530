"""Tense, aspect, mood and modals: the readings and wordings that a source verb allows."""

from collections.abc import Collection

from fsmt.meaning.table import Clause, Entry, MeaningTable, ModalWording
from fsmt.rules.rule import TargetNode
from fsmt.structures.fstructure import CONJ, PREDLINK, SUBJ, XCOMP, FStructure, Node
from fsmt.transfer.constraints import Demand, Sense
from fsmt.transfer.readings import PASSIVE, is_finite, reading_of

FunctionWords = dict[int, list[tuple[str, int]]]

_NONFINITE = ["toinf", "inf", "prespart"]


class VerbTransfer:
    """Looks up each verb in the `tense` and `modal` entries. The first that applies wins."""

    def __init__(self, table: MeaningTable, negatives: Collection[str]) -> None:
        self._table = table
        self._negatives = negatives

    def constrain(
        self, demand: Demand, structure: FStructure, index: int, function_words: FunctionWords
    ) -> None:
        node = structure.nodes[index]
        is_modal = node.pred in self._table.modal_verbs and node.child(XCOMP) is not None
        demand.keeps_voice = not is_modal
        if not (is_modal or is_finite(node.features)):
            return
        clause = self._clause(structure, index, function_words, is_modal)
        readings = _first(self._table.tenses, clause) if is_finite(node.features) else _NONFINITE
        if is_modal and (names := _first(self._table.modals, clause)):
            wordings = (self._table.wordings[name] for name in names)
            demand.senses = [_sense(each, readings, clause) for each in wordings]
        elif is_finite(node.features) and _is_reliable(node, clause):
            demand.readings = readings
            demand.has_subject = node.child(SUBJ) is not None
            demand.keeps_voice &= not any(each.endswith(PASSIVE) for each in readings)

    def _clause(
        self, structure: FStructure, index: int, function_words: FunctionWords, is_modal: bool
    ) -> Clause:
        node = first = structure.nodes[index]
        while first.function == CONJ and index:  # A conjunct shares its conjunction.
            index = structure.mothers[index]
            first = structure.nodes[index]
        complement = node.child(XCOMP)
        return Clause(
            node.pred,
            reading_of(node.features),
            first.function,
            structure.nodes[structure.mothers[index]].pred if index else "",
            frozenset(child.pred for child in (*node.children, *first.children)),
            frozenset(lemma for lemma, _ in function_words.get(node.position, [])),
            is_modal and self._is_negated(node),
            reading_of(complement.features) if complement else "",
        )

    def _is_negated(self, node: Node) -> bool:
        """Whether the clause itself holds a negative word, as "Er muss keine Angst haben" does."""
        return any(
            child.cat != "ADP" and child.pred in self._negatives
            if not child.children or child.pred in self._negatives
            else (child.function == XCOMP or child.cat not in ("VERB", "AUX"))
            and self._is_negated(child)
            for child in node.children
        )


def _first(entries: list[Entry], clause: Clause) -> list[str]:
    return next((entry.target for entry in entries if entry.applies(clause)), [])


def _is_reliable(verb: Node, clause: Clause) -> bool:
    """A lone verb without a subject is often mistagged, and so is a command with one."""
    has_subject = any(child.function in (SUBJ, "EXPL") for child in verb.children)
    if clause.reading == "imp":
        return not has_subject
    return has_subject or bool(verb.shared) or verb.function == CONJ or bool(clause.auxiliaries)


def _sense(wording: ModalWording, readings: list[str], clause: Clause) -> Sense:
    nodes = [TargetNode(-1, "", wording.category, wording.verb, 0)]
    if wording.adjective:
        nodes.append(TargetNode(0, PREDLINK, "ADJ", wording.adjective, 0))
    sense = Sense([node.pred for node in nodes], nodes)
    active = [each for each in wording.readings or readings if not each.endswith(PASSIVE)]
    sense.readings = [each + PASSIVE * wording.passive for each in active]
    is_perfect = clause.complement.endswith("perf") if wording.perfect is None else wording.perfect
    sense.complement = [wording.complement + " perf" * is_perfect]
    return sense
