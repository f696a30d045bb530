from fsmt.ngram.trie import Trie
from fsmt.structures.fstructure import Node

class Phrase:
    score: float
    lm: float
    order: float
    inflection: float
    length: int
    node: Node | None
    def parts(self) -> list[Phrase]: ...
    def words(self) -> list[str]: ...

class Alternatives:
    awaits_comma: bool
    def phrases(self) -> list[Phrase]: ...

class Joiner:
    def __init__(
        self,
        trie: Trie,
        lm_weight: float,
        order_weight: float,
        inflection_weight: float,
        word_weight: float,
        width: int,
        margin: float,
    ) -> None: ...
    def written(self, forms: list[tuple[list[str], list[int], float]]) -> Alternatives: ...
    def arranged(
        self, orders: list[tuple[list[Alternatives], float, bool]], is_sentence: bool, node: Node
    ) -> Alternatives: ...
    def merged(self, options: list[tuple[Alternatives, float]]) -> Alternatives: ...
