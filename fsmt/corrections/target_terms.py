"""The target side of a term: the words to inflect, and those that stand as they are written."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from fsmt.analysis.grammar import Grammar
from fsmt.corrections.plurals import singular
from fsmt.files.versioned import read_toml, reporting_damage
from fsmt.rules.rule import TargetNode
from fsmt.structures.tree import Token
from fsmt.transfer.forced import Wording

NOMINAL = ("NOUN", "PROPN")
_INFLECTED = (*NOMINAL, "VERB", "AUX", "ADJ")


@dataclass(frozen=True)
class TargetTerm:
    """The target nodes of a glossary term, with the words that stand unchanged."""

    nodes: list[TargetNode]
    wordings: dict[int, Wording] = field(default_factory=dict)
    is_plural: bool = False


class TargetTerms:
    """Builds the target nodes of glossary terms from their text."""

    def __init__(
        self, grammar: Grammar, analyse: Callable[[list[str]], list[Token]], language: str
    ) -> None:
        """`analyse` tags and parses some words of the target language."""
        self._grammar = grammar
        self._analyse = analyse
        self._language = language

    def build(self, text: str, cat: str) -> TargetTerm:
        words = text.split()
        if cat in ("VERB", "AUX"):
            is_marked = len(words) > 1 and words[0] in self._grammar.infinitive_markers
            return self._verb(words[is_marked:], cat)
        if cat in _INFLECTED:
            return self._nominal(words, cat)
        return fixed_term(text, cat)

    def _nominal(self, words: list[str], cat: str) -> TargetTerm:
        """Only the head inflects, and any adjectives that agree with it."""
        tokens = self._analyse(words)
        head = _head(tokens, NOMINAL if cat in NOMINAL else (cat,))
        token = tokens[head]
        nodes = [TargetNode(-1, "", cat, token.form, 0)]
        start = head
        while start and cat in NOMINAL and _agrees(tokens[start - 1]):
            start -= 1
        if start:  # Other words stand before the adjectives, so the order must not change.
            start = head
        attribute = self._grammar.function("amod")
        for adjective in tokens[start:head]:
            lemma = adjective.form[0] + adjective.lemma[1:]
            nodes.append(TargetNode(0, attribute, "ADJ", lemma, 0))
        is_plural = (
            token.feats.get("Number") == "Plur" and token.lemma.lower() != token.form.lower()
        )
        if cat == "NOUN" and token.form.islower() and token.form.endswith("s"):
            # Without a sentence, a tagger takes a rare plural for a verb or a singular.
            is_plural = is_plural or bool(singular(token.form, self._language))
        form = token.form if is_plural else ""
        wording = Wording(tuple(words[:start]), tuple(words[head + 1 :]), form)
        return TargetTerm(nodes, {0: wording}, is_plural and cat in NOMINAL)

    def _verb(self, words: list[str], cat: str) -> TargetTerm:
        """The words on each side of the verb are a fixed phrase, which the generator places."""
        if len(words) == 1:
            return TargetTerm([TargetNode(-1, "", cat, words[0], 0)])
        tokens = self._analyse(words)
        # Where particles join their verb, an infinitive ends its phrase.
        head = len(words) - 1 if self._grammar.join_particles else 0
        verbs = [at for at, token in enumerate(tokens) if token.upos in ("VERB", "AUX")]
        if verbs and tokens[head].upos == "ADV":
            head = verbs[0]
        nodes = [TargetNode(-1, "", cat, words[head], 0)]
        wordings = {}
        for phrase in filter(None, (tokens[:head], tokens[head + 1 :])):
            first, *rest = phrase
            wordings[len(nodes)] = Wording((), tuple(each.form for each in rest), first.form)
            nodes.append(TargetNode(0, *self._role(phrase), first.form, 0))
        return TargetTerm(nodes, wordings)

    def _role(self, phrase: list[Token]) -> tuple[str, str]:
        """The function and category of a verb's fixed phrase."""
        first = phrase[0].upos
        if first == "PRON" and len(phrase) == 1:
            return self._grammar.function("obj"), first
        is_prepositional = first == "ADP" and len(phrase) > 1 and phrase[-1].upos != "ADP"
        # In "nimmt es in Betrieb" the phrase stands where a particle would.
        if is_prepositional and not self._grammar.join_particles:
            return self._grammar.function("obl"), first
        return self._grammar.function("compound:prt"), "ADP"


class Comparison:
    """A `comparison.toml`: which adjectives are compared with a word, not with an ending."""

    def __init__(self, path: Path | None) -> None:
        self._takes_endings = re.compile(".*")
        self._words: dict[str, str] = {}
        if path is not None:
            table = read_toml(path, kind := "table of comparison", 1)
            with reporting_damage(kind, path):
                self._takes_endings = re.compile(table.get("takes_endings", ".*"))
                self._words = dict(table.get("words", {}))

    def word(self, adjective: str, degree: str) -> str:
        return "" if self._takes_endings.fullmatch(adjective) else self._words.get(degree, "")


def fixed_term(text: str, cat: str) -> TargetTerm:
    if not text[0].isalnum():  # A placeholder or the like, whose spaces are its own.
        return TargetTerm(
            [TargetNode(-1, "", cat, text.replace(" ", ""), 0)], {0: Wording(form=text)}
        )
    *before, last = text.split()
    return TargetTerm([TargetNode(-1, "", cat, last, 0)], {0: Wording(tuple(before), (), last)})


def _head(tokens: list[Token], cats: tuple[str, ...]) -> int:
    """The parser's root if it fits, or else the last word before any preposition."""
    later = (at for at, token in enumerate(tokens) if at and token.upos == "ADP")
    stop = next(later, len(tokens))
    for index, token in enumerate(tokens[:stop]):
        # Parsers make a bare compound a list of names; only case marks a noun after its head.
        is_last = index == stop - 1 or not tokens[index + 1].form.isalpha()
        if token.head < 0 and token.upos in cats and (is_last or "Case" in token.feats):
            return index
    return stop - 1


def _agrees(token: Token) -> bool:
    return token.upos == "ADJ" and ("Case" in token.feats or "Gender" in token.feats)
