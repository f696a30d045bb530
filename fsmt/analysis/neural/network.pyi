from array import array
from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

class Word: ...

class Network:
    tag_count: int
    label_count: int
    def __init__(
        self,
        embeddings: NDArray[np.int8],
        scales: NDArray[np.float32],
        weights: Mapping[str, NDArray[np.float32]],
    ) -> None: ...
    def word(self, features: list[int], bonuses: dict[int, float]) -> Word: ...
    def analyse(
        self,
        words: list[Word],
        decode: Callable[[array[float], int], list[int]],
        movable: frozenset[int] = ...,
    ) -> list[tuple[int, int, int, float]]: ...
