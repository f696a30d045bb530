"""Rebuilds grammars/de/morphology.lexicon or grammars/cs/morphology.lexicon.

python tools/build_inflectors.py de DATA WORK

WORK is the folder of the recipes in tools/analysers/, whose treebanks and lexicons are reused.
"""

import argparse
import gc
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, pairwise, product
from pathlib import Path

from fsmt.files.text_files import read_lines
from fsmt.morphology.rows import Row, treebank_rows
from fsmt.morphology.slots import OPEN_CATEGORIES
from fsmt.morphology.storage import write_inflector
from fsmt.morphology.training import learn, single_valued
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import format_features

sys.path.insert(0, str(Path(__file__).with_name("analysers")))

CREDITS = {
    "de": "CC BY-SA 4.0. From Morphy (languagetool-org/german-pos-dict, CC BY-SA 4.0), UD German "
    "GSD and PUD (CC BY-SA 4.0 and 3.0), and word counts of Tatoeba (CC BY 2.0).",
    "cs": "CC BY-SA 4.0. From UniMorph Czech (CC BY-SA 3.0), UD Czech CAC, CLTT, Poetry and PUD "
    "(CC BY-SA 4.0 and 3.0), and fsmt's model-written word lists and paradigms.",
}

_MORPHY = {
    code: pair
    for codes, name, values in (
        ("NOM AKK DAT GEN", "Case", "Nom Acc Dat Gen"),
        ("SIN PLU", "Number", "Sing Plur"),
        ("MAS FEM NEU", "Gender", "Masc Fem Neut"),
        ("GRU KOM SUP", "Degree", "Pos Cmp Sup"),
        ("SOL DEF IND", "Declension", "Strong Weak Mixed"),
        ("1 2 3", "Person", "1 2 3"),
        ("PRÄ PRT KJ1 KJ2", "Tense", "Pres Past Pres Past"),
    )
    for code, pair in zip(codes.split(), [(name, v) for v in values.split()], strict=True)
}
_CASES = ("Nom", "Acc", "Dat", "Gen")
_COLUMNS = ("Gender=Masc|Number=Sing", "Gender=Fem|Number=Sing", "Gender=Neut|Number=Sing")
# Masculine, feminine, neuter and plural, each in the order of _CASES.
_ADJECTIVE_ENDINGS = {
    "Strong": "er en em en  e e er er  es es em en  e e en er",
    "Weak": "e en en en  e e en en  e e en en  en en en en",
    "Mixed": "er en en en  e e en en  es es en en  en en en en",
}
_ADJECTIVAL_DETERMINERS = {
    "anderer": "ander", "solcher": "solch", "meist": "meist", "beide": "beid", "viel": "viel",
    "wenig": "wenig",
}  # fmt: skip
_ARTICLE_GENDERS = {
    "der": "Masc", "den": "Masc", "einen": "Masc", "die": "Fem", "eine": "Fem", "einer": "Fem",
    "das": "Neut",
}  # fmt: skip
_AUXILIARIES = {
    "sein",
    "haben",
    "werden",
    "können",
    "müssen",
    "dürfen",
    "sollen",
    "wollen",
    "mögen",
}
_DISFAVOURED = 0.1


def usage_weight(count: int) -> float:
    """A little above 1, so that running text only decides between a lexicon's variants."""
    return 1 + 0.1 * count / (count + 100)


@cache
def morphy_features(morphy_tag: str) -> tuple[str, str]:
    """The UPOS and features of a tag of an open class; no UPOS for any other tag."""
    kind, *parts = morphy_tag.split(" ")[0].split(":")
    features = dict(_MORPHY[part] for part in parts if part in _MORPHY)
    is_declined = "Case" in features and "Number" in features
    if kind in ("SUB", "EIG") and is_declined and not {"INF", "PLU"} <= set(parts):
        return "NOUN" if kind == "SUB" else "PROPN", format_features(features)
    if kind in ("ADJ", "PA1", "PA2") and ("PRD" in parts or "Declension" in features):
        if features.get("Number") == "Plur":
            features.pop("Gender", None)
        return "ADJ", format_features({"Degree": "Pos"} | features)
    if kind == "VER":
        if "IMP" in parts and "Number" in features:
            return "VERB", format_features(
                features | {"Mood": "Imp", "Person": "2", "VerbForm": "Fin"}
            )
        if {"Tense", "Person", "Number"} <= features.keys():
            mood = "Sub" if {"KJ1", "KJ2"} & set(parts) else "Ind"
            return "VERB", format_features(features | {"Mood": mood, "VerbForm": "Fin"})
        named = {"INF": "VerbForm=Inf", "EIZ": "Variant=Zu|VerbForm=Inf", "PA2": "VerbForm=Part"}
        return next((("VERB", named[part]) for part in parts if part in named), ("", ""))
    return ("ADV", "_") if kind == "ADV" else ("", "")


