"""The Czech full-form lexicon: python tools/analysers/czech_lexicon.py DATA > lexicon.tsv

Rows are form, lemma, UPOS and features. Open classes have only the usual form for each tag.
Words come from the lists beside this file, and from the treebanks and UniMorph, for whose
lemmas the paradigm that fits their attested forms best is chosen.
"""

import argparse
import re
import sys
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import permutations, product
from pathlib import Path
from typing import NamedTuple

import czech_paradigms as paradigms
from czech_paradigms import CASES, GENDERS, HARD, NOUN_CLASSES, PERSONS, SOFT, Verb

from fsmt.files.text_files import read_lines
from fsmt.structures.conllu import format_features, parse_features, read_conllu
from fsmt.structures.tree import Token

HERE = Path(__file__).parent
TREEBANKS = ("cac-ud-dev", "pud-ud-test", "poetry-ud-test", "cltt-ud-train", "cltt-ud-dev",
             "cltt-ud-test")  # fmt: skip
ORDINALS = 200
_UNIMORPH_CASES = dict(zip(("NOM", "GEN", "DAT", "ACC", "VOC", "ESS", "INS"), CASES, strict=True))
_RELATIONAL = ("ský", "cký", "ový", "ní", "cí", "ší", "čí")


class Reading(NamedTuple):
    lemma: str
    upos: str
    feats: str


@cache
def _sorted_features(*columns: str) -> str:
    return format_features(parse_features("|".join(filter(None, columns))))


def _sections(path: Path) -> Iterator[tuple[str, str]]:
    section = ""
    for line in read_lines(path):
        if line.startswith("["):
            section = line.strip("[]")
        elif line and not line.startswith("#"):
            yield section, line


def _gender(token: Token) -> str | None:
    gender = token.feats.get("Gender", "")
    if gender == "Masc":
        return "M" if token.feats.get("Animacy") == "Anim" else "I"
    return {"Fem": "F", "Neut": "N"}.get(gender)


def _slot(token: Token) -> str | None:
    number = {"Sing": "s", "Plur": "p"}.get(token.feats.get("Number", ""))
    case = next((key for key, name in CASES.items() if name == token.feats.get("Case")), None)
    return number + case if number and case else None


