"""The cases that prepositions take, and their vocalised forms."""

import re

from fsmt.postedit.czech.cells import Cells, cells

_BY_CASES = {
    "2": "bez během do kolem kromě od okolo podle dle u uprostřed uvnitř vedle včetně z ohledně",
    "3": "k kvůli díky proti oproti naproti navzdory vůči",
    "4": "mimo pro přes skrz",
    "6": "při",
    "7": "s",
    "46": "na o po v",
    "47": "mezi nad pod před",
    "247": "za",
}
CASES_AFTER: dict[str, Cells] = {
    preposition: cells(cases) for cases, words in _BY_CASES.items() for preposition in words.split()
}
_PLAIN = {
    "ke": "k", "ku": "k", "se": "s", "ve": "v", "ze": "z", "ode": "od", "beze": "bez",
    "nade": "nad", "pode": "pod", "přede": "před", "přese": "přes", "skrze": "skrz",
}  # fmt: skip
# Only the starts of words before which usage leaves no choice.
_NEEDS_VOWEL = {
    "k": re.compile("k|mně|dv[aoě]|tř[ie]|čt|vš|sv[éýo]"),
    "s": re.compile("s(?!h|ebou)|z|mnou|vš|dv[ěo]u?m|třemi|čt"),
    "v": re.compile("[vf]|mně|dv[aoě]|tř[ie]|čt|s[vpkml]|st[^r]|stř|š[kpt]|z[nvp]|měst[ěe]|hře"),
    "z": re.compile("[sz]|šk|mě$|vš|dvou$|tř[ie]|čt"),
}
_NEEDS_NONE = re.compile("[bcčdhjlmnprt]?[aáeéiíoóuúůyý]|pr(?!osp)|př")


def plain_preposition(form: str) -> str:
    return _PLAIN.get(form, form)


def spelt_before(preposition: str, following: str) -> str:
    """The preposition as it is written before a word: "ve vodě", but "v Praze"."""
    plain = plain_preposition(preposition)
    if plain not in _NEEDS_VOWEL or preposition == "ku":
        return preposition
    if _NEEDS_VOWEL[plain].match(following):
        return plain + "e"
    return plain if _NEEDS_NONE.match(following) else preposition
