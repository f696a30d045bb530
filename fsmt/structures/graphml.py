"""F-structures as GraphML, which Gephi, Cytoscape, yEd and networkx read."""

import io
import re
from collections.abc import Iterable, Sequence

from fsmt.structures.fstructure import FStructure

FORMAT_VERSION = 1

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def format_graphml(lines: Iterable[Sequence[FStructure]]) -> str:
    """One graph that holds the f-structures of each line, unconnected to each other.

    A node's id is "line.sentence.node", with lines and sentences from 1 and nodes from 0.
    """
    import networkx

    graph = networkx.MultiDiGraph(fsmt_version=FORMAT_VERSION)
    for line, structures in enumerate(lines, 1):
        for sentence, structure in enumerate(structures, 1):
            part, prefix = structure.to_networkx(), f"{line}.{sentence}."
            for node, values in part.nodes(data=True):
                place = {"line": line, "sentence": sentence}
                graph.add_nodes_from([(f"{prefix}{node}", values | place)])
            for number, (mother, daughter, values) in enumerate(part.edges(data=True)):
                # The key becomes the edge's id, which must be unique in the file.
                ends = f"{prefix}{mother}", f"{prefix}{daughter}"
                graph.add_edge(*ends, key=f"{prefix}e{number}", **values)
    buffer = io.BytesIO()
    networkx.write_graphml_xml(graph, buffer)
    return _NOT_IN_XML.sub("\ufffd", buffer.getvalue().decode())
