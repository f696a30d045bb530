"""Rebuild the German analyser: python tools/analysers/german.py DATA WORK --teacher PYTHON

Writes analyser.network and analyser.json in WORK/de. Steps whose files are there are not repeated.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import german_lexicon
from german_lexicon import CASES, Lexicon, Reading, features_of, tag, word_counts
from german_silver import Vetter
from german_treebanks import everyday_sentences, harmonised_treebank
from german_variation import Variation
from network.examples import Entries, Examples, Part
from network.labelling import QUOTAS, chosen_sentences, teacher_trees
from network.recipe import Pythons, Recipe, run_recipe, train_analyser
from tree_editing import with_careless_typing

from fsmt.analysis.neural.homographs import Homograph
from fsmt.analysis.neural.lemmas import Ending
from fsmt.analysis.neural.lexicon import Tag
from fsmt.files.text_files import atomic_text
from fsmt.structures.conllu import format_conllu, format_features
from fsmt.structures.tree import Token, Tree

TEACHER_PASSES, VARIANT_PASSES, TREEBANK_PASSES, EVERYDAY_PASSES = 3.8, 2, 10, 12
_NAMESAKE_STEP = 5  # Every fifth sentence is varied in this way.
_RAREST_NAME = 3

# How a word outside the lexicon loses its inflection. The first ending that fits is used.
_PLURALS = "ungen:ung heiten:heit keiten:keit schaften:schaft ionen:ion täten:tät innen:in "
_PLURALS += "isten:ist oren:or ern:er eln:el"
_PERSONS = "etest eten etet ete test ten tet te est st et en e t"
ENDINGS = [
    Ending("NE", "Case=Gen", "", "ss", "ss"),
    Ending("NE", "Case=Gen", "", "s", ""),
    *(Ending("NN", "Number=Plur", "", *pair.split(":")) for pair in _PLURALS.split()),
    *(Ending("NN", "", "", end, end) for end in ("ss", "us", "is")),
    *(Ending("NN", feature, "", "s", "") for feature in ("Number=Plur", "Case=Gen")),
    *(Ending("ADJA", "Degree=Pos", "", end, "") for end in ("en", "em", "es", "er", "e")),
    *(
        Ending(xpos, "", prefix, stem + end, infinitive)
        for xpos, prefix in (("VVPP", "ge"), ("V", ""))
        for stem, infinitive in (("ier", "ieren"), ("el", "eln"), ("er", "ern"), ("", "en"))
        for end in (*_PERSONS.split(), "n")
    ),
]
# Participles that a verb shares with another that starts with "ge".
HOMOGRAPHS = [
    Homograph(form, "VVPP", *rule)
    for form, *rule in (
        ("gefallen", "gefallen", "aux=haben"),
        ("gefallen", "fallen", "aux=sein aux:pass=sein cop=sein"),
        ("gehört", "gehören", "obl:arg obl=zu advmod=dazu", "obj ccomp aux:pass obl=von"),
        ("gehört", "hören"),
        ("geraten", "raten", "aux=haben aux:pass=werden"),
        ("geraten", "geraten"),
        ("gestanden", "gestehen", "obj ccomp xcomp", "aux=sein"),
        ("gestanden", "stehen"),
        ("gelangt", "langen", "aux=haben"),
        ("gelangt", "gelangen"),
        ("gewährt", "gewähren"),
    )
]
RECIPE = Recipe("de", "german.py", ENDINGS, "eisner", 0.5, (
    "de_gsd", "de_pud", "morphy", "everyday", "de_core_news_md", *QUOTAS["de"],
), HOMOGRAPHS, is_fine_tuned=True)  # fmt: skip


def tagger_entries(lexicon: Lexicon, sentences: Iterable[list[Token]]) -> Entries:
    """The lexicon's readings in the tagger's terms, and those of the names in the sentences."""
    names = Counter(
        token.form
        for words in sentences
        for token in words
        if token.upos == "PROPN" and token.form[0].isupper() and token.xpos != "NE.Gen"
    )
    readings = dict(lexicon.entries)
    for name, count in names.items():
        listed = readings.get(name, [])
        if count >= _RAREST_NAME and all(reading.tag.upos != "PROPN" for reading in listed):
            readings[name] = listed + [Reading(name, tag(f"PROPN NE Sing {c}")) for c in CASES[:3]]
    converted: dict[tuple[german_lexicon.Tag, bool], Tag] = {}
    entries: dict[str, list[tuple[Tag, str]]] = {}
    for form, found in readings.items():
        seen = set()
        entries[form] = []
        for lemma, old in found:
            key = old, old in seen
            if key not in converted:
                features = format_features(features_of(old))
                converted[key] = Tag(old.upos, old.xpos, features, int(old in seen))
            seen.add(old)
            entries[form].append((converted[key], lemma))
    return entries


def morphy_lexicon(data: Path) -> Lexicon:
    return Lexicon(data / "lexicons" / "de-morphy.tsv.xz", word_counts(data))


def gold_trees(data: Path, lexicon: Lexicon) -> Iterator[Tree]:
    """GSD dev and PUD, with the lexicon's tags."""
    for name in ("gsd-ud-dev", "pud-ud-test"):
        yield from harmonised_treebank(data / "ud" / f"de_{name}.conllu.gz", lexicon)


def gold_treebank(data: Path, work: Path) -> Path:
    """Those trees as a CoNLL-U file in `work`/de, for the inflector's recipe."""
    path = work / "de" / "gold.conllu"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_text(path) as file:
            file.writelines(map(format_conllu, gold_trees(data, morphy_lexicon(data))))
    return path


def vetted_trees(data: Path, work: Path, teacher: Path, lexicon: Lexicon) -> list[list[Token]]:
    labelled = teacher_trees(
        work / "teacher.jsonl", "de", teacher, lambda: chosen_sentences(data, "de", QUOTAS["de"])
    )
    return list(filter(None, map(Vetter(lexicon).vetted, labelled)))


def examples(data: Path, lexicon: Lexicon, silver: list[list[Token]]) -> Examples:
    variation = Variation(lexicon, silver)
    variants = [variation.renamed(new) for words in silver for new in variation.variants(words)]
    namesakes = [new for words in silver[::_NAMESAKE_STEP] for new in variation.namesakes(words)]
    silver = [variation.renamed(words) for words in silver]
    treebanks = [tree.tokens for tree in gold_trees(data, lexicon)]
    everyday = [tree.tokens for tree in everyday_sentences(lexicon)]
    parts = [
        Part(list(with_careless_typing(silver, 0.15)), TEACHER_PASSES, final_passes=0.5),
        Part(list(with_careless_typing(variants, 0.3)), VARIANT_PASSES, final_passes=0.6),
        Part(namesakes, 0, final_passes=2),
        Part(everyday, EVERYDAY_PASSES, final_passes=6),
        Part(treebanks, TREEBANK_PASSES, is_second_kind=True, final_passes=4),
    ]
    return Examples(parts, tagger_entries(lexicon, silver))


def build(data: Path, work: Path, pythons: Pythons) -> Path:
    """Make the analyser in `work`/de, unless it is there, and return its file."""
    folder = work / "de"

    def prepare() -> Examples:
        lexicon = morphy_lexicon(data)
        return examples(data, lexicon, vetted_trees(data, folder, pythons.teacher, lexicon))

    return train_analyser(RECIPE, folder, pythons, prepare)


if __name__ == "__main__":
    run_recipe(build, __doc__)
