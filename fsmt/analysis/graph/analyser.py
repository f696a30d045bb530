"""An analyser that tokenises and tags with UDPipe, and parses with a parser of this package."""

from pathlib import Path
from tempfile import TemporaryDirectory

from fsmt.analysis.analyser import RULES_FILE
from fsmt.analysis.graph.storage import StoredAnalyser
from fsmt.analysis.udpipe import UdpipeAnalyser
from fsmt.errors import FsmtError
from fsmt.structures.tree import Token


class GraphAnalyser(UdpipeAnalyser):
    """`path` names the analyser in messages. The rules in `rules_path` replace the stored ones."""

    def __init__(self, stored: StoredAnalyser, path: Path, rules_path: Path | None = None) -> None:
        assert isinstance(stored.tagger, bytes)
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
                raise error.at(path) from None
        self._path = path

    def annotate(self, readings: list[str]) -> list[Token]:
        tokens = self.tag(readings)
        self.parser.parse(tokens)
        return tokens
