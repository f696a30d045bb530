"""An analyser that tokenises and tags with UDPipe, and parses with a parser of this package."""

from pathlib import Path
from tempfile import TemporaryDirectory

from ufal import udpipe

from fsmt.analysis.graph.storage import StoredAnalyser
from fsmt.analysis.udpipe import RULES_FILE, Analyser, _features
from fsmt.errors import FsmtError
from fsmt.structures.tree import Token


class GraphAnalyser(Analyser):
    """`path` names the analyser in messages. The rules in `rules_path` replace the stored ones."""

    def __init__(self, stored: StoredAnalyser, path: Path, rules_path: Path | None = None) -> None:
        self.parser = stored.parser
        with TemporaryDirectory() as folder:  # UDPipe loads from a file only.
            tagger = Path(folder, "tagger.udpipe")
            tagger.write_bytes(stored.tagger)
            if stored.rules is not None:
                tagger.with_name(RULES_FILE).write_bytes(stored.rules)
            try:
                super().__init__(tagger, rules_path)
            except FsmtError as error:
                if error.path == rules_path:
                    raise
                raise FsmtError(error.cause, path) from None
        self._path = path

    def _tag_and_parse(self, sentence: udpipe.Sentence) -> list[list[str]]:
        if not self._model.tag(sentence, udpipe.Model.DEFAULT, self._error):
            raise FsmtError(f"the model needs a tagger: {self._error.message}", self._path)
        rows = self._rows(sentence)
        tokens = [Token(row[1], row[2], row[3], row[4], _features(row[5])) for row in rows]
        self.parser.parse(tokens)
        for row, token in zip(rows, tokens, strict=True):
            row[6], row[7] = str(token.head + 1), token.deprel
        return rows
