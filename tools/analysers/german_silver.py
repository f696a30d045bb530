"""Vetting the teacher's German trees: each word gets a reading from the lexicon that fits the tree.

A tree in which agreement or government fails is repaired if one change of relation does it, and
is otherwise left out. Long sentences may keep a fault, since the checks are strict.
"""

from collections.abc import Iterator
from functools import cache

from german_agreement import apply_readings, choose_readings
from german_conversion import to_universal
from german_lexicon import Lexicon, Reading, features_of, open_class_tags
from german_treebanks import starts_sentence
from tree_editing import dependents

from fsmt.structures.tree import Token

_WORDS_PER_FAULT = 13
_MOST_READINGS = 8
_OPEN_CLASSES = {"NN": "NOUN", "NE": "PROPN", "AD": "ADJ", "VV": "VERB", "VA": "VERB", "CA": "NUM",
                 "TR": "NOUN", "IT": "INTJ", "XY": "SYM", "AP": "ADP", "KO": "CCONJ"}  # fmt: skip
_COMPARED = ("Case", "Number", "Gender", "Person", "Tense", "Mood")
_ARGUMENTS = ("nsubj", "obj", "obl:arg")


class Vetter:
    """Turns the teacher's sentences into UD trees with the lexicon's tags."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._candidates = cache(self._costed_readings)

    def vetted(self, labelled: list[Token]) -> list[Token] | None:
        """The tree, or None if it cannot be trusted."""
        tokens, faults = self.converted(labelled)
        return tokens if faults <= len(tokens) // _WORDS_PER_FAULT else None

    def converted(self, labelled: list[Token]) -> tuple[list[Token], int]:
        """The tree, and how many faults are left in it."""
        tokens = to_universal(labelled, self._lexicon)
        _settle_label(tokens)
        for index in range(len(tokens)):
            self._settle_second_person(tokens, index)
        candidates = [
            self._candidates(
                token.form,
                token.lemma,
                token.xpos,
                tuple([token.feats.get(name) for name in _COMPARED]),
                starts_sentence(tokens, index),
            )
            for index, token in enumerate(tokens)
        ]
        for token, found in zip(tokens, candidates, strict=True):
            if token.deprel == "amod" and all(reading.tag.upos == "DET" for reading in found):
                token.deprel = "det"  # "andere"
        readings, faults = choose_readings(tokens, candidates)
        if 0 < faults <= 2 and len(tokens) < _WORDS_PER_FAULT:
            for _ in _relabellings(tokens):
                other_readings, other_faults = choose_readings(tokens, candidates)
                if not other_faults:
                    readings, faults = other_readings, 0
                    break
        apply_readings(tokens, readings)
        for index, token in enumerate(tokens):
            if token.xpos == "VVPP":
                _settle_participle(tokens, index, candidates[index])
            elif token.deprel == "nmod" and tokens[token.head].upos == "VERB":
                token.deprel = "obl"
        return tokens, faults

    def _settle_second_person(self, tokens: list[Token], index: int) -> None:
        """The teacher hardly knows imperatives, or "ihr" as a subject."""
        verb = tokens[index]
        if verb.xpos[0] != "V" or verb.deprel == "xcomp":
            return
        clause = verb.head if verb.deprel in ("aux", "aux:pass", "cop") else index
        if dependents(tokens, clause, "nsubj", "nsubj:pass", "csubj", "expl"):
            return
        tags = [reading.tag for reading in self._lexicon.readings(verb.form, True)]
        numbers = {
            (tag.stts[2:], features_of(tag).get("Number"))
            for tag in tags
            if features_of(tag).get("Person") == "2"
        }
        objects = {tokens[c].form.lower(): c for c in dependents(tokens, clause, "obl:arg", "obj")}
        is_exclaimed = tokens[-1].form == "!"
        opens = starts_sentence(tokens, index) or tokens[index - 1].form.lower() in ("bitte", ",")
        if ("FIN", "Plur") in numbers and "ihr" in objects and not (is_exclaimed and opens):
            subject = tokens[objects["ihr"]]
            subject.deprel, subject.xpos, subject.feats, verb.feats = "nsubj", "PPER", {}, {}
        elif opens and (
            (("IMP", "Sing") in numbers and "mich" not in objects and verb.lemma != "haben")
            or (("IMP", "Plur") in numbers and (is_exclaimed or "euch" in objects))
        ):
            verb.xpos, verb.feats = verb.xpos[:2] + "IMP", {}

    def _costed_readings(
        self, form: str, lemma: str, stts: str, values: tuple[str | None, ...], is_initial: bool
    ) -> dict[Reading, float]:
        """A word's likeliest readings, each at its distance from the teacher's."""
        lexicon = self._lexicon
        readings = lexicon.readings(form, is_initial)
        upos = _OPEN_CLASSES.get(stts[:2], "X") if stts != "ADV" else "ADV"
        if not any(map(str.isalnum, form)) and stts[0] == "$":
            upos = "PUNCT"
        is_function_word = form.lower() in lexicon.function_words
        if stts == "NE" and form[0].isupper() and not is_function_word:
            # The teacher takes an unusual first word, such as an imperative, for a name.
            verbs = [reading for reading in readings if reading.tag.upos == "VERB"]
            readings = verbs + [Reading(form, tag) for tag in open_class_tags("PROPN")]
        elif not readings or (
            stts in ("NN", "ADJA")
            and not (is_function_word or is_initial)
            and all(r.tag.upos not in (upos, "PROPN") for r in readings)
        ):
            guessed = [r for r in lexicon.guessed_readings(form) if r.tag.upos == upos]
            readings = guessed or [Reading(lemma, tag) for tag in open_class_tags(upos)]

        def distance(reading: Reading) -> float:
            ours, features = reading.tag.stts, features_of(reading.tag)
            theirs = zip(_COMPARED, values, strict=True)
            return (
                1.5 * (ours[0] != stts[0])
                + 1.0 * (ours[2:] != stts[2:] if ours[0] == "V" else ours != stts)
                + 0.05 * (reading.lemma != lemma)
                + 0.3 * sum(features.get(name, value) != value for name, value in theirs if value)
                + 0.2 * (reading.tag.upos == "PROPN" and features.get("Number") == "Plur")
                + 3.0 * (reading.tag.xpos == "NE.Gen" and form[-1] not in "sßxz" and is_initial)
            )

        nearest = sorted(readings, key=distance)
        return {r: distance(r) for r in nearest[: None if is_function_word else _MOST_READINGS]}


def _settle_label(tokens: list[Token]) -> None:
    """In a label such as "Dateien öffnen", what the teacher calls a subject is the object."""
    last = tokens[-1]
    is_infinitive = last.xpos[0] == "V" and last.form.endswith(("en", "ln", "rn"))
    if last.head < 0 and is_infinitive and not dependents(tokens, len(tokens) - 1, "aux", "mark"):
        for subject in dependents(tokens, len(tokens) - 1, "nsubj"):
            if tokens[subject].xpos in ("NN", "NE"):
                tokens[subject].deprel = "obj"


def _relabellings(tokens: list[Token]) -> Iterator[None]:
    """Give the arguments other relations, one change at a time, and undo it before the next."""
    arguments = [token for token in tokens if token.deprel in _ARGUMENTS]
    for token in arguments:
        if tokens[token.head].xpos[0] != "V":
            continue
        old = token.deprel
        for new in _ARGUMENTS:
            rivals = [t for t in arguments if t.head == token.head and t.deprel == new]
            if new == old or (new == "nsubj" and tokens[token.head].deprel == "xcomp"):
                continue
            for rival in rivals:
                rival.deprel = old
            token.deprel = new
            yield
            token.deprel = old
            for rival in rivals:
                rival.deprel = new


def _settle_participle(tokens: list[Token], index: int, readings: dict[Reading, float]) -> None:
    """ "hat mir gefallen" is of "gefallen", and "ist gefallen" of "fallen"."""
    token = tokens[index]
    lemmas = sorted({r.lemma for r in readings if r.tag.stts == "VVPP"}, key=len)
    if len(lemmas) == 2 and lemmas[1] == "ge" + lemmas[0]:
        with_haben = any(tokens[c].lemma == "haben" for c in dependents(tokens, index, "aux"))
        has_dative = dependents(tokens, index, "obl:arg") and not dependents(tokens, index, "obj")
        if with_haben and (has_dative or lemmas[0] == "fallen"):
            token.lemma = lemmas[1]
        elif lemmas[0] in ("fallen", "hören", "brauchen"):
            token.lemma = lemmas[0]
