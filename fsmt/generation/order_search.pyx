# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The likeliest orders of a phrase's units, under a model of which of two comes first."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint64_t

from fsmt.learning.scoring cimport Candidates, Network

cdef enum:
    MAX_UNITS = 63


cdef struct Partial:
    double score
    uint64_t placed
    int counted  # how many of the placed units count towards second place
    unsigned char units[MAX_UNITS]


def best_orders(
    Network network not None, Candidates precedence not None, list shared not None,
    list ones not None, list others not None, list relations not None, list pairs not None,
    list bonuses not None, uint64_t seconds, uint64_t counting, int width, double margin,
    double out_of_place=-3.0,
):
    """Up to `width` orders within `margin` of the best, each as (units, log probability).

    `pairs` lists one, other and relation for each pair of units. The network sees the `shared`
    contexts, `ones[one]`, `others[other]` and `relations[relation]`. A pair's bonus is taken
    from the score of the order that it speaks against; above 0, it speaks for `one` first. The
    units in the bit set `seconds` should follow exactly one of those in `counting`, or score
    `out_of_place`.
    """
    cdef double table[MAX_UNITS][MAX_UNITS]
    cdef double bonus
    cdef Py_ssize_t count = len(ones), at, one, other, relation, own = len(shared)
    if count > MAX_UNITS or len(others) != count or precedence.count != 2 or width < 1:
        raise ValueError("too many units, or no choice between two orders")
    for one in range(count):
        for other in range(count):
            table[one][other] = 0
    cdef list contexts = shared + [None, None, None]
    for at in range(0, len(pairs) - 2, 3):
        one, other, relation = pairs[at], pairs[at + 1], pairs[at + 2]
        if not (0 <= one < count and 0 <= other < count and 0 <= relation < len(relations)):
            raise IndexError("no such unit or relation")
        contexts[own], contexts[own + 1] = ones[one], others[other]
        contexts[own + 2] = relations[relation]
        network.score(precedence, contexts)
        table[one][other], table[other][one] = network.scores[0], network.scores[1]
        bonus = bonuses[at // 3] if at // 3 < len(bonuses) else 0
        if bonus > 0:
            table[other][one] -= bonus
        else:
            table[one][other] += bonus

    cdef Partial* memory = <Partial*>PyMem_Malloc(2 * (<size_t>width + 1) * sizeof(Partial))
    if memory == NULL:
        raise MemoryError
    cdef Partial* beam = memory
    cdef Partial* extended = memory + width + 1
    cdef int size = 1, length
    beam.score, beam.placed, beam.counted = 0, 0, 0
    for length in range(count):
        size = extend(
            beam, size, extended, length, table, count, seconds, counting, width, margin,
            out_of_place,
        )
        beam, extended = extended, beam
    cdef list orders = []
    try:
        for at in range(size):
            orders.append(([beam[at].units[one] for one in range(count)], beam[at].score))
    finally:
        PyMem_Free(memory)
    return orders


cdef int extend(
    const Partial* beam, int size, Partial* extended, int length, double[MAX_UNITS][MAX_UNITS] table,
    int count, uint64_t seconds, uint64_t counting, int width, double margin, double out_of_place,
) noexcept:
    """One step of beam search from the left: a unit's place settles its pairs with all the rest."""
    cdef int found = 0, rank, unit, other, place
    cdef uint64_t bit
    cdef double score
    cdef const Partial* order
    for rank in range(size):
        order = beam + rank
        for unit in range(count):
            bit = (<uint64_t>1) << unit
            if order.placed & bit:
                continue
            score = order.score
            for other in range(count):
                if not (order.placed >> other) & 1:
                    score += table[unit][other]
            if seconds & bit:
                score += out_of_place if order.counted == 0 else 0
            elif counting & bit and order.counted == 1 and seconds & ~order.placed:
                score += out_of_place
            place = found
            while place and extended[place - 1].score < score:
                extended[place] = extended[place - 1]
                place -= 1
            if place < width:
                extended[place] = order[0]
                extended[place].score = score
                extended[place].placed |= bit
                extended[place].counted += (counting & bit) != 0
                extended[place].units[length] = unit
                found += found < width
    while found > 1 and extended[found - 1].score <= extended[0].score - margin:
        found -= 1
    return found
