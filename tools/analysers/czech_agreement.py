"""Choosing the readings of a Czech tree's words so that they agree and are governed."""

from collections.abc import Callable, Sequence
from functools import cache

from czech_lexicon import Reading

from fsmt.structures.conllu import format_features, parse_features
from fsmt.structures.tree import Token

Options = dict[Reading, float]  # A word's readings with their costs

FAULT = 100.0  # The cost of breaking a rule
DOUBT = 1.0  # The cost of what is merely unusual

_NOMINAL = {"NOUN", "PROPN", "PRON", "DET", "NUM", "ADJ", "SYM", "X"}
_NOUNS = ("NOUN", "PROPN")
_UPOS_OF = {
    "case": {"ADP"}, "amod": {"ADJ"}, "det": {"DET"}, "nummod": {"NUM", "DET"}, "aux": {"AUX"},
    "cop": {"AUX"}, "mark": {"SCONJ", "PART"}, "cc": {"CCONJ", "ADV", "PART"}, "expl": {"PRON"},
    "advmod": {"ADV", "PART", "CCONJ"}, "punct": {"PUNCT"}, "discourse": {"INTJ", "PART"},
    "nsubj": _NOMINAL, "obj": _NOMINAL, "obl": _NOMINAL, "nmod": _NOMINAL, "flat": _NOMINAL,
    "vocative": _NOMINAL,
}  # fmt: skip
_BARE_CASES = {
    "nsubj": ("Nom",), "nsubj:pass": ("Nom",), "obj": ("Acc",), "vocative": ("Voc",),
    "obl:arg": ("Dat", "Ins", "Gen"), "obl": ("Ins", "Acc", "Dat", "Gen"), "obl:agent": ("Ins",),
    "nmod": ("Gen", "Ins", "Dat", "Nom"), "root": ("Nom",),
}  # fmt: skip
_CLAUSES = ("root", "ccomp", "csubj", "advcl", "acl", "parataxis", "xcomp", "conj")
_CONCORD = ("Case", "Number", "Gender", "Animacy")
QUANTIFIERS = ("nummod:gov", "det:numgov")

features = cache(parse_features)


def reading_of(token: Token) -> Reading:
    return Reading(token.lemma, token.upos, format_features(token.feats))


def _clash(first: Reading, second: Reading, names: Sequence[str]) -> bool:
    ours, theirs = features(first.feats), features(second.feats)
    return any(ours[name] != theirs[name] for name in names if name in ours and name in theirs)


