"""Czech declension and conjugation.

A paradigm maps each slot to its forms, separated by slashes, the usual one first. A noun's slots
are its number and the school number of its case: s2 is the genitive singular, p7 the instrumental
plural.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

CASES = dict(zip("1234567", ("Nom", "Gen", "Dat", "Acc", "Voc", "Loc", "Ins"), strict=True))
GENDERS = {"M": "Animacy=Anim|Gender=Masc", "I": "Animacy=Inan|Gender=Masc", "F": "Gender=Fem",
           "N": "Gender=Neut"}  # fmt: skip
NOUN_SLOTS = ("s1", "s2", "s3", "s4", "s5", "s6", "s7", "p1", "p2", "p3", "p4", "p6", "p7")
VOWELS = "aáeéěiíoóuúůyý"

# "=" is the lemma, "0" the bare stem and "-" no form. "^" softens the stem. "ě" is spelt "e" where
# Czech has no "ě".
NOUN_CLASSES = {
    "pán": "M = a ovi/u a e ovi/u em ^i/ové ů ům y ech y",
    "kluk": "M = a ovi/u a u ovi/u em ^i/ové ů ům y ^ích y",
    "muž": "M = ě i/ovi ě i i/ovi ěm i/ové ů ům ě ích i",
    "předseda": "M = y ovi u o ovi ou ové ů ům y ech y",
    "soudce": "M = e i/ovi e = i/ovi em i/ové ů ům e ích i",
    "hrad": "I = u/a u = - u/^ě em y ů ům y ech y",
    "most": "I = u/a u = - ^ě/u em y ů ům y ech y",
    "les": "I = a/u u = - ^ě/u em y ů ům y ech y",
    "vlak": "I = u/a u = - u/^ě em y ů ům y ^ích/ách y",
    "stroj": "I = ě i = - i ěm ě ů ům ě ích i",
    "žena": "F = y ^ě u o ^ě ou y 0 ám y ách ami",
    "Káťa": "F = i ě u o ě ou i 0 ám i ách ami",
    "Korea": "F = je/y ji u - ji ou/jí je jí jím je jích jemi",
    "růže": "F = = i i - i í = í ím = ích ěmi",
    "ulice": "F = = i i - i í = 0/í ím = ích ěmi",
    "píseň": "F = ě i = - i í ě í ím ě ích ěmi",
    "kost": "F = i i = - i í i í em/ím i ech/ích mi/emi",
    "město": "N = a u = - u/^ě em a 0 ům a ech y",
    "místo": "N = a u = - ^ě/u em a 0 ům a ech y",
    "jablko": "N = a u = - u/^ě em a 0 ům a ách/^ích y",
    "muzeum": "N = a u = - u em a í ím a ích i",
    "moře": "N = = i = - i ěm = í ím = ích i",
    "hřiště": "N = = i = - i ěm = 0 ím = ích i",
    "kuře": "N = ěte ěti = - ěti ětem ata at atům ata atech aty",
    "stavení": "N = = = = - = ím = = ím = ích ími",
    "téma": "N = atu atu = - atu atem ata at atům ata atech aty",
    "vrátný": "M = ého ému ého - ém ým ^í ých ým é ých ými",
    "průvodčí": "M = ího ímu ího - ím ím í ích ím í ích ími",
    "dovolená": "F = é é ou - é ou é ých ým é ých ými",
    "vstupné": "N = ého ému = - ém ým - - - - - -",
    "Harry": "M = ho mu ho = m m - - - - - -",
    **{f"fixed-{gender}": f"{gender} = = = = - = = = = = = = =" for gender in GENDERS},
}
# The first pattern that a lemma ends in gives its class.
_CLASS_BY_ENDING = {
    "M": (("a", "předseda"), ("ce", "soudce"), ("ý", "vrátný"), ("í", "průvodčí"),
          ("[yi]|ie", "Harry"), ("[éuě]", "fixed-M"), ("[cčřšžjďťňx]|tel", "muž"),
          ("[kgh]o?", "kluk"), ("", "pán")),
    "I": ((f"[{VOWELS}]", "fixed-I"), ("[cčřšžjďťň]", "stroj"), ("[kgh]", "vlak"), ("", "hrad")),
    "F": (("ea", "Korea"), ("[čřšžjďťň]a", "Káťa"), ("a", "žena"), ("á", "dovolená"),
          ("ice", "ulice"), ("[eě]", "růže"), (f"[{VOWELS}]", "fixed-F"), ("st", "kost"),
          ("", "píseň")),
    "N": (("[ie](um|o)", "muzeum"), ("[kgh]o", "jablko"), ("o|um", "město"), ("iště", "hřiště"),
          ("[eě]", "moře"), ("í", "stavení"), ("ma", "téma"), ("[nv]é", "vstupné"),
          ("", "fixed-N")),
}  # fmt: skip
_PLURAL_CLASSES = {"Iy": "hrad", "Ie": "stroj", "Fy": "žena", "Fe": "růže", "Fě": "růže",
                   "Na": "město"}  # fmt: skip

# Masculine nominative, genitive, dative, locative, instrumental; feminine nominative, oblique,
# accusative, instrumental; neuter; plural animate, other, neuter, genitive, dative, instrumental.
HARD = "ý ého ému ém ým á é ou ou é ^í é á ých ým ými/ýma"
SOFT = "í ího ímu ím ím í í í í í í í í ích ím ími/íma"
POSSESSIVE = "0 a u ě/u ým a y u ou o i y a ých ým ými"
_ADJECTIVE_ROWS = {
    ("M", "Sing"): (0, 1, 2, 1, 3, 4), ("I", "Sing"): (0, 1, 2, 0, 3, 4),
    ("F", "Sing"): (5, 6, 6, 7, 6, 8), ("N", "Sing"): (9, 1, 2, 9, 3, 4),
    ("M", "Plur"): (10, 13, 14, 11, 13, 15), ("I", "Plur"): (11, 13, 14, 11, 13, 15),
    ("F", "Plur"): (11, 13, 14, 11, 13, 15), ("N", "Plur"): (12, 13, 14, 12, 13, 15),
}  # fmt: skip
_PARTICIPLE_ENDINGS = (
    ("", "Gender=Masc|Number=Sing"), ("a", "Gender=Fem|Number=Sing"),
    ("o", "Gender=Neut|Number=Sing"), ("i", "Animacy=Anim|Gender=Masc|Number=Plur"),
    ("y", "Animacy=Inan|Gender=Masc|Number=Plur"), ("y", "Gender=Fem|Number=Plur"),
    ("a", "Gender=Neut|Number=Plur"),
)  # fmt: skip
PERSONS = [f"Number={number}|Person={person}" for number in ("Sing", "Plur") for person in "123"]
PRESENT = "Mood=Ind|Tense=Pres|VerbForm=Fin|Voice=Act"
PAST = "Tense=Past|VerbForm=Part|Voice=Act"

_SOFTENED = {"ch": "š", "k": "c", "h": "z", "g": "z", "r": "ř"}
_SOFTENED_ADJECTIVE = {"ck": "čt", "sk": "št", **_SOFTENED}
_BEFORE_COMPARATIVE = {"ck": "čt", "sk": "št", "ch": "š", "k": "č", "h": "ž", "r": "ř"}
_BEFORE_PASSIVE = {"st": "št", "zd": "žd", "sl": "šl", "s": "š", "t": "c", "d": "z"}
_HOOKED = {"d": "ď", "t": "ť", "n": "ň"}
_UNHOOKED = {hooked: plain for plain, hooked in _HOOKED.items()}
_SHORTENED = {"ou": "u", "á": "a", "í": "i", "ý": "y"}

Inflected = Iterator[tuple[str, str]]  # Forms with their features


def _replace_end(stem: str, changes: dict[str, str]) -> str:
    for old, new in changes.items():
        if stem.endswith(old):
            return stem[: -len(old)] + new
    return stem


def attach(stem: str, ending: str, softened: dict[str, str] = _SOFTENED) -> str:
    """Join a stem and an ending by the rules of spelling."""
    if ending.startswith("^"):
        stem, ending = _replace_end(stem, softened), ending[1:]
    if ending[:1] in ("ě", "e", "i", "í") and stem[-1:] in _UNHOOKED:
        return _replace_end(stem, _UNHOOKED) + re.sub("^e", "ě", ending)
    if ending.startswith("ě") and not stem.endswith(tuple("dtnbpvfm")):
        ending = "e" + ending[1:]
    return stem + ending


def noun_class(lemma: str, gender: str) -> str:
    return next(name for end, name in _CLASS_BY_ENDING[gender] if re.search(f"({end})$", lemma))


def plural_class(lemma: str, gender: str) -> str | None:
    """The class of a noun that has no singular, such as "kalhoty"."""
    return "vlak" if gender + lemma[-2:] == "Iky" else _PLURAL_CLASSES.get(gender + lemma[-1])


def without_fleeting_e(lemma: str) -> str:
    if match := re.fullmatch(rf"(.*[{VOWELS}rl].*?)([eě])([^{VOWELS}])", lemma):
        start, vowel, end = match.groups()
        return (_replace_end(start, _HOOKED) if vowel == "ě" else start) + end
    return lemma


def noun_stem(lemma: str, name: str) -> str:
    if name == "Harry":
        return lemma
    if lemma.endswith("ismus") or (lemma.endswith("um") and NOUN_CLASSES[name][0] == "N"):
        return lemma[:-2]
    if lemma[-1] in VOWELS:
        return _replace_end(lemma[:-1], _HOOKED) if lemma[-1] == "ě" else lemma[:-1]
    return without_fleeting_e(lemma) if re.search("(e[kcňv]|[dtn]ěk)$", lemma) else lemma


def _bare_stem(stem: str) -> str:
    """The genitive plural, where "e" breaks up most final clusters: matka, matek."""
    if not re.search(f"[^{VOWELS}][kblnrvm]$", stem) or re.search(f"[^{VOWELS}][lr].$", stem):
        return stem
    return f"{attach(stem[:-1], 'e')}{stem[-1]}/{stem}"


def decline_noun(lemma: str, name: str, stem: str | None = None) -> dict[str, str]:
    stem = stem or noun_stem(lemma, name)
    table = {}
    for slot, endings in zip(NOUN_SLOTS, NOUN_CLASSES[name].split()[1:], strict=True):
        if endings != "-":
            whole = {"=": lemma, "0": _bare_stem(stem)}
            table[slot] = "/".join(whole.get(e) or attach(stem, e) for e in endings.split("/"))
    if name == "píseň" and lemma.endswith("v"):  # mrkev, mrkve
        table = {slot: forms.replace(stem + "ě", stem + "e") for slot, forms in table.items()}
    if NOUN_CLASSES[name][0] == "M":
        if re.search("(tel|[čďťňřšž]an|ista|ita)$", lemma):
            table["p1"] = f"{stem}é/{stem}i"
        elif re.search("(log|graf|nom|zof)$", lemma):
            table["p1"] = f"{stem}ové"
        if re.search("[kgh]a$", lemma):
            table["p6"] = attach(stem, "^ích")
        if lemma.endswith("ec"):
            table["s5"] = stem[:-1] + "če"
        elif re.search(f"[^{VOWELS}]r$", lemma):
            table["s5"] = attach(stem, "^e")
    return table


def decline_adjective(stem: str, endings: str) -> Inflected:
    forms = [
        "/".join(
            stem if ending == "0" else attach(stem, ending, _SOFTENED_ADJECTIVE)
            for ending in variants.split("/")
        )
        for variants in endings.split()
    ]
    for (gender, number), row in _ADJECTIVE_ROWS.items():
        for case, index in zip("123467", row, strict=True):
            # The dual, as in "s otevřenýma očima", is feminine.
            form = forms[index].split("/")[0] if index == 15 and gender != "F" else forms[index]
            yield form, f"Case={CASES[case]}|{GENDERS[gender]}|Number={number}"


def comparative(adjective: str) -> str:
    return attach(_replace_end(adjective[:-1], _BEFORE_COMPARATIVE), "ější")


def adverb(adjective: str) -> str:
    stem = adjective[:-1]
    return stem + "y" if stem.endswith(("sk", "ck")) else attach(stem, "^ě")


def possessive(noun: str, stem: str, gender: str) -> tuple[str, str]:
    """The lemma and the stem of "otcův" or "matčin"."""
    if gender == "M":
        return stem + "ův", stem + "ov"
    lemma = attach(_replace_end(stem, _BEFORE_COMPARATIVE if noun[-2:] != "ska" else {}), "in")
    return lemma, lemma


class Verb(NamedTuple):
    """Principal parts. Each but the first may hold variants, or "-" for none."""

    infinitive: str
    present: str  # The third person singular
    past: str
    imperative: str
    passive: str
    they: str = "-"  # The third person plural, where it does not follow from the singular

    def prefixed(self, prefix: str) -> "Verb":
        verb = Verb(*(re.sub(r"(^|/)(?=\w)", rf"\g<1>{prefix}", part) for part in self))
        if self.past.endswith("al") and re.search(f"[{VOWELS}]", prefix):  # brát, vybrat
            return verb._replace(infinitive=re.sub("át$", "at", verb.infinitive))
        return verb


def _imperative(stem: str) -> str:
    """Of a verb in -í: pros, mysli, vrať."""
    if re.search(f"[^{VOWELS}]{{2}}$", re.sub("(?<=[^aeiouyáéíýě])[lr](?=.$)|ch", "a", stem)):
        return f"{stem}i/{_replace_end(stem, _HOOKED)}"
    long = _replace_end(stem, _HOOKED)
    short = re.sub(f"(ou|[áíý])(?=[^{VOWELS}]+$)", lambda match: _SHORTENED[match[1]], long)
    return f"{short}/{long}" if re.search(f"[{VOWELS}rl]", stem) else stem + "i"


def regular_verb(infinitive: str, like_sazet: bool | None = None) -> Verb | None:
    """`like_sazet` tells "sázejí, sázej" from "trpí, trp"; by default the ending decides."""
    stem = infinitive[:-2]
    if infinitive.endswith("ovat") and not re.fullmatch(".*(ch|^k|^pl)ovat", infinitive):
        root = infinitive[:-4]
        return Verb(infinitive, root + "uje", stem + "al", root + "uj", stem + "án")
    if infinitive.endswith("at"):
        return Verb(infinitive, stem + "á", stem + "al", stem + "ej", stem + "án")
    if infinitive.endswith("nout"):
        root = infinitive[:-4]
        if root[-1] in VOWELS or not re.search(f"[{VOWELS}rl]", root):
            past, imperative = f"{root}nul", root + ("ň" if root[-1] in VOWELS else "ni")
        else:
            past, imperative = f"{root}l/{root}nul", root + "ni"
        return Verb(infinitive, root + "ne", past, imperative, root + "nut")
    if infinitive.endswith("it"):
        plain, changed = (
            attach(root, "ěn" if root[-1] in "dtn" else "en")
            for root in (stem, _replace_end(stem, _BEFORE_PASSIVE))
        )
        return Verb(infinitive, stem + "í", stem + "il", _imperative(stem), f"{changed}/{plain}")
    if infinitive.endswith(("et", "ět")):
        theme = infinitive[:-1]
        if like_sazet is None:
            like_sazet = bool(re.search("((á|í|ou)[^aeiouyěáí]+|j|um)$", stem))
        if like_sazet:
            they = f"{theme}jí/{stem}í"
            return Verb(infinitive, stem + "í", theme + "l", theme + "j", theme + "n", they)
        return Verb(infinitive, stem + "í", theme + "l", _imperative(stem), theme + "n")
    return None


def present_forms(verb: Verb) -> list[str]:
    columns = []
    for third in verb.present.split("/"):
        stem = third[:-1]
        if third[-1] in "áí":
            first, they = third + "m", stem + "ají" if third[-1] == "á" else third
        elif stem.endswith("j"):
            first, they = f"{stem}i/{stem}u", f"{stem}í/{stem}ou"
        else:
            first, they = stem + "u", stem + "ou"
        they = they if verb.they == "-" else verb.they
        columns.append([first, third + "š", third, third + "me", third + "te", they])
    return ["/".join(variants) for variants in zip(*columns, strict=True)]


def participle_forms(masculine: str, stem: str | None = None) -> Inflected:
    for ending, features in _PARTICIPLE_ENDINGS:
        stems = stem if ending and stem else masculine
        yield "/".join(variant + ending for variant in stems.split("/")), features


def imperative_forms(singular: str) -> Inflected:
    yield singular, f"Mood=Imp|{PERSONS[1]}|VerbForm=Fin"
    for ending, person in (("me", PERSONS[3]), ("te", PERSONS[4])):
        forms = (
            attach(form[:-1], "ě" + ending) if form.endswith("i") else form + ending
            for form in singular.split("/")
        )
        yield "/".join(forms), f"Mood=Imp|{person}|VerbForm=Fin"


def conjugate(verb: Verb) -> Inflected:
    """The active forms."""
    yield verb.infinitive, "VerbForm=Inf"
    if verb.present != "-":
        for form, person in zip(present_forms(verb), PERSONS, strict=True):
            yield form, f"{PRESENT}|{person}"
    stem = verb.past[:-2] + "l" if verb.infinitive.endswith("jít") else None  # šel, šla
    for form, features in participle_forms(verb.past, stem):
        yield form, f"{PAST}|{features}"
    if verb.imperative != "-":
        yield from imperative_forms(verb.imperative)


def present_participles(verb: Verb) -> list[str]:
    variants = present_forms(verb)[-1].split("/")
    return [they + "cí" for they in variants if they == variants[0] or they.endswith("ají")]


def long_passive(short: str) -> str:
    return re.sub("án$", "an", short) + "ý"
