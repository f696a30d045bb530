"""Finding a word's paradigms, from fsmt's inflector and simplemma's list of attested forms."""

import re
from collections import defaultdict
from functools import lru_cache

from simplemma.strategies.dictionaries import DefaultDictionaryFactory

from fsmt.morphology.lexicon import Form, Morphology
from fsmt.postedit.czech import agreeing
from fsmt.postedit.czech.agreeing import Agreeing
from fsmt.postedit.czech.cells import (
    ANY,
    GENDERS,
    VOCATIVE,
    Cells,
    as_features,
    each,
    of_features,
    spread,
)
from fsmt.postedit.czech.nouns import Noun, decline, gender_by_forms, irregular_noun
from fsmt.postedit.sentence import Word

Paradigm = Noun | Agreeing

_CACHE_SIZE = 50_000
_LEMMA_ENDINGS = ("", "a", "e", "ě", "o", "í")
_LONGEST_ENDING = 3
_UNDECLINED = ("finále", "semifinále", "paní", "euro", "promile", "kafe", "rande")
_VERBAL_ADJECTIVE = re.compile(
    "(jíc|ouc|íc)í(ho|mu|m|ch|mi)?$|[nt](ý|á|é|ou|ého|ému|ém|ým|ých|ými)$"
)


class Lexicon:
    """Looks up the paradigms and attested forms of Czech words."""

    def __init__(self, morphology: Morphology) -> None:
        self._morphology = morphology
        self._lemma_of = DefaultDictionaryFactory().get_dictionary("cs")
        self._forms_of: dict[str, list[str]] = defaultdict(list)
        for form, lemma in self._lemma_of.items():
            self._forms_of[lemma].append(form)
        self._paradigms = lru_cache(_CACHE_SIZE)(self._find_paradigms)
        self._declined = lru_cache(_CACHE_SIZE)(self._decline)

    def paradigms(self, word: Word) -> list[Paradigm]:
        """The paradigms that hold the word's form, the likeliest first; none if it is unknown."""
        is_short = word.feats.get("VerbForm") == "Part" or word.feats.get("Variant") == "Short"
        found = self._paradigms(word.form, word.lemma, word.upos, is_short)
        # If no reading has the tagger's gender, the word is a homonym that the lexicon lacks.
        gender = spread(of_features(word.feats), GENDERS) if word.is_noun else ANY
        return found if any(p.readings(word.form) & gender for p in found) else []

    def lemma(self, form: str) -> str | None:
        """The lemma of an attested form."""
        return self._lemma_of.get(form)

    def is_attested(self, form: str) -> bool:
        return form in self._lemma_of or bool(self._morphology.readings(form))

    def is_name(self, form: str) -> bool:
        """Whether the form is attested with a capital only."""
        name = form.capitalize()
        is_listed = (self.lemma(name) or "").istitle() and not (self.lemma(form) or "").islower()
        is_known = any(reading.upos == "PROPN" for reading in self._morphology.readings(name))
        return (is_listed or is_known) and not self._morphology.readings(form)

    def passive(self, verb: str) -> Agreeing | None:
        """The paradigm of a verb's short passive participle, if one is attested."""
        neuters = [
            form
            for form in self.forms(verb)
            if form.endswith(("no", "to")) and form[:2] == verb[:2]
        ]
        return agreeing.participle(min(neuters, key=len)) if neuters else None

    def forms(self, lemma: str) -> list[str]:
        return self._forms_of.get(lemma, [])

    def _find_paradigms(self, form: str, lemma: str, upos: str, is_short: bool) -> list[Paradigm]:
        if upos in ("NOUN", "PROPN"):
            return self._nouns(form, lemma, upos)
        found = agreeing.determiner(form) if upos in ("DET", "PRON", "NUM", "ADJ") else None
        # The list of forms overrules a tagger that took a noun for an adjective or a verb.
        listed = self.lemma(form)
        if not found and is_short and (listed or "t").endswith(("t", "ci", "ý", "en")):
            found = agreeing.participle(form) if upos in ("VERB", "AUX", "ADJ") else None
        elif not found and upos == "ADJ":
            if listed is None or listed.endswith(("ův", "in")):
                found = agreeing.adjective(form, listed or lemma)
            elif self._is_adjective(listed) or _VERBAL_ADJECTIVE.search(form):
                found = agreeing.adjective(form, lemma if lemma.endswith("í") else listed)
        return [found] if found else []

    def _is_adjective(self, lemma: str) -> bool:
        return lemma.endswith("ý") or (lemma.endswith("í") and not self._declined(lemma))

    def _nouns(self, form: str, lemma: str, upos: str) -> list[Paradigm]:
        if form in _UNDECLINED or (self.lemma(form) or "").endswith("ý"):
            return []  # An adjective may stand for a noun of any gender.
        spelt = form.capitalize() if upos == "PROPN" else form
        lemmas = [lemma, self.lemma(spelt) or "", self.lemma(form) or ""]
        lemmas += [r.lemma for r in self._morphology.readings(spelt) if r.upos in ("NOUN", "PROPN")]
        # The list gives one lemma for a form, so homonyms must be looked for.
        stems = (spelt[: len(spelt) - cut] for cut in range(_LONGEST_ENDING + 1))
        lemmas += [stem + ending for stem in stems if len(stem) > 2 for ending in _LEMMA_ENDINGS]
        nouns = []
        if irregular := irregular_noun(form):
            nouns.append(irregular)
            # "Let" is a form of "rok", and also a noun of its own.
            lemmas = [name for name in lemmas if name == "let" or irregular_noun(name) != irregular]
        nouns += [
            noun for name in dict.fromkeys(lemmas) if name[1:] for noun in self._declined(name)
        ]
        return [noun for noun in nouns if noun.readings(form)]

    def _decline(self, lemma: str) -> list[Noun]:
        """A noun for each gender that the inflector or the attested forms give the lemma."""
        upos = "PROPN" if lemma[0].isupper() else "NOUN"
        forms = [form.lower() for form in self.forms(lemma)]
        genders = [gender_by_forms(lemma.lower(), forms)] if forms else []
        if self._morphology.knows(lemma, upos):
            inherent = self._morphology.inherent(lemma, upos)
            if "Number" in inherent:
                return []
            genders.insert(0, spread(of_features(inherent), GENDERS))
        nouns = (
            decline(lemma.lower(), gender, forms, self._inflected(lemma, upos, gender))
            for gender in dict.fromkeys(genders)
            if gender in GENDERS
        )
        return [noun for noun in nouns if noun]

    def _inflected(self, lemma: str, upos: str, gender: Cells) -> dict[Cells, Form]:
        is_own = bool(of_features(self._morphology.inherent(lemma, upos)) & gender)
        return {
            cell: Form(form.text.lower(), form.known and is_own)
            for cell in each(gender & ~VOCATIVE)
            for form in self._morphology.inflect(lemma, upos, as_features(cell))[:1]
        }
