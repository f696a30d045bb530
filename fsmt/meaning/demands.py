"""From a source f-structure and a pair's table to the constraints on its translation."""

from collections.abc import Callable

from fsmt.analysis.derive import Analysis
from fsmt.analysis.grammar import Grammar
from fsmt.meaning.phrases import with_adverbs, with_question_tag
from fsmt.meaning.table import MeaningTable
from fsmt.meaning.verbs import FunctionWords, VerbTransfer
from fsmt.models.settings import FORMALITIES
from fsmt.rules.links import is_entity
from fsmt.rules.rule import TargetNode
from fsmt.structures.fstructure import CLOSE, CONJ, END, OBJ, ROOT, SET_OFF, SUBJ, FStructure, Node
from fsmt.transfer.constraints import CONTENT, Constraints, Demand, Sense, TargetWords
from fsmt.transfer.forced import Wording
from fsmt.transfer.readings import is_finite

_VERBS = ("VERB", "AUX")


class Meaning:
    """Works out the constraints of each sentence that one model translates."""

    def __init__(
        self,
        table: MeaningTable,
        source: Grammar,
        target: Grammar,
        established: Callable[[FStructure, int], list[str]],
    ) -> None:
        """`established` gives the permitted translations of a name, and none for other words."""
        self.table = table
        self._negatives = source.negative_words
        self._negation = target.negation
        self._reflexive = source.concord.reflexives.get("")
        self._established = established
        self._cues = {
            words[0]: words
            for words in map(str.split, table.senses)
            if len(words) == 3 and words[1] in ("after", "before")
        }
        self._verbs = VerbTransfer(table, source.negative_words)
        addressees = {word for own in table.addresses.values() for word in own.rewordings.values()}
        self._target = TargetWords(
            target.negative_words, table.copulas, table.light_verbs, table.helpers, addressees
        )

    def constraints(
        self, structure: FStructure, function_words: FunctionWords, formality: str = ""
    ) -> Constraints:
        address = self.table.addresses.get(formality)
        demands = []
        for index, node in enumerate(structure.nodes):
            demand = Demand()
            demand.is_negative = node.pred in self._negatives
            demand.may_negate = self.table.negative_affixes.search(node.pred) is not None
            demand.is_kept = not self._is_dispensable(structure, index)
            if node.cat in _VERBS:
                self._verbs.constrain(demand, structure, index, function_words)
                demand.has_particle = node.pred.startswith(self.table.particles) or any(
                    child.function == "PRT" for child in node.children
                )
                if self.table.reflexives:
                    demand.rewordings = self._reflexives(structure, index)
            elif node.pred == self._reflexive:
                demand.rewordings = self._reflexives(structure, structure.mothers[index])
            elif texts := self._senses(structure, index):
                demand.senses = [self._sense(text, node) for text in texts]
                demand.is_kept = demand.is_kept or node.cat != "PRON"
            if node.features.values:
                demand.marks = _marks(node)
            if rewordings := self.table.rewordings.get(node.pred):
                chosen = address.rewordings if address else {}
                demand.rewordings = {
                    word: chosen.get(f"{word.split()[0]} {own}", own)
                    if node.features.get("PERS") == "2"
                    else own
                    for word, own in rewordings.items()
                }
            demands.append(demand)
        constraints = Constraints(structure, demands, self._target)
        constraints.moves_commas = self.table.comma_inside_quotes and any(
            SET_OFF in demand.marks for demand in demands
        )
        if address:
            constraints.rewordings, constraints.command = address.rewordings, address.command
        return constraints

    def rephrased(self, analysis: Analysis) -> Analysis:
        """The analysis with its question tag and its fixed phrases read as wholes."""
        analysis = with_question_tag(analysis, self.table.question_tag, self.table.target_tag)
        return with_adverbs(analysis, self.table.phrases)

    def formalities(self, root: Node) -> list[str]:
        """The form of address of each pronoun and command in a target structure."""
        if not self.table.addresses:
            return []
        return [
            name
            for node in FStructure(root).nodes
            for name in FORMALITIES
            if node.pred in self.table.addresses[name].rewordings.values()
            or node.features.matches({"MOOD": "imp", **self.table.addresses[name].command})
        ]

    def _senses(self, structure: FStructure, index: int) -> list[str]:
        node, senses = structure.nodes[index], self.table.senses
        own = senses.get(node.pred) or senses.get(f"{node.cat} {node.pred}")
        if node.function == SUBJ and node.cat == "PRON":  # Its verb shows its number.
            number = structure.nodes[structure.mothers[index]].features.get("NUM")
            return senses.get(f"{node.pred} {number}", [])
        if node.cat == "ADV" and node.position >= 0:
            before, word, after = (["", *structure.words, ""])[node.position : node.position + 3]
            for pair in (f"{before} ({word})", f"({word}) {after}"):
                own = senses.get(pair.lower(), own)
        if cue := self._cues.get(node.pred):
            at, (_, side, other) = node.position, cue
            words = structure.words[:at] if side == "after" else structure.words[at:]
            own = senses[" ".join(cue)] if other in map(str.lower, words) else own
        return own or (self._established(structure, index) if node.cat == "PROPN" else [])

    def _sense(self, text: str, source: Node) -> Sense:
        """The word that the generator must see, a negation or else the last, stands for all."""
        words = text.split()
        head = 0 if words[0] in self._negation else len(words) - 1
        cat = "PART" if words[head] in self._negation else source.cat
        if len(words) == 1 or cat not in ("PART", "PROPN"):
            return Sense(words, [TargetNode(-1, "", cat, text, 0)])
        sense = Sense(words, [TargetNode(-1, "", cat, words[head], 0)])
        sense.wordings = {0: Wording(tuple(words[:head]), tuple(words[head + 1 :]))}
        return sense

    def _is_dispensable(self, structure: FStructure, index: int) -> bool:
        """A listed pair of words, such as "immer noch", may lose its first or its second."""
        node = structure.nodes[index]
        if node.pred in self.table.limits and any(map(_is_quantity, node.children)):
            return False
        listed = self.table.dispensable.get(node.cat)
        if listed is None:
            return node.cat not in CONTENT
        if node.cat == "SCONJ" and node.position == 0:  # Only it shows that a clause is embedded.
            return False
        if node.pred in listed or (node.cat == "PRON" and node.function != OBJ):
            return True
        at, words = node.position, structure.words
        pairs = (words[max(at - 1, 0) : at + 1], words[at : at + 2]) if at >= 0 else ()
        return any(" ".join(pair).lower() in listed for pair in pairs)

    def _reflexives(self, structure: FStructure, verb: int) -> dict[str, str]:
        """Every reflexive of the target is replaced by the one for this verb's subject."""
        reflexives = self.table.reflexives
        subject = _subject(structure, verb)
        if subject is None:
            return {}
        number = "plur" if subject.child(CONJ) else subject.features.get("NUM")
        own = reflexives.get(subject.pred) or reflexives.get(f"{subject.pred} {number}")
        own = own or reflexives.get(number)
        return {f"PRON {word}": own for word in reflexives.values()} if own else {}


def _is_quantity(node: Node) -> bool:
    return node.cat == "NUM" or is_entity(node) or node.child("NUMBER") is not None


def _marks(node: Node) -> dict[str, str]:
    """A final mark stays, and so does a comma that alone joins a quotation or a main clause."""
    end = node.features.get(END)
    # German ends a plain request with "!", where English has a full stop.
    is_request = end == "!" and node.features.get("MOOD") == "imp"
    marks = {END: end} if end and not is_request else {}
    if node.function == ROOT and "?" not in end and not node.features.get("CLAUSE-TYPE"):
        marks["CLAUSE-TYPE"] = ""  # A statement does not become a question.
    if node.features.get(SET_OFF) == "," and is_finite(node.features):
        is_main = node.function in (CONJ, "PARATAXIS") and node.child("COORD") is None
        if is_main or node.features.get(CLOSE):
            marks[SET_OFF] = ","
    return marks


def _subject(structure: FStructure, verb: int) -> Node | None:
    """That of the verb, or of the modals above it."""
    while verb >= 0:
        if subject := structure.nodes[verb].child(SUBJ):
            return subject
        verb = structure.mothers[verb]
        if verb >= 0 and structure.nodes[verb].cat != "AUX":
            break
    return None
