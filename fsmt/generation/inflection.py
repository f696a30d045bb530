"""Inflection: a table of attested forms, and suffix rules for all other lemmas."""

import math
from collections import Counter, defaultdict
from pathlib import Path
from typing import Final

from fsmt.files.versioned import read_json, reporting_damage, write_json

_FORMAT: Final = "inflection table"
_VERSION: Final = 1
_INFLECTING: Final = {"NOUN", "PROPN", "VERB", "ADJ", "ADV"}
_MAX_SUFFIX: Final = 4
_MAX_FORMS: Final = 3
_MIN_SHARE: Final = 0.08  # rarer forms of a slot mostly come from parser errors
_AGREEMENTS: Final = ("3sing", "3plur")
ANY_SLOT: Final = "*"

Forms = list[tuple[str, float]]


class Inflector:
    """Gives the forms of a lemma, as the training text showed them or by suffix rules.

    `attested` maps "lemma, category, slot" to forms with log probabilities.

    `rules` maps "category, slot, end of lemma" to (letters to remove, letters to add).
    """

    def __init__(self, attested: dict[str, Forms], rules: dict[str, tuple[int, str]]) -> None:
        self.attested = attested
        self.rules = rules

    def forms(self, lemma: str, cat: str, slot: str) -> Forms:
        forms = self.attested.get(f"{lemma}\t{cat}\t{slot}")
        if forms is None and cat == "AUX":
            forms = self.attested.get(f"{lemma}\tVERB\t{slot}")
        if forms is None and cat not in _INFLECTING:
            forms = self.attested.get(f"{lemma}\t{cat}\t{ANY_SLOT}")
        return forms or [(_guess(self.rules, lemma, cat, slot), 0.0)]

    def save(self, path: Path) -> None:
        write_json(path, _FORMAT, _VERSION, {"attested": self.attested, "rules": self.rules})


def read_inflector(path: Path) -> Inflector:
    with reporting_damage(_FORMAT, path):
        record = read_json(path, _FORMAT, _VERSION)
        attested = {
            key: [(str(form), float(score)) for form, score in forms]
            for key, forms in record["attested"].items()
        }
        rules = {key: (int(cut), str(added)) for key, (cut, added) in record["rules"].items()}
    return Inflector(attested, rules)


def _guess(rules: dict[str, tuple[int, str]], lemma: str, cat: str, slot: str) -> str:
    if cat in _INFLECTING and lemma[-1].isalpha():
        for length in range(min(_MAX_SUFFIX, len(lemma)), -1, -1):
            rule = rules.get(f"{cat}\t{slot}\t{lemma[len(lemma) - length :]}")
            if rule is not None and rule[0] < len(lemma):
                return lemma[: len(lemma) - rule[0]] + rule[1]
    return lemma


def likeliest(weights: dict[str, float]) -> Forms:
    total = sum(weights.values())
    ranked = sorted(weights.items(), key=lambda item: -item[1])[:_MAX_FORMS]
    return [
        (form, round(math.log(weight / total), 2))
        for rank, (form, weight) in enumerate(ranked)
        if rank == 0 or weight >= _MIN_SHARE * total
    ]


def learn_inflector(counts: Counter[tuple[str, str, str, str]]) -> Inflector:
    """Learn from counts of (lemma, category, slot, form)."""
    paradigms: defaultdict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    for (lemma, cat, slot, form), count in sorted(counts.items()):
        paradigms[lemma, cat, slot][form] += count
        if cat not in _INFLECTING:
            paradigms[lemma, cat, ANY_SLOT][form] += count
    rules = learn_rules(paradigms)
    attested = {}
    for (lemma, cat, slot), seen in paradigms.items():
        total = seen.total()
        forms = likeliest({form: float(count) for form, count in seen.items()})
        is_regular = len(forms) == 1 and forms[0][0] == _guess(rules, lemma, cat, slot)
        if not (is_regular and cat in _INFLECTING and total < 100):
            attested[f"{lemma}\t{cat}\t{slot}"] = forms
    return without_false_agreement(Inflector(attested, rules))


def without_false_agreement(inflector: Inflector) -> Inflector:
    """Drop a present form that is regular only for another person: its subject was misparsed."""
    attested = {}
    for key, forms in inflector.attested.items():
        lemma, cat, slot = key.split("\t")
        tense, _, agreement = slot.rpartition(" ")
        if cat == "VERB" and tense.startswith("fin pres") and agreement[:1].isdigit():
            others = {_guess(inflector.rules, lemma, cat, f"{tense} {n}") for n in _AGREEMENTS}
            others.discard(_guess(inflector.rules, lemma, cat, slot))
            forms = [(form, score) for form, score in forms if form not in others]
        if forms:
            attested[key] = forms
    return Inflector(attested, inflector.rules)


def learn_rules(
    paradigms: dict[tuple[str, str, str], Counter[str]],
) -> dict[str, tuple[int, str]]:
    """For each ending, the edit that most lemmas take, where a shorter ending would differ."""
    votes: defaultdict[tuple[int, str, str, str], Counter[tuple[int, str]]] = defaultdict(Counter)
    for (lemma, cat, slot), seen in paradigms.items():
        if cat not in _INFLECTING:
            continue
        form = seen.most_common(1)[0][0]
        stem = 0
        while stem < min(len(lemma), len(form)) and lemma[stem] == form[stem]:
            stem += 1
        cut = len(lemma) - stem
        for length in range(cut, min(_MAX_SUFFIX, len(lemma) - 1) + 1):
            votes[length, cat, slot, lemma[len(lemma) - length :]][cut, form[stem:]] += 1
    rules: dict[str, tuple[int, str]] = {}
    for (length, cat, slot, ending), edits in sorted(votes.items()):
        (cut, added), count = edits.most_common(1)[0]
        sample = "_" + (ending or "x")
        differs = _guess(rules, sample, cat, slot) != sample[: len(sample) - cut] + added
        if differs and (count > 1 or length == 0):
            rules[f"{cat}\t{slot}\t{ending}"] = (cut, added)
    return rules
