"""The language between the steps: lemmas, enriched with the features that English shows too.

Two-step translation is from Mareček et al. (2011), section 2.3.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Final, NamedTuple

from fsmt.analysis.punctuation import find_marks
from fsmt.structures.conllu import format_features, written_tokens
from fsmt.structures.tree import Token, Tree
from fsmt.text.detokenise import Spelling

# Punctuation, so that a word of letters may still be one of the treelet engine's free words.
SEPARATOR: Final = "·"
_VERBAL: Final = ("Polarity", "VerbForm", "Mood", "Tense", "Person", "Number")
_SHOWN: Final = {
    "NOUN": ("Number",),
    "PROPN": ("Number",),
    "ADJ": ("Polarity", "Degree", "Variant"),
    "ADV": ("Polarity", "Degree"),
    "VERB": _VERBAL,
    "AUX": _VERBAL,
    "ADP": ("Case",),
}
_SHOWN_BY_PERSONAL_PRONOUNS: Final = ("Gender", "Number", "Case", "Variant")
_UNWRITTEN: Final = frozenset({"Sing", "Pos", "Fin", "Ind", "Pres", "3"})


class Word(NamedTuple):
    """A word of target text. `form` is a token as `Spelling.write` takes it."""

    form: str
    lemma: str
    upos: str
    features: str  # as in CoNLL-U


def shown_features(upos: str, features: Mapping[str, str]) -> dict[str, str]:
    """The features that step 1 decides. Step 2 supplies the others."""
    is_personal = upos == "PRON" and features.get("PronType") == "Prs"
    names = _SHOWN_BY_PERSONAL_PRONOUNS if is_personal else _SHOWN.get(upos, ())
    return {name: features[name] for name in names if name in features}


def enriched_lemma(lemma: str, upos: str, features: Mapping[str, str]) -> str:
    """Such as "žena·Plur"; unmarked values are left out."""
    values = list(shown_features(upos, features).values())
    if upos == "PRON" and not values:
        values = ["Pron"]  # The relative "der" is not the article.
    return SEPARATOR.join([lemma, *[value for value in values if value not in _UNWRITTEN]])


def target_words(lines: Iterable[list[Tree]], spelling: Spelling | None) -> list[list[Word]]:
    """The words of each line. Without a `spelling`, they stay as they were written.

    A sentence's first word loses its capital if it more often has none elsewhere, or is seen
    nowhere else and its lemma has none.
    """
    shared: dict[Word, Word] = {}
    split = [
        [[shared.setdefault(word, word) for word in _words(tree, spelling)] for tree in trees]
        for trees in lines
    ]
    if spelling is not None:
        sentences = [words for line in split for words in line if words]
        inside = Counter(w.form for words in sentences for w in words[_first_word(words) + 1 :])
        for words in sentences:
            first = _first_word(words)
            form, lemma, upos, features = words[first]
            lower = spelling.token(form.lower(), upos)
            if (inside[lower], lemma.islower()) > (inside[form], False):
                words[first] = Word(lower, lemma.lower(), upos, features)
    return [[word for words in line for word in words] for line in split]


def _words(tree: Tree, spelling: Spelling | None) -> list[Word]:
    marks = find_marks(tree.tokens) if spelling else {}
    words = []
    for first, last, written in written_tokens(tree):
        tokens = tree.tokens[first : last + 1]
        if first in marks:
            words.append(Word(marks[first], marks[first], "PUNCT", "_"))
        elif first == last or (spelling and _is_joined_again(tokens, written, spelling)):
            words += [word for token in tokens for word in _analysed(token, spelling)]
        else:
            words += _analysed(Token(written, upos=tokens[0].upos), spelling)
    return words


def _is_joined_again(tokens: list[Token], written: str, spelling: Spelling) -> bool:
    parts = [spelling.token(token.form.lower(), token.upos) for token in tokens]
    return spelling.write(parts).lower() == written.lower()


def _analysed(token: Token, spelling: Spelling | None) -> list[Word]:
    """A word that is no plain word, such as a number or an address, is its own lemma."""
    forms = token.form.split()
    if spelling is not None:
        forms = [spelling.token(form, token.upos) for form in forms]
    if len(forms) == 1 and _is_plain(token.form) and _is_plain(token.lemma):
        return [Word(forms[0], token.lemma, token.upos, format_features(token.feats))]
    return [Word(form, form, token.upos, "_") for form in forms]


def _is_plain(word: str) -> bool:
    return word[:1].isalpha() and not any(mark in word for mark in " ./@_0123456789")


def _first_word(words: list[Word]) -> int:
    return next((position for position, word in enumerate(words) if word.form[0].isalnum()), 0)
