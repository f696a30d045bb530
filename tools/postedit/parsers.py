"""The four parsers of Rosa et al. (2012): plain, parallel, worsened, and both."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from corpora import WMT13, Corpora, language

from fsmt.analysis.graph.building import borrow_tagger, noisy_tagging
from fsmt.analysis.graph.columns import Extras
from fsmt.analysis.graph.parser import NO_EXTRAS
from fsmt.analysis.graph.settings import ParserSettings
from fsmt.analysis.graph.storage import StoredAnalyser, write_analyser
from fsmt.analysis.graph.training import train_graph_parser
from fsmt.morphology.lexicon import Morphology
from fsmt.postedit.aligner import LemmaAligner
from fsmt.postedit.parallel_features import TEMPLATES, parallel_extras
from fsmt.postedit.post_editor import CZECH_INFLECTOR
from fsmt.postedit.sentence import Line
from fsmt.postedit.worsening import TagErrors
from fsmt.structures.conllu import read_conllu, written_text
from fsmt.structures.tree import Token, Tree

SET_UPS = ("plain", "parallel", "worsened", "both")
TATOEBA = ("tatoeba-en-cs/train.en.gz", "tatoeba-en-cs/train.cs.gz")
# As in the Czech analyser's own parser.
CASE_TEMPLATES = (
    "head.upos head.agreement dep.tag dep.agreement head+1.upos",
    "head.lemma dep.tag",
    "head.lemma dep.tag dep.marker",
    "head.tag dep.tag dep.marker",
    "head.tag dep.tag between.tag",
)
LEAST_TATOEBA_WORDS = 10


@dataclass
class ParserTraining:
    """`treebank` is the Czech analyser's. Its PUD sentences have an English side.

    As in the paper, model-labelled trees add to the parallel ones: Tatoeba's longer sentences.
    """

    corpora: Corpora
    treebank: Path

    @cached_property
    def gold(self) -> list[Tree]:
        return list(read_conllu(self.treebank))

    @cached_property
    def silver(self) -> list[tuple[list[Tree], Tree]]:
        pairs = zip(*map(self.corpora.trees, TATOEBA), strict=True)
        distinct = {written_text(cs[0]): (en, cs[0]) for en, cs in pairs if len(cs) == 1}
        return [pair for pair in distinct.values() if len(pair[1].tokens) >= LEAST_TATOEBA_WORDS]

    @cached_property
    def trees(self) -> list[Tree]:
        return self.gold + [tree for _, tree in self.silver]

    @cached_property
    def english(self) -> dict[int, list[Tree]]:
        """By a PUD tree's place in the treebank, its source as the shipped analyser parses it."""
        sides = (
            read_conllu(self.corpora.data / f"ud/{c}_pud-ud-test.conllu.gz") for c in ("cs", "en")
        )
        source_of = {_letters(cs): written_text(en) for cs, en in zip(*sides, strict=True)}
        return {
            number: language("en").analyse(source_of[_letters(tree)])
            for number, tree in enumerate(self.gold)
            if _letters(tree) in source_of
        }

    @cached_property
    def tatoeba(self) -> list[tuple[Line, Line]]:
        pairs = zip(*map(self.corpora.trees, TATOEBA), strict=True)
        return [(Line(source), Line(target)) for source, target in pairs]

    @cached_property
    def extras(self) -> list[Extras]:
        """From an aligner that has not seen PUD, so that it errs as it will on new text."""
        aligner = LemmaAligner.train(self.tatoeba, jobs=self.corpora.jobs)
        extras = [NO_EXTRAS] * len(self.trees)
        silver = enumerate((source for source, _ in self.silver), len(self.gold))
        for number, source in (*self.english.items(), *silver):
            words, trees = Line(source).words, [self.trees[number]]
            (extras[number],) = parallel_extras(
                words, trees, aligner.align(words, Line(trees).words)
            )
        return extras

    @cached_property
    def tag_errors(self) -> TagErrors:
        pairs = zip(self.corpora.trees(WMT13[2]), self.corpora.trees(WMT13[1]), strict=True)
        return TagErrors.estimate((_tokens(right), _tokens(found)) for right, found in pairs)

    @cached_property
    def clean(self) -> list[list[Tree]]:
        return [self.trees, self._tagged(self.trees)]

    @cached_property
    def worsened(self) -> list[list[Tree]]:
        """Two draws of errors: one with the drawn tags, and one as the tagger reads it."""
        return [self.worsen(self.trees, 1), self._tagged(self.worsen(self.trees, 2))]

    def aligner(self) -> LemmaAligner:
        pud = [(Line(source), Line([self.trees[n]])) for n, source in self.english.items()]
        return LemmaAligner.train(self.tatoeba + pud, jobs=self.corpora.jobs)

    def worsen(self, trees: Sequence[Tree], seed: int) -> list[Tree]:
        morphology = Morphology(CZECH_INFLECTOR)

        def inflect(lemma: str, upos: str, features: Mapping[str, str]) -> str | None:
            return next((form.text for form in morphology.inflect(lemma, upos, features)), None)

        return self.tag_errors.worsen(trees, inflect, seed)

    def parser_file(self, set_up: str, learner: str = "bayes-point") -> Path:
        """A graph analyser's file without a tagger: the Czech analyser's is used."""

        def build(folder: Path) -> None:
            trees, retagged = self.worsened if set_up in ("worsened", "both") else self.clean
            is_parallel = set_up in ("parallel", "both")
            settings = ParserSettings(
                learner=learner, extra_templates=CASE_TEMPLATES + TEMPLATES * is_parallel
            )
            extras = self.extras if is_parallel else None
            parser = train_graph_parser(trees, settings, extras, [retagged], self.corpora.jobs)
            with (folder / "czech.parser").open("wb") as file:
                write_analyser(StoredAnalyser(parser, b""), file)

        inputs = [self.treebank, self.corpora.analysis(WMT13[1]), CZECH_INFLECTOR]
        return (
            self.corpora.stages.run(
                "parser", inputs, [set_up, learner, CASE_TEMPLATES, TEMPLATES], build
            )
            / "czech.parser"
        )

    def _tagged(self, trees: Sequence[Tree]) -> list[Tree]:
        czech = language("cs")
        assert czech.analyser_file is not None
        tagger = borrow_tagger(czech.analyser_file, czech.tokeniser_file)
        return noisy_tagging(tagger, trees, 1, self.corpora.jobs)


def _tokens(trees: Sequence[Tree]) -> list[Token]:
    return [token for tree in trees for token in tree.tokens]


def _letters(tree: Tree) -> str:
    return "".join(filter(str.isalpha, written_text(tree)))
