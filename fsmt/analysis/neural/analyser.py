"""An analyser whose tagger is fsmt's network, which as a rule parses too."""

from pathlib import Path
from tempfile import TemporaryDirectory

from fsmt.analysis.analyser import RULES_FILE, Analyser
from fsmt.analysis.graph.parser import NetworkTrees, Parser
from fsmt.analysis.neural.model import Annotator, NetworkModel
from fsmt.analysis.tokeniser import TokeniserRules
from fsmt.errors import FsmtError
from fsmt.structures.tree import Token


class NetworkAnalyser(Analyser):
    """`parser` may replace the network's trees. `path` names the file in messages."""

    def __init__(
        self, model: NetworkModel, parser: Parser, rules: TokeniserRules, path: Path
    ) -> None:
        super().__init__(rules)
        self._annotator = Annotator(model, path)
        self._parser = parser

    def annotate(self, readings: list[str]) -> list[Token]:
        tokens = self._annotator.annotate(readings)
        if not isinstance(self._parser, NetworkTrees):
            self._parser.parse(tokens)
            for token in tokens:
                token.doubt = 0.0
        elif tokens:
            _hang_final_mark(tokens)
        return tokens


def _hang_final_mark(tokens: list[Token]) -> None:
    """The mark that ends a sentence belongs to its main clause, whose type it shows."""
    last = tokens[-1]
    if last.deprel == "punct" and last.form[0] in ".?!" and tokens[last.head].head >= 0:
        last.head = next(index for index, token in enumerate(tokens) if token.head < 0)


def stored_rules(content: bytes | None, path: Path) -> TokeniserRules:
    """The tokeniser rules that the analyser at `path` holds, if it holds any."""
    if content is None:
        return TokeniserRules()
    with TemporaryDirectory() as folder:
        Path(folder, RULES_FILE).write_bytes(content)
        try:
            return TokeniserRules.load(Path(folder, RULES_FILE))
        except FsmtError as error:
            raise error.at(path) from None
