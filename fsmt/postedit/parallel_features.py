"""What the source sentence tells the parser of its translation (Rosa et al. 2012)."""

from collections.abc import Iterable, Mapping, Sequence

from fsmt.analysis.graph.columns import Extras
from fsmt.postedit.sentence import Word
from fsmt.structures.tree import Tree

TEMPLATES = (
    "edge.aligned",
    "head.upos dep.upos edge.aligned",
    "head.tag dep.tag edge.aligned",
    "dep.upos dep.aligned_label edge.aligned",
    "head.upos dep.upos dep.aligned_label edge.aligned",
    "head.upos dep.upos dep.aligned_label",
    "head.upos dep.tag dep.aligned_label",
    "head.upos dep.lemma dep.aligned_label",
    "head.upos dep.upos head.aligned_label",
    "head.aligned_label dep.aligned_label",
    "head.aligned_tag dep.aligned_tag edge.aligned",
    "head.upos head.aligned_tag dep.upos dep.aligned_tag",
)

# Most of the training trees have no source, and so read a blank.
_UNALIGNED = "none"


def parallel_extras(
    source: Sequence[Word], trees: Sequence[Tree], links: Iterable[tuple[int, int]]
) -> list[Extras]:
    """For each tree of a line: the aligned tags, the aligned labels and the aligned edges."""
    twins = {j: source[i] for i, j in links}
    extras, start = [], 0
    for tree in trees:
        size = len(tree.tokens)
        extras.append(
            _extras({j: twins[start + j] for j in range(size) if start + j in twins}, size)
        )
        start += size
    return extras


def _extras(twins: Mapping[int, Word], size: int) -> Extras:
    edges = {}
    for dependent, twin in twins.items():
        edges[-1, dependent] = "yes" if twin.head is None else "no"
        for head, other in twins.items():
            edges[head, dependent] = _kinship(other, twin)
    aligned = [twins.get(index) for index in range(size)]
    columns = {
        "aligned_tag": [twin.xpos if twin else _UNALIGNED for twin in aligned],
        "aligned_label": [twin.deprel if twin else _UNALIGNED for twin in aligned],
    }
    return Extras(columns, {"aligned": edges})


def _kinship(head: Word, dependent: Word) -> str:
    """Beside the paper's yes and no, the two near misses that a Czech modal verb brings about."""
    if dependent.head is head:
        return "yes"
    if head.head is dependent:
        return "reversed"
    return "sibling" if head.head is dependent.head and head.relation in ("aux", "cop") else "no"
