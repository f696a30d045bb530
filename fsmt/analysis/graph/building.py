"""Making a whole analyser from trees: its parser and, unless it is given one, its tagger."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from fsmt.analysis.graph.parser import RightBranchingParser
from fsmt.analysis.graph.settings import ParserSettings
from fsmt.analysis.graph.storage import StoredAnalyser, read_analyser
from fsmt.analysis.graph.tag_noise import with_tag_noise
from fsmt.analysis.graph.tagger import with_parser, without_parser
from fsmt.analysis.graph.training import train_graph_parser
from fsmt.analysis.loading import is_graph_analyser, open_analyser
from fsmt.analysis.udpipe_training import train_udpipe
from fsmt.errors import FsmtError, ModelError
from fsmt.parallel import ordered_map
from fsmt.progress import progress
from fsmt.structures.conllu import format_conllu
from fsmt.structures.tree import Tree

_TRAINED_TAGGER = Path("the trained tagger")


def borrow_tagger(path: Path, rules_path: Path | None = None) -> StoredAnalyser:
    """A right-branching analyser with the tokeniser and tagger of either kind of analyser."""
    if not path.is_file():
        raise ModelError("no such analyser to take a tagger from; check the path", path)
    if is_graph_analyser(path):
        stored = replace(read_analyser(path), parser=RightBranchingParser())
    else:
        stored = StoredAnalyser(RightBranchingParser(), without_parser(path.read_bytes()))
    open_analyser(stored, path, rules_path).analyse_words(["test"])  # Fail before any training.
    return replace(stored, rules=rules_path.read_bytes()) if rules_path else stored


def train_tagger(trees: Sequence[Tree], rules_path: Path | None, jobs: int) -> StoredAnalyser:
    """A right-branching analyser with a new tokeniser and tagger."""
    rules = rules_path.read_bytes() if rules_path else None
    return StoredAnalyser(RightBranchingParser(), _udpipe_model(trees, jobs, parser="none"), rules)


def with_graph_parser(
    base: StoredAnalyser, trees: Sequence[Tree], settings: ParserSettings, jobs: int
) -> StoredAnalyser:
    retagged = noisy_tagging(base, trees, settings.seed, jobs)
    return replace(base, parser=train_graph_parser(trees, settings, None, [retagged], jobs))


def noisy_tagging(base: StoredAnalyser, trees: Sequence[Tree], seed: int, jobs: int) -> list[Tree]:
    """The sentences in the tagger's own tag set, which may not be the treebank's, with errors."""
    analyser = open_analyser(base, _TRAINED_TAGGER)
    forms = ([token.form for token in tree.tokens] for tree in trees)
    tagged = progress(ordered_map(analyser.analyse_words, forms, jobs), "tagging", len(trees))
    return with_tag_noise(list(tagged), seed)


def udpipe_analyser(base: StoredAnalyser | None, trees: Sequence[Tree], jobs: int) -> bytes:
    """A UDPipe model, with the tokeniser and tagger of `base` if there is one."""
    if base is None:
        return _udpipe_model(trees, jobs)
    if not isinstance(base.tagger, bytes):
        raise FsmtError(
            "UDPipe's parser needs a UDPipe tagger; give --tagger a .udpipe file, or none"
        )
    return with_parser(base.tagger, _udpipe_model(trees, jobs, tokeniser="none", tagger="none"))


def _udpipe_model(trees: Sequence[Tree], jobs: int, **components: str) -> bytes:
    with TemporaryDirectory() as folder:
        treebank, model = Path(folder, "treebank.conllu"), Path(folder, "model.udpipe")
        treebank.write_text("".join(map(format_conllu, trees)), "utf-8")
        train_udpipe([treebank], model, jobs=jobs, **components)
        return model.read_bytes()
