"""Rebuild the German analyser: python tools/analysers/german.py DATA WORK

Writes analyser.udpipe and analyser.parser in WORK/de. Steps whose files are there are not repeated.
"""

import argparse
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from german_lexicon import Lexicon
from german_silver import Projector, Silver, choose_silver, settle_perfects
from german_treebanks import RULES, everyday_sentences, harmonised_treebank

from fsmt.alignment.words import align_words
from fsmt.analysis.tokeniser import Tokeniser
from fsmt.analysis.udpipe import RULES_FILE, Analyser
from fsmt.analysis.udpipe_training import Component, join_components, train_component, train_udpipe
from fsmt.files.text_files import atomic_binary, atomic_text, read_lines
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import (
    format_conllu,
    format_conllu_line,
    read_conllu,
    read_conllu_lines,
)
from fsmt.structures.tree import Tree
from fsmt.text.normalise import normalise

TAGGER = "models=1;guesser_suffix_rules=10;guesser_enrich_dictionary=0;guesser_prefixes_max=0"
PARSER = (
    "transition_system=swap;transition_oracle=static_lazy;structured_interval=0;use_gold_tags=1;"
    "embedding_upostag=0;embedding_xpostag=24;embedding_feats=10;embedding_form=0;"
    "embedding_lemma=36;embedding_deprel=12;learning_rate=0.02;l2=0.5"
)
FIRST_TAGGER = f"{TAGGER};iterations=4"
FIRST_PARSER = f"{PARSER};iterations=6;hidden_layer=100"
FINAL_TAGGER = f"{TAGGER};iterations=5"
FINAL_PARSER = f"{PARSER};iterations=6;hidden_layer=128"
FINAL_TOKENISER = "epochs=4;dimension=24;batch_size=50;learning_rate=0.005"
EVERYDAY_COPIES = 3
HELD_OUT_EVERY = 5
SAMPLE_EVERY = 3
SILVER_WORDS = 150_000
LONG_SENTENCE = 13


