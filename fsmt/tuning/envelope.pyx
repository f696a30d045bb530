# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The inner loops of Och's (2003) line search.

Along a direction in weight space, a hypothesis scores intercept + step * slope: it is a line.
Sentence s owns the lines from offsets[s] to offsets[s + 1], at least one. Ties go to the first.
"""

from libc.stdint cimport int64_t

import numpy as np


cdef struct Sweep:
    const double *intercepts
    const float *slopes
    int64_t count
    double *steps
    int64_t *before
    int64_t *after


def weighted_sum(const float[:, ::1] features, const double[::1] weights):
    """weights @ features, summed in a fixed order, which BLAS does not promise."""
    result = np.zeros(features.shape[1])
    cdef double[::1] sums = result
    cdef Py_ssize_t feature, line
    cdef double weight
    with nogil:
        for feature in range(features.shape[0]):
            weight = weights[feature]
            for line in range(features.shape[1]):
                sums[line] += weight * features[feature, line]
    return result


def best_lines(const int64_t[::1] offsets, const double[::1] scores):
    """The highest-scoring line of each sentence."""
    result = np.empty(offsets.shape[0] - 1, dtype=np.int64)
    cdef int64_t[::1] best = result
    cdef int64_t sentence, line, top
    with nogil:
        for sentence in range(best.shape[0]):
            top = offsets[sentence]
            for line in range(top + 1, offsets[sentence + 1]):
                if scores[line] > scores[top]:
                    top = line
            best[sentence] = top
    return result


def upper_envelopes(
    const int64_t[::1] offsets, const double[::1] intercepts, const float[::1] slopes, double limit
):
    """Where each sentence's best line changes, for steps from -limit to limit.

    Returns the best line of each sentence at -limit, and for every change its step, the line
    before it and the line after it.
    """
    cdef int64_t sentences = offsets.shape[0] - 1, lines = intercepts.shape[0]
    first_array = np.empty(sentences, dtype=np.int64)
    steps_array = np.empty(lines)
    before_array, after_array = np.empty((2, lines), dtype=np.int64)
    cdef int64_t[::1] first = first_array, before = before_array, after = after_array
    cdef int64_t[::1] rivals = np.empty(np.diff(offsets).max(), dtype=np.int64)
    cdef double[::1] steps = steps_array
    cdef Sweep sweep = Sweep(&intercepts[0], &slopes[0], 0, &steps[0], &before[0], &after[0])
    cdef int64_t sentence, line, start, left, right
    cdef double left_score, right_score, reach
    with nogil:
        for sentence in range(sentences):
            start = left = right = offsets[sentence]
            left_score = intercepts[start] - limit * slopes[start]
            right_score = intercepts[start] + limit * slopes[start]
            for line in range(start, offsets[sentence + 1]):
                rivals[line - start] = line
                reach = limit * slopes[line]
                if intercepts[line] - reach > left_score:
                    left, left_score = line, intercepts[line] - reach
                if intercepts[line] + reach > right_score:
                    right, right_score = line, intercepts[line] + reach
            first[sentence] = left
            if slopes[left] < slopes[right]:
                _trace(&sweep, left, right, &rivals[0], offsets[sentence + 1] - start)
    return (
        first_array,
        steps_array[:sweep.count],
        before_array[:sweep.count],
        after_array[:sweep.count],
    )


cdef void _trace(
    Sweep *sweep, int64_t left, int64_t right, int64_t *rivals, int64_t count
) noexcept nogil:
    """Record the envelope between two of its lines, as quickhull does, with no sorting.

    Only a line that passes above their crossing can lie between them, and the highest one does.
    """
    cdef const double *intercepts = sweep.intercepts
    cdef const float *slopes = sweep.slopes
    cdef double low = slopes[left], high = slopes[right]
    cdef double step = (intercepts[left] - intercepts[right]) / (high - low)
    cdef double crossing = intercepts[left] + step * low
    cdef double score, top_score = crossing
    cdef int64_t index, line, top = -1, kept = 0, flatter = 0
    for index in range(count):
        line = rivals[index]
        score = intercepts[line] + step * slopes[line]
        if score > crossing and low < slopes[line] < high:
            rivals[kept] = line
            kept += 1
            if score > top_score or (score == top_score and line < top):
                top, top_score = line, score
    if top < 0:
        sweep.steps[sweep.count] = step
        sweep.before[sweep.count] = left
        sweep.after[sweep.count] = right
        sweep.count += 1
        return
    for index in range(kept):
        if slopes[rivals[index]] < slopes[top]:
            rivals[flatter], rivals[index] = rivals[index], rivals[flatter]
            flatter += 1
    _trace(sweep, left, top, rivals, flatter)
    _trace(sweep, top, right, rivals + flatter, kept - flatter)
