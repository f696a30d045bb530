from array import array
from collections.abc import Mapping, Sequence

from fsmt.analysis.graph.templates import Templates

class Sentence:
    words: int
    def __init__(
        self,
        words: int,
        columns: Sequence[Sequence[str]],
        edge_columns: Sequence[Mapping[tuple[int, int], str]],
    ) -> None: ...

class Features:
    def __init__(self, templates: Templates, sentence: Sentence, bits: int) -> None: ...
    def edge_scores(self, weights: memoryview[float]) -> array[float]: ...
    def edge_slots(self, heads: list[int], words: list[int]) -> array[int]: ...
    def best_labels(
        self,
        weights: memoryview[float],
        heads: list[int],
        label_count: int,
        gold: list[int] | None = None,
    ) -> list[int]: ...
    def label_slots(self, heads: list[int], labels: list[int], words: list[int]) -> array[int]: ...
