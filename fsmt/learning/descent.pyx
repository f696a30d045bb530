# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False
"""Stochastic gradient descent for choice networks, over the arrays of `examples.Examples`."""

cimport cython
from libc.math cimport exp, fabs, sqrt
from libc.string cimport memcpy, memset

from fsmt.learning.rows cimport MAX_WIDTH, activate, add_scaled, dot, normalise, prefetch

cdef enum:
    MAX_CANDIDATES = 1024
    MAX_FEATURES = 512
    REMEMBERED = 256
    # The columns of a choice.
    EXTRA = 0
    FIRST = 1
    COUNT = 2
    GOLD = 3
    ALTERED = 4
    STAND_IN = 5

cdef double NEGLIGIBLE = 0.002
cdef double LOG_NEGLIGIBLE = -6.3


@cython.final
cdef class Descent:
    """Row-wise AdaGrad on the cross-entropy of the gold candidates, with feature dropout.

    Feature lists and part lists are spans of `members`, which holds row numbers (-1: no row).
    """

    cdef float[:, ::1] rows
    cdef float[::1] effort
    cdef const int[::1] members, groups, group_choices
    cdef const long long[::1] starts
    cdef const int[:, ::1] choices
    cdef int width
    cdef float dropout, rate
    cdef unsigned long long random

    def __init__(
        self, rows, effort, members, starts, groups, group_choices, choices, dropout, seed
    ):
        self.rows, self.effort, self.width = rows, effort, rows.shape[1]
        self.members, self.starts = members, starts
        self.groups, self.group_choices, self.choices = groups, group_choices, choices
        self.dropout = dropout
        self.random = seed % 2**63

    def run(self, const int[::1] order, double first_rate, double last_rate):
        """Learn from these groups, and return their summed loss. A rate of 0 only measures."""
        cdef Py_ssize_t index
        cdef double loss = 0
        with nogil:
            for index in range(order.shape[0]):
                self.rate = first_rate + (last_rate - first_rate) * index / order.shape[0]
                self.look_ahead(order, index)
                loss += self.learn_group(order[index])
        return loss

    cdef inline void look_ahead(self, const int[::1] order, Py_ssize_t index) noexcept nogil:
        """Groups come in random order, so fetch each link to the next ones a step before its use."""
        if index + 3 < order.shape[0]:
            prefetch(&self.groups[order[index + 3]], 1)
            prefetch(&self.group_choices[order[index + 3]], 1)
            prefetch(&self.starts[self.groups[order[index + 2]]], 1)
            prefetch(&self.choices[self.group_choices[order[index + 2]], 0], 128)
            prefetch(&self.members[self.starts[self.groups[order[index + 1]]]], 256)

    cdef int gather(self, int span, int* kept, float* total) noexcept nogil:
        """Add the rows that dropout spares to `total`, and list them."""
        cdef int count = 0, row
        cdef long long index
        cdef float dropout = self.dropout if self.rate > 0 else 0
        for index in range(self.starts[span], self.starts[span + 1]):
            row = self.members[index]
            self.random = self.random * 6364136223846793005ULL + 1442695040888963407ULL
            if row >= 0 and count < MAX_FEATURES and (self.random >> 40) >= dropout * (1 << 24):
                prefetch(&self.rows[row, 0], 128)
                prefetch(&self.effort[row], 1)
                kept[count] = row
                count += 1
        for index in range(count):
            if index + 2 < count:
                prefetch(&self.rows[kept[index + 2], 0], self.width * sizeof(float))
            add_scaled(total, &self.rows[kept[index], 0], 1 / (1 - dropout), self.width)
        return count

    cdef inline void update(self, int row, float* direction, float scale, float norm) noexcept nogil:
        self.effort[row] += scale * scale * norm
        scale *= self.rate / sqrt(self.effort[row])
        add_scaled(&self.rows[row, 0], direction, -scale, self.width)

    cdef void update_features(self, int* rows, int count, float* gradient) noexcept nogil:
        cdef float norm = dot(gradient, gradient, self.width)
        cdef int index
        if norm > 0:
            for index in range(count):
                self.update(rows[index], gradient, 1, norm)

    cdef double learn_group(self, int group) noexcept nogil:
        cdef float shared[MAX_WIDTH]
        cdef float hidden[MAX_WIDTH]
        cdef float gradient[MAX_WIDTH]
        cdef float shared_gradient[MAX_WIDTH]
        cdef int shared_rows[MAX_FEATURES]
        cdef int extra_rows[MAX_FEATURES]
        cdef int choice, index, shared_count, extra_count, width = self.width
        cdef double loss = 0
        memset(shared, 0, width * sizeof(float))
        memset(shared_gradient, 0, width * sizeof(float))
        shared_count = self.gather(self.groups[group], shared_rows, shared)
        for choice in range(self.group_choices[group], self.group_choices[group + 1]):
            memcpy(hidden, shared, width * sizeof(float))
            extra_count = self.gather(self.choices[choice, EXTRA], extra_rows, hidden)
            activate(hidden, width)
            memset(gradient, 0, width * sizeof(float))
            loss += self.learn_choice(&self.choices[choice, 0], hidden, gradient)
            for index in range(width):
                gradient[index] = gradient[index] if hidden[index] > 0 else 0
            gradient[0] = 0
            self.update_features(extra_rows, extra_count, gradient)
            add_scaled(shared_gradient, gradient, 1, width)
        self.update_features(shared_rows, shared_count, shared_gradient)
        return loss

    cdef inline int parts_of(self, const int* choice, int candidate) noexcept nogil:
        return choice[STAND_IN] if candidate == choice[ALTERED] else choice[FIRST] + candidate

    cdef double learn_choice(self, const int* choice, float* hidden, float* gradient) noexcept nogil:
        cdef double scores[MAX_CANDIDATES]
        cdef int candidate, span, row, width = self.width
        cdef int count = min(choice[COUNT], <int>MAX_CANDIDATES)
        cdef long long index
        cdef float error, norm
        # Candidates share many parts, whose products are worked out once.
        cdef int known_rows[REMEMBERED]
        cdef float products[REMEMBERED]
        memset(known_rows, -1, sizeof(known_rows))
        for candidate in range(count):
            if candidate + 2 < count:
                span = choice[FIRST] + candidate + 2
                for index in range(self.starts[span], self.starts[span + 1]):
                    row = self.members[index]
                    if row >= 0 and known_rows[row % REMEMBERED] != row:
                        prefetch(&self.rows[row, 0], width * sizeof(float))
            span = self.parts_of(choice, candidate)
            scores[candidate] = -1e9 if span < 0 else 0
            if span >= 0:
                for index in range(self.starts[span], self.starts[span + 1]):
                    row = self.members[index]
                    if row >= 0:
                        if known_rows[row % REMEMBERED] != row:
                            known_rows[row % REMEMBERED] = row
                            products[row % REMEMBERED] = dot(hidden, &self.rows[row, 0], width)
                        scores[candidate] += products[row % REMEMBERED]
        normalise(scores, count)
        if self.rate > 0:
            norm = dot(hidden, hidden, width)
            for candidate in range(count):
                if scores[candidate] < LOG_NEGLIGIBLE and candidate != choice[GOLD]:
                    continue
                error = exp(max(scores[candidate], -30)) - (candidate == choice[GOLD])
                if fabs(error) < NEGLIGIBLE:
                    continue
                span = self.parts_of(choice, candidate)
                for index in range(self.starts[span], self.starts[span + 1]):
                    row = self.members[index]
                    if row >= 0:
                        add_scaled(gradient, &self.rows[row, 0], error, width)
                        self.update(row, hidden, error, norm)
        return -scores[choice[GOLD]]
