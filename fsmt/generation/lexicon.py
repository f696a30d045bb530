"""What generation must know of a lemma: a noun's gender, a verb's prefix and its auxiliary."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Final

from fsmt.analysis.derive import Analysis
from fsmt.analysis.grammar import Auxiliary, Grammar
from fsmt.analysis.target_view import NOUNS
from fsmt.files.versioned import read_json, reporting_damage, write_json
from fsmt.generation.words import is_verb
from fsmt.morphology.lexicon import Morphology
from fsmt.structures.fstructure import Features, parse_bundle

_FORMAT: Final = "target lexicon"
_VERSION: Final = 1
_GENDER: Final = {"Gender": "GEND", "Animacy": "ANIM"}
# The inflector's answer counts as this many words of text, if it is no guess.
_TRUST: Final = 3


class Lexicon:
    """The fixed properties of target lemmas, such as a noun's gender.

    The tables hold what the training text showed. The inflector answers for other lemmas.
    """

    def __init__(self, tables: dict[str, dict[str, str]], morphology: Morphology | None) -> None:
        self._tables = tables
        self._genders = tables["genders"]
        self._prefixes = tables["prefixes"]
        self._auxiliaries = tables["auxiliaries"]
        self._morphology = morphology

    def gender(self, noun: str, cat: str) -> dict[str, str]:
        """GEND and, where the language has it, ANIM."""
        if noun in self._genders or self._morphology is None:
            return parse_bundle(self._genders.get(noun, ""))
        inherent = self._morphology.inherent(noun, cat)
        return {own: inherent[name].lower() for name, own in _GENDER.items() if name in inherent}

    def prefix(self, verb: str) -> str:
        if verb in self._prefixes or self._morphology is None:
            return self._prefixes.get(verb, "")
        return self._morphology.separable_prefix(verb)

    def auxiliary(self, verb: str, choices: list[Auxiliary]) -> Auxiliary:
        """The one that the verb takes, of several that mean the same."""
        seen = [each for each in choices if each.lemma == self._auxiliaries.get(verb)]
        listed = [each for each in choices if verb.endswith(tuple(each.verbs))]
        return (seen or listed or choices)[0]

    def save(self, path: Path) -> None:
        write_json(path, _FORMAT, _VERSION, self._tables)


def read_lexicon(path: Path, morphology: Morphology | None) -> Lexicon:
    with reporting_damage(_FORMAT, path):
        record = read_json(path, _FORMAT, _VERSION)
        tables = {
            name: {lemma: str(value) for lemma, value in record[name].items()}
            for name in ("genders", "prefixes", "auxiliaries")
        }
    return Lexicon(tables, morphology)


def learn_lexicon(
    analyses: Iterable[Analysis], grammar: Grammar, morphology: Morphology | None
) -> Lexicon:
    """From analyses in the target view."""
    genders: defaultdict[str, Counter[str]] = defaultdict(Counter)
    prefixes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    auxiliaries: defaultdict[str, Counter[str]] = defaultdict(Counter)
    auxiliary_lemmas = {each.lemma for each in grammar.auxiliaries}
    for analysis in analyses:
        for node in analysis.structure.nodes:
            words = [lemma for lemma, _ in analysis.function_words.get(node.position, [])]
            if node.cat in NOUNS:
                derived = parse_bundle(analysis.derived.get(node.position, ""))
                gender = Features(
                    {name: derived[name] for name in _GENDER.values() if name in derived}
                )
                if gender.values:
                    genders[node.pred][gender.text] += 1
            elif is_verb(node) and node.features.get("PERF") and len(words) == 1:
                auxiliaries[node.pred][words[0]] += 1
            elif (
                is_verb(node)
                and node.features.get("VFORM") == "fin"
                and node.function == "ROOT"
                and not words
            ):
                prefixes[node.pred][""] += 1
            elif (
                is_verb(node)
                and len(words) == 1
                and words[0] not in auxiliary_lemmas
                and node.pred.startswith(words[0])
            ):
                prefixes[node.pred][words[0]] += 1

    default = Lexicon({"genders": {}, "prefixes": {}, "auxiliaries": {}}, morphology)
    usual_genders = {noun: Features(default.gender(noun, "NOUN")).text for noun in genders}
    usual_prefixes = {verb: default.prefix(verb) for verb in prefixes}
    if morphology is not None:
        for noun, counts in genders.items():
            counts[usual_genders[noun]] += _TRUST * morphology.knows(noun, "NOUN")
        for verb, counts in prefixes.items():
            counts[usual_prefixes[verb]] += _TRUST * morphology.knows(verb, "VERB")
    tables = {
        "genders": _exceptions(genders, usual_genders),
        "prefixes": _exceptions(prefixes, usual_prefixes),
        "auxiliaries": _exceptions(auxiliaries, {}),
    }
    return Lexicon(tables, morphology)


def _exceptions(counts: dict[str, Counter[str]], usual: dict[str, str]) -> dict[str, str]:
    commonest = {lemma: seen.most_common(1)[0][0] for lemma, seen in counts.items()}
    return {lemma: value for lemma, value in commonest.items() if value != usual.get(lemma)}
