"""Parsing a treebank's own words and tags, to judge a parser apart from its tagger."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ufal import udpipe

from fsmt.analysis.graph.storage import read_analyser
from fsmt.analysis.loading import is_graph_analyser
from fsmt.errors import ModelError
from fsmt.structures.conllu import format_features
from fsmt.structures.tree import Token, Tree

TaggedParser = Callable[[Sequence[Token]], None]


def load_parser(path: Path) -> TaggedParser:
    """The parser of either kind of analyser."""
    if is_graph_analyser(path):
        return read_analyser(path).parser.parse
    model = udpipe.Model.load(str(path))
    if model is None:
        raise ModelError("damaged, or not a UDPipe 1 model; fetch or train it again", path)
    return partial(_parse_with_udpipe, model)


def reparsed(trees: Sequence[Tree], parse: TaggedParser) -> list[Tree]:
    """Copies of the trees with the parser's heads and relations."""
    copies = [
        Tree([replace(token, head=-1, deprel="dep") for token in tree.tokens], tree.multiwords)
        for tree in trees
    ]
    for tree in copies:
        parse(tree.tokens)
    return copies


def _parse_with_udpipe(model: udpipe.Model, tokens: Sequence[Token]) -> None:
    sentence, error = udpipe.Sentence(), udpipe.ProcessingError()
    for token in tokens:
        word = sentence.addWord(token.form)
        word.lemma, word.upostag = token.lemma, token.upos
        word.xpostag = "" if token.xpos == "_" else token.xpos
        word.feats = format_features(token.feats) if token.feats else ""
    if not model.parse(sentence, udpipe.Model.DEFAULT, error):
        raise ModelError(f"the model needs a parser: {error.message}")
    for token, word in zip(tokens, list(sentence.words)[1:], strict=True):
        token.head, token.deprel = word.head - 1, word.deprel