class Constraints:
    """The rules that one tree lays on its words. They form a tree, so the best choice is exact."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.below: list[dict[str, int]] = [{} for _ in tokens]
        for index, token in enumerate(tokens):
            if token.head >= 0:
                self.below[token.head].setdefault(token.deprel, index)
        self.partners = [self._partner(token) for token in tokens]

    def resolve(self, options: list[Options]) -> float:
        """Give each word its best reading, and return the cost."""
        cost = self._solve(options, self._own_cost)
        if any(token.lemma == "který" for token in self.tokens):  # Its noun is now settled.
            return self._solve(options, lambda i, r: self._own_cost(i, r) + self._relative(i, r))
        return cost

    def _solve(self, options: list[Options], own_cost: Callable[[int, Reading], float]) -> float:
        dependents: list[list[int]] = [[] for _ in self.tokens]
        order: list[int] = []
        for index, partner in enumerate(self.partners):
            (dependents[partner] if partner >= 0 else order).append(index)
        for index in order:
            order += dependents[index]
        totals: dict[int, Options] = {}

        def best(index: int, above: Reading | None) -> tuple[float, Reading]:
            return min(
                (cost + (self._edge_cost(index, reading, above) if above else 0), reading)
                for reading, cost in totals[index].items()
            )

        for index in reversed(order):
            totals[index] = {
                reading: cost
                + own_cost(index, reading)
                + sum(best(dependent, reading)[0] for dependent in dependents[index])
                for reading, cost in options[index].items()
            }
        chosen: dict[int, Reading] = {}
        for index in order:
            reading = chosen[index] = best(index, chosen.get(self.partners[index]))[1]
            token = self.tokens[index]
            token.lemma, token.upos = reading.lemma, reading.upos
            token.feats = parse_features(reading.feats)
        return best(order[0], None)[0]

    def _partner(self, token: Token) -> int:
        """The word to agree with: the head, or the copula of a predicate that does not agree."""
        siblings = self.below[token.head]
        head_agrees = "case" not in siblings and self.tokens[token.head].upos == "ADJ"
        if token.deprel == "nsubj" and "cop" in siblings and not head_agrees:
            return siblings["cop"]
        return token.head

    def _is_counted(self, index: int) -> bool:
        return any(label in self.below[index] for label in QUANTIFIERS)

    def _own_cost(self, index: int, reading: Reading) -> float:
        label, below = self.tokens[index].deprel, self.below[index]
        kind, feats = label.split(":")[0], features(reading.feats)
        if reading.upos not in _UPOS_OF.get(kind, (reading.upos,)):
            return FAULT
        is_verb = reading.upos in ("VERB", "AUX")
        if (is_verb and ("cop" in below or "case" in below or "amod" in below)) or (
            kind in _CLAUSES and reading.upos in ("ADP", "CCONJ", "SCONJ")
        ):
            return FAULT
        if feats.get("Mood") == "Imp" and ("nsubj" in below or "mark" in below):
            return FAULT
        has_verb = is_verb or {"cop", "aux:pass"} & below.keys()
        if kind in _CLAUSES and not has_verb and {"nsubj", "aux"} & below.keys():
            return FAULT
        doubt = DOUBT * (reading.upos == "ADJ" and kind in ("nsubj", "obj", "obl", "nmod"))
        return doubt + self._case_cost(index, feats["Case"]) if "Case" in feats else doubt

    def _case_cost(self, index: int, case: str) -> float:
        label, below = self.tokens[index].deprel, self.below[index]
        if self._is_counted(index):
            return FAULT * (case != "Gen")
        if label in QUANTIFIERS:
            governor = self.tokens[index].head
            is_object = "case" in self.below[governor] or self.tokens[governor].deprel[:2] == "ob"
            return FAULT * (case != ("Acc" if is_object else "Nom"))
        if "case" in below:
            return 0
        usual = ("Nom", "Ins") if "cop" in below else _BARE_CASES.get(label)
        if "mark" in below and "cop" not in below:  # "jako dítě" may be in any case.
            return DOUBT * (case != "Nom")
        if usual is None:
            return DOUBT * (case == "Voc")
        return FAULT if case not in usual else DOUBT * usual.index(case) / 2

    def _edge_cost(self, index: int, ours: Reading, theirs: Reading) -> float:
        token, below = self.tokens[index], self.below[index]
        label = token.deprel
        names: Sequence[str]
        if label in ("amod", "det", "nummod", "det:nummod"):
            cases = features(ours.feats).get("Case"), features(theirs.feats).get("Case")
            if cases == ("Nom", "Voc") or self._is_counted(token.head):
                return FAULT * _clash(ours, theirs, _CONCORD[1:]) + _clash(ours, theirs, _CONCORD)
            names = ("Case", "Gender") if label == "nummod" else _CONCORD
            return FAULT * _clash(ours, theirs, names)
        if label == "case":
            if self._is_counted(token.head):
                return FAULT * ("Case=Acc" not in ours.feats)
            return FAULT * _clash(ours, theirs, ("Case",))
        if label.startswith("nsubj"):
            return self._subject_cost(index, ours, theirs)
        if label in ("conj", "flat", "appos"):
            if {"case", "cop", "nsubj"} & below.keys() or self._is_counted(index):
                return 0
            names = _CONCORD if ours.upos == "ADJ" or label == "flat" else ("Case",)
            if ours.upos == "VERB":
                names = ("Number", "Gender", "Animacy", "Mood", "VerbForm")
            unlike = (ours.upos == "VERB") != (theirs.upos == "VERB")
            if self._is_counted(token.head):
                return DOUBT * unlike
            return DOUBT * (3 * _clash(ours, theirs, names) + unlike)
        if label in ("cop", "aux:pass") and theirs.upos == "ADJ":
            return DOUBT * _clash(ours, theirs, _CONCORD[1:])
        return 0

    def _subject_cost(self, index: int, subject: Reading, predicate: Reading) -> float:
        feats = features(predicate.feats)
        if self._is_counted(index) or subject.upos == "NUM" or subject.lemma in ("ten", "tenhle"):
            return DOUBT * (feats.get("Number") == "Plur") + _clash(
                subject, predicate, _CONCORD[1:]
            )
        if "conj" in self.below[index]:
            return DOUBT * (feats.get("Number") == "Sing")
        if subject.lemma == "vy":  # The polite plural takes a singular participle.
            return FAULT * _clash(subject, predicate, ("Person",))
        person = features(subject.feats).get("Person", "3") if subject.upos == "PRON" else "3"
        is_wrong = feats.get("Person", person) != person or _clash(subject, predicate, _CONCORD[1:])
        return FAULT * is_wrong

    def _relative(self, index: int, reading: Reading) -> float:
        if reading.lemma != "který":
            return 0
        clause = self.tokens[index]
        while clause.head >= 0 and clause.deprel != "acl:relcl":
            clause = self.tokens[clause.head]
        is_relative = clause.head >= 0 and self.tokens[index].deprel != "det"
        if is_relative != ("PronType=Rel" in reading.feats):
            return FAULT
        noun = self.tokens[clause.head]
        is_known = is_relative and noun.upos in _NOUNS
        return 3 * DOUBT * (is_known and _clash(reading, reading_of(noun), _CONCORD[1:]))
