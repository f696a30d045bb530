# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""Scoring with a trained choice network.

The rows of a context's features are summed and rectified. A candidate's score is the product of
that vector with the summed rows of its parts; a softmax turns scores into probabilities.
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free, PyMem_Realloc
from libc.math cimport fabs
from libc.string cimport memcpy, memset

from fsmt.files.names cimport Names, address
from fsmt.learning.rows cimport (
    MAX_WIDTH, activate, add_scaled, add_scaled_bytes, dot, normalise, prefetch,
)

from fsmt.files.names import pack_names

cdef enum:
    BATCH = 64
    MAX_LIKELIEST = 64

# Huge scales would overflow, and make scores that cannot be ranked.
cdef double MAX_TOTAL_SCALE = 1e9


cdef float* allocate(size_t count) except NULL:
    cdef float* memory = <float*>PyMem_Calloc(max(count, 1), sizeof(float))
    if memory == NULL:
        raise MemoryError
    return memory


@cython.final
cdef class Context:
    """The summed rows of some features."""

    def __dealloc__(self):
        PyMem_Free(self.values)


@cython.final
cdef class Candidates:
    """The summed rows of each candidate's parts."""

    def __dealloc__(self):
        PyMem_Free(self.values)


@cython.final
cdef class Network:
    """Rows are signed bytes, each with its own scale. Names without a row are ignored."""

    def __cinit__(self, features, parts, int width, rows, scales):
        cdef Py_ssize_t row_bytes, count, index
        cdef double total = 0
        self.features = features if isinstance(features, Names) else Names(pack_names(features))
        self.parts = parts if isinstance(parts, Names) else Names(pack_names(parts))
        self.views = [memoryview(rows), memoryview(scales)]
        self.rows = <const signed char*>address(self.views[0], &row_bytes, 1)
        self.scales = <const float*>address(self.views[1], &count, sizeof(float))
        self.width = width
        if not 0 < width <= MAX_WIDTH or width % 16:
            raise ValueError("the width must be a multiple of 16, at most 512")
        if count != len(self.features) + len(self.parts) or row_bytes != count * width:
            raise ValueError("the rows do not match their names")
        for index in range(count):
            total += fabs(self.scales[index])
        if not total < MAX_TOTAL_SCALE:
            raise ValueError("its scales are out of range")

    def __dealloc__(self):
        PyMem_Free(self.scores)

    cdef int add_rows(self, float* total, Names table, Py_ssize_t first, list names) except -1:
        """Rows lie far apart, so a batch of them is asked of memory before any is added."""
        cdef Py_ssize_t rows[BATCH]
        cdef Py_ssize_t done = 0, row
        cdef int count, index, width = self.width
        while done < len(names):
            count = 0
            while done < len(names) and count < BATCH:
                row = table.find(names[done])
                done += 1
                if row >= 0:
                    rows[count] = first + row
                    prefetch(self.rows + rows[count] * width, width)
                    prefetch(self.scales + rows[count], 1)
                    count += 1
            for index in range(count):
                row = rows[index]
                add_scaled_bytes(total, self.rows + row * width, self.scales[row], width)
        return 0

    def context(self, list features not None, Context base=None):
        cdef Context context = Context.__new__(Context)
        context.values, context.width = allocate(self.width), self.width
        if base is not None:
            if base.width != self.width:
                raise ValueError("a context of another network")
            memcpy(context.values, base.values, self.width * sizeof(float))
        self.add_rows(context.values, self.features, 0, features)
        return context

    def candidates(self, list parts not None):
        cdef Candidates candidates = Candidates.__new__(Candidates)
        cdef size_t index
        candidates.values = allocate(len(parts) * self.width)
        candidates.count, candidates.width = len(parts), self.width
        for index in range(len(parts)):
            self.add_rows(
                candidates.values + index * self.width, self.parts, self.features.count, parts[index]
            )
        return candidates

    cdef int score(self, Candidates candidates, list contexts) except -1:
        """Put the candidates' log probabilities into `self.scores`."""
        cdef float hidden[MAX_WIDTH]
        cdef int index, width = self.width
        cdef Context context
        if candidates.width != width:
            raise ValueError("candidates of another network")
        if candidates.count >= self.room:
            grown = <double*>PyMem_Realloc(self.scores, (candidates.count + 1) * sizeof(double))
            if grown == NULL:
                raise MemoryError
            self.scores, self.room = grown, candidates.count + 1
        memset(hidden, 0, width * sizeof(float))
        for context in contexts:
            if context is None or context.width != width:
                raise ValueError("a context of another network")
            add_scaled(hidden, context.values, 1, width)
        activate(hidden, width)
        for index in range(candidates.count):
            self.scores[index] = dot(hidden, candidates.values + <size_t>index * width, width)
        normalise(self.scores, candidates.count)
        return 0

    def log_probabilities(self, Candidates candidates not None, list contexts not None):
        """The natural log probability of each candidate, given the sum of the contexts."""
        cdef list scores = []
        cdef int index
        self.score(candidates, contexts)
        for index in range(candidates.count):
            scores.append(self.scores[index])
        return scores

    def likeliest(
        self, Candidates candidates not None, list contexts not None, int limit, double margin
    ):
        """The `limit` best candidates within `margin` of the best, as (index, log probability)."""
        cdef int ranks[MAX_LIKELIEST + 1]
        cdef double scores[MAX_LIKELIEST + 1]
        cdef int index, place, count = 0
        self.score(candidates, contexts)
        limit = min(limit, <int>MAX_LIKELIEST)
        for index in range(candidates.count):
            place = count
            while place and scores[place - 1] < self.scores[index]:
                ranks[place], scores[place] = ranks[place - 1], scores[place - 1]
                place -= 1
            ranks[place], scores[place] = index, self.scores[index]
            count += count < limit
        while count and scores[count - 1] <= scores[0] - margin:
            count -= 1
        return [(ranks[index], scores[index]) for index in range(count)]
