# Row arithmetic for scoring and training. Sums run in a fixed order, so results do not depend on
# the processor; widths are multiples of LANES, so that compilers vectorise the loops.
from libc.math cimport exp, log

cdef enum:
    LANES = 16
    MAX_WIDTH = 512


cdef inline float dot(const float* one, const float* other, int width) noexcept nogil:
    cdef float lanes[LANES]
    cdef int start, lane
    cdef float total = 0
    for lane in range(LANES):
        lanes[lane] = 0
    for start in range(width // LANES):
        for lane in range(LANES):
            lanes[lane] += one[lane] * other[lane]
        one += LANES
        other += LANES
    for lane in range(4):
        total += (lanes[lane] + lanes[lane + 4]) + (lanes[lane + 8] + lanes[lane + 12])
    return total


cdef inline void add_scaled(float* total, const float* row, float scale, int width) noexcept nogil:
    cdef int index
    for index in range(width):
        total[index] += scale * row[index]


cdef inline void activate(float* hidden, int width) noexcept nogil:
    """Rectify. Unit 0 is constant, which gives every part a bias."""
    cdef int index
    for index in range(width):
        hidden[index] = hidden[index] if hidden[index] > 0 else 0
    hidden[0] = 1


cdef inline void normalise(double* scores, int count) noexcept nogil:
    """Turn scores into log probabilities."""
    cdef double best = scores[0], total = 0
    cdef int index
    for index in range(count):
        if scores[index] > best:
            best = scores[index]
    for index in range(count):
        if scores[index] > best - 20:
            total += exp(scores[index] - best)
    total = best + log(total)
    for index in range(count):
        scores[index] -= total
