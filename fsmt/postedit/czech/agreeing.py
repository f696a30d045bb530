"""The words that agree with a noun: adjectives, determiners and participles.

Their endings are regular, so these tables give every reading, even of a word never seen.
"""

from dataclasses import dataclass

from fsmt.postedit.czech.cells import ANIMATE, ANY, PLURAL, Cells, each, table

_HARD = table(
    "ý: MI S15, I S4; ého: MIN S2, M S4; ému: MIN S3; ém: MIN S6; ým: MIN S7, P3; á: F S15, N P145;"
    "é: F S236, N S145, M P4, IF P145; ou: F S47; í: M P15; ých: P26; ými: P7"
)
_SOFT = table(
    "í: S15, IN S4, F S, P145; ího: MIN S2, M S4; ímu: MIN S3; ím: MIN S67, P3; ích: P26; ími: P7"
)
_POSSESSIVE_ENDINGS = (
    "a: MIN S2, M S4, F S15, N P145; o: N S145; u: MIN S36, F S4; ě: MIN S6, F S36; ou: F S7;"
    "ým: MIN S7, P3; y: F S2, M P4, IF P145; i: M P15; ých: P26; ými: P7"
)
_HIS = table("ův: MI S15, I S4") | {"ov" + e: c for e, c in table(_POSSESSIVE_ENDINGS).items()}
_HERS = table("0: MI S15, I S4;" + _POSSESSIVE_ENDINGS)
_PARTICIPLE = table("0: MI S; a: F S, N P; o: N S; i: M P; y: IF P")
_THAT = table(
    "en: MI S1, I S4; oho: MIN S2, M S4; omu: MIN S3; om: MIN S6; ím: MIN S7; a: F S1, N P14;"
    "é: F S236; u: F S4; ou: F S7; o: N S14; i: M P1; y: M P4, IF P14; ěch: P26; ěm: P3; ěmi: P7"
)
_MY = {ending: cells for ending, cells in _HARD.items() if ending not in ("ý", "í")} | table(
    "ůj: MI S15, I S4; oji: M P15, F S4; í: M P15; oje: FN S15, N S4, M P4, IFN P145; ojí: F S2367"
)
_OUR = table(
    "áš: MI S15, I S4; ašeho: MIN S2, M S4; ašemu: MIN S3; ašem: MIN S6; aším: MIN S7; aši: F S4,"
    "M P15; aše: FN S15, N S4, M P4, IFN P145; aší: F S2367; ašich: P26; ašim: P3; ašimi: P7"
)
_ALL = table(
    "echen: MI S1, I S4; echna: F S1, N P14; echnu: F S4; echno: N S14; ichni: M P1; ech: P26;"
    "echny: M P4, IF P14; em: P3, MIN S6; emi: P7"
)
_TWO = table("a: MI P14; ě: FN P14; ou: P26; ěma: P37")
_THREE = table("i: P14; í: P2; ech: P26; em: P3; emi: P7")
_FOUR = table("ři: P14; ř: P2; řech: P6; řem: P3; řmi: P7")
_SOFTENED = {"ck": "čt", "sk": "št", "ch": "š", "k": "c", "h": "z", "r": "ř"}
_IRREGULAR_MASCULINES = {"šel": "šl", "schopen": "schopn", "povinen": "povinn", "hoden": "hodn"}


def _swap_end(text: str, swaps: dict[str, str]) -> str:
    end = next((end for end in swaps if text.endswith(end)), "")
    return text.removesuffix(end) + swaps.get(end, "")


@dataclass(frozen=True)
class Agreeing:
    """A paradigm of a stem and regular endings. `suffix` follows the ending, as in "tento"."""

    stem: str
    endings: dict[str, Cells]
    suffix: str = ""

    @property
    def cells(self) -> Cells:
        return ANY

    def readings(self, form: str) -> Cells:
        return sum(cells for ending, cells in self.endings.items() if self._join(ending) == form)

    def form(self, cells: Cells) -> str | None:
        """The form of these cells, unless they have different forms."""
        forms = {
            next((self._join(e) for e, allowed in self.endings.items() if allowed & cell), None)
            for cell in each(cells)
        }
        return forms.pop() if len(forms) == 1 else None

    def _join(self, ending: str) -> str:
        if self.endings is _HARD and ending == "í":
            return _swap_end(self.stem, _SOFTENED) + ending
        if self.endings is _PARTICIPLE and not ending:
            return _swap_end(self.stem, {stem: own for own, stem in _IRREGULAR_MASCULINES.items()})
        if self.stem == "jedn" and ending == "en":
            return "jeden"
        return self.stem + ending + self.suffix


_CLOSED = [
    *(Agreeing("t", _THAT, suffix) for suffix in ("", "to", "hle")),
    *(Agreeing(stem, _MY) for stem in ("m", "tv", "sv")),
    *(Agreeing(stem, _OUR) for stem in "nv"),
    *(Agreeing(stem, _TWO) for stem in ("dv", "ob")),
    Agreeing("jedn", _THAT),
    Agreeing("vš", _ALL),
    Agreeing("tř", _THREE),
    Agreeing("čty", _FOUR),
    Agreeing("jej", _SOFT),
    *(
        Agreeing(stem, _HARD)
        for stem in ("kter", "někter", "jak", "nějak", "takov", "každ", "žádn", "vešker", "mnoh")
    ),
]
_CLOSED_FORMS = {word._join(ending): word for word in _CLOSED for ending in word.endings}


def determiner(form: str) -> Agreeing | None:
    """The paradigm of a determiner or of a numeral below five."""
    return _CLOSED_FORMS.get(form)


def adjective(form: str, lemma: str) -> Agreeing | None:
    """The paradigm of a long adjective. The lemma tells "noví" from "první"."""
    if lemma.endswith(("ův", "in")):
        stem, endings = (form[: len(lemma) - 2], _HIS) if lemma[-1] == "v" else (lemma, _HERS)
        return _fitting(Agreeing(stem, endings), form)
    if form.endswith("í") and lemma.endswith("ý"):
        for stem in (lemma[:-1], "ne" + lemma[:-1]):
            if (hard := Agreeing(stem, _HARD)).form(ANIMATE & PLURAL & _HARD["í"]) == form:
                return hard
    for endings in (_SOFT, _HARD):
        for ending in endings:
            if form.endswith(ending) and len(form) > len(ending) + 1:
                return Agreeing(form.removesuffix(ending), endings)
    return None


def participle(form: str) -> Agreeing | None:
    """The paradigm of a past or a short passive participle."""
    stem = form[:-1] if form[-1] in "aoiy" else _swap_end(form, _IRREGULAR_MASCULINES)
    return Agreeing(stem, _PARTICIPLE) if stem.endswith(("l", "n", "t")) else None


def _fitting(paradigm: Agreeing, form: str) -> Agreeing | None:
    return paradigm if paradigm.readings(form) else None
