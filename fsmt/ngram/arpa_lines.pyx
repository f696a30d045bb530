# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Reading the lines of one section of an ARPA file into arrays."""

from cpython.bytearray cimport PyByteArray_AS_STRING
from cpython.conversion cimport PyOS_string_to_double

from fsmt.files.names cimport Names


cdef inline const char* skip_blanks(const char* at) noexcept:
    while at[0] == b" " or at[0] == b"\t" or at[0] == b"\r":
        at += 1
    return at


cdef inline const char* skip_word(const char* at) noexcept:
    while not (at[0] == b" " or at[0] == b"\t" or at[0] == b"\r" or at[0] == b"\n" or at[0] == 0):
        at += 1
    return at


def read_section(bytes text not None, Py_ssize_t start, Py_ssize_t count, int order, Names names):
    """Read `count` n-grams from `start`: where they end, their words, and their two weights.

    The words are 32-bit numbers from `names`, or without it a list of strings. The weights are
    pairs of floats. Every scan stops at the NUL that ends a bytes object.
    """
    if not (0 <= start <= len(text) and 0 < order < 10 and 0 <= count <= len(text) // order):
        raise ValueError("the counts do not fit the file")
    words = [] if names is None else bytearray(4 * count * order)
    weights = bytearray(8 * count)
    cdef int* number = NULL if names is None else <int*>PyByteArray_AS_STRING(words)
    cdef float* weight = <float*>PyByteArray_AS_STRING(weights)
    cdef const char* at = <const char*>text + start
    cdef const char* word
    cdef Py_ssize_t line
    cdef int place
    for line in range(count):
        at = skip_blanks(at)
        while at[0] == b"\n":
            at = skip_blanks(at + 1)
        weight[2 * line] = PyOS_string_to_double(<char*>at, <char**>&at, NULL)
        for place in range(order):
            word = skip_blanks(at)
            if word == at or skip_word(word) == word:
                raise ValueError(f"a {order}-gram has too few words")
            at = skip_word(word)
            if names is None:
                words.append(word[:at - word].decode("utf-8", "surrogateescape"))
                continue
            number[0] = names.find_bytes(word, at - word)
            if number[0] < 0:
                if word[:at - word] != b"<UNK>":
                    raise ValueError(f"a word of a {order}-gram is not among the 1-grams")
                number[0] = names.find("<unk>")
            number += 1
        at = skip_blanks(at)
        if at[0] != b"\n":
            weight[2 * line + 1] = PyOS_string_to_double(<char*>at, <char**>&at, NULL)
            at = skip_blanks(at)
        if at[0] != b"\n":
            raise ValueError(f"a {order}-gram has too many fields")
    return at - <const char*>text, words, weights
