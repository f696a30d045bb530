# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Scoring with a trained choice network.

The rows of a context's features are summed and rectified. A candidate's score is the product of
that vector with the summed rows of its parts; a softmax turns scores into probabilities.
"""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.string cimport memcpy

from fsmt.learning.rows cimport MAX_WIDTH, activate, add_scaled, dot, normalise


cdef void* allocate(size_t count, size_t size) except NULL:
    cdef void* memory = PyMem_Calloc(count + 1, size)
    if memory == NULL:
        raise MemoryError
    return memory


@cython.final
cdef class Context:
    """The summed rows of some features."""

    cdef float* values

    def __dealloc__(self):
        PyMem_Free(self.values)


@cython.final
cdef class Candidates:
    """The summed rows of each candidate's parts."""

    cdef float* values
    cdef double* scores
    cdef int count

    def __dealloc__(self):
        PyMem_Free(self.values)
        PyMem_Free(self.scores)


@cython.final
cdef class Network:
    """Rows are signed bytes, each with its own scale. Names without a row are ignored."""

    cdef dict features, parts
    cdef const signed char[::1] rows
    cdef const float[::1] scales
    cdef int width

    def __init__(self, list features, list parts, int width, rows, scales):
        self.features = {name: row for row, name in enumerate(features)}
        self.parts = {name: row for row, name in enumerate(parts, len(features))}
        self.rows, self.scales, self.width = rows, scales, width
        count = len(features) + len(parts)
        if not 0 < width <= MAX_WIDTH or width % 16:
            raise ValueError("the width must be a multiple of 16, at most 512")
        if self.scales.shape[0] != count or self.rows.shape[0] != count * width:
            raise ValueError("the rows do not match their names")

    cdef int add_rows(self, float* total, dict table, list names) except -1:
        cdef Py_ssize_t row
        cdef int index, width = self.width
        cdef float scale
        cdef const signed char* values
        for name in names:
            found = table.get(name)
            if found is not None:
                row = found
                scale = self.scales[row]
                values = &self.rows[row * width]
                for index in range(width):
                    total[index] += scale * values[index]
        return 0

    def context(self, list features, Context base=None):
        cdef Context context = Context.__new__(Context)
        context.values = <float*>allocate(self.width, sizeof(float))
        if base is not None:
            memcpy(context.values, base.values, self.width * sizeof(float))
        self.add_rows(context.values, self.features, features)
        return context

    def candidates(self, list parts):
        cdef Candidates candidates = Candidates.__new__(Candidates)
        cdef int index
        candidates.count = len(parts)
        candidates.values = <float*>allocate(candidates.count * self.width, sizeof(float))
        candidates.scores = <double*>allocate(candidates.count, sizeof(double))
        for index in range(candidates.count):
            self.add_rows(candidates.values + index * self.width, self.parts, parts[index])
        return candidates

    def log_probabilities(self, Candidates candidates not None, list contexts not None):
        """The natural log probability of each candidate, given the sum of the contexts."""
        cdef float hidden[MAX_WIDTH]
        cdef int index, width = self.width
        cdef Context context
        for index in range(width):
            hidden[index] = 0
        for context in contexts:
            add_scaled(hidden, context.values, 1, width)
        activate(hidden, width)
        for index in range(candidates.count):
            candidates.scores[index] = dot(hidden, candidates.values + index * width, width)
        normalise(candidates.scores, candidates.count)
        return [candidates.scores[index] for index in range(candidates.count)]
