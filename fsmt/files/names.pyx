# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""A numbered list of strings, stored as a hash table that is searched where it lies.

The layout, in 32-bit numbers: the count of names, the count of slots, where each name starts
(and the last ends), and the slots, each 0 or a name's number plus 1. The UTF-8 text follows.
"""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset


cdef inline uint32_t first_slot(const char* name, Py_ssize_t size, uint32_t slots) noexcept:
    """FNV-1a, mixed once more and scaled to the table."""
    cdef uint64_t value = 0xCBF29CE484222325ULL
    cdef Py_ssize_t index
    for index in range(size):
        value = (value ^ <unsigned char>name[index]) * 0x100000001B3ULL
    value = (value ^ (value >> 32)) * 0x9E3779B97F4A7C15ULL
    return ((value >> 32) * slots) >> 32


def pack_names(list names):
    """The table of these names, which must all differ."""
    cdef list encoded = [each.encode("utf-8", "surrogateescape") for each in names]
    cdef bytes name, text = b"".join(encoded)
    if len(text) >= 2**31:
        raise ValueError("too many names")
    cdef uint32_t count = len(encoded), slot_count = count + count // 2 + 1, number = 0, slot
    cdef Py_ssize_t size = 4 * (3 + <Py_ssize_t>count + slot_count)
    packed = PyBytes_FromStringAndSize(NULL, size + len(text))
    cdef uint32_t* head = <uint32_t*>PyBytes_AS_STRING(packed)
    cdef uint32_t* starts = head + 2
    cdef uint32_t* slots = starts + count + 1
    memset(head, 0, size)
    memcpy(<char*>head + size, <const char*>text, len(text))
    head[0], head[1] = count, slot_count
    for name in encoded:
        slot = first_slot(name, len(name), slot_count)
        while slots[slot]:
            slot = (slot + 1) % slot_count
        number += 1
        slots[slot] = number
        starts[number] = starts[number - 1] + len(name)
    return packed


@cython.final
cdef class Names:
    """A table made by `pack_names`. Whatever its bytes are, no search leaves them."""

    def __cinit__(self, packed):
        cdef Py_ssize_t size = 0, used
        self.view = memoryview(packed)
        cdef const uint32_t* head = <const uint32_t*>address(self.view, &size, 1)
        if size < 12 or <size_t>head % 4:
            raise ValueError("its names are cut short")
        self.count, self.slot_count = head[0], head[1]
        used = 4 * (3 + <Py_ssize_t>self.count + self.slot_count)
        if used > size or not self.count < self.slot_count < 2**31:
            raise ValueError("its names are cut short")
        self.starts = head + 2
        self.slots = self.starts + self.count + 1
        self.text, self.text_size = <const char*>head + used, size - used

    def __len__(self):
        return self.count

    def tolist(self):
        text = self.text[:self.text_size]
        return [
            text[self.starts[number]:self.starts[number + 1]].decode("utf-8", "surrogateescape")
            for number in range(self.count)
        ]

    cdef int find_bytes(self, const char* name, Py_ssize_t size) noexcept:
        cdef uint32_t slot = first_slot(name, size, self.slot_count), number, tried
        cdef Py_ssize_t start, end
        for tried in range(self.slot_count):
            number = self.slots[slot]
            if number == 0 or number > self.count:
                break
            start, end = self.starts[number - 1], self.starts[number]
            if end - start == size and end <= self.text_size:
                if memcmp(self.text + start, name, size) == 0:
                    return number - 1
            slot = slot + 1 if slot + 1 < self.slot_count else 0
        return -1

    cpdef int find(self, str name) except -2:
        """The number of a name, or -1."""
        cdef Py_ssize_t size = 0
        cdef const char* encoded
        try:
            encoded = PyUnicode_AsUTF8AndSize(name, &size)
        except UnicodeEncodeError:
            return -1
        return self.find_bytes(encoded, size)
