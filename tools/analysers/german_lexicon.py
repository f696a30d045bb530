"""The readings of German word forms: Morphy's open classes and our function words, in UD terms.

XPOS is the STTS tag, with the case after a dot ("NN.Acc").
"""

import re
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import groupby, product
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from fsmt.files.text_files import read_lines

FUNCTION_WORDS = tomllib.loads(
    Path(__file__).with_name("german_function_words.toml").read_text(encoding="utf-8")
)
CASES = ("Nom", "Acc", "Dat", "Gen")
GENDERS = ("Masc", "Fem", "Neut")
MODALS = {"können", "müssen", "dürfen", "sollen", "wollen", "mögen"}
AUXILIARIES = {"sein", "haben", "werden"}

_SHORTHAND = {
    value: (name, value)
    for name, values in {
        "Case": CASES,
        "Gender": GENDERS,
        "Number": ("Sing", "Plur"),
        "Person": ("1", "2", "3"),
        "Degree": ("Pos", "Cmp", "Sup"),
        "Tense": ("Pres", "Past"),
        "Mood": ("Sub", "Imp"),
        "VerbForm": ("Fin", "Inf", "Part"),
        "PronType": ("Prs", "Art", "Dem", "Ind", "Tot", "Int", "Rel", "Rcp"),
        "NumType": ("Card", "Ord"),
    }.items()
    for value in values
} | {
    "Indic": ("Mood", "Ind"),
    "Def": ("Definite", "Def"),
    "Indef": ("Definite", "Ind"),
    "DemRel": ("PronType", "Dem,Rel"),
    "IntRel": ("PronType", "Int,Rel"),
    "PronNeg": ("PronType", "Neg"),
    "Neg": ("Polarity", "Neg"),
    "Form": ("Polite", "Form"),
    "Poss": ("Poss", "Yes"),
    "Reflex": ("Reflex", "Yes"),
}
_MORPHY = {
    "NOM": "Nom", "AKK": "Acc", "DAT": "Dat", "GEN": "Gen", "SIN": "Sing", "PLU": "Plur",
    "MAS": "Masc", "FEM": "Fem", "NEU": "Neut", "GRU": "Pos", "KOM": "Cmp", "SUP": "Sup",
    "1": "1", "2": "2", "3": "3", "PRÄ": "Pres Indic", "PRT": "Past Indic", "KJ1": "Pres Sub",
    "KJ2": "Past Sub", "IMP": "Imp 2",
}  # fmt: skip

# Endings for masculine, feminine, neuter and plural, each in the order of CASES. 0 is no
# ending and - is no form.
_COLUMNS = ("Sing Masc", "Sing Fem", "Sing Neut", "Plur")
_DECLENSIONS = {
    "article": "er en em es  ie ie er er  as as em es  ie ie en er",
    "pronoun": "er en em -  ie ie er -  as as em -  ie ie enen erer",
    "strong": "er en em es  e e er er  es es em es  e e en er",
    "strong-singular": "er en em es  e e er er  es es em es  - - - -",
    "weak": "e en en en  e e en en  e e en en  en en en en",
    "ein": "0 en em es  e e er er  0 0 em es  e e en er",
    "ein-singular": "0 en em es  e e er er  0 0 em es  - - - -",
    "direct": "er en em -  e e - -  es es - -  e e - -",
    "mass": "- - - -  - - - -  es es em -  e e en er",
    "plural": "- - - -  - - - -  - - - -  e,en e,en en er,en",
}
# A lemma loses a shared form to a lemma of its class that is this many times as frequent.
_DOMINANCE = 25
_RARE = 20


class Tag(NamedTuple):
    upos: str
    stts: str
    features: tuple[tuple[str, str], ...]

    @property
    def xpos(self) -> str:
        case = features_of(self).get("Case")
        return f"{self.stts}.{case}" if case else self.stts


class Reading(NamedTuple):
    lemma: str
    tag: Tag


@cache
def tag(shorthand: str) -> Tag:
    """A tag from "UPOS STTS value ...", such as "NOUN NN Acc Sing Fem"."""
    upos, stts, *values = shorthand.split()
    return Tag(upos, stts, tuple(sorted(_SHORTHAND[value] for value in values)))


@cache
def features_of(word_tag: Tag) -> dict[str, str]:
    return dict(word_tag.features)


