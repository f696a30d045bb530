# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Tables of weights: online updates with averaging, and the one-byte form that is stored."""

cimport cython
from cpython cimport array
from libc.math cimport copysign, fabs, lrint, sqrt

import array

cdef int LARGEST_CODE = 127


@cython.final
cdef class AveragedWeights:
    """Weights that remember their mean over time (Collins 2002). Both tables start as zeros.

    An update takes the slots of the right answer's features and those of the wrong answer's.
    """

    cdef readonly object current
    cdef float[::1] weights
    # Each change times the number of steps before it: what the mean lacks of the last value.
    cdef float[::1] lag
    cdef int[::1] difference
    cdef long steps

    def __init__(self, current, lag):
        self.current = current
        self.weights, self.lag = current, lag
        self.difference = array.clone(array.array("i"), len(current), True)

    def tick(self):
        """End a step, with or without an update."""
        self.steps += 1

    def perceptron_update(
        self, const unsigned int[::1] right, const unsigned int[::1] wrong, float step
    ):
        self.add(right, step)
        self.add(wrong, -step)

    def mira_update(
        self, const unsigned int[::1] right, const unsigned int[::1] wrong, double loss
    ):
        """The smallest change that puts the right answer ahead by `loss`."""
        cdef double margin = self.tally(right, 1) - self.tally(wrong, -1)
        cdef double squared_norm = self.clear(right) + self.clear(wrong)
        if squared_norm > 0 and margin < loss:
            self.add(right, (loss - margin) / squared_norm)
            self.add(wrong, (margin - loss) / squared_norm)

    def average(self):
        """End the training: `current` becomes the mean of the weights after each step."""
        cdef Py_ssize_t slot
        for slot in range(self.weights.shape[0]):
            self.weights[slot] -= self.lag[slot] / max(self.steps, 1)

    cdef void add(self, const unsigned int[::1] slots, float step) noexcept:
        cdef Py_ssize_t at
        for at in range(slots.shape[0]):
            self.weights[slots[at]] += step
            self.lag[slots[at]] += step * self.steps

    cdef double tally(self, const unsigned int[::1] slots, int sign) noexcept:
        """Count the slots into `difference`, and return their score."""
        cdef double score = 0
        cdef Py_ssize_t at
        for at in range(slots.shape[0]):
            self.difference[slots[at]] += sign
            score += self.weights[slots[at]]
        return score

    cdef double clear(self, const unsigned int[::1] slots) noexcept:
        """Take the slots out of `difference`, and return the sum of their squares."""
        cdef double total = 0
        cdef Py_ssize_t at
        for at in range(slots.shape[0]):
            total += <double>self.difference[slots[at]] * self.difference[slots[at]]
            self.difference[slots[at]] = 0
        return total


def quantise(const float[::1] weights):
    """A signed square root in one byte: most weights are small. The scale is lost."""
    cdef array.array codes = array.clone(array.array("b"), weights.shape[0], False)
    cdef double largest = 1e-30
    cdef Py_ssize_t slot
    for slot in range(weights.shape[0]):
        largest = max(largest, fabs(weights[slot]))
    for slot in range(weights.shape[0]):
        codes.data.as_schars[slot] = lrint(
            copysign(LARGEST_CODE * sqrt(fabs(weights[slot]) / largest), weights[slot])
        )
    return codes.tobytes()


def expand(bytes codes not None):
    """The weights that `quantise` stored."""
    cdef array.array weights = array.clone(array.array("f"), len(codes), False)
    cdef const signed char* code = <const signed char*><const char*>codes
    cdef Py_ssize_t slot
    for slot in range(len(codes)):
        weights.data.as_floats[slot] = code[slot] * fabs(code[slot])
    return memoryview(weights)
