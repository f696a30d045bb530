cimport cython

from fsmt.files.names cimport Names


@cython.final
cdef class Context:
    cdef float* values
    cdef int width


@cython.final
cdef class Candidates:
    cdef float* values
    cdef int count, width


@cython.final
cdef class Network:
    cdef Names features, parts
    cdef list views
    cdef const signed char* rows
    cdef const float* scales
    cdef double* scores
    cdef int width, room

    cdef int add_rows(self, float* total, Names table, Py_ssize_t first, list names) except -1
    cdef int score(self, Candidates candidates, list contexts) except -1
