"""Finding the pronoun of a relative clause."""

from typing import Final

from fsmt.analysis.grammar import ConcordRules
from fsmt.structures.fstructure import PREDLINK, XCOMP, Node

_NOUN_CLAUSES: Final = ("REL-CLAUSE", "NOUN-CLAUSE")


def path_to_relative(clause: Node, rules: ConcordRules) -> list[Node]:
    """The nodes below a noun's clause down to its relative pronoun; none if there is none."""
    if clause.function not in _NOUN_CLAUSES or clause.features.get("VFORM") != "fin":
        return []
    paths = [[child] for child in clause.children]
    for path in paths:  # The nearest one counts, and the subject before others.
        node = path[-1]
        if node.cat == "ADP" or node.function in (XCOMP, PREDLINK):
            paths.extend([[*path, child] for child in node.children])
    found = [
        path
        for path in paths
        if path[-1].pred in rules.relative_pronouns and path[-1].function not in rules.attributes
    ]
    subjects = [path for path in found if path[-1].function == "SUBJ"]
    return (subjects or found or [[]])[0]
