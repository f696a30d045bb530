"""Loading an analyser from any kind of file. Each kind's libraries are imported when needed."""

from pathlib import Path
from typing import TYPE_CHECKING

from fsmt.analysis.analyser import Analyser
from fsmt.analysis.tokeniser import TokeniserRules

if TYPE_CHECKING:
    from fsmt.analysis.graph.storage import StoredAnalyser

_ZIP_MAGIC = b"PK"


def is_graph_analyser(path: Path) -> bool:
    """Whether the file is one of fsmt's own archives, and not a UDPipe model."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(_ZIP_MAGIC)) == _ZIP_MAGIC


def load_analyser(path: Path, rules_path: Path | None = None) -> Analyser:
    """A UDPipe model or one of fsmt's archives. `rules_path` replaces its tokeniser rules."""
    if not is_graph_analyser(path):
        from fsmt.analysis.udpipe import UdpipeAnalyser

        return UdpipeAnalyser(path, rules_path)
    from fsmt.analysis.graph.storage import read_analyser

    return open_analyser(read_analyser(path), path, rules_path)


def open_analyser(stored: "StoredAnalyser", path: Path, rules_path: Path | None = None) -> Analyser:
    """The analyser that an archive's content makes. `path` names it in messages."""
    if isinstance(stored.tagger, bytes):
        from fsmt.analysis.graph.analyser import GraphAnalyser

        return GraphAnalyser(stored, path, rules_path)
    from fsmt.analysis.neural.analyser import NetworkAnalyser, stored_rules

    if rules_path and rules_path.is_file():
        rules = TokeniserRules.load(rules_path)
    else:
        rules = stored_rules(stored.rules, path)
    return NetworkAnalyser(stored.tagger, stored.parser, rules, path)
