"""Noun paradigms, put together from the endings of a declension and the forms that are attested.

The endings err on the side of too many readings, since a missed reading would make correct
Czech look wrong. Attested forms bring the changes of the stem, as in "dům", "domu".
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import starmap

from fsmt.morphology.lexicon import Form
from fsmt.postedit.czech.cells import (
    ANIMATE,
    FEMININE,
    INANIMATE,
    NEUTER,
    PLURAL,
    SINGULAR,
    Cells,
    cells,
    each,
    table,
)

# Of two endings for one cell, the first is the usual one.
_MASCULINE_PLURAL = "ů: P2; ům: P3; ích: P6; ech: P6; ách: P6"
_MAN = table(
    f"a: S24; ovi: S36; u: S36; e: S5; em: S7; é: P1; i: P1; ové: P1; y: P47;{_MASCULINE_PLURAL}"
)
_SOFT_MAN = table(f"e: S24, P4; i: S356, P17; ovi: S36; em: S7; é: P1; ové: P1;{_MASCULINE_PLURAL}")
_CHAIRMAN = table(
    f"y: S2, P47; ovi: S36; u: S4; o: S5; ou: S7; é: P1; ové: P1; i: P1;{_MASCULINE_PLURAL}"
)
_CASTLE = table(f"u: S236; a: S2; e: S6; em: S7; y: P147;{_MASCULINE_PLURAL}")
_MACHINE = table(f"e: S2, P14; i: S36, P7; em: S7;{_MASCULINE_PLURAL}")
_WOMAN = table("y: S2, P14; e: S36; u: S4; o: S5; ou: S7; 0: P2; í: P2; ám: P3; ách: P6; ami: P7")
_ROSE = table("e: S2, P14; i: S346; í: S7, P2; 0: P2; ím: P3; ích: P6; emi: P7")
_SONG = table("e: S2, P14; i: S236, P14; í: S7, P2; ím: P3; ích: P6; emi: P7")
_BONE = table("i: S236, P14; í: S7, P2; em: P3; ím: P3; ech: P6; ích: P6; mi: P7; emi: P7")
_TOWN = table(
    "a: S2, P14; u: S36; e: S6; em: S7; 0: P2; í: P2; ům: P3; ím: P3; ech: P6; ích: P6; ách: P6;"
    " y: P7; i: P7"
)
_SEA = table("e: S2, P14; i: S36, P7; em: S7; í: P2; 0: P2; ím: P3; ích: P6")
_BUILDING = table("í: S2346, P124; ím: S7, P3; ích: P6; ími: P7")
_THEME = table("atu: S236; atem: S7; ata: P14; at: P2; atům: P3; atech: P6; aty: P7")
_CHICKEN = _THEME | table("ete: S2; eti: S36; etem: S7; atu: S2")
_SOFT_CONSONANTS = "žščřcjďťň"
_VOWELS = "aáeéěiíoóuúůyý"

_IRREGULAR = (
    (ANIMATE, "člověk: S1; člověka: S24; člověku: S36; člověkem: S7; lidé: P1; lidí: P2;"
     "lidem: P3; lidi: P14; lidech: P6; lidmi: P7"),
    (ANIMATE, "přítel: S1; přítele: S24; příteli: S356; přítelem: S7; přátelé: P1; přátel: P2;"
     "přátelům: P3; přátele: P4; přátelích: P6; přáteli: P7"),
    (ANIMATE, "obyvatel: S1, P2; obyvatele: S24, P4; obyvateli: S36, P7; obyvatelem: S7;"
     "obyvatelé: P1; obyvatelů: P2; obyvatelům: P3; obyvatelích: P6"),
    (ANIMATE, "rodič: S1; rodiče: S24, P14; rodiči: S36, P7; rodičem: S7; rodičů: P2;"
     "rodičům: P3; rodičích: P6"),
    (ANIMATE, "pan: S1; pana: S24; panu: S36; pane: S5; panem: S7"),
    (NEUTER & SINGULAR | FEMININE & PLURAL, "dítě: S14; dítěte: S2; dítěti: S36; dítětem: S7;"
     "děti: P14; dětí: P2; dětem: P3; dětech: P6; dětmi: P7"),
    (NEUTER & SINGULAR | FEMININE & PLURAL, "oko: S14; oka: S2; oku: S36; okem: S7; oči: P14;"
     "očí: P2; očím: P3; očích: P6"),
    (FEMININE, "ruka: S1; ruky: S2; ruce: S36, P14; ruku: S4; rukou: S7, P26;"
     "rukám: P3; rukách: P6"),
    (FEMININE, "noha: S1; nohy: S2, P14; noze: S36; nohu: S4; nohou: S7, P26;"
     "nohám: P3; nohách: P6"),
    (FEMININE, "dveře: P14; dveří: P2; dveřím: P3; dveřích: P6; dveřmi: P7"),
    (FEMININE, "země: S12, P14; zemi: S346; zem: S14; zemí: S7, P2; zemím: P3; zemích: P6;"
     "zeměmi: P7"),
    (INANIMATE, "rok: S14; roce: S6; roku: S236; roka: S2; rokem: S7; let: P2; roků: P2;"
     "letech: P6; lety: P7; roky: P147; letům: P3"),
    (INANIMATE, "den: S14; dne: S2; dni: S36, P14; dnu: S36; dnem: S7; dny: P147; dní: P2;"
     "dnů: P2; dnům: P3; dnech: P6"),
    (INANIMATE, "týden: S14; týdne: S2; týdnu: S36; týdnem: S7; týdny: P147; týdnů: P2;"
     "týdnům: P3; týdnech: P6"),
    (INANIMATE, "peníze: P14; peněz: P2; penězům: P3; penězích: P6; penězi: P7"),
    (INANIMATE, "tisíc: S14, P2; tisíce: S2, P14; tisíci: S36, P7; tisícem: S7; tisíců: P2;"
     "tisícům: P3; tisících: P6"),
)  # fmt: skip


@dataclass(frozen=True)
class Noun:
    """A Czech noun's paradigm.

    `cells` are those of the noun's gender. `usual` has the trusted form of some of them.
    """

    cells: Cells
    forms: dict[str, Cells]
    usual: dict[Cells, str]

    def readings(self, form: str) -> Cells:
        return self.forms.get(form, 0)

    def form(self, cells: Cells) -> str | None:
        """The form of these cells, unless they have different forms."""
        forms = {self.usual.get(cell) for cell in each(cells)}
        return forms.pop() if len(forms) == 1 else None


def irregular_noun(form: str) -> Noun | None:
    return _IRREGULAR_FORMS.get(form)


def decline(
    lemma: str, gender: Cells, attested: Sequence[str], inflected: Mapping[Cells, Form]
) -> Noun | None:
    """Sort a lemma's attested forms into its cells, and add the inflector's where they are safe."""
    known = [form.text for form in inflected.values() if form.known]
    endings = _endings(lemma, gender, [*attested, *known])
    if endings is None:
        return None
    guessed = [form.text for form in inflected.values() if not form.known]
    found = {form: _ending(form, lemma, endings) for form in (*known, *attested, *guessed)}
    fitting = {form: ending for form, ending in found.items() if ending is not None}
    is_nominative_only = gender & ANIMATE or (lemma[-1] in "aeě" and gender & FEMININE)
    forms = {lemma: gender & cells("S1" if is_nominative_only else "S14")}
    for form in sorted(fitting, key=lambda form: list(endings).index(fitting[form])):
        forms[form] = forms.get(form, 0) | endings[fitting[form]] & gender

    sure = {lemma, *known, *attested}
    stems = {form[: -len(fitting[form])] for form in sure if fitting.get(form)}
    if len(stems) > 1:
        stems.discard(lemma)  # The "e" of "konec" is lost before every ending.
    sure.update(
        form for form in guessed if fitting.get(form) and form[: -len(fitting[form])] in stems
    )
    usual = _first_forms({form: readings for form, readings in forms.items() if form in sure})
    for cell, (text, is_known) in inflected.items():
        if is_known:
            forms[text] = forms.get(text, 0) | cell
        if is_known or (text in attested and forms.get(text, 0) & cell):
            usual[cell] = text
    return Noun(gender, forms, usual)


def _first_forms(forms: dict[str, Cells]) -> dict[Cells, str]:
    return {cell: form for form, readings in reversed(forms.items()) for cell in each(readings)}


def _listed(gender: Cells, text: str) -> Noun:
    forms = {form: readings & gender for form, readings in table(text).items()}
    return Noun(gender, forms, _first_forms(forms))


_IRREGULAR_FORMS = {form: noun for noun in starmap(_listed, _IRREGULAR) for form in noun.forms}


def gender_by_forms(lemma: str, forms: Collection[str]) -> Cells:
    """The gender that a lemma's forms betray, or 0 if they do not, or are not a noun's."""

    def has(*endings: str) -> bool:
        return any(form.endswith(endings) and form != lemma for form in forms)

    last = lemma[-1]
    if last == "í":
        return NEUTER if lemma.endswith(("ní", "tí", "ví")) and not has("ího", "ímu") else 0
    if last == "o" or (lemma.endswith("um") and lemma[:-2] + "a" in forms):
        return NEUTER
    if last == "a":
        is_man = has("ovi", "ové", "ů", "ům") or lemma.endswith("ista")
        return NEUTER if has("atu", "atem") else ANIMATE if is_man else FEMININE * has("y", "ou")
    if last in "eě":
        if lemma.endswith("iště") or has("ete", "ěte"):
            return NEUTER
        return ANIMATE if has("ovi", "ů", "ům") else FEMININE * has("i") * (not has("em", "ěm"))
    if last in _VOWELS or (has("l", "la", "li", "lo") and last == "t"):
        return 0
    if lemma.endswith("ost") and has("i"):
        return FEMININE
    if has("ovi", "ové") or lemma.endswith("tel") or (has("a") and has("i")):
        return ANIMATE
    if last in _SOFT_CONSONANTS:
        return FEMININE if has("í") and not has("ů", "ům") else 0
    return INANIMATE if has("u") and not has("a", "i") else 0


def _endings(lemma: str, gender: Cells, forms: Collection[str]) -> dict[str, Cells] | None:
    last = lemma[-1]

    def has(*endings: str) -> bool:
        return any(form.endswith(endings) and form != lemma for form in forms)

    is_soft = last in _SOFT_CONSONANTS + "eě" or (last in "lszx" and not has("u", "y"))
    if gender & NEUTER:
        if last in "eě":
            return _CHICKEN if has("ete", "ěte") else _SEA
        return {"o": _TOWN, "m": _TOWN, "í": _BUILDING, "a": _THEME}.get(last)
    if last in _VOWELS and last not in "aeě":
        return None
    if gender & FEMININE:
        if last in _VOWELS:
            return _WOMAN if last == "a" else _ROSE
        return _SONG if has("e", "ě") else _BONE
    if gender & ANIMATE:
        return _CHAIRMAN if last == "a" else _SOFT_MAN if is_soft else _MAN
    return None if last in _VOWELS else _MACHINE if is_soft else _CASTLE


def _ending(form: str, lemma: str, endings: Collection[str]) -> str | None:
    """The longest ending that leaves a stem like the lemma's."""
    bare = lemma[:-2] if lemma.endswith(("um", "us")) else lemma.rstrip(_VOWELS)
    if form == lemma and lemma[-1] not in _VOWELS:
        return None
    plain = form.replace("ě", "e")
    for ending in sorted(endings, key=len, reverse=True):
        stem = plain.removesuffix(ending)
        if (ending and not plain.endswith(ending)) or (not ending and form[-1] in _VOWELS):
            continue
        longest = len(bare) + 1 if not ending else len(lemma)
        if len(bare) - 1 <= len(stem) <= longest and (ending or not _has_ending(plain, bare)):
            return ending
    return None


def _has_ending(form: str, stem: str) -> bool:
    return form.startswith(stem) and len(form) > len(stem) + 1