def _declined(stem: str) -> Iterator[tuple[str, str]]:
    for declension, endings in _ADJECTIVE_ENDINGS.items():
        slots = product((*_COLUMNS, "Number=Plur"), _CASES)
        for (column, case), ending in zip(slots, endings.split(), strict=True):
            yield stem + ending, f"Case={case}|Declension={declension}|{column}"


class GermanSources:
    def __init__(self, data: Path, work: Path) -> None:
        self._data, self._work = data, work
        self._counts: Counter[str] = Counter()
        self._genders: Counter[tuple[str, str]] = Counter()
        for line in read_lines(data / "tatoeba-de-en" / "train.de.gz"):
            for previous, word in pairwise(re.findall(r"[\w-]+|[.!?:„\"]", line)):
                self._counts[word] += previous[0].isalnum()
                if gender := _ARTICLE_GENDERS.get(previous.lower()):
                    self._genders[word, gender] += 1

    def rows(self) -> Iterator[Row]:
        known: set[tuple[str, str]] = set()
        for row in chain(self.morphy_rows(), self._function_words()):
            known.add((row.lemma, row.upos))
            yield row
        from german import gold_treebank

        for row in treebank_rows(gold_treebank(self._data, self._work)):
            # The treebanks do not say which declension an adjective follows.
            is_complete = row.upos in ("NOUN", "VERB") and row.features.count("|") >= 2
            if is_complete and (row.lemma, row.upos) not in known:
                yield row

    def morphy_rows(self) -> Iterator[Row]:
        adjectival: dict[str, bool] = {}
        nouns: dict[str, list[Row]] = defaultdict(list)
        verbs: dict[str, list[Row]] = defaultdict(list)
        seen: set[tuple[str, str]] = set()
        previous = ""
        for line in read_lines(self._data / "lexicons" / "de-morphy.tsv.xz"):
            form, lemma, morphy_tag = [*line.split("\t"), "", ""][:3]
            upos, features = morphy_features(morphy_tag)
            if not upos or not form[:1].isalpha() or " " in form or " " in lemma:
                continue
            if form != previous:
                previous, seen = form, set()
                weight = usage_weight(self._counts[form])
            if upos == "NOUN" and morphy_tag.endswith(":ADJ"):
                adjectival[lemma] = adjectival.get(lemma, False) or weight > 1
            elif (lemma, upos + features) not in seen and form[0].isupper() == lemma[:1].isupper():
                seen.add((lemma, upos + features))
                row = Row(form, lemma, upos, features, weight)
                if upos == "VERB":
                    verbs[lemma].append(row)
                elif upos in ("NOUN", "PROPN"):
                    nouns[lemma].append(self._weigh_noun(row, ":INF" in morphy_tag))
                else:
                    yield row
        for lemma, is_attested in adjectival.items():
            listed = [row for row in nouns.get(lemma, []) if row.upos == "NOUN"]
            forms = {row.form for row in listed}
            is_weak = forms <= {lemma, lemma + "n"} and all("Masc" in r.features for r in listed)
            if lemma[-1] == "e" and (is_weak or lemma + "r" in forms if listed else is_attested):
                nouns[lemma] = list(self._adjectival_noun(lemma))
        yield from chain.from_iterable(nouns.values())
        for rows in verbs.values():
            yield from self._verb(rows)

    def _weigh_noun(self, row: Row, is_infinitive: bool) -> Row:
        is_old_dative = row.form == row.lemma + "e" and "Case=Dat" in row.features
        is_bare_genitive = row.form == row.lemma and "Case=Gen" in row.features
        if is_infinitive or is_old_dative or is_bare_genitive:
            row = row._replace(weight=_DISFAVOURED)
        if row.form == row.lemma and (
            nominative := re.match(r"Case=Nom.Gender=(\w+).Number=S", row.features)
        ):
            return row._replace(weight=row.weight + 1 + 10 * self._genders[row.form, nominative[1]])
        return row

    def _adjectival_noun(self, lemma: str) -> Iterator[Row]:
        """Such as "der Beamte, ein Beamter". One that mostly follows "das" is no person."""
        is_thing = self._genders[lemma, "Neut"] > self._genders[lemma, "Masc"]
        for form, features in _declined(lemma[:-1]):
            is_usual = ("Neut" if is_thing else "Masc") in features
            yield Row(form, lemma, "NOUN", features, 2 if is_usual else 1)

    def _verb(self, rows: list[Row]) -> Iterator[Row]:
        """A verb that is both separable and not, such as "übersetzen", keeps its usual reading."""
        lemma = rows[0].lemma
        participles = [row for row in rows if row.features == "VerbForm=Part"]
        usual = max(participles, key=lambda row: (row.weight, -len(row.form)), default=None)
        for row in rows:
            prefix = re.match("über|unter|um|durch|wieder|wider|hinter|voll|miss", lemma)
            if prefix and usual and len(participles) > 1:
                is_separable = usual.form.startswith(prefix[0] + "ge")
                if row in participles and row.form.startswith(prefix[0] + "ge") != is_separable:
                    continue
                if "Variant=Zu" in row.features and not is_separable:
                    continue
            is_clipped = "Number=Sing|Person=1|Tense=Pres" in row.features and row.form[-1] != "e"
            is_auxiliary = row in participles and row.form in (lemma, "worden")
            yield row._replace(weight=_DISFAVOURED) if is_clipped or is_auxiliary else row
            if lemma in _AUXILIARIES:
                yield row._replace(upos="AUX", weight=2 if is_auxiliary else row.weight)

    def _function_words(self) -> Iterator[Row]:
        from german_lexicon import closed_class_forms

        for number, (form, (lemma, tag)) in enumerate(closed_class_forms()):
            if tag.upos != "PUNCT" and lemma not in ("anderer", "solcher", "meist"):
                # Of two variants, the first is the usual one.
                weight = (1 if form != "dies" else _DISFAVOURED) - number * 1e-6
                yield Row(form, lemma, tag.upos, format_features(dict(tag.features)), weight)
        for lemma, stem in _ADJECTIVAL_DETERMINERS.items():
            for form, features in _declined(stem):
                if lemma in ("anderer", "solcher", "meist") or "Strong" not in features:
                    yield Row(form, lemma, "DET", features)


