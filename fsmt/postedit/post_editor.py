"""Repairing another system's translation, line by line."""

from collections.abc import Iterable
from copy import copy
from os import PathLike
from pathlib import Path
from typing import Self

from fsmt.analysis.graph.parser import Parser
from fsmt.analysis.graph.storage import read_analyser
from fsmt.errors import FsmtError, ModelError, UsageError
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import UDPIPE_FILE, Language
from fsmt.models.manifest import MANIFEST_NAME
from fsmt.morphology.lexicon import Morphology
from fsmt.postedit.aligner import LemmaAligner
from fsmt.postedit.czech.lexicon import Lexicon
from fsmt.postedit.editing import AnalysedPair, Change, Edited, edit
from fsmt.postedit.parallel_features import parallel_extras
from fsmt.postedit.repair import Knowledge
from fsmt.postedit.rules.catalogue import named_rules
from fsmt.postedit.sentence import Line
from fsmt.postedit.thresholds import checked_thresholds
from fsmt.postedit.valency import Valency
from fsmt.resources import GRAMMARS
from fsmt.structures.tree import Tree

__all__ = ["Change", "Edited", "PostEditor"]

ENGINE = "postedit"
PAIR = "en-cs"
CZECH_INFLECTOR = GRAMMARS / "cs" / "morphology.lexicon"


def post_editing_language(code: str) -> Language:
    """The language with the analyser that the post-editor's models and rules were fitted to."""
    return Language.find(code, GRAMMARS / code / UDPIPE_FILE if code == "en" else None)


class PostEditor:
    """Repairs machine-translated Czech, given its source. Use it in one thread at a time."""

    def __init__(self, model: ModelFolder, disabled: Iterable[str] = ()) -> None:
        self.disabled = named_rules([disabled] if isinstance(disabled, str) else disabled)
        try:
            thresholds = checked_thresholds(model.manifest.settings.get("thresholds", {}))
        except FsmtError as error:
            raise error.at(model.path / MANIFEST_NAME) from None
        self.source = post_editing_language(model.manifest.source)
        self.target = post_editing_language(model.manifest.target)
        _ = self.source.analyser, self.target.analyser  # Loaded before any workers fork.
        self.aligner = LemmaAligner.read(model.file("aligner"))
        self.parser = read_analyser(model.file("parser")).parser
        lexicon = Lexicon(Morphology(CZECH_INFLECTOR))
        self.knowledge = Knowledge(lexicon, Valency.read(model.file("valency")), thresholds)

    @classmethod
    def load(
        cls,
        pair: str = PAIR,
        model: str | PathLike[str] | None = None,
        *,
        disabled: Iterable[str] = (),
    ) -> Self:
        """The shipped model, or the given one. `disabled` names rules, or groups of them."""
        return cls(open_model(pair, model), disabled)

    def edit(self, source_line: str, translation_line: str) -> Edited:
        """The repaired translation. What no rule changes stays as it is."""
        return edit(self.analyse(source_line, translation_line), self.knowledge, self.disabled)

    def analyse(self, source_line: str, translation_line: str) -> AnalysedPair:
        source, target = self.source.analyse(source_line), self.target.analyse(translation_line)
        links = self.aligner.align(Line(source).words, Line(target).words)
        return reparsed(AnalysedPair(translation_line, source, target, links), self.parser)


def reparsed(pair: AnalysedPair, parser: Parser) -> AnalysedPair:
    """The pair with its translation parsed again, by a parser that may look at the source."""
    target = [Tree([copy(token) for token in tree.tokens], tree.multiwords) for tree in pair.target]
    extras = parallel_extras(Line(pair.source).words, target, pair.links)
    for tree, extra in zip(target, extras, strict=True):
        parser.parse(tree.tokens, extra)
    return AnalysedPair(pair.translation, pair.source, target, pair.links)


def open_model(pair: str, path: str | PathLike[str] | None) -> ModelFolder:
    if pair != PAIR:
        raise UsageError(f"there are no post-editing rules for {pair!r}; the only pair is {PAIR}")
    model = ModelFolder.open(GRAMMARS / PAIR if path is None else Path(path))
    manifest = model.manifest
    if (manifest.engine, f"{manifest.source}-{manifest.target}") != (ENGINE, PAIR):
        cause = f"not a post-editing model for {PAIR}; name one made by `fsmt train-valency`"
        raise ModelError(cause, model.path)
    return model
