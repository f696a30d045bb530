"""The readings of German word forms: Morphy's open classes and our function words, in UD terms.

XPOS is the STTS tag, with the case after a dot ("NN.Acc"), as that is what the parser reads.
"""

import tomllib
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from fsmt.files.text_files import read_lines
from fsmt.structures.conllu import format_features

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


class Lexicon:
    """`counts` of word forms in running text choose the vocabulary and settle homographs.

    `names` are capitalised words that are spelt the same in English.
    """

    def __init__(self, morphy: Path, counts: Counter[str], names: Container[str]) -> None:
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
        self._backwards = [
            sorted(form[::-1] for form in entries if form[0].isupper() == is_capitalised)
            for is_capitalised in (False, True)
        ]
        self.entries.update(self._derived_entries(names))

    def readings(self, form: str, initial: bool) -> list[Reading]:
        """A capital means nothing at the start of a sentence, or in a word that has no other."""
        found = self.entries.get(form, [])
        if form != form.lower() and (initial or not found):
            found = found + self.entries.get(form.lower(), [])
        return found or self.entries.get(form.capitalize(), []) * form.isupper()

    def guessed_readings(self, form: str) -> list[Reading]:
        """Inflect an unlisted word like its last part, or else like the word it rhymes with."""
        is_noun = form[0].isupper()
        model = self._last_part(form) or self._rhyme(form)
        shared = _shared_length(model.lower()[::-1], form.lower()[::-1])
        start, cut = form[: len(form) - shared], len(model) - shared
        readings = []
        for lemma, word_tag in self.entries.get(model, []):
            if word_tag.upos not in (("NOUN",) if is_noun else ("VERB", "ADJ")):
                continue
            if lemma[:cut] == model[:cut]:
                end = lemma[cut:].lower()
                if is_noun and (not start or start[-1] == "-"):
                    end = end.capitalize()
                stts = "VV" + word_tag.stts[2:] if word_tag.upos == "VERB" else word_tag.stts
                readings.append(Reading(start + end, word_tag._replace(stts=stts)))
        return readings

    def _last_part(self, form: str) -> str:
        for cut in range(2, len(form) - 2):
            start, end = form[:cut], form[cut:]
            end = end.capitalize() if form[0].isupper() else end
            is_word = any(s in self.entries for s in (start, start.lower(), start.rstrip("s")))
            if end in self.entries and (len(end) > 5 or is_word or start[-1] == "-"):
                return end
        return ""

    def _rhyme(self, form: str) -> str:
        backwards = self._backwards[form[0].isupper()]
        place = bisect(backwards, form[::-1])
        neighbours = backwards[max(place - 1, 0) : place + 1]
        shared, best = max((_shared_length(word, form[::-1]), word) for word in neighbours)
        return best[::-1] if shared >= 3 else ""

    def dictionary_rows(self, forms: Iterable[str]) -> Iterator[str]:
        """Lines for UDPipe's `dictionary_file`."""
        for form in sorted(forms):
            for lemma, word_tag in self.entries.get(form, []):
                yield f"{form}\t{lemma}\t{_dictionary_columns(word_tag)}\n"

    def _derived_entries(self, names: Container[str]) -> dict[str, list[Reading]]:
        """Number words, ordinals and the words of the running text that Morphy lacks."""
        derived = {word: [Reading(word, tag("NUM CARD Card"))] for word in _number_words()}
        for word in FUNCTION_WORDS["adjectives"].split():
            derived[word] = [*self.entries.get(word, []), Reading(word, tag("ADJ ADJD Pos"))]
        for form in self.counts:
            if form in derived or form in self.entries or not form[0].isalpha():
                continue
            lower = self.entries.get(form.lower(), [])
            if form in names and not lower:
                derived[form] = [Reading(form, tag(f"PROPN NE Sing {c}")) for c in CASES[:3]]
            elif form[-1] == "s" and form[:-1] in names and not lower:
                derived[form] = [Reading(form[:-1], tag("PROPN NE Sing Gen"))]
            elif lower and form.lower() not in self.function_words:
                derived[form] = list(dict.fromkeys(_as_nouns(lower)))
            elif not lower and (len(form) > 4 or form[0].isupper()):
                derived[form] = self.guessed_readings(form)
        for number in range(1, 101):
            derived[f"{number}."] = [Reading(f"{number}.", tag("ADJ ADJA Ord"))]
        return {form: found for form, found in derived.items() if form not in self.function_words}


def _shared_length(one: str, other: str) -> int:
    differences = (n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differences, min(len(one), len(other)))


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


@cache
def _dictionary_columns(word_tag: Tag) -> str:
    return f"{word_tag.upos}\t{word_tag.xpos}\t{format_features(features_of(word_tag))}"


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
    """All nouns, verbs and plain adjectives; declined participles and comparisons if attested."""
    dropped = set(FUNCTION_WORDS["dropped"].split())
    rows: dict[str, dict[Reading, None]] = defaultdict(dict)
    verbal_nouns: list[tuple[str, Reading]] = []
    for line in read_lines(path):
        form, lemma, morphy_tag = [*line.split("\t"), "", ""][:3]
        word_tags, is_marginal = _convert(morphy_tag)
        if not word_tags or (is_marginal and form not in counts):
            continue
        if not form[:1].isalnum() or " " in form + lemma or f"{form}/{lemma}" in dropped:
            continue
        for word_tag in word_tags:
            if word_tag.upos == "VERB" and form[0].isupper():
                continue
            if word_tag.upos == "VERB" and (lemma in MODALS or lemma in AUXILIARIES):
                stts = ("VM" if lemma in MODALS else "VA") + word_tag.stts[2:]
                for upos in ("AUX", "VERB"):
                    rows[form][Reading(lemma, Tag(upos, stts, word_tag.features))] = None
            elif word_tag.upos == "NOUN" and ":INF" in morphy_tag:
                verbal_nouns.append((form, Reading(lemma, word_tag)))
            else:
                rows[form][Reading(lemma, word_tag)] = None
    other_nouns = {form for form, _ in verbal_nouns if form in rows}
    for form, reading in verbal_nouns:
        if form not in other_nouns or reading.lemma == form:
            rows[form][reading] = None
    return {form: list(readings) for form, readings in rows.items() if readings}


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
        return [tag(shorthand)], compared or kind == "PA1"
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
    """Keep one lemma for each form and tag: the tagger cannot choose between lemmas."""
    support: Counter[tuple[str, str]] = Counter()
    for form, count in counts.items():
        lexemes = {_lexeme(reading) for reading in entries.get(form, [])}
        for lexeme in lexemes:
            rivals = sum(other[1] == lexeme[1] for other in lexemes)
            support[lexeme] += count if rivals == 1 else 0
    for form, readings in entries.items():
        readings = _without_idle_subjunctives(form, readings)
        if len({reading.lemma for reading in readings}) > 1:
            readings = _without_doubles(readings)
            readings.sort(key=lambda r: (-support[_lexeme(r)], len(r.lemma), r.lemma))
            best: dict[str, int] = {}
            by_tag: dict[Tag, Reading] = {}
            for reading in readings:
                lexeme = _lexeme(reading)
                if best.setdefault(lexeme[1], support[lexeme]) <= _DOMINANCE * (
                    support[lexeme] + 1
                ):
                    by_tag.setdefault(reading.tag, reading)
            readings = list(by_tag.values())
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