def czech_rows(data: Path, work: Path) -> Iterator[Row]:
    """The analyser's lexicon, with vocatives. The treebanks fill its gaps and correct its rules."""
    from czech import Recipe

    recipe = Recipe(data, work)
    listed = [Row(form, *reading) for form, reading in dict.fromkeys(recipe.lexicon.usual)]
    for form, readings in recipe.lexicon.readings.items():
        listed += [Row(form, *each) for each in readings if "Case=Voc" in each.feats]
    tags: set[tuple[str, str]] = set()
    for number, row in enumerate(dict.fromkeys(listed)):
        if row.upos not in ("PUNCT", "SYM"):
            tags.update((row.upos, tag) for tag in single_valued(row.features, row.upos))
            # Of two variants, the first is the usual one, unless it needs a preposition: "němu".
            needs_preposition = row.lemma in ("on", "jenž") and row.form[0] == "n"
            yield row._replace(weight=2 - needs_preposition - number * 1e-7)
            is_like_vocative = row.upos == "ADJ" or (row.upos == "NOUN" and "Plur" in row.features)
            if is_like_vocative and "Case=Nom" in row.features:
                yield row._replace(features=row.features.replace("Case=Nom", "Case=Voc"))
    forms = {(row.form.lower(), row.lemma) for row in listed}
    attested = Counter(
        Row(row.form.lower(), row.lemma, row.upos, tag)
        for row in treebank_rows(recipe.treebank())
        for tag in single_valued(row.features, row.upos)
        if row.upos in OPEN_CATEGORIES and (row.upos, tag) in tags
    )
    # How much oftener a lemma's words contradict its paradigm than they bear it out.
    doubt: Counter[str] = Counter()
    for row, count in attested.items():
        if row.form != row.lemma and "VerbForm=Inf" not in row.features:
            doubt[row.lemma] += -count if row[:2] in forms else count
    for row, count in attested.items():
        # A listed form in another slot may be a slip of the annotation.
        if row[:2] not in forms:
            yield row._replace(weight=2 + count if doubt[row.lemma] > 1 else _DISFAVOURED)


def source_rows(language: str, data: Path, work: Path) -> Iterable[Row]:
    return GermanSources(data, work).rows() if language == "de" else czech_rows(data, work)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=sorted(CREDITS))
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    options = parser.parse_args()
    gc.disable()
    tables = learn(source_rows(options.language, options.data, options.work))
    out = GRAMMARS / options.language / "morphology.lexicon"
    write_inflector(out, tables, CREDITS[options.language])
    for upos, each in sorted(tables.items()):
        print(f"{upos}: {len(each.lemma_classes):,} lemmas in {len(each.classes):,} classes")
    print(f"{out}: {out.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