@cache
def open_class_tags(upos: str) -> list[Tag]:
    """Every tag that a word outside the lexicon may have."""
    if upos in ("NOUN", "PROPN"):
        start = "NOUN NN" if upos == "NOUN" else "PROPN NE"
        genders = GENDERS if upos == "NOUN" else ("",)
        slots = product(("Sing", "Plur"), CASES, genders)
        return [tag(f"{start} {' '.join(slot)}") for slot in slots]
    if upos == "ADJ":
        declined = [tag(f"ADJ ADJA Pos {column} {case}") for column in _COLUMNS for case in CASES]
        return [tag("ADJ ADJD Pos"), *declined]
    if upos in ("VERB", "AUX"):
        forms = product(("3", "1"), ("Sing", "Plur"), ("Pres", "Past"), ("Indic", "Sub"))
        finite = [tag(f"VERB VVFIN Fin {' '.join(form)}") for form in forms]
        return [*finite, tag("VERB VVINF Inf"), tag("VERB VVPP Part")]
    simple = {"ADV": "ADV", "NUM": "CARD Card", "PUNCT": "$(", "ADP": "APPR", "INTJ": "ITJ",
              "SCONJ": "KOUS", "CCONJ": "KON", "SYM": "XY", "DET": "PIAT Ind"}  # fmt: skip
    return [tag(f"{upos} {simple[upos]}" if upos in simple else "X FM")]


def word_counts(data: Path) -> Counter[str]:
    """How often each form occurs inside a sentence, where its capital means something."""
    inner_word = re.compile(r"(?<=[\w,] )\w+(?:-\w+)*")
    texts = (data / "tatoeba-de-en" / "train.de.gz", data / "monolingual" / "klexikon.de.xz")
    return Counter(inner_word.findall("\n".join(line for t in texts for line in read_lines(t))))


class Lexicon:
    """The readings of each form. `counts` of forms in running text settle homographs."""

    def __init__(self, morphy: Path, counts: Counter[str]) -> None:
        self.counts = counts
        entries = _read_morphy(morphy, counts)
        _prune(entries, counts)
        self.verbs = {r.lemma for rs in entries.values() for r in rs if r.tag.upos == "VERB"}
        function_words: dict[str, list[Reading]] = defaultdict(list)
        for form, reading in closed_class_forms():
            if reading not in function_words[form]:
                function_words[form].append(reading)
        also_open = FUNCTION_WORDS["also_open"].split()
        for form, readings in function_words.items():
            kept = entries.get(form, []) if form in also_open else []
            entries[form] = readings + [r for r in kept if r.tag.upos not in ("ADV", "ADP")]
            if (
                form.islower()
                and counts[form.capitalize()] < _RARE
                and readings[0].tag.upos != "ADV"
            ):
                entries.pop(form.capitalize(), None)  # "das Ich", "ein Ja"
        entries.update({form: found for form, found in function_words.items() if form[0].isupper()})
        self.function_words = set(function_words)
        self.entries = entries
        self.entries.update(self._derived_entries())

    def readings(self, form: str, initial: bool) -> list[Reading]:
        """A capital means nothing at the start of a sentence, or in a word that has no other."""
        found = self.entries.get(form, [])
        if form != form.lower() and (initial or not found):
            found = found + self.entries.get(form.lower(), [])
        return found or self.entries.get(form.capitalize(), []) * form.isupper()

    def guessed_readings(self, form: str) -> list[Reading]:
        """Inflect an unlisted compound like its last part."""
        is_noun = form[0].isupper()
        for cut in range(2, len(form) - 3):
            end = form[cut:].capitalize() if is_noun else form[cut:]
            readings = [
                Reading(form[:cut] + lemma.lower(), word_tag)
                for lemma, word_tag in self.entries.get(end, [])
                if word_tag.stts.startswith("NN" if is_noun else ("VV", "ADJ"))
            ]
            if readings:
                return readings
        return []

    def _derived_entries(self) -> dict[str, list[Reading]]:
        """Number words, ordinals, and the adjectives and infinitives that the text capitalises."""
        derived = {word: [Reading(word, tag("NUM CARD Card"))] for word in _number_words()}
        for word in FUNCTION_WORDS["adjectives"].split():
            derived[word] = [*self.entries.get(word, []), Reading(word, tag("ADJ ADJD Pos"))]
        for form in self.counts:
            if form in derived or form in self.entries or not form[0].isalpha():
                continue
            lower = self.entries.get(form.lower(), [])
            if lower and form.lower() not in self.function_words:
                derived[form] = list(dict.fromkeys(_as_nouns(lower)))
        for number in range(1, 101):
            derived[f"{number}."] = [Reading(f"{number}.", tag("ADJ ADJA Ord"))]
        return {form: found for form, found in derived.items() if form not in self.function_words}


def _as_nouns(readings: list[Reading]) -> Iterator[Reading]:
    """Capitalised adjectives and infinitives: "Polnisch", "etwas Neues", "das Lesen"."""
    for lemma, word_tag in readings:
        features = features_of(word_tag)
        if word_tag.stts == "ADJA" and features.get("Degree") != "Sup":
            slot = " ".join(features.get(name, "") for name in ("Case", "Number", "Gender"))
            yield Reading(lemma.capitalize().removesuffix("e") + "e", tag(f"NOUN NN {slot}"))
        elif word_tag.stts == "VVINF" or word_tag == tag("ADJ ADJD Pos"):
            for case in CASES[:3]:
                yield Reading(lemma.capitalize(), tag(f"NOUN NN Sing Neut {case}"))


