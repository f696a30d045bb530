# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""Queries to a back-off model on integer words and states, in the arrays of `packing`.

A state is the number of a context: the longest end of the history that the model can extend, or
that has a back-off weight (Heafield 2011, section 4.1). Weights are added in single precision
from the shortest context up, as KenLM adds them, so that both give the same bits.
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport uint32_t, uint64_t

from fsmt.files.names cimport address

cdef extern from *:
    int __builtin_popcount(unsigned int)

cdef enum:
    MAX_HISTORY = 8
    REMEMBERED_BITS = 16


cdef inline uint32_t number_at(const Column* column, Py_ssize_t index) noexcept:
    return column.items[index] >> column.bits


cdef inline float weight_at(const Column* column, Py_ssize_t index) noexcept:
    if column.bits:
        index = column.items[index] & ((1 << column.bits) - 1)
    return column.weights[index]


@cython.final
cdef class Trie:
    """Sizes are checked here and stored numbers where they are used, so any bytes are safe."""

    def __cinit__(
        self, int word_count, ngrams, probabilities, int probability_bits,
        marks, contexts, backoffs, int backoff_bits,
    ):
        cdef Py_ssize_t mark_count
        self.views = []
        self.ngrams = self.column(ngrams, probabilities, probability_bits)
        self.contexts = self.column(contexts, backoffs, backoff_bits)
        self.marks = <const uint32_t*>self.hold(marks, &mark_count)
        if not END_WORD < word_count <= self.ngrams.count <= 16 * (mark_count - mark_count % 2):
            raise ValueError("its arrays do not fit each other")
        if self.contexts.count < 2:
            raise ValueError("it has no contexts")
        self.word_count = word_count
        self.begin = self.context_of(BEGIN_WORD)
        # Each context's longest end that is a context too, noted when the context is reached.
        self.shorter = <int*>PyMem_Calloc(self.contexts.count, sizeof(int))
        self.remembered = <Remembered*>PyMem_Calloc(1 << REMEMBERED_BITS, sizeof(Remembered))
        if self.shorter == NULL or self.remembered == NULL:
            raise MemoryError

    def __dealloc__(self):
        PyMem_Free(self.shorter)
        PyMem_Free(self.remembered)

    def step(self, int state, int word):
        """The log10 probability of a word in a state that this model gave, and the next state."""
        if not (0 <= state < self.contexts.count - 1 and 0 <= word < self.word_count):
            raise IndexError("no such state or word")
        cdef Transition transition = self.advance(state, word)
        return transition.log10, transition.state

    cdef const void* hold(self, array, Py_ssize_t* count) except? NULL:
        view = memoryview(array)
        self.views.append(view)
        return address(view, count, 4)

    cdef Column column(self, items, weights, int bits) except *:
        cdef Column column
        cdef Py_ssize_t count, index
        cdef bint is_sound = True
        column.items = <const uint32_t*>self.hold(items, &column.count)
        column.weights = <const float*>self.hold(weights, &count)
        column.bits = bits
        if not 0 <= bits <= 16 or column.count >= 2**31:
            raise ValueError("its sizes are out of range")
        if count != (1 << bits if bits else column.count):
            raise ValueError("its arrays do not fit each other")
        for index in range(count):
            is_sound &= (column.weights[index] > -1000) & (column.weights[index] < 1000)
        if not is_sound:
            raise ValueError("its weights are out of range")
        return column

    cdef int context_of(self, Py_ssize_t ngram) noexcept:
        """The number that an n-gram has as a context, or EMPTY if it is none."""
        cdef const uint32_t* block = self.marks + 2 * (ngram >> 5)
        cdef uint32_t bit = (<uint32_t>1) << (ngram & 31)
        if not block[0] & bit:
            return EMPTY
        cdef Py_ssize_t context = <Py_ssize_t>block[1] + __builtin_popcount(block[0] & (bit - 1)) + 1
        return context if context < self.contexts.count - 1 else EMPTY

    cdef Py_ssize_t extension(self, int context, int word) noexcept:
        """The n-gram that is a context followed by a word, or -1."""
        cdef Py_ssize_t first = number_at(&self.contexts, context), half
        cdef Py_ssize_t end = number_at(&self.contexts, context + 1)
        cdef Py_ssize_t count = min(end, self.ngrams.count) - first
        if count <= 0:
            return -1
        while count > 1:
            half = count >> 1
            first += half if number_at(&self.ngrams, first + half) <= <uint32_t>word else 0
            count -= half
        return first if number_at(&self.ngrams, first) == <uint32_t>word else -1

    cdef Transition advance(self, int state, int word) noexcept:
        cdef uint64_t key = (<uint64_t>(state + 1) << 32) | <uint64_t>word
        cdef Remembered* remembered = self.remembered + (
            (key * 0x9E3779B97F4A7C15ULL) >> (64 - REMEMBERED_BITS)
        )
        if remembered.key == key:
            return remembered.transition
        cdef int histories[MAX_HISTORY]
        cdef int depth = 0, longer
        cdef Py_ssize_t ngram
        while state != EMPTY and depth < MAX_HISTORY:
            histories[depth] = state
            depth += 1
            state = self.shorter[state]
        cdef Transition result = Transition(weight_at(&self.ngrams, word), self.context_of(word))
        while depth:
            depth -= 1
            ngram = self.extension(histories[depth], word)
            if ngram < 0:
                result.log10 += weight_at(&self.contexts, histories[depth])
                continue
            result.log10 = weight_at(&self.ngrams, ngram)
            longer = self.context_of(ngram)
            if longer != EMPTY:
                self.shorter[longer] = result.state
                result.state = longer
        remembered.key, remembered.transition = key, result
        return result