class Lexicon:
    """`readings` maps each form to its readings; a form has one lemma for each tag."""

    def __init__(self, data: Path) -> None:
        self.readings: dict[str, list[Reading]] = defaultdict(list)
        self.usual: list[tuple[str, Reading]] = []
        self._doubtful: list[tuple[str, Reading]] = []
        self._known: set[tuple[str, str]] = set()
        self._qualities: list[str] = []
        self._verbs: list[tuple[Verb, bool]] = []
        tokens = [
            token
            for name in TREEBANKS
            for tree in read_conllu(data / "ud" / f"cs_{name}.conllu.gz")
            for token in tree.tokens
            if token.form.isalpha() and not {"Abbr", "Foreign", "Typo"} & token.feats.keys()
        ]
        everyday = " ".join(read_lines(data / "tatoeba-en-cs" / "train.cs.gz"))
        self._attested = {token.form.lower() for token in tokens}
        self._attested.update(re.findall(r"\w+", everyday.lower()))
        self._add_function_words()
        self._closed = set(self.readings)
        self._add_listed_verbs()
        self._add_listed_words()
        self._add_treebank_words(tokens)
        self._add_unimorph(data / "lexicons" / "cs-unimorph.tsv.gz")
        for verb, is_perfective in self._verbs:
            self._add_derived_from(verb, is_perfective)
        for noun in self._qualities:
            if not noun.startswith("ne") or {noun, noun + "i", noun + "í"} & self._attested:
                self._add_noun(noun, "kost", paradigms.decline_noun(noun, "kost"), sure=False)
        self._settle_doubtful()
        self.readings = dict(self.readings)

    def look_up(self, form: str) -> list[Reading]:
        """As the tagger does: under the form itself and its spellings with fewer capitals."""
        spellings = [form, form[0] + form[1:].lower(), form.lower()]
        return [reading for s in dict.fromkeys(spellings) for reading in self.readings.get(s, ())]

    def _add(self, forms: str, lemma: str, upos: str, *features: str, sure: bool = True) -> None:
        """Rarer variants, and forms that are not `sure`, give way to other words' forms."""
        reading = Reading(lemma, upos, _sorted_features(*features))
        usual, *variants = forms.split("/") if forms != "/" else [forms]
        self.usual.append((usual, reading))
        if sure:
            self._enter(usual, reading)
        else:
            self._doubtful.append((usual, reading))
        self._doubtful += [(variant, reading) for variant in variants]

    def _enter(self, form: str, reading: Reading) -> None:
        found = self.readings[form]
        if all(other.feats != reading.feats or other.upos != reading.upos for other in found):
            found.append(reading)

    def _settle_doubtful(self) -> None:
        for form, reading in self._doubtful:
            found = self.readings[form]
            if not found or any(other.lemma == reading.lemma for other in found):
                self._enter(form, reading)

    def _is_new(self, lemma: str, kind: str) -> bool:
        is_new = (lemma, kind) not in self._known
        self._known.add((lemma, kind))
        return is_new

    def _add_function_words(self) -> None:
        tables = tomllib.loads((HERE / "czech_function_words.toml").read_text(encoding="utf-8"))

        def add(forms: str, lemma: str, tag: str, *more: str) -> None:
            upos, _, features = tag.partition(" ")
            for form in forms.split("/") if forms != "/" else [forms]:
                if form != "-" or upos == "PUNCT":
                    self._add(form, lemma, upos, features, *more)

        for tag, words in tables["uninflected"].items():
            for word in words.split():
                forms, _, lemma = word.partition(">")
                add(forms, lemma or forms, tag)
        tables["by_case"]["NUM Number=Plur|NumType=Card"] += [
            f"{word} {word} {word}i {word}i {word} {word}i {word}i"
            for word in tables["numerals"]["cardinals"].split()
        ]
        for tag, rows in tables["by_case"].items():
            for lemma, *cells in map(str.split, rows):
                for case, forms in zip("123467", cells, strict=True):
                    add(forms, lemma, tag, f"Case={CASES[case]}")
        for tag, rows in tables["by_person"].items():
            for lemma, *cells in map(str.split, rows):
                for person, forms in zip(PERSONS, cells, strict=True):
                    add(forms, lemma, tag, person, "Mood=Ind|VerbForm=Fin|Voice=Act")
        endings = {"hard": HARD, "soft": SOFT, **tables["endings"]}
        for tag, rows in tables["agreeing"].items():
            for stem, name, *rest in map(str.split, rows):
                suffix = "".join(rest)
                lemma = stem + endings[name].split()[0] + suffix.replace("koliv", "koli")
                self._is_new(lemma, "ADJ")
                for forms, features in paradigms.decline_adjective(stem, endings[name]):
                    add(forms.replace("/", suffix + "/") + suffix, lemma, tag, features)
        for number in range(1, ORDINALS):
            add(f"{number}.", f"{number}.", "ADJ NumType=Ord")

    def _add_listed_verbs(self) -> None:
        for section, line in _sections(HERE / "czech_verbs.txt"):
            if section == "irregular":
                parts, prefixes = line.split(" : ")
                verb = Verb(*parts.split())
                for prefix in prefixes.split():
                    prefixed = verb if prefix[0] == "0" else verb.prefixed(prefix)
                    self._is_new(prefixed.infinitive, "VERB")
                    self._add_verb(prefixed, prefix != "0")
                continue
            for word in line.split():
                regular = paradigms.regular_verb(
                    word.rstrip("+-"), {"+": True, "-": False}.get(word[-1])
                )
                if regular is None:
                    raise ValueError(f"{word} is not a regular verb")
                if self._is_new(regular.infinitive, "VERB"):
                    self._add_verb(regular, section == "perfective")

    def _add_verb(self, verb: Verb, is_perfective: bool) -> None:
        upos = "AUX" if verb.infinitive == "být" else "VERB"
        for forms, features in paradigms.conjugate(verb):
            negated = "ne" + forms.replace("/", "/ne")
            self._add(forms, verb.infinitive, upos, features, "Polarity=Pos")
            self._add(negated, verb.infinitive, upos, features, "Polarity=Neg")
        self._verbs.append((verb, is_perfective))

    def _add_derived_from(self, verb: Verb, is_perfective: bool) -> None:
        if not is_perfective and verb.present != "-":
            for participle in paradigms.present_participles(verb):
                self._add_adjective(participle, is_derived=True)
        if verb.passive == "-":
            return
        passives = verb.passive.split("/")
        attested = [
            short
            for short in passives
            if any(
                short + ending in self._attested for ending in ("", "a", "o", "ý", "á", "é", "í")
            )
        ]
        for short in dict.fromkeys(attested or passives):
            long = paradigms.long_passive(short)
            self._add_adjective(long, is_derived=True)
            self._add_short(short, long, "VerbForm=Part|Voice=Pass")
            noun = short + "í"
            self._add_noun(noun, "stavení", paradigms.decline_noun(noun, "stavení"))

    def _add_short(self, short: str, lemma: str, voice: str = "") -> None:
        stem = short if voice or lemma == short else lemma[:-1]
        is_sure = lemma == short
        for form, features in paradigms.participle_forms(short, stem):
            tag = features, voice, "Degree=Pos|Variant=Short"
            self._add(form, lemma, "ADJ", *tag, "Polarity=Pos", sure=is_sure)
            self._add("ne" + form, lemma, "ADJ", *tag, "Polarity=Neg", sure=False)

    def _add_listed_words(self) -> None:
        for section, line in _sections(HERE / "czech_words.txt"):
            if section == "colours":
                for (first, second), dash in product(permutations(line.split(), 2), ("", "-")):
                    self._add_adjective(f"{first[:-1]}o{dash}{second}", is_derived=True)
                continue
            for word in line.split():
                head, *overrides = word.split(",")
                lemma, _, stem = head.partition(":")
                irregular = dict(override.split("=") for override in overrides)
                if section == "adjectives":
                    self._add_adjective(lemma, irregular)
                    continue
                if section.endswith(" plural"):
                    name, table = _plural_table(lemma, section[0])
                else:
                    name = paradigms.noun_class(lemma, section) if section in GENDERS else section
                    name = f"fixed-{section}" if lemma.isupper() or lemma == "paní" else name
                    table = paradigms.decline_noun(lemma, name, stem)
                self._add_noun(lemma, name, table | irregular)

    def _add_noun(self, lemma: str, name: str, table: dict[str, str], sure: bool = True) -> None:
        gender = NOUN_CLASSES[name][0]
        if not self._is_new(lemma, gender):
            return
        self._is_new(lemma, "NOUN")
        upos = "PROPN" if lemma[0].isupper() else "NOUN"
        # Of names, only those of peoples and the like have a plural.
        has_plural = upos == "NOUN" or "s1" not in table or gender == "M" or lemma.endswith("ka")
        genders = {"s": gender, "p": table.pop("plural", gender)}
        for slot, forms in table.items():
            if forms != "-" and (slot[0] == "s" or has_plural):
                number = "Number=Sing" if slot[0] == "s" else "Number=Plur"
                tag = f"Case={CASES[slot[1]]}", GENDERS[genders[slot[0]]], number
                is_rare = slot == "s5" or (slot[0] == "p" and upos == "PROPN")
                self._add(forms, lemma, upos, *tag, sure=sure and not is_rare)
        if name in ("pán", "kluk", "muž", "předseda", "žena") and "s2" in table:
            self._add_possessive(lemma, table["s2"].split("/")[0][:-1], gender)

    def _add_possessive(self, noun: str, stem: str, gender: str) -> None:
        lemma, stem = paradigms.possessive(noun, stem, gender)
        forms = list(paradigms.decline_adjective(stem, paradigms.POSSESSIVE))
        telling = (lemma, stem + "a", stem + "o", stem + "ě", stem + "u", stem + "ou", stem + "y")
        if lemma not in self.readings and any(form.lower() in self._attested for form in telling):
            for form, features in forms:
                self._add(lemma if form == stem else form, lemma, "ADJ", features, "Poss=Yes",
                          sure=False)  # fmt: skip

    def _add_adjective(
        self, lemma: str, irregular: dict[str, str] | None = None, is_derived: bool = False
    ) -> None:
        if not self._is_new(lemma, "ADJ"):
            return
        given = irregular or {}
        if "short" in given:
            self._add_short(given["short"], lemma)
        if lemma[-1] not in "ýí":
            return
        is_gradable = (not is_derived and not lemma.endswith(_RELATIONAL)) or lemma == "nový"
        self._add_degree(lemma, lemma, "Pos", is_gradable)
        comparatives = given.get("cmp", paradigms.comparative(lemma))
        is_compared = "cmp" in given or (irregular is not None and is_gradable)
        for form in comparatives.split("/") if comparatives != "-" else ():
            if is_compared or {form, "nej" + form} & self._attested:
                self._add_degree(form, lemma, "Cmp", False)
                self._add_degree("nej" + form, lemma, "Sup", False)
        if irregular is not None and is_gradable:
            quality = lemma[:-1] + "ost"
            self._qualities += [quality, "ne" + quality]
        adverb = given.get("adv", paradigms.adverb(lemma))
        if adverb == "-" or (is_derived and adverb not in self._attested):
            return
        if any(reading.upos == "ADV" for reading in self.readings.get(adverb, ())):
            return
        self._add(adverb, adverb, "ADV", "Degree=Pos|Polarity=Pos", sure=irregular is not None)
        self._add("ne" + adverb, adverb, "ADV", "Degree=Pos|Polarity=Neg", sure=False)
        if is_gradable or "advcmp" in given:
            forms = given.get("advcmp", paradigms.comparative(lemma)[:-2] + "i")
            self._add(forms, adverb, "ADV", "Degree=Cmp|Polarity=Pos", sure="advcmp" in given)
            self._add("nej" + forms.replace("/", "/nej"), adverb, "ADV", "Degree=Sup|Polarity=Pos")

    def _add_degree(self, masculine: str, lemma: str, degree: str, is_negatable: bool) -> None:
        endings = HARD if masculine[-1] == "ý" else SOFT
        table = list(paradigms.decline_adjective(masculine[:-1], endings))
        is_negatable = is_negatable or any("ne" + form in self._attested for form, _ in table)
        for forms, features in table:
            self._add(forms, lemma, "ADJ", features, f"Degree={degree}|Polarity=Pos")
            if is_negatable:
                negated = "ne" + forms.replace("/", "/ne")
                self._add(
                    negated, lemma, "ADJ", features, f"Degree={degree}|Polarity=Neg", sure=False
                )

    def _add_treebank_words(self, tokens: list[Token]) -> None:
        nouns: dict[str, list[Token]] = defaultdict(list)
        for token in tokens:
            lemma, form = token.lemma, token.form.lower()
            if not lemma.isalpha() or len(lemma) < 3 or form in self._closed:
                continue
            if token.upos in ("NOUN", "PROPN") and _gender(token) and _slot(token):
                if lemma[:2].lower() == form[:2] or form[:2] != "ne":
                    nouns[lemma].append(token)
            elif token.upos == "ADJ" and lemma[-1] in "ýí" and lemma.islower():
                if not any(r.upos == "ADJ" for r in self.readings.get(lemma, ())):
                    self._add_adjective(lemma, is_derived="VerbForm" in token.feats)
            elif token.upos == "VERB" and form not in self.readings:
                self._add_induced_verb(lemma, form, token.feats.get("Aspect") == "Perf")
        for lemma, uses in nouns.items():
            if (lemma, "NOUN") not in self._known:
                [(gender, _)] = Counter(map(_gender, uses)).most_common(1)
                seen = {
                    _slot(t) or "": t.form.capitalize() if lemma.istitle() else t.form.lower()
                    for t in uses
                    if _gender(t) == gender
                }
                self._add_induced_noun(lemma, gender or "", seen)

    def _add_induced_verb(self, infinitive: str, form: str, is_perfective: bool) -> None:
        for like_sazet in (None, True, False):
            verb = paradigms.regular_verb(infinitive, like_sazet)
            if verb and any(
                {form, form.removeprefix("ne")} & set(forms.split("/"))
                for forms, _ in paradigms.conjugate(verb)
            ):
                if self._is_new(infinitive, "VERB"):
                    self._add_verb(verb, is_perfective)
                return

    def _add_induced_noun(self, lemma: str, genders: str, seen: dict[str, str]) -> None:
        def fit(candidate: tuple[str, dict[str, str]]) -> int:
            table = candidate[1]
            return sum(form in table.get(slot, "").split("/") for slot, form in seen.items())

        best = max(_noun_candidates(lemma, genders), key=fit)
        if fit(best) >= 0.7 * len(seen):
            name, table = best
            for slot in table.keys() & seen.keys():
                table[slot] = "/".join(dict.fromkeys([seen[slot], *table[slot].split("/")]))
            self._add_noun(lemma, name, table)

    def _add_unimorph(self, path: Path) -> None:
        nouns: dict[str, dict[str, str]] = defaultdict(dict)
        for line in read_lines(path):
            lemma, form, tag = line.split("\t")
            kind, *features = tag.split(";")
            if not (lemma.isalpha() and form.isalpha()):
                continue
            if kind == "N" and len(features) == 2:
                slot = features[1][0].lower() + _UNIMORPH_CASES[features[0]]
                if slot != "p5":
                    nouns[lemma].setdefault(slot, form)
            elif kind == "ADJ" and lemma[-1] in "ýí" and lemma not in self.readings:
                self._add_adjective(lemma)
            elif kind == "V" and {"PRS", "3", "SG"} <= set(features):
                self._add_induced_verb(lemma, form, False)
        for lemma, seen in nouns.items():
            if (lemma, "NOUN") not in self._known and lemma not in self.readings:
                self._add_induced_noun(lemma, "IFMN", seen)


