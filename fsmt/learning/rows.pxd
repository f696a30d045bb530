# Row arithmetic for scoring and training. Sums run in a fixed order, so results do not depend on
# the processor; widths are multiples of 16, which is two vectors.
from libc.math cimport exp, log

cdef enum:
    MAX_WIDTH = 512


cdef extern from *:
    """
    /* The loader picks the AVX2 copy where the processor has it. Both give the same bits. */
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    #define VECTORISED __attribute__((target_clones("avx2", "default"), unused)) static
    #else
    #define VECTORISED static inline
    #endif
    typedef float Eight __attribute__((vector_size(32), aligned(4), may_alias));

    VECTORISED float dot(const float* one, const float* other, int width) {
        Eight low = {0}, high = {0};
        float total = 0;
        for (int at = 0; at < width; at += 16) {
            low += *(const Eight*)(one + at) * *(const Eight*)(other + at);
            high += *(const Eight*)(one + at + 8) * *(const Eight*)(other + at + 8);
        }
        for (int lane = 0; lane < 4; lane++)
            total += (low[lane] + low[lane + 4]) + (high[lane] + high[lane + 4]);
        return total;
    }

    VECTORISED void add_scaled(float* total, const float* row, float scale, int width) {
        for (int at = 0; at < width; at += 16) {
            *(Eight*)(total + at) += scale * *(const Eight*)(row + at);
            *(Eight*)(total + at + 8) += scale * *(const Eight*)(row + at + 8);
        }
    }

    VECTORISED void add_scaled_bytes(
        float* __restrict total, const signed char* __restrict row, float scale, int width
    ) {
        for (int at = 0; at < (width & ~15); at++) total[at] += scale * row[at];
    }

    static inline void prefetch(const void* start, size_t size) {
        for (size_t at = 0; at < size; at += 64) __builtin_prefetch((const char*)start + at);
    }
    """
    float dot(const float* one, const float* other, int width) noexcept nogil
    void add_scaled(float* total, const float* row, float scale, int width) noexcept nogil
    void add_scaled_bytes(float* total, const signed char* row, float scale, int width) noexcept nogil
    void prefetch(const void* start, size_t size) noexcept nogil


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
