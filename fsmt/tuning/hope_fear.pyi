import numpy as np
from numpy.typing import NDArray

def run_epoch(
    offsets: NDArray[np.int64],
    features: NDArray[np.float32],
    statistics: NDArray[np.int32],
    sentences: NDArray[np.int64],
    weights: NDArray[np.float64],
    background: NDArray[np.float64],
    max_step: float,
    decay: float,
) -> NDArray[np.float64]: ...
