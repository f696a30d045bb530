"""Inflection with a language's inflector. The table holds only what the text showed besides."""

import math
from collections import Counter, defaultdict
from typing import Final

from fsmt.generation.inflected_words import COMPOUND_SLOT
from fsmt.generation.inflection import ANY_SLOT, Forms, Inflector, learn_rules, likeliest
from fsmt.morphology.lexicon import Morphology
from fsmt.structures.fstructure import parse_bundle
from fsmt.text.detokenise import COMPOUND_MARK, Spelling

_VARIANT: Final = -2.0  # the log probability of a second form for the same slot
_OTHER_SLOT: Final = -3.0  # and of a form seen in another slot, where the inflector only guesses
# The inflector's answer counts as this many words of text.
_TRUST_IN_KNOWN: Final = 3.0
_TRUST_IN_GUESS: Final = 0.5


class ParadigmInflector(Inflector):
    """An inflector that takes its forms from the language's full paradigms."""

    def __init__(self, table: Inflector, morphology: Morphology, spelling: Spelling) -> None:
        super().__init__(table.attested, table.rules)
        self._morphology = morphology
        self._spelling = spelling

    def forms(self, lemma: str, cat: str, slot: str) -> Forms:
        forms = self.attested.get(f"{lemma}\t{cat}\t{slot}")
        if forms is not None:
            return forms
        forms, known = self.regular(lemma, cat, slot)
        if known or slot == COMPOUND_SLOT:
            return forms
        others = self.attested.get(f"{lemma}\t{cat}\t{ANY_SLOT}", [(lemma, 0.0)])
        if not forms:
            return others
        return forms + [
            (form, score + _OTHER_SLOT) for form, score in others if form != forms[0][0]
        ]

    def regular(self, lemma: str, cat: str, slot: str) -> tuple[Forms, bool]:
        """The inflector's forms, and whether they are more than a guess."""
        if slot == COMPOUND_SLOT:
            form = super().forms(lemma, cat, slot)[0][0]
            if cat != "NOUN" or not form.endswith(COMPOUND_MARK):
                form = (
                    f"{lemma[0].upper()}{lemma[1:]}-{COMPOUND_MARK}" if lemma.isalnum() else lemma
                )
            return [(form, 0.0)], False
        is_copied = cat == "PROPN" and lemma.islower()  # an unknown word of the source language
        if is_copied or not (slot and lemma.replace("-", "").isalpha()):
            return [], False
        found = self._morphology.inflect(lemma, cat, parse_bundle(slot))[:2]
        forms = [
            (self._spelling.token(form.text, cat), _VARIANT * rank)
            for rank, form in enumerate(found)
        ]
        return forms, bool(found) and found[0].known


def learn_exceptions(
    counts: Counter[tuple[str, str, str, str]], morphology: Morphology, spelling: Spelling
) -> Inflector:
    """From counts of (lemma, category, slot, form), with the inflector's forms as a prior."""
    paradigms: defaultdict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    for (lemma, cat, slot, form), count in sorted(counts.items()):
        paradigms[lemma, cat, slot][form] += count
    rules = learn_rules({key: seen for key, seen in paradigms.items() if key[2] == COMPOUND_SLOT})
    inflector = ParadigmInflector(Inflector({}, rules), morphology, spelling)

    attested = {}
    anywhere: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for (lemma, cat, slot), seen in paradigms.items():
        regular, known = inflector.regular(lemma, cat, slot)
        if not known and slot != COMPOUND_SLOT:
            anywhere[lemma, cat].update(seen)
        trust = _TRUST_IN_KNOWN if known else _TRUST_IN_GUESS
        # Against a known form, another that was seen once is a parser error.
        weights = {form: float(count) for form, count in seen.items() if count > 1 or not known}
        if known and cat in ("VERB", "AUX") and "Number" in slot:
            # The language model must not get the chance to break a verb's agreement.
            for form in list(weights):
                if lemma in [reading.lemma for reading in morphology.readings(form)]:
                    del weights[form]
        for form, score in regular:
            weights[form] = seen[form] + trust * math.exp(score)
        forms = likeliest(weights)
        if not known or [form for form, _ in forms] != [form for form, _ in regular]:
            attested[f"{lemma}\t{cat}\t{slot}"] = forms
    for (lemma, cat), seen in anywhere.items():
        attested[f"{lemma}\t{cat}\t{ANY_SLOT}"] = likeliest(
            {form: float(n) for form, n in seen.items()}
        )
    return Inflector(attested, rules)
