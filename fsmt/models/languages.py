"""The files that say how a language is analysed."""

from dataclasses import astuple, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Self

from fsmt.analysis.analyser import RULES_FILE, Analyser
from fsmt.analysis.grammar import DEFAULT_GRAMMAR, Grammar, grammar_path
from fsmt.analysis.loading import load_analyser
from fsmt.analysis.tokeniser import TokeniserRules, join_clitics, tokenised_sentences
from fsmt.entities.finding import EntityFinder
from fsmt.entities.notation import ENTITIES_FILE, Notation
from fsmt.errors import UsageError
from fsmt.models.folder import ModelFolder
from fsmt.models.tables import table_file
from fsmt.morphology.lexicon import Morphology
from fsmt.resources import GRAMMARS
from fsmt.structures.tree import Tree

UDPIPE_FILE = "analyser.udpipe"
GRAPH_FILE = "analyser.parser"
NETWORK_FILE = "analyser.network"
ANALYSER_FILES = (NETWORK_FILE, GRAPH_FILE, UDPIPE_FILE)  # A language uses the first that it has.
MORPHOLOGY_FILE = "morphology.lexicon"


@dataclass(frozen=True)
class Language:
    """A language's grammar and, if it has them, its analyser, tokeniser rules and inflector."""

    code: str
    grammar_file: Path
    analyser_file: Path | None
    tokeniser_file: Path | None
    morphology_file: Path | None = None
    entities_file: Path | None = None  # only where a model sees entities as classes
    default_grammar_file: Path = DEFAULT_GRAMMAR  # what `grammar_file` is laid over

    @classmethod
    def find(
        cls,
        code: str,
        analyser: Path | None = None,
        grammar: Path | None = None,
        morphology: Path | None = None,
    ) -> Self:
        """The shipped files of a language, or the given ones in their place."""
        if not code.replace("_", "").isalnum():
            raise UsageError(f"{code!r} is not a language code; write one such as en or de")
        folder = GRAMMARS / code
        shipped = (_if_present(folder / name) for name in ANALYSER_FILES)
        analyser = analyser or next(filter(None, shipped), None)
        tokeniser = _if_present(folder / RULES_FILE)
        if analyser is not None:
            tokeniser = _if_present(analyser.with_name(RULES_FILE)) or tokeniser
        morphology = morphology or _if_present(folder / MORPHOLOGY_FILE)
        return cls(code, grammar or grammar_path(code), analyser, tokeniser, morphology)

    @classmethod
    def of_model(cls, model: ModelFolder, side: str) -> Self:
        """The "source" or "target" language of a model. Its grammar may be the shipped one."""
        code = model.manifest.source if side == "source" else model.manifest.target
        grammar, analyser, tokeniser, morphology, entities = (
            model.file(f"{side}_{role}") if model.has(f"{side}_{role}") else None
            for role in ("grammar", "analyser", "tokeniser", "morphology", "entities")
        )
        default = table_file(model, "default_grammar") or DEFAULT_GRAMMAR
        grammar = grammar or grammar_path(code)
        return cls(code, grammar, analyser, tokeniser, morphology, entities, default)

    def with_entities(self) -> Self:
        """The language with its shipped rules for numbers, dates and times, if it has any."""
        return replace(self, entities_file=_if_present(GRAMMARS / self.code / ENTITIES_FILE))

    def __reduce__(self) -> tuple[object, ...]:
        """A cluster's worker loads the files itself."""
        return Language, astuple(self)

    def files(self, side: str) -> dict[str, Path]:
        """The files by their roles in a model."""
        named = {
            "grammar": self.grammar_file,
            "analyser": self.analyser_file,
            "tokeniser": self.tokeniser_file,
            "entities": self.entities_file,
        }
        return {f"{side}_{role}": path for role, path in named.items() if path is not None}

    def analyse(self, line: str, is_tokenised: bool = False) -> list[Tree]:
        """One tree for each sentence of a line of text, or of tokens between spaces."""
        if is_tokenised:
            sentences = tokenised_sentences(line, self.tokeniser_rules)
            return [self.analyser.analyse_words(words) for words in sentences]
        return self.analyser.analyse(join_clitics(line, self.tokeniser_rules))

    @cached_property
    def tokeniser_rules(self) -> TokeniserRules:
        """Those that the analyser uses, which may lie beside it and not be in a manifest."""
        beside = self.analyser_file and _if_present(self.analyser_file.with_name(RULES_FILE))
        path = self.tokeniser_file or beside
        return TokeniserRules.load(path) if path else TokeniserRules()

    @cached_property
    def grammar(self) -> Grammar:
        return Grammar(self.grammar_file, self.default_grammar_file)

    @cached_property
    def entities(self) -> EntityFinder | None:
        return EntityFinder(Notation.load(self.entities_file)) if self.entities_file else None

    @cached_property
    def morphology(self) -> Morphology | None:
        return None if self.morphology_file is None else Morphology(self.morphology_file)

    @cached_property
    def analyser(self) -> Analyser:
        if self.analyser_file is None:
            raise UsageError(
                f"there is no analyser for {self.code!r}; give CoNLL-U with --input-format conllu, "
                "or name an analyser made by `fsmt train-parser`"
            )
        return load_analyser(self.analyser_file, self.tokeniser_file)


def _if_present(path: Path) -> Path | None:
    return path if path.is_file() else None
