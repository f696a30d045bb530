"""New nouns and adjectives in labelled Czech sentences.

The tagger learns agreement only for pairs of tags that it has met. These sentences mean nothing,
but show it every gender in every case, and give its guesser many words to learn endings from.
"""

import random
from collections import defaultdict
from itertools import pairwise

from czech_lexicon import Lexicon, Reading
from czech_paradigms import GENDERS

from fsmt.structures.conllu import format_features, parse_features
from fsmt.structures.tree import Token, Tree

_VOCALISED_BEFORE = {"s": "szšž", "z": "szšž", "v": "vf", "k": "kg"}
_PLAIN = "Degree=Pos|Gender=Masc|Number=Sing|Polarity=Pos"
_NUMBER_FLIPS = 0.3
_NEW_NOUNS = 0.7


class Variation:
    def __init__(self, lexicon: Lexicon, seed: int) -> None:
        self._random = random.Random(seed)
        self._forms: dict[Reading, str] = {}
        self._nouns: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._adjectives: list[str] = []
        for form, reading in lexicon.usual:
            self._forms.setdefault(reading, form)
            if reading.upos in ("NOUN", "PROPN") and "Case=Nom" in reading.feats:
                is_verbal = reading.lemma.endswith(("ní", "tí", "ost"))
                if "Number=Sing" in reading.feats and not (is_verbal and self._is_skipped()):
                    gender = _gender(parse_features(reading.feats))
                    self._nouns[reading.upos, gender].append(reading.lemma)
            elif reading.feats == f"Animacy=Inan|Case=Nom|{_PLAIN}":
                self._adjectives.append(reading.lemma)

    def _is_skipped(self) -> bool:
        """Most derived nouns are rare, and would crowd out the others."""
        return self._random.random() < 0.9

    def varied(self, tree: Tree) -> Tree:
        tokens = tree.tokens
        for index, token in enumerate(tokens):
            if token.upos in ("NOUN", "PROPN") and self._random.random() < _NEW_NOUNS:
                self._replace_phrase(tokens, index)
        for token, following in pairwise(tokens):
            may_be_new = following.upos in ("NOUN", "PROPN", "ADJ")
            if token.upos == "ADP" and token.lemma in _VOCALISED_BEFORE and may_be_new:
                is_vocalised = following.form[0].lower() in _VOCALISED_BEFORE[token.lemma]
                token.form = token.lemma + "e" * is_vocalised
        tokens[0].form = tokens[0].form[0].upper() + tokens[0].form[1:]
        return tree

    def _replace_phrase(self, tokens: list[Token], index: int) -> None:
        """Change a noun and what agrees with it, unless the lexicon lacks one of the forms."""
        noun = tokens[index]
        below = [token for token in tokens if token.head == index]
        agreeing = [t for t in below if t.deprel in ("amod", "det", "nummod") and "Case" in t.feats]
        is_bound = noun.deprel.startswith("nsubj") or any(
            t.deprel in ("acl:relcl", "cop", "appos")
            or any(other.deprel == "conj" and tokens[other.head] is t for other in tokens)
            for t in below
        )
        gender = _gender(noun.feats) if is_bound else self._random.choice(list(GENDERS.values()))
        change = {"Number": noun.feats["Number"], **parse_features(gender)}
        is_counted = any("num" in token.deprel for token in below)
        if not (is_bound or is_counted) and self._random.random() < _NUMBER_FLIPS:
            change["Number"] = "Plur" if change["Number"] == "Sing" else "Sing"
        lemmas = [self._random.choice(self._nouns[noun.upos, gender])]
        for token in agreeing:
            is_plain = token.feats.get("Degree") == "Pos" and all(
                other.head < 0 or tokens[other.head] is not token for other in tokens
            )
            lemmas.append(self._random.choice(self._adjectives) if is_plain else token.lemma)
        readings = [
            Reading(lemma, token.upos, _changed(token.feats, change))
            for lemma, token in zip(lemmas, (noun, *agreeing), strict=True)
        ]
        if all(reading in self._forms for reading in readings):
            for token, reading in zip((noun, *agreeing), readings, strict=True):
                token.form, token.lemma = self._forms[reading], reading.lemma
                token.feats = parse_features(reading.feats)


def _gender(feats: dict[str, str]) -> str:
    return format_features({name: feats[name] for name in ("Animacy", "Gender") if name in feats})


def _changed(feats: dict[str, str], change: dict[str, str]) -> str:
    kept = {name: value for name, value in feats.items() if name != "Animacy"}
    return format_features(kept | change)
