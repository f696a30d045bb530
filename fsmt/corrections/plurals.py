"""Glossary entries that were written in the plural, such as `Hunde,hounds`."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from fsmt.corrections.glossary_file import Term

if TYPE_CHECKING:
    from simplemma import Lemmatizer

# The endings of English words that have a base form and yet are no plural.
_NOT_PLURAL = ("ed", "ing", "er", "est", "ss", "us", "is", "ics")


def in_singular(
    terms: list[Term], pair: tuple[str, str], is_source_word: Callable[[str], bool]
) -> list[Term]:
    """The terms, with the singular in place of each that is plural on both sides.

    A plural stays if its singular is a term too, since it then gives an irregular form.
    """
    sources = {term.source for term in terms}

    def singular_term(term: Term) -> Term:
        if term.cat not in ("", "NOUN") or is_source_word(term.source):
            return term
        sides = dict(zip(pair, (term.source, term.target), strict=True))
        if sides.get("de", "").islower():
            return term
        # English goes first: its dictionary is small, and spares most glossaries the other.
        for language in sorted(sides, key=lambda code: code != "en"):
            *before, head = sides[language].split()
            if before and (language != "en" or not sides[language].islower()):
                return term  # Adjectives would have to agree, and a name has no singular.
            if not (lemma := singular(head, language)):
                return term
            sides[language] = " ".join([*before, lemma])
        if sides[pair[0]] in sources:
            return term
        return replace(term, source=sides[pair[0]], target=sides[pair[1]])

    return [singular_term(term) for term in terms] if pair[0] != pair[1] else terms


def singular(noun: str, language: str) -> str:
    """The singular of a noun in the plural; "" for any other word."""
    if language == "en" and (noun.endswith(_NOT_PLURAL) or not noun.isalpha()):
        return ""
    lemma = base_form(noun.lower() if language == "en" else noun, language)
    if lemma.lower() == noun.lower():
        return ""
    return (lemma[0].upper() if noun[0].isupper() else lemma[0].lower()) + lemma[1:]


def base_form(word: str, language: str) -> str:
    """The lemma by simplemma's dictionary, which needs no sentence round the word."""
    try:
        return _lemmatiser().lemmatize(word, language)
    except ValueError:  # It has no dictionary of this language.
        return word


@cache
def _lemmatiser() -> "Lemmatizer":
    from simplemma import Lemmatizer

    return Lemmatizer()
