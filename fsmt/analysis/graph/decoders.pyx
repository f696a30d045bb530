# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The best tree with a single root, under edge scores.

Node 0 is the artificial root and word i is node i + 1. The edge from node h to node d scores
`scores[h * (words + 1) + d]`. A decoder returns each word's head as a word index, -1 for the root.
"""

cimport cython
from cpython cimport array
from libc.math cimport INFINITY

import array

cdef array.array DOUBLES = array.array("d")
cdef array.array INTEGERS = array.array("i")


cdef int check_size(const double[::1] scores, Py_ssize_t words) except -1:
    if words < 1 or scores.shape[0] != (words + 1) * (words + 1):
        raise ValueError("the scores must be a square table over the root and at least one word")
    return 0


@cython.final
cdef class Chart:
    """Eisner's spans, each at [head * size + other end].

    An open span ends in a dependent of its head; a closed span holds all of the head's
    descendants on that side.
    """

    cdef Py_ssize_t size
    cdef array.array open_scores, closed_scores, open_splits, closed_splits
    cdef list heads

    def __init__(self, Py_ssize_t size):
        self.size = size
        self.open_scores = array.clone(DOUBLES, size * size, True)
        self.closed_scores = array.clone(DOUBLES, size * size, True)
        self.open_splits = array.clone(INTEGERS, size * size, True)
        self.closed_splits = array.clone(INTEGERS, size * size, True)
        self.heads = [-1] * (size - 1)

    cdef void join(self, const double* scores, int left, int right) noexcept:
        """Fill both open spans: each end may govern the other."""
        cdef double* closed = self.closed_scores.data.as_doubles
        cdef Py_ssize_t rightward = left * self.size + right, leftward = right * self.size + left
        cdef double score, best = -INFINITY
        cdef int split, best_split = left
        for split in range(left, right):
            score = closed[left * self.size + split] + closed[right * self.size + split + 1]
            if score > best:
                best, best_split = score, split
        self.open_scores.data.as_doubles[rightward] = best + scores[rightward]
        self.open_scores.data.as_doubles[leftward] = best + scores[leftward]
        self.open_splits.data.as_ints[rightward] = best_split
        self.open_splits.data.as_ints[leftward] = best_split

    cdef void close(self, int head, int end, int first, int last) noexcept:
        """Fill a closed span, whose outermost dependent is one of the nodes first to last."""
        cdef double* opened = self.open_scores.data.as_doubles + head * self.size
        cdef double* closed = self.closed_scores.data.as_doubles + end
        cdef double score, best = -INFINITY
        cdef int child, best_child = first
        for child in range(first, last + 1):
            score = opened[child] + closed[child * self.size]
            if score > best:
                best, best_child = score, child
        closed[head * self.size] = best
        self.closed_splits.data.as_ints[head * self.size + end] = best_child

    cdef int read_heads(self, int head, int end) except -1:
        cdef int child, split
        while head != end:
            child = self.closed_splits.data.as_ints[head * self.size + end]
            split = self.open_splits.data.as_ints[head * self.size + child]
            self.heads[child - 1] = head - 1
            self.read_heads(min(head, child), split)
            self.read_heads(max(head, child), split + 1)
            head = child
        return 0


def eisner(const double[::1] scores, int words):
    """The best projective tree (Eisner 1996), in cubic time."""
    check_size(scores, words)
    cdef Chart chart = Chart(words + 1)
    cdef double* closed = chart.closed_scores.data.as_doubles
    cdef double score, best = -INFINITY
    cdef int width, left, right, node, root = 1
    for width in range(1, words):
        for left in range(1, words - width + 1):
            right = left + width
            chart.join(&scores[0], left, right)
            chart.close(left, right, left + 1, right)
            chart.close(right, left, left, right - 1)
    for node in range(1, words + 1):
        score = scores[node] + closed[node * chart.size + 1] + closed[node * chart.size + words]
        if score > best:
            best, root = score, node
    chart.read_heads(root, 1)
    chart.read_heads(root, words)
    return chart.heads


@cython.final
cdef class Contraction:
    """Groups of nodes. The first are the nodes themselves; each later one is a cycle of groups."""

    cdef Py_ssize_t size
    cdef int count
    # At [group, node]: what the best edge from the node into the group gains, and where it ends.
    cdef double[:, ::1] gains
    cdef int[:, ::1] ends
    cdef int[::1] outermost, chosen_head, enclosing

    def __init__(self, const double[::1] scores, Py_ssize_t size):
        cdef int head, node
        self.size = self.count = size
        self.gains = cython.view.array((2 * size, size), sizeof(double), "d")
        self.ends = cython.view.array((2 * size, size), sizeof(int), "i")
        self.outermost = array.array("i", range(size))
        self.chosen_head = array.clone(INTEGERS, 2 * size, True)
        self.enclosing = array.clone(INTEGERS, 2 * size, True)
        for node in range(size):
            for head in range(size):
                self.gains[node, head] = scores[head * size + node]
                self.ends[node, head] = node

    cdef void choose_head(self, int group) noexcept:
        """The root is the last resort, so only the group of all words takes it."""
        cdef int node, best = 0
        for node in range(1, self.size):
            if self.outermost[node] != group:
                if best == 0 or self.gains[group, node] > self.gains[group, best]:
                    best = node
        self.chosen_head[group] = best

    cdef inline int above(self, int group) noexcept:
        return self.outermost[self.chosen_head[group]]

    cdef bint closes_cycle(self, int group) noexcept:
        cdef int other = self.above(group)
        while 0 < other < group:  # Later groups have no head yet.
            other = self.above(other)
        return other == group

    cdef void contract(self, int member) noexcept:
        cdef int node, cycle = self.count
        cdef bint is_first = True
        cdef double gain
        self.count += 1
        while self.enclosing[member] != cycle:
            self.enclosing[member] = cycle
            for node in range(self.size):
                gain = self.gains[member, node] - self.gains[member, self.chosen_head[member]]
                if is_first or gain > self.gains[cycle, node]:
                    self.gains[cycle, node] = gain
                    self.ends[cycle, node] = self.ends[member, node]
            member, is_first = self.above(member), False
        for node in range(1, self.size):
            if self.enclosing[self.outermost[node]] == cycle:
                self.outermost[node] = cycle

    cdef list expand(self):
        """An edge into a cycle overrules the choices of the groups that it enters."""
        cdef list heads = [-1] * (self.size - 1), overruled = [False] * self.count
        cdef int group, inner
        for group in range(self.count - 1, 0, -1):
            if not overruled[group]:
                inner = self.ends[group, self.chosen_head[group]]
                heads[inner - 1] = self.chosen_head[group] - 1
                while inner != group:
                    overruled[inner] = True
                    inner = self.enclosing[inner]
        return heads


def chu_liu_edmonds(const double[::1] scores, int words):
    """The best tree, projective or not (Chu and Liu 1965, Edmonds 1967), in quadratic time."""
    check_size(scores, words)
    cdef Contraction graph = Contraction(scores, words + 1)
    cdef int group = 1
    while group < graph.count:
        graph.choose_head(group)
        if graph.closes_cycle(group):
            graph.contract(group)
        group += 1
    return graph.expand()