def _number_words() -> list[str]:
    units = ["ein", "zwei", "drei", "vier", "fünf", "sechs", "sieben", "acht", "neun"]
    teens = ["zehn", "elf", "zwölf", "dreizehn", "vierzehn", "fünfzehn", "sechzehn", "siebzehn",
             "achtzehn", "neunzehn"]  # fmt: skip
    tens = ["zwanzig", "dreißig", "vierzig", "fünfzig", "sechzig", "siebzig", "achtzig", "neunzig"]
    return [
        *units[1:], *teens, *tens,
        *(f"{unit}und{ten}" for unit in units for ten in tens),
        *(start + end for start in ["", *units, "zehn", *tens] for end in ("hundert", "tausend")),
    ]  # fmt: skip


def closed_class_forms() -> Iterator[tuple[str, Reading]]:
    for group in FUNCTION_WORDS["invariable"]:
        for word in group["words"].split():
            form, lemma = word.split("/") if "/" in word[1:] else (word, word)
            yield form, Reading(lemma, tag(group["tag"]))
    for key, forms in FUNCTION_WORDS["pronouns"].items():
        lemma, shorthand = key.split(" ", 1)
        for case, variants in zip(CASES, forms.split(), strict=True):
            for form in variants.split(",") if variants != "-" else []:
                yield form, Reading(lemma, tag(f"{shorthand} {case}"))
    for key, paradigm in FUNCTION_WORDS["declined"].items():
        lemma, shorthand = key.split(" ", 1)
        stem, *declensions = paradigm.split()
        for declension in declensions:
            for slot, form in _decline(stem, declension):
                yield "euer" if form == "eur" else form, Reading(lemma, tag(f"{shorthand} {slot}"))


def _decline(stem: str, declension: str) -> Iterator[tuple[str, str]]:
    if declension == "article+weak":
        pairs = zip(_decline("d", "article"), _decline(stem, "weak"), strict=True)
        yield from ((slot, article + rest) for (slot, article), (_, rest) in pairs)
        return
    slots = (f"{column} {case}" for column in _COLUMNS for case in CASES)
    for slot, endings in zip(slots, _DECLENSIONS[declension].split(), strict=True):
        if endings != "-":
            yield from ((slot, stem + ending.strip("0")) for ending in endings.split(","))


def _read_morphy(path: Path, counts: Counter[str]) -> dict[str, list[Reading]]:
    """Morphy's nouns, verbs and adjectives; compared participles only if they are attested."""
    dropped = set(FUNCTION_WORDS["dropped"].split())
    rows: dict[str, dict[Reading, None]] = defaultdict(dict)
    verbal_nouns: list[tuple[str, Reading]] = []
    for (form, lemma), group in groupby(map(_columns, read_lines(path)), itemgetter(0, 1)):
        # Millions of rows come down to a few thousand sets of tags.
        word_tags, as_verbal_noun = _convert_all(tuple(row[2] for row in group), form in counts)
        if not form[:1].isalnum() or " " in form + lemma or f"{form}/{lemma}" in dropped:
            continue
        for word_tag in word_tags:
            if word_tag.upos == "VERB" and form[0].isupper():
                continue
            if word_tag.upos == "VERB" and (lemma in MODALS or lemma in AUXILIARIES):
                stts = ("VM" if lemma in MODALS else "VA") + word_tag.stts[2:]
                for upos in ("AUX", "VERB"):
                    rows[form][Reading(lemma, Tag(upos, stts, word_tag.features))] = None
            else:
                rows[form][Reading(lemma, word_tag)] = None
        verbal_nouns += [(form, Reading(lemma, word_tag)) for word_tag in as_verbal_noun]
    other_nouns = {form for form, _ in verbal_nouns if form in rows}
    for form, reading in verbal_nouns:
        if form not in other_nouns or reading.lemma == form:
            rows[form][reading] = None
    return {form: list(readings) for form, readings in rows.items() if readings}


def _columns(line: str) -> list[str]:
    return f"{line}\t\t".split("\t", 3)


@cache
def _convert_all(morphy_tags: tuple[str, ...], is_attested: bool) -> tuple[list[Tag], list[Tag]]:
    """The UD tags of one form and lemma; apart from them, those of an infinitive as a noun."""
    plain: dict[Tag, None] = {}
    verbal: dict[Tag, None] = {}
    for morphy_tag in morphy_tags:
        word_tags, is_marginal = _convert(morphy_tag)
        if is_attested or not is_marginal:
            is_verbal = morphy_tag.startswith("SUB") and ":INF" in morphy_tag
            (verbal if is_verbal else plain).update(dict.fromkeys(word_tags))
    return list(plain), list(verbal)