class Recipe:
    def __init__(self, data: Path, work: Path) -> None:
        self.data, self.work = data, work / "de"
        self.tatoeba = data / "tatoeba-de-en"
        self.work.mkdir(parents=True, exist_ok=True)
        shutil.copy(GRAMMARS / "de" / RULES_FILE, self.work)

    @cached_property
    def german_sentences(self) -> list[list[str]]:
        tokeniser = Tokeniser(RULES)
        return [
            [word for token in sentence for word in token.words]
            for line in read_lines(self.tatoeba / "train.de.gz")
            for sentence in tokeniser.sentences(normalise(line))
        ]

    @cached_property
    def lexicon(self) -> Lexicon:
        # A capital says nothing about a word that opens a sentence or a quotation.
        counts = Counter(
            word
            for words in self.german_sentences
            for previous, word in pairwise(words)
            if previous[0].isalnum() or previous == ","
        )
        english = {
            word.strip('.,?!"')
            for line in read_lines(self.tatoeba / "train.en.gz")
            for word in line.split()[1:]
        }
        names = {word for word in english if word[:1].isupper() and word.lower() not in english}
        return Lexicon(self.data / "lexicons" / "de-morphy.tsv.xz", counts, names)

    def treebank(self, name: str, trees: Callable[[], Iterable[Tree]]) -> Path:
        path = self.work / f"{name}.conllu"
        if not path.exists():
            with atomic_text(path) as file:
                file.writelines(map(format_conllu, trees()))
        return path

    def dictionary(self, name: str, forms: Callable[[], Iterable[str]]) -> Path:
        path = self.work / f"{name}.dictionary"
        if not path.exists():
            with atomic_text(path) as file:
                file.writelines(self.lexicon.dictionary_rows(forms()))
        return path

    def component(self, kind: Component, treebanks: list[Path], settings: str) -> bytes:
        path = self.work / f"final.{kind}"
        if not path.exists():
            with atomic_binary(path) as file:
                file.write(train_component(treebanks, kind, settings))
        return path.read_bytes()

    def gsd(self, held_out: bool) -> Path:
        def trees() -> Iterable[Tree]:
            whole = harmonised_treebank(self.data / "ud" / "de_gsd-ud-dev.conllu.gz", self.lexicon)
            return (t for n, t in enumerate(whole) if (n % HELD_OUT_EVERY == 0) == held_out)

        return self.treebank("held-out" if held_out else "gsd", trees)

    def pud(self) -> Path:
        source = self.data / "ud" / "de_pud-ud-test.conllu.gz"
        return self.treebank("pud", lambda: harmonised_treebank(source, self.lexicon))

    def everyday(self) -> Path:
        return self.treebank("everyday", lambda: everyday_sentences(self.lexicon))

    def gold(self) -> list[Path]:
        return [self.gsd(False), self.gsd(True), self.pud(), self.everyday()]

    def attested_dictionary(self) -> Path:
        """Only the forms that training meets, which UDPipe compiles much faster."""

        def forms() -> set[str]:
            treebanks = self.gold()
            words = {
                t.form for path in treebanks for tree in read_conllu(path) for t in tree.tokens
            }
            words.update(self.lexicon.function_words, *self.german_sentences)
            return {variant for w in words for variant in (w, w.lower(), w.capitalize())}

        return self.dictionary("attested", forms)

    def first_model(self) -> Path:
        path = self.work / "first.udpipe"
        if not path.exists():
            treebanks = [self.gsd(False), self.pud(), *[self.everyday()] * EVERYDAY_COPIES]
            tagger = f"{FIRST_TAGGER};dictionary_file={self.attested_dictionary()}"
            train_udpipe(treebanks, path, tokeniser="none", tagger=tagger, parser=FIRST_PARSER)
        return path

    def silver_pool(self) -> list[Silver]:
        """Tatoeba's long sentences and a sample of the others, where they pass the vetting."""
        german = self.parsed("de", self.first_model())
        english = self.parsed("en", GRAMMARS / "en" / "analyser.udpipe")
        pairs = [
            (ours[0], theirs[0])
            for number, (ours, theirs) in enumerate(zip(german, english, strict=True))
            if len(ours) == len(theirs) == 1
            and (number % SAMPLE_EVERY == 0 or len(ours[0].tokens) >= LONG_SENTENCE)
        ]
        ours, theirs = ([_lemmas(tree) for tree in side] for side in zip(*pairs, strict=True))
        links = align_words(ours, theirs, "intersection", seed=1)
        projector = Projector(self.first_model(), self.lexicon)
        vetted = (projector.vet(*pair, found) for pair, found in zip(pairs, links, strict=True))
        pool = [silver for silver in vetted if silver]
        settle_perfects(pool)
        corrected = sum(silver.was_corrected for silver in pool)
        print(f"{len(pool)} of {len(pairs)} sentences pass, {corrected} of them corrected")
        return pool

    @cached_property
    def chosen_silver(self) -> list[Silver]:
        return choose_silver(self.silver_pool(), SILVER_WORDS)

    def silver(self) -> Path:
        return self.treebank("silver", lambda: (silver.tree for silver in self.chosen_silver))

    def noisy_silver(self) -> Path:
        """The silver trees, every third under the first model's uncorrected tags."""
        return self.treebank(
            "noisy-silver",
            lambda: (s.tree if n % 3 else s.as_tagged for n, s in enumerate(self.chosen_silver)),
        )

    def final_tagger(self) -> bytes:
        dictionary = self.dictionary("whole", lambda: self.lexicon.entries)
        settings = f"{FINAL_TAGGER};dictionary_file={dictionary}"
        treebanks = [*self.gold(), self.silver(), self.everyday()]
        return self.component("tagger", treebanks, settings)

    def final_parser(self) -> bytes:
        treebanks = [*self.gold(), *self.gold(), self.noisy_silver()]
        return self.component("parser", treebanks, FINAL_PARSER)

    def final_tokeniser(self) -> bytes:
        """For plain UDPipe; fsmt itself tokenises by rule."""
        sources = [
            self.data / "ud" / f"de_{name}.conllu.gz" for name in ("gsd-ud-dev", "pud-ud-test")
        ]
        return self.component("tokeniser", sources, FINAL_TOKENISER)

    def build(self) -> None:
        model = join_components(self.final_tokeniser(), self.final_tagger(), self.final_parser())
        with atomic_binary(self.work / "analyser.udpipe") as file:
            file.write(model)

    def build_graph_parser(self) -> None:
        """The same tagger with the graph parser, which mixes in predicted tags by itself."""
        treebanks = [*self.gold(), *self.gold(), self.silver()]
        arguments = ["--lang", "de", *treebanks, "--tagger", self.work / "analyser.udpipe"]
        arguments += ["--test", self.data / "ud" / "de_gsd-ud-test.conllu.gz"]
        arguments += ["--out", self.work / "analyser.parser"]
        subprocess.run(
            [sys.executable, "-m", "fsmt", "train-parser", *map(str, arguments)], check=True
        )

    def parsed(self, language: str, model: Path) -> Iterator[list[Tree]]:
        path = self.work / f"tatoeba.{language}.conllu"
        if not path.exists():
            analyser = Analyser(model)
            with atomic_text(path) as file:
                for number, line in enumerate(read_lines(self.tatoeba / f"train.{language}.gz"), 1):
                    file.write(format_conllu_line(analyser.analyse(line), number))
        return read_conllu_lines(path)


def _lemmas(tree: Tree) -> list[str]:
    return [token.lemma.lower() for token in tree.tokens]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("work", type=Path, help="a folder for the model and intermediate files")
    arguments = parser.parse_args()
    recipe = Recipe(arguments.data, arguments.work)
    recipe.build()
    recipe.build_graph_parser()


if __name__ == "__main__":
    main()