def _plural_table(lemma: str, gender: str) -> tuple[str, dict[str, str]]:
    name = paradigms.plural_class(lemma, gender) or f"fixed-{gender}"
    table = paradigms.decline_noun(lemma, name)
    return name, {slot: forms for slot, forms in table.items() if slot[0] == "p"}


def _noun_candidates(lemma: str, genders: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Paradigms that the lemma may have, the likeliest first."""
    others = {"M": ("muž", "pán"), "I": ("stroj", "les"), "F": ("kost",), "N": ("kuře",)}
    for gender in genders:
        names = [paradigms.noun_class(lemma, gender)]
        if lemma.endswith(("e", "ě")) if gender == "N" else lemma[-1] not in paradigms.VOWELS:
            names += others[gender]
        stems = [None, paradigms.without_fleeting_e(lemma), re.sub("[uoe]s$", "", lemma)]
        for name, stem in product(names, stems[: 1 if lemma[-1] in paradigms.VOWELS else 3]):
            yield name, paradigms.decline_noun(lemma, name, stem)
        yield _plural_table(lemma, gender)
        yield f"fixed-{gender}", paradigms.decline_noun(lemma, f"fixed-{gender}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    lexicon = Lexicon(parser.parse_args().data)
    rows = dict.fromkeys(lexicon.usual)
    sys.stdout.writelines("\t".join((form, *reading)) + "\n" for form, reading in rows)


if __name__ == "__main__":
    main()
