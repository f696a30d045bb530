cimport cython
from libc.stdint cimport uint32_t, uint64_t

cdef enum:
    # As in `counts.MARKERS`.
    UNKNOWN_WORD = 0
    BEGIN_WORD = 1
    END_WORD = 2
    # The state with no history.
    EMPTY = 0


cdef struct Transition:
    float log10
    int state


cdef struct Remembered:
    uint64_t key
    Transition transition


# Each item holds a number in its high bits, and in its low `bits` the place of its weight in
# `weights`. With no such bits, the weights are exact: one for each item.
cdef struct Column:
    const uint32_t* items
    const float* weights
    Py_ssize_t count
    int bits


@cython.final
cdef class Trie:
    cdef list views
    cdef Column ngrams, contexts
    cdef const uint32_t* marks
    cdef int* shorter
    cdef Remembered* remembered
    cdef readonly int word_count, begin

    cdef const void* hold(self, array, Py_ssize_t* count) except? NULL
    cdef Column column(self, items, weights, int bits) except *
    cdef int context_of(self, Py_ssize_t ngram) noexcept
    cdef Py_ssize_t extension(self, int context, int word) noexcept
    cdef Transition advance(self, int state, int word) noexcept
