"""The words of a node in a language with concord. Their slots are UD features."""

from typing import Final

from fsmt.analysis.grammar import Auxiliary, Grammar
from fsmt.analysis.target_view import ADNOMINALS, NOUNS
from fsmt.generation.lexicon import Lexicon
from fsmt.generation.ordering import SECOND
from fsmt.generation.words import HEAD, Word, auxiliaries_of, is_verb, verb_form
from fsmt.structures.fstructure import XCOMP, Features, Node

# Two values of an agreement that say where a word stands, not how it inflects.
SUBORDINATE: Final = "SUBORDINATE"
PART_OF_COMPOUND: Final = "COMPOUND"
COMPOUND_SLOT: Final = "Compound=Yes"
POLITE_COMMAND: Final = {"MOOD": "imp", "PERS": "3"}

_SUBJUNCTIVE: Final = {"MOOD": "sub"}  # the form of a polite command: "seien Sie"
_UD_NAMES: Final = {
    "CASE": "Case", "NUM": "Number", "GEND": "Gender", "ANIM": "Animacy", "PERS": "Person",
    "DEGREE": "Degree", "DECLENSION": "Declension", "VARIANT": "Variant", "REFL": "Reflex",
    "AFTER": "After",
}  # fmt: skip
_OF_A_NOUN: Final = ("CASE", "NUM")
_OF_A_PRONOUN: Final = ("CASE", "NUM", "GEND", "ANIM", "PERS", "REFL", "AFTER")
_OF_AN_ADNOMINAL: Final = ("CASE", "NUM", "GEND", "ANIM", "DEGREE", "DECLENSION", "VARIANT")


class WordChooser:
    """Gives a node its head word and auxiliaries, each with the features to inflect it for."""

    def __init__(self, grammar: Grammar, lexicon: Lexicon) -> None:
        self._grammar = grammar
        self._rules = grammar.concord
        self._lexicon = lexicon

    def words(self, node: Node, agreement: dict[str, str], negated: bool) -> list[Word]:
        """Function words in order of scope, then the head word. `negated`: by a prefix."""
        if is_verb(node):
            return self._verb_group(node, agreement, negated)
        values = node.features.values | agreement
        names: tuple[str, ...] = ("DEGREE",)
        if PART_OF_COMPOUND in agreement and node.cat != "ADP":
            return [Word(node.pred, node.cat, COMPOUND_SLOT, HEAD)]
        if node.cat in NOUNS:
            names = _OF_A_NOUN
        elif node.cat == "PRON":
            names = _OF_A_PRONOUN
        elif node.cat in ADNOMINALS:
            names = _OF_AN_ADNOMINAL
            if node.pred in self._rules.declensions:
                values.pop("DECLENSION", None)
        pred = (
            self._grammar.negation_prefix
            if node.pred == self._grammar.bound_negation
            else node.pred
        )
        if pred == self._rules.reflexives.get(""):
            pred = self._rules.reflexives.get(values.get("PERS", "") + values.get("NUM", ""), pred)
        return [Word(pred, node.cat, Features(self._features(values, names)).text, HEAD)]

    def _features(self, values: dict[str, str], names: tuple[str, ...]) -> dict[str, str]:
        features = {_UD_NAMES[name]: values[name].capitalize() for name in names if name in values}
        if features.get("Number") == "Plur" and not self._rules.plural_has_gender:
            features.pop("Gender", None)
        if features.get("Gender") != "Masc":
            features.pop("Animacy", None)
        return features

    def _verb_group(self, node: Node, agreement: dict[str, str], negated: bool) -> list[Word]:
        grammar = self._grammar
        form = verb_form(node)
        is_marked = form == "toinf" and bool(grammar.infinitive_markers)
        form = "inf" if form == "toinf" else form
        finite = node.features.values
        words = []
        for auxiliary in self._auxiliaries(node):
            if not auxiliary.persons or agreement.get("PERS") in auxiliary.persons:
                own = (
                    finite
                    | ({"TENSE": "pres"} if "TENSE" in auxiliary.gives else {})
                    | auxiliary.when
                )
                # The auxiliary of a participle that carries the tense is a clitic.
                is_clitic = grammar.past_is_participle and auxiliary.governs[0] == "pastpart"
                slot = self._verb_slot(form, own, agreement, negated and not is_clitic)
                role = "FINITE-AUX" if form == "fin" else f"AUX-{form}"
                words.append(
                    Word(auxiliary.lemma, "AUX", slot, role + "\t" + SECOND if is_clitic else role)
                )
                negated = negated and is_clitic
            form = auxiliary.governs[0]

        prefix = self._lexicon.prefix(node.pred) if self._rules.verb_second else ""
        polite = self._rules.polite_pronoun
        is_polite = bool(polite) and node.features.matches(POLITE_COMMAND)
        # In the perfect, a modal with a complement stays an infinitive: "hat kommen müssen".
        is_modal = self._rules.verb_second and node.cat == "AUX" and node.child(XCOMP) is not None
        shown = "inf" if is_modal and form == "pastpart" else form
        slot = self._verb_slot(shown, _SUBJUNCTIVE if is_polite else finite, agreement, negated)
        verb = Word(node.pred[len(prefix) :], node.cat, slot, f"{HEAD}\t{form}")
        verb.suffix = " " + polite if is_polite else ""
        if prefix and form == "fin" and SUBORDINATE not in agreement:
            words.append(Word(prefix, "PART", "", "PREFIX"))
        else:
            verb.prefix = prefix
        if is_marked and prefix and not words:
            verb.prefix += grammar.infinitive_markers[0]
        elif is_marked:
            words.insert(0, Word(grammar.infinitive_markers[0], "PART", "", "INF-MARK"))
        return [*words, verb]

    def _auxiliaries(self, node: Node) -> list[Auxiliary]:
        """Each is chosen by the verb that it governs."""
        chosen: list[Auxiliary] = []
        for first in reversed(auxiliaries_of(node, self._grammar)):
            verb = chosen[0].lemma if chosen else node.pred
            if verb not in first.without:
                alike = [each for each in self._grammar.auxiliaries if each.gives == first.gives]
                chosen.insert(0, self._lexicon.auxiliary(verb, alike))
        return chosen

    def _verb_slot(
        self, form: str, finite: dict[str, str], agreement: dict[str, str], negated: bool
    ) -> str:
        if form == "fin":
            mood = finite.get("MOOD", "ind").capitalize()
            features = self._features(agreement, ("PERS", "NUM")) | {
                "VerbForm": "Fin",
                "Mood": mood,
            }
            if mood not in ("Imp", "Cnd"):
                features["Tense"] = finite.get("TENSE", "pres").capitalize()
        elif form == "pastpart" and self._grammar.past_is_participle:
            features = self._features(agreement, ("NUM", "GEND", "ANIM"))
            features |= {"VerbForm": "Part", "Tense": "Past", "Voice": "Act"}
        elif form == "prespart":
            features = {"VerbForm": "Part", "Tense": "Pres"}
        else:
            features = {"VerbForm": "Part" if form == "pastpart" else form.capitalize()}
        if negated:
            features["Polarity"] = "Neg"
        return Features(features).text
