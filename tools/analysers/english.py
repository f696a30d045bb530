"""Rebuild the English analyser: python tools/analysers/english.py DATA WORK --teacher PYTHON

Writes analyser.network and analyser.json in WORK/en. Steps whose files are there are not repeated.
"""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from english_conversion import to_universal
from english_lexicon import EnglishLexicon
from network.examples import Examples, Part
from network.labelling import QUOTAS, chosen_sentences, teacher_trees, tokeniser_rules
from network.recipe import Pythons, Recipe, run_recipe, train_analyser
from tree_editing import join_hyphenated, with_careless_typing

from fsmt.analysis.neural.lemmas import Ending
from fsmt.files.text_files import read_lines
from fsmt.structures.conllu import read_conllu
from fsmt.structures.tree import Tree

TREEBANK_PASSES, TEACHER_PASSES = 7.5, 0.7
# They multiply the tags and say nothing that translation uses.
DROPPED_FEATURES = {"Typo", "ExtPos", "Abbr", "Style", "NumForm", "Foreign"}
LEXICON_LINES = 150_000  # of Wikipedia

# How a word outside the lexicon loses its inflection. The first ending that fits is used.
_WITH_S = "ies:y sses:ss shes:sh ches:ch xes:x ss:ss s:"
_BEFORE_VOWEL = "at:ate iz:ize is:ise ur:ure v:ve c:ce u:ue bl:ble gl:gle tl:tle dl:dle pl:ple "
_BEFORE_VOWEL += "bb:b dd:d gg:g mm:m nn:n pp:p rr:r tt:t :"
ENDINGS = [
    *(Ending(x, "", "", *e.split(":")) for x in ("NNS", "NNPS", "VBZ") for e in _WITH_S.split()),
    *(Ending(xpos, "", "", "ied", "y") for xpos in ("VBD", "VBN")),
    *(
        Ending(xpos, "", "", stem + suffix, base)
        for xpos, suffix in (("VBD", "ed"), ("VBN", "ed"), ("VBG", "ing"))
        for stem, base in (pair.split(":") for pair in _BEFORE_VOWEL.split())
    ),
]
RECIPE = Recipe(
    "en", "english.py", ENDINGS, "eisner", 0.0, ("en_ewt", "en_core_web_md", *QUOTAS["en"])
)


def treebank(data: Path) -> Iterator[tuple[Tree, bool]]:
    """EWT's training sentences, each with whether it is free of typos."""
    read_as = tokeniser_rules("en").read_as
    for tree in read_conllu(data / "ud" / "en_ewt-ud-train.conllu.gz"):
        is_clean = not any("Typo" in t.feats or t.deprel == "goeswith" for t in tree.tokens)
        for token in tree.tokens:
            token.form = read_as.get(token.form, token.form)
            token.feats = {k: v for k, v in token.feats.items() if k not in DROPPED_FEATURES}
        yield tree, is_clean


def lexicon_text(data: Path) -> Iterator[list[str]]:
    wikipedia = islice(read_lines(data / "monolingual" / "wikipedia.en.xz"), LEXICON_LINES)
    for lines in (read_lines(data / "tatoeba-de-en" / "train.en.gz"), wikipedia):
        yield from filter(None, (re.findall(r"'?\w+(?:-\w+)*|\S", line) for line in lines))


def examples(data: Path, work: Path, teacher: Path) -> Examples:
    trees = list(treebank(data))
    # Typos would teach the lexicon that "your" may be "you are".
    entries = EnglishLexicon([tree for tree, is_clean in trees if is_clean], lexicon_text(data))
    split = [tree.tokens for tree, _ in trees]
    joined = with_careless_typing(map(join_hyphenated, split), 0.1)
    labelled = teacher_trees(
        work / "teacher.jsonl", "en", teacher, lambda: chosen_sentences(data, "en", QUOTAS["en"])
    )
    converted = with_careless_typing(map(to_universal, labelled), 0.1)
    parts = [
        Part(split, TREEBANK_PASSES / 3),
        Part(list(joined), TREEBANK_PASSES * 2 / 3),
        Part(list(converted), TEACHER_PASSES, is_second_kind=True),
    ]
    return Examples(parts, entries.entries())


def build(data: Path, work: Path, pythons: Pythons) -> Path:
    """Make the analyser in `work`/en, unless it is there, and return its file."""
    folder = work / "en"
    return train_analyser(RECIPE, folder, pythons, lambda: examples(data, folder, pythons.teacher))


if __name__ == "__main__":
    run_recipe(build, __doc__)
