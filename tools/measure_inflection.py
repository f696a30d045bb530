"""How well the inflector guesses lemmas that it never saw.

python tools/measure_inflection.py de DATA WORK

Learns as tools/build_inflectors.py does, but without a tenth of the lemmas, under any part of
speech and in any source. Then inflects those lemmas for the slots of a public lexicon, and for
their words in a test treebank. No noun is told its gender. The shipped inflector is measured on
all nouns, verbs and adjectives of that treebank.
"""

import argparse
import gc
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from build_inflectors import morphy_features, source_rows

from fsmt.files.text_files import read_lines
from fsmt.morphology.lexicon import Morphology
from fsmt.morphology.storage import write_inflector
from fsmt.morphology.training import learn
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import format_features, parse_features, read_conllu
from fsmt.structures.tree import Token

PARTS = ("NOUN", "VERB", "ADJ")
HELD_OUT_EVERY = 10
TREEBANKS = {"de": "de_gsd-ud-test", "cs": "cs_cac-ud-test"}
_UNIMORPH = {
    "NOM": "Case=Nom", "GEN": "Case=Gen", "DAT": "Case=Dat", "ACC": "Case=Acc", "VOC": "Case=Voc",
    "ESS": "Case=Loc", "INS": "Case=Ins", "SG": "Number=Sing", "PL": "Number=Plur",
    "MASC": "Gender=Masc", "FEM": "Gender=Fem", "NEUT": "Gender=Neut", "ANIM": "Animacy=Anim",
    "INAN": "Animacy=Inan", "1": "Person=1", "2": "Person=2", "3": "Person=3",
    "PRF": "Tense=Past|VerbForm=Part", "IMP": "Mood=Imp", "NFIN": "VerbForm=Inf",
    "IND": "Mood=Ind|Tense=Pres",
}  # fmt: skip
_MIXING = {"ein", "kein", "mein", "dein", "sein", "ihr", "unser", "euer", "Ihr"}


class Question(NamedTuple):
    lemma: str
    upos: str
    features: str
    answers: set[str]


def is_held_out(lemma: str) -> bool:
    return crc32(lemma.lower().encode()) % HELD_OUT_EVERY == 0


def morphy_rows(data: Path) -> Iterator[tuple[str, str, str, str]]:
    """Without the nouns and adjectives that Morphy derives from adjectives and verbs."""
    for line in read_lines(data / "lexicons" / "de-morphy.tsv.xz"):
        form, lemma, tag = [*line.split("\t"), "", ""][:3]
        is_derived = tag.startswith("PA") or (tag.startswith("SUB") and tag[-3:] in ("ADJ", "INF"))
        if not is_derived and form[:1].isalpha() and is_held_out(lemma):
            yield form, lemma, *morphy_features(tag)


def unimorph_rows(data: Path) -> Iterator[tuple[str, str, str, str]]:
    """Of verbs: the infinitive, present (a perfective's future), imperative and l-participle."""
    for line in read_lines(data / "lexicons" / "cs-unimorph.tsv.gz"):
        lemma, form, tag = [*line.replace("\u200e", "").split("\t"), "", ""][:3]
        kind, *parts = tag.split(";")
        upos = {"N": "NOUN", "ADJ": "ADJ", "V": "VERB"}.get(kind, "VERB" * ("PRF" in parts))
        if " " not in form and {"FORM", "PST", "COND"}.isdisjoint(parts) and is_held_out(lemma):
            yield form, lemma, upos, "|".join(_UNIMORPH[p] for p in parts if p in _UNIMORPH)


def lexicon_questions(rows: Iterable[tuple[str, str, str, str]]) -> list[Question]:
    """One for each slot of each lemma. Any of the lexicon's variants is right."""
    answers: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for form, lemma, upos, features in rows:
        if upos in PARTS:
            answers[lemma, upos, _asked(upos, parse_features(features))].add(form.lower())
    return [Question(*slot, forms) for slot, forms in answers.items()]


def treebank_questions(path: Path, language: str) -> Iterator[Question]:
    """Running words; a German verb is given its separated prefix back."""
    for tree in read_conllu(path):
        for number, token in enumerate(tree.tokens):
            features, form = dict(token.feats), token.form
            if token.upos not in PARTS or not (form + token.lemma).isalpha() or not features:
                continue
            if not features.keys().isdisjoint(("Typo", "Abbr", "Foreign")):
                continue
            lemma = token.lemma
            if language == "de" and token.upos != "VERB" and "Case" in features:
                head = token.head if token.upos == "ADJ" else number
                features["Declension"] = _declension(tree.tokens, head)
            for other in tree.tokens:
                if other.head == number and other.deprel == "compound:prt":
                    prefix = other.form.lower()
                    form, lemma = prefix + form, prefix + lemma.removeprefix(prefix)
            if token.xpos == "VVIZU":
                features["Variant"] = "Zu"
            yield Question(lemma, token.upos, _asked(token.upos, features), {form.lower()})


def _declension(tokens: list[Token], noun: int) -> str:
    determiners = [t for t in tokens if t.head == noun and t.deprel.startswith("det")]
    if not determiners:
        return "Strong"
    return "Mixed" if determiners[-1].lemma in _MIXING else "Weak"


def _asked(upos: str, features: dict[str, str]) -> str:
    secret = ("Gender", "Animacy") if upos == "NOUN" else ()
    return format_features({name: v for name, v in features.items() if name not in secret})


def accuracy(name: str, morphology: Morphology, questions: Iterable[Question]) -> str:
    """A row of the table: the share of first forms that are right, but for capitals."""
    asked: Counter[str] = Counter()
    right: Counter[str] = Counter()
    for lemma, upos, features, answers in questions:
        forms = morphology.inflect(lemma, upos, parse_features(features))
        asked.update((upos, ""))
        if forms and forms[0].text.lower() in answers:
            right.update((upos, ""))
    cells = (f"{right[part] / asked[part]:.1%} of {asked[part]:,}" for part in (*PARTS, ""))
    return f"| {name} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=sorted(TREEBANKS))
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    options = parser.parse_args()
    language, data = options.language, options.data
    gc.disable()
    rows = (row for row in source_rows(language, data, options.work) if not is_held_out(row.lemma))
    with tempfile.TemporaryDirectory() as folder:
        write_inflector(Path(folder, "partial"), learn(rows))
        partial = Morphology(Path(folder, "partial"))
    slots = lexicon_questions(morphy_rows(data) if language == "de" else unimorph_rows(data))
    words = list(treebank_questions(data / "ud" / f"{TREEBANKS[language]}.conllu.gz", language))
    shipped = Morphology(GRAMMARS / language / "morphology.lexicon")
    print("| | Nouns | Verbs | Adjectives | All |\n|---|---|---|---|---|")
    print(accuracy("held out, lexicon", partial, slots))
    print(accuracy("held out, treebank", partial, (q for q in words if is_held_out(q.lemma))))
    print(accuracy("shipped, treebank", shipped, words))


if __name__ == "__main__":
    main()
