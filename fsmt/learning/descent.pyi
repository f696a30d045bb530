from typing import Any

from numpy.typing import NDArray

class Descent:
    def __init__(
        self,
        rows: NDArray[Any],
        effort: NDArray[Any],
        members: NDArray[Any],
        starts: NDArray[Any],
        groups: NDArray[Any],
        group_choices: NDArray[Any],
        choices: NDArray[Any],
        dropout: float,
        seed: int,
    ) -> None: ...
    def run(self, order: NDArray[Any], first_rate: float, last_rate: float) -> float: ...
