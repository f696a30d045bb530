"""Loading an analyser from either kind of file."""

from pathlib import Path

from fsmt.analysis.udpipe import Analyser

_ZIP_MAGIC = b"PK"


def is_graph_analyser(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(_ZIP_MAGIC)) == _ZIP_MAGIC


def load_analyser(path: Path, rules_path: Path | None = None) -> Analyser:
    """A UDPipe model or a graph analyser. `rules_path` replaces its tokeniser rules."""
    if not is_graph_analyser(path):
        return Analyser(path, rules_path)
    from fsmt.analysis.graph.analyser import GraphAnalyser
    from fsmt.analysis.graph.storage import read_analyser

    return GraphAnalyser(read_analyser(path), path, rules_path)
