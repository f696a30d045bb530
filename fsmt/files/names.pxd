cimport cython
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libc.stdint cimport uint32_t


cdef inline const void* address(object view, Py_ssize_t* count, Py_ssize_t item_size) except? NULL:
    """Where a memoryview's items start, and how many there are. Keep the view to keep them."""
    cdef Py_buffer* buffer = PyMemoryView_GET_BUFFER(view)
    if not view.c_contiguous or buffer.len % item_size:
        raise ValueError("an array is cut short")
    if buffer.len and <size_t>buffer.buf % item_size:
        raise ValueError("an array is not aligned")
    count[0] = buffer.len // item_size
    return buffer.buf


@cython.final
cdef class Names:
    cdef object view
    cdef const uint32_t* starts
    cdef const uint32_t* slots
    cdef const char* text
    cdef uint32_t count, slot_count
    cdef Py_ssize_t text_size

    cdef int find_bytes(self, const char* name, Py_ssize_t size) noexcept
    cpdef int find(self, str name) except -2
