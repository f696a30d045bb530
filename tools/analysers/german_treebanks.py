"""GSD, PUD and our own sentences in one convention: GSD's trees and the lexicon's tags."""

from collections.abc import Iterator
from pathlib import Path

from bracketed import read_bracketed
from german_agreement import apply_readings, children_of, choose_readings
from german_lexicon import Lexicon, Reading, features_of, open_class_tags
from tree_editing import join_hyphenated

from fsmt.analysis.tokeniser import TokeniserRules
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import read_conllu
from fsmt.structures.tree import Token, Tree

RULES = TokeniserRules.load(GRAMMARS / "de" / "tokeniser.toml")

_RENAMED = {"flat:name": "flat", "obl:tmod": "obl", "expl:pv": "obj", "nsubj:outer": "nsubj",
            "cc:preconj": "cc", "iobj": "obl:arg", "orphan": "dep",
            "csubj:pass": "csubj"}  # fmt: skip
_RELATED = ({"NOUN", "PROPN", "X"}, {"VERB", "AUX"}, {"ADJ", "ADV", "DET", "PRON", "NUM", "PART"})
# A treebank's proper noun that is this frequent as a common noun ("Montag") is one.
_COMMON_COUNT = 15


def starts_sentence(tokens: list[Token], index: int) -> bool:
    return index == 0 or tokens[index - 1].form in ('"', ":", "-", "(", ".", "!", "?")


def harmonised_treebank(path: Path, lexicon: Lexicon) -> Iterator[Tree]:
    for tree in read_conllu(path):
        tokens = join_hyphenated(tree.tokens)
        for token in tokens:
            token.form = RULES.read_as.get(token.form, token.form)
            token.deprel = _RENAMED.get(token.deprel, token.deprel)
        _follow_gsd(tokens)
        candidates = [_near_gold(tokens, index, lexicon) for index in range(len(tokens))]
        apply_readings(tokens, choose_readings(tokens, candidates)[0])
        yield Tree(tokens)


def everyday_sentences(lexicon: Lexicon) -> Iterator[Tree]:
    for tree in read_bracketed(Path(__file__).with_name("german_everyday.txt")):
        candidates = []
        for index, token in enumerate(tree.tokens):
            token.form = RULES.read_as.get(token.form, token.form)
            readings = (
                lexicon.readings(token.form, starts_sentence(tree.tokens, index))
                or lexicon.guessed_readings(token.form)
                or _unlisted(token.form, "PROPN" if token.form[0].isupper() else "ADJ")
            )
            candidates.append(
                {r: float(token.xpos not in ("_", *features_of(r.tag).values())) for r in readings}
            )
        apply_readings(tree.tokens, choose_readings(tree.tokens, candidates)[0])
        yield tree


def _unlisted(lemma: str, upos: str) -> list[Reading]:
    return [Reading(lemma, tag) for tag in open_class_tags(upos)]


def _near_gold(tokens: list[Token], index: int, lexicon: Lexicon) -> dict[Reading, float]:
    """A word's readings, each at its distance from the treebank's annotation."""
    token = tokens[index]
    readings = lexicon.readings(token.form, starts_sentence(tokens, index))
    if token.form.lower() not in lexicon.function_words or not readings:
        related = next((group for group in _RELATED if token.upos in group), {token.upos})
        if token.upos == "PROPN" and lexicon.counts[token.form] < _COMMON_COUNT:
            related = {"PROPN"}
        if not any(reading.tag.upos in related for reading in readings):
            lemma = token.form if token.lemma == "_" else token.lemma.split("|")[0]
            guessed = [r for r in lexicon.guessed_readings(token.form) if r.tag.upos == token.upos]
            readings = guessed or _unlisted(lemma, token.upos)
    return {
        reading: 4.0 * (reading.tag.upos != token.upos)
        + 0.5 * (reading.lemma != token.lemma)
        + sum(token.feats.get(name, value) != value for name, value in reading.tag.features)
        + 0.05 * len(token.feats.keys() ^ features_of(reading.tag).keys())
        for reading in readings
    }


def _follow_gsd(tokens: list[Token]) -> None:
    """Rewrite the constructions that PUD annotates otherwise than GSD, and mark relatives."""
    children = children_of(tokens)
    for index, token in enumerate(tokens):
        if token.head < 0:
            continue
        head = tokens[token.head]
        siblings = {tokens[child].deprel.partition(":")[0] for child in children[token.head]}
        if token.deprel == "expl" and siblings.isdisjoint(("nsubj", "csubj")):
            token.deprel = "nsubj"
        elif token.deprel == "cc" and token.form in ("als", "wie", "bis") and head.head >= 0:
            if not any(other.form == "sowohl" for other in tokens):
                token.deprel = "mark" if head.upos == "VERB" or "cop" in siblings else "case"
                if head.deprel == "conj":
                    on_noun = tokens[head.head].upos in ("NOUN", "PROPN", "NUM")
                    head.deprel = (
                        "advcl" if token.deprel == "mark" else "nmod" if on_noun else "obl"
                    )
        elif token.deprel == "acl" and any(
            "Rel" in tokens[child].feats.get("PronType", "") for child in children[index]
        ):
            token.deprel = "acl:relcl"
    for index in range(len(tokens)):
        _flatten_name(tokens, index)


def _flatten_name(tokens: list[Token], last: int) -> None:
    """Head a name of several words, such as "Capitol Hill", by its first word."""
    first = last
    while (
        first > 0
        and (tokens[first - 1].deprel, tokens[first - 1].head) == ("compound", last)
        and tokens[first - 1].form[0].isupper()
        and tokens[first - 1].lemma not in ("Herr", "Frau", "Dr.")
        and tokens[first - 1].form[-1] != "-"
    ):
        first -= 1
    if first == last:
        return
    tokens[first].head, tokens[first].deprel = tokens[last].head, tokens[last].deprel
    for token in tokens:
        if token.head == last:
            token.head = first
    for token in tokens[first + 1 : last + 1]:
        token.head, token.deprel = first, "flat"
