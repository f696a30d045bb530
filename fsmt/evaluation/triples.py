"""Precision, recall and F-score over f-structure triples (Graham and van Genabith 2012).

A triple is a dependency, SUBJ(enhance, proposal), or an atomic feature, TENSE(enhance, future).
Punctuation is no morpho-syntax, so its features give no triples.

The method is in section 7 of the paper.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fsmt.errors import FsmtError
from fsmt.evaluation.metrics import Measurement
from fsmt.structures.fstructure import PUNCTUATION, FStructure

Triple = tuple[str, str, str]
Lines = Sequence[Sequence[FStructure]]


@dataclass(frozen=True)
class TripleScores:
    """Percentages over all the triples of a corpus."""

    precision: float
    recall: float
    f_score: float

    @classmethod
    def from_counts(cls, matching: float, proposed: float, wanted: float) -> "TripleScores":
        if not matching:
            return cls(0.0, 0.0, 0.0)
        return cls(
            100 * matching / proposed, 100 * matching / wanted, 200 * matching / (proposed + wanted)
        )


def triples(sentences: Iterable[FStructure]) -> Counter[Triple]:
    """The triples of one line. A shared argument gives one for each of its mothers."""
    found: Counter[Triple] = Counter()
    for sentence in sentences:
        for node in sentence.nodes:
            found.update((child.function, node.pred, child.pred) for child in node.children)
            found.update((function, node.pred, shared.pred) for function, shared in node.shared)
            found.update(
                (name, node.pred, value)
                for name, value in node.features.values.items()
                if name not in PUNCTUATION
            )
    return found


def _statistics(hypotheses: Lines, references: Sequence[Lines]) -> list[list[int]]:
    """Each line's matching, proposed and wanted triples, against its best-scoring reference."""
    for reference in references:
        if len(reference) != len(hypotheses):
            raise FsmtError(
                f"{len(hypotheses)} lines of f-structures against {len(reference)} in a "
                "reference; give one line for each sentence"
            )
    rows = []
    for hypothesis, *alternatives in zip(hypotheses, *references, strict=True):
        proposed = triples(hypothesis)
        counts = [
            [(proposed & wanted).total(), proposed.total(), wanted.total()]
            for wanted in map(triples, alternatives)
        ]
        rows.append(max(counts, key=lambda row: (TripleScores.from_counts(*row).f_score, -row[2])))
    return rows


def measure_triples(
    hypotheses: Lines, references: Sequence[Lines], signature: str
) -> list[Measurement]:
    """Precision, recall and F-score. `references` holds the lines of each reference file."""
    rows = _statistics(hypotheses, references)
    scores = TripleScores.from_counts
    return [
        Measurement("triples-P", signature, rows, lambda row: scores(*row).precision),
        Measurement("triples-R", signature, rows, lambda row: scores(*row).recall),
        Measurement("triples-F", signature, rows, lambda row: scores(*row).f_score),
    ]
