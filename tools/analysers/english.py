"""Rebuild the English analyser: python tools/analysers/english.py DATA WORK

Writes WORK/en/analyser.udpipe.
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from english_lexicon import EnglishLexicon

from fsmt.analysis.tokeniser import Tokeniser, TokeniserRules
from fsmt.analysis.udpipe import RULES_FILE
from fsmt.analysis.udpipe_training import (
    DEFAULT_PARSER,
    DEFAULT_TOKENISER,
    join_components,
    train_component,
)
from fsmt.files.text_files import atomic_binary, atomic_text, read_lines
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import format_conllu, format_features, parse_features, read_conllu
from fsmt.structures.tree import Tree
from fsmt.text.normalise import normalise

TAGGER = (
    "models=1;iterations=6;guesser_suffix_rules=8;guesser_enrich_dictionary=0;"
    "guesser_prefixes_max=0"
)
PARSER = f"{DEFAULT_PARSER};embedding_xpostag=20;embedding_feats=0"
# They multiply the tags and say nothing that translation uses.
DROPPED_FEATURES = {"Typo", "ExtPos", "Abbr", "Style", "NumForm", "Foreign"}


def simplified(treebank: Path) -> Iterator[str]:
    """The treebank's lines without empty nodes, enhanced dependencies and idle features."""
    for line in read_lines(treebank):
        columns = line.split("\t")
        if len(columns) == 10:
            if "." in columns[0]:
                continue
            features = parse_features(columns[5]).items()
            columns[5] = format_features({k: v for k, v in features if k not in DROPPED_FEATURES})
            columns[8] = "_"
        yield "\t".join(columns) + "\n"


def well_spelt(treebank: Path) -> Iterator[Tree]:
    """The sentences without typos, which would teach the tagger that "your" may be "you are"."""
    for tree in read_conllu(treebank):
        if not any("Typo" in t.feats or t.deprel == "goeswith" for t in tree.tokens):
            for token in tree.tokens:
                token.feats = {k: v for k, v in token.feats.items() if k not in DROPPED_FEATURES}
            yield tree


def prepare_tagger(data: Path, ewt: list[Path], work: Path) -> tuple[Path, Path]:
    """Write the tagger's treebank and dictionary, with one lemma for each form and tag."""
    trees = [tree for path in ewt for tree in well_spelt(path)]
    tokeniser = Tokeniser(TokeniserRules.load(GRAMMARS / "en" / RULES_FILE))
    sentences = (
        [word for token in sentence for word in token.words]
        for line in read_lines(data / "tatoeba-de-en" / "train.en.gz")
        for sentence in tokeniser.sentences(normalise(line))
    )
    lexicon = EnglishLexicon(trees, sentences)
    lemma_of = lexicon.lemmas()
    tokens = [token for tree in trees for token in tree.tokens]
    counts = Counter(((token.form, token.xpos), token.lemma) for token in tokens)
    attested = dict(entry for entry, _ in reversed(counts.most_common()))
    for token in tokens:
        token.lemma = attested[token.form, token.xpos]
    lemma_of = {key: attested.get(key, lemma) for key, lemma in lemma_of.items()}
    treebank, dictionary = work / "well-spelt.conllu", work / "words.dictionary"
    with atomic_text(treebank) as file:
        file.writelines(map(format_conllu, trees))
    with atomic_text(dictionary) as file:
        file.writelines(lexicon.dictionary_rows(lemma_of))
    return treebank, dictionary


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("work", type=Path, help="a folder for the model and intermediate files")
    arguments = parser.parse_args()
    work = arguments.work / "en"
    ewt = [arguments.data / "ud" / f"en_ewt-ud-{part}.conllu.gz" for part in ("train", "dev")]
    whole = work / "ewt.conllu"
    with atomic_text(whole) as file:
        for path in ewt:
            file.writelines(simplified(path))
    treebank, dictionary = prepare_tagger(arguments.data, ewt, work)
    model = join_components(
        train_component([whole], "tokeniser", DEFAULT_TOKENISER),
        train_component([treebank], "tagger", f"{TAGGER};dictionary_file={dictionary}"),
        train_component([whole], "parser", PARSER),
    )
    with atomic_binary(work / "analyser.udpipe") as file:
        file.write(model)


if __name__ == "__main__":
    main()
