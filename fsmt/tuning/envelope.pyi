import numpy as np
from numpy.typing import NDArray

def weighted_sum(
    features: NDArray[np.float32], weights: NDArray[np.float64]
) -> NDArray[np.float64]: ...
def best_lines(offsets: NDArray[np.int64], scores: NDArray[np.float64]) -> NDArray[np.int64]: ...
def upper_envelopes(
    offsets: NDArray[np.int64],
    intercepts: NDArray[np.float64],
    slopes: NDArray[np.float32],
    limit: float,
) -> tuple[NDArray[np.int64], NDArray[np.float64], NDArray[np.int64], NDArray[np.int64]]: ...
