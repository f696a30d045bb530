# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The inner loop of k-best batch MIRA (Cherry and Foster 2012, algorithm 1)."""

from libc.math cimport INFINITY, exp, sqrt
from libc.stdint cimport int32_t, int64_t

import numpy as np


def run_epoch(
    const int64_t[::1] offsets,
    const float[:, ::1] features,
    const int32_t[:, ::1] statistics,
    const int64_t[::1] sentences,
    double[::1] weights,
    double[::1] background,
    double max_step,
    double decay,
):
    """Update `weights` and `background` in place on each sentence; return the mean weights."""
    cdef double[::1] scores = np.empty(np.diff(offsets).max())
    cdef double[::1] total = np.zeros(weights.shape[0])
    cdef int64_t turn, start, count, index, feature, hope, fear
    cdef double weight, gain, hope_value, fear_value, difference, norm, loss, step
    for turn in range(sentences.shape[0]):
        start = offsets[sentences[turn]]
        count = offsets[sentences[turn] + 1] - start
        scores[:count] = 0
        for feature in range(weights.shape[0]):
            weight = weights[feature]
            for index in range(count):
                scores[index] += weight * features[feature, start + index]

        hope = fear = start
        hope_value = fear_value = -INFINITY
        for index in range(count):
            gain = _gain(&statistics[start + index, 0], &background[0])
            if scores[index] + gain > hope_value:
                hope, hope_value = start + index, scores[index] + gain
            if scores[index] - gain > fear_value:
                fear, fear_value = start + index, scores[index] - gain

        loss = _gain(&statistics[hope, 0], &background[0]) - scores[hope - start]
        loss -= _gain(&statistics[fear, 0], &background[0]) - scores[fear - start]
        norm = 0
        for feature in range(weights.shape[0]):
            difference = features[feature, hope] - features[feature, fear]
            norm += difference * difference
        step = min(max_step, loss / norm) if loss > 0 and norm > 0 else 0
        for feature in range(weights.shape[0]):
            weights[feature] += step * (features[feature, hope] - features[feature, fear])
            total[feature] += weights[feature]
        for index in range(background.shape[0]):
            background[index] = decay * background[index] + statistics[hope, index]
    return np.asarray(total) / sentences.shape[0]


cdef inline double _gain(const int32_t *row, const double *background) noexcept nogil:
    """BLEU of the background plus one hypothesis, times their reference length."""
    cdef double length = background[0] + row[0], reference_length = background[1] + row[1]
    cdef double matches = 1, totals = 1
    cdef int order
    for order in range(4):
        matches *= background[2 + order] + row[2 + order]
        totals *= background[6 + order] + row[6 + order]
    if matches == 0:
        return 0
    cdef double gain = reference_length * sqrt(sqrt(matches / totals))
    return gain * exp(1 - reference_length / length) if length < reference_length else gain
