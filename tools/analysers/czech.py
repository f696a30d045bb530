"""Rebuild the Czech analyser: python tools/analysers/czech.py DATA WORK

Writes analyser.udpipe and analyser.parser in WORK/cs. Steps whose files are there are not repeated.
"""

import argparse
import shutil
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from pathlib import Path

from czech_lexicon import TREEBANKS, Lexicon
from czech_silver import vetted
from czech_treebanks import everyday_sentences, harmonised_treebank, sentence_ids
from czech_variation import Variation

from fsmt.analysis.analyser import RULES_FILE
from fsmt.analysis.graph.building import borrow_tagger, with_graph_parser
from fsmt.analysis.graph.settings import ParserSettings
from fsmt.analysis.graph.storage import write_analyser
from fsmt.analysis.loading import load_analyser
from fsmt.analysis.udpipe_training import Component, join_components, train_component
from fsmt.files.text_files import atomic_binary, atomic_text, read_lines
from fsmt.resources import GRAMMARS
from fsmt.structures.conllu import format_conllu, read_conllu
from fsmt.structures.tree import Tree

HERE = Path(__file__).parent
TAGGER = (
    "models=1;iterations=5;guesser_suffix_rules=6;guesser_enrich_dictionary=0;"
    f"guesser_prefixes_max=0;use_xpostag=0;templates=file:{HERE / 'czech_tagger_templates.txt'}"
)
PARSER = (
    "transition_system=swap;transition_oracle=static_lazy;structured_interval=0;use_gold_tags=1;"
    "embedding_upostag=16;embedding_xpostag=0;embedding_feats=24;embedding_form=0;"
    "embedding_lemma=30;embedding_deprel=12;learning_rate=0.02;l2=0.5;iterations=5;hidden_layer=128"
)
TOKENISER = "epochs=3;dimension=24;batch_size=50;learning_rate=0.005"
# Case says more about an edge in Czech than the standard templates let it.
EXTRA_TEMPLATES = (
    "head.upos head.agreement dep.tag dep.agreement head+1.upos",
    "head.lemma dep.tag",
    "head.lemma dep.tag dep.marker",
    "head.tag dep.tag dep.marker",
    "head.tag dep.tag between.tag",
)
EVERYDAY_COPIES = 3
VARIED_COPIES = 12
LEGAL_EVERY = 3


class Recipe:
    def __init__(self, data: Path, work: Path) -> None:
        self.data, self.work = data, work / "cs"
        self.work.mkdir(parents=True, exist_ok=True)
        shutil.copy(GRAMMARS / "cs" / RULES_FILE, self.work)

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon(self.data)

    def text_file(self, name: str, parts: Callable[[], Iterable[str]]) -> Path:
        path = self.work / name
        if not path.exists():
            with atomic_text(path) as file:
                file.writelines(parts())
        return path

    def source(self, name: str) -> Path:
        return self.data / "ud" / f"cs_{name}.conllu.gz"

    def treebank(self) -> Path:
        """The treebanks that may ship; of the laws, which repeat themselves, only a sample."""

        def sentences() -> Iterator[str]:
            for name in TREEBANKS:
                trees = harmonised_treebank(self.source(name), self.lexicon)
                named = zip(sentence_ids(self.source(name)), trees, strict=True)
                for number, (sentence_id, tree) in enumerate(named):
                    if not name.startswith("cltt") or number % LEGAL_EVERY == 0:
                        yield f"# sent_id = {sentence_id}\n{format_conllu(tree)}"

        return self.text_file("treebank.conllu", sentences)

    def everyday(self) -> Path:
        return self.text_file(
            "everyday.conllu", lambda: map(format_conllu, everyday_sentences(self.lexicon))
        )

    def dictionary(self) -> Path:
        return self.text_file(
            "dictionary.tsv",
            lambda: (
                f"{form}\t{lemma}\t{upos}\t_\t{feats}\n"
                for form, readings in self.lexicon.readings.items()
                for lemma, upos, feats in readings
            ),
        )

    def varied(self) -> Path:
        def trees() -> Iterator[Tree]:
            variation = Variation(self.lexicon, seed=1)
            for _ in range(VARIED_COPIES):
                yield from map(variation.varied, read_conllu(self.everyday()))

        return self.text_file("varied.conllu", lambda: map(format_conllu, trees()))

    def gold(self) -> list[Path]:
        return [self.treebank(), *[self.everyday()] * EVERYDAY_COPIES]

    def silver(self) -> Path:
        """Tatoeba as the first model parses it, where the trees can be made to agree."""

        def trees() -> Iterator[Tree]:
            analyser = load_analyser(self.graph_analyser("first", self.gold(), "mira"))
            lines = dict.fromkeys(read_lines(self.data / "tatoeba-en-cs" / "train.cs.gz"))
            return vetted((tree for line in lines for tree in analyser.analyse(line)), self.lexicon)

        return self.text_file("silver.conllu", lambda: map(format_conllu, trees()))

    def component(self, name: str, kind: Component, treebanks: list[Path], settings: str) -> Path:
        path = self.work / f"{name}.{kind}.udpipe"
        if not path.exists():
            with atomic_binary(path) as file:
                file.write(train_component(treebanks, kind, settings))
        return path

    def tagger(self, name: str, treebanks: list[Path]) -> Path:
        settings = f"{TAGGER};dictionary_file={self.dictionary()}"
        return self.component(name, "tagger", [self.varied(), *treebanks], settings)

    def graph_analyser(self, name: str, treebanks: list[Path], learner: str) -> Path:
        path = self.work / f"{name}.parser"
        if not path.exists():
            base = borrow_tagger(self.tagger(name, treebanks), self.work / RULES_FILE)
            trees = [tree for treebank in treebanks for tree in read_conllu(treebank)]
            settings = ParserSettings(learner=learner, extra_templates=EXTRA_TEMPLATES)
            with atomic_binary(path) as file:
                write_analyser(with_graph_parser(base, trees, settings, jobs=1), file)
        return path

    def build(self) -> None:
        treebanks = [self.silver(), *self.gold()]
        self.graph_analyser("analyser", treebanks, "bayes-point")
        # The learned tokeniser is for plain UDPipe; fsmt itself tokenises by rule.
        sources = [self.source(name) for name in TREEBANKS[:2]]
        parts = (
            self.component("analyser", "tokeniser", sources, TOKENISER),
            self.tagger("analyser", treebanks),
            self.component("analyser", "parser", treebanks, PARSER),
        )
        with atomic_binary(self.work / "analyser.udpipe") as file:
            file.write(join_components(*(part.read_bytes() for part in parts)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("work", type=Path, help="a folder for the model and intermediate files")
    arguments = parser.parse_args()
    Recipe(arguments.data, arguments.work).build()


if __name__ == "__main__":
    main()
