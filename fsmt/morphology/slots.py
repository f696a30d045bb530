"""Which slot of a paradigm answers a request for features."""

from collections.abc import Mapping
from typing import Final, NamedTuple

Request = frozenset[tuple[str, str]]

OPEN_CATEGORIES: Final = frozenset({"NOUN", "PROPN", "ADJ", "VERB", "ADV"})
NOUNS: Final = frozenset({"NOUN", "PROPN"})
# UD features that describe a word rather than one of its forms.
LEXICAL: Final = frozenset(
    {"PronType", "NumType", "NumForm", "Poss", "Reflex", "Foreign", "Abbr", "NameType"}
    | {"AdpType", "ConjType", "Aspect", "Style", "Gender[psor]", "Number[psor]", "Polite"}
)
# Features that some words of a category have and others lack: "ein Beamter", but "ein Junge".
OPTIONAL: Final = frozenset({"Declension", "Variant"})
# The values that a request means when it is silent.
_UNMARKED: Final = {
    "Case": "Nom", "Number": "Sing", "Gender": "Masc", "Animacy": "Inan", "Person": "3",
    "Tense": "Pres", "Mood": "Ind", "VerbForm": "Fin", "Voice": "Act", "Polarity": "Pos",
    "Degree": "Pos", "Declension": "Strong", "PrepCase": "Npr",
}  # fmt: skip


class Fit(NamedTuple):
    """How well a slot answers a request; less is better."""

    misses_case: bool
    unmet: int
    marked: int
    inherent_clashes: int
    unmet_options: int
    unasked: int

    def is_worse_than(self, regular: "Fit") -> bool:
        """Whether a lemma whose best slot fits so lacks the slot that other lemmas have."""
        return self.unmet >= regular.unmet and self[:3] > regular[:3]


def inherent_names(upos: str) -> frozenset[str]:
    """Features that choose between homonyms, but never rule a form out."""
    if upos in NOUNS:
        return LEXICAL | {"Gender", "Animacy"}
    return LEXICAL | {"Person", "Definite"} if upos in ("DET", "PRON") else LEXICAL


def fit(
    slot: Mapping[str, str], request: Mapping[str, str], inherent: frozenset[str]
) -> Fit | None:
    """None if the slot contradicts the request, whose values may be lists such as "Fem,Neut"."""
    met = marked = clashes = options = unasked = 0
    lacks_tense = "Tense" in request and "Tense" not in slot
    for name, value in slot.items():
        wanted = request.get(name)
        agrees = wanted is not None and (wanted == value or value in wanted.split(","))
        if name in inherent:
            clashes += wanted is not None and not agrees
        elif wanted is None:
            unasked += 1
            # Without any feature, a verb is asked for its infinitive.
            is_marked = _UNMARKED.get(name) != value and (value != "Inf" or bool(request))
            if is_marked and name in ("VerbForm", "Mood") and lacks_tense:
                return None
            marked += is_marked
        elif not agrees:
            return None
        elif name in OPTIONAL:
            options += 1
        else:
            met += 1
    # German "gut" is the plain form without Case; the Czech short form "mlád" has to be asked for.
    if "Variant" in slot and "Case" not in slot:
        misses_case = "Variant" not in request
    else:
        misses_case = ("Case" in slot) != ("Case" in request)
    return Fit(misses_case, len(request) - met, marked, clashes, len(OPTIONAL) - options, unasked)