@cache
def _convert(morphy_tag: str) -> tuple[list[Tag], bool]:
    """A Morphy tag's UD tags, and whether they are worth keeping for attested forms only."""
    kind, *parts = morphy_tag.split(" ")[0].split(":")
    values = " ".join(_MORPHY[part] for part in parts if part in _MORPHY).split()
    genderless = [value for value in values if value not in GENDERS]
    if kind == "SUB" and not ("INF" in parts and "PLU" in parts):
        return [tag(" ".join(["NOUN NN", *values]))], False
    if kind == "EIG":
        return [tag(" ".join(["PROPN NE", *genderless]))], False
    if kind in ("ADJ", "PA1", "PA2"):
        compared = "KOM" in parts or "SUP" in parts
        if "PRD" in parts:
            shorthand = " ".join(["ADJ ADJD", *values])
            return [tag(shorthand)] * (kind != "PA2"), compared and kind != "ADJ"
        shorthand = " ".join(["ADJ ADJA", *(genderless if "PLU" in parts else values)])
        return [tag(shorthand)], compared and kind != "ADJ"
    if kind == "VER":
        return _verb_tags(parts, values), False
    simple = {"ADV": "ADV ADV", "PRP": "ADP APPR", "ZAL": "NUM CARD Card", "INJ": "INTJ ITJ"}
    return [tag(simple[kind])] if kind in simple else [], False


def _verb_tags(parts: list[str], values: list[str]) -> list[Tag]:
    for part, shorthand in (("INF", "VVINF Inf"), ("EIZ", "VVIZU Inf"), ("PA2", "VVPP Part")):
        if part in parts:
            return [tag(f"VERB {shorthand}")]
    if "PA1" in parts or not values:
        return []
    return [tag(" ".join(["VERB", "VVIMP" if "IMP" in parts else "VVFIN", "Fin", *values]))]


def _prune(entries: dict[str, list[Reading]], counts: Counter[str]) -> None:
    """Drop unlikely lemmas. A form keeps at most two for each tag, the commoner one first."""
    support: Counter[tuple[str, str]] = Counter()
    for form, count in counts.items():
        lexemes = {_lexeme(reading) for reading in entries.get(form, [])}
        for lexeme in lexemes:
            rivals = sum(other[1] == lexeme[1] for other in lexemes)
            support[lexeme] += count if rivals == 1 else 0
    for form, readings in entries.items():
        if any(reading.tag.stts.endswith("FIN") for reading in readings):
            readings = _without_idle_subjunctives(form, readings)
        if len({reading.lemma for reading in readings}) > 1:
            readings = _without_doubles(readings)
            readings.sort(key=lambda r: (-support[_lexeme(r)], len(r.lemma), r.lemma))
            best: dict[str, int] = {}
            by_tag: dict[Tag, list[Reading]] = defaultdict(list)
            for reading in readings:
                lexeme = _lexeme(reading)
                if best.setdefault(lexeme[1], support[lexeme]) <= _DOMINANCE * (
                    support[lexeme] + 1
                ):
                    by_tag[reading.tag].append(reading)
            readings = [reading for rivals in by_tag.values() for reading in rivals[:2]]
        entries[form] = readings


def _without_doubles(readings: list[Reading]) -> list[Reading]:
    """Drop the lemma "letzte" beside "letzt", and "ich schnell" beside the adjective."""
    adjectives = {reading.lemma for reading in readings if reading.tag.upos == "ADJ"}
    is_plain_adjective = any(reading.tag.stts == "ADJD" for reading in readings)
    clipped = tag("VERB VVFIN Fin 1 Sing Pres Indic")
    return [
        reading
        for reading in readings
        if not (reading.tag.upos == "ADJ" and reading.lemma[:-1] in adjectives)
        and not (is_plain_adjective and reading.tag == clipped and reading.lemma != "wissen")
    ]


def _lexeme(reading: Reading) -> tuple[str, str]:
    return reading.lemma, "VERB" if reading.tag.upos == "AUX" else reading.tag.upos


def _without_idle_subjunctives(form: str, readings: list[Reading]) -> list[Reading]:
    """Drop a subjunctive that looks like the indicative; "sollte" is the reverse case."""
    if not form[0].islower():
        return readings
    idle = ("Mood", "Ind" if form.startswith("sollte") else "Sub")

    def slot(reading: Reading) -> tuple[str, str | None, str | None]:
        features = features_of(reading.tag)
        return reading.lemma, features.get("Person"), features.get("Number")

    taken = {slot(r) for r in readings if "FIN" in r.tag.stts and idle not in r.tag.features}
    return [r for r in readings if idle not in r.tag.features or slot(r) not in taken]
