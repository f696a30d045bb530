import numpy as np
import pytest

from fsmt.tuning.envelope import upper_envelopes


@pytest.mark.parametrize("seed", range(30))
def test_the_envelope_is_the_first_best_line_everywhere(seed):
    # Small integers give parallel, equal and concurrent lines.
    generator = np.random.default_rng(seed)
    count = generator.integers(1, 80)
    slopes = generator.integers(-6, 7, count).astype(np.float32)
    intercepts = generator.integers(-3, 4, count) - slopes.astype(float) ** 2 // 3
    first, steps, before, after = upper_envelopes(np.array([0, count]), intercepts, slopes, 3.0)
    lines = np.concatenate([first, after])
    assert list(before) == list(lines[:-1])
    grid = np.linspace(-2.99, 2.99, 500) + np.pi * 1e-5
    expected = (intercepts + grid[:, None] * slopes).argmax(axis=1)
    assert list(lines[np.searchsorted(steps, grid)]) == list(expected)
