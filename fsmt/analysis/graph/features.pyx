# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Hashed features of the edges of one sentence.

A template's key on an edge is the XOR of a hash of what it reads at the head and a hash of what it
reads at the dependent, so the strings are hashed once a word and not once an edge. The key and its
conjunction with the distance differ in their lowest bits only and so share a cache line.

Stored weights depend on every constant here: a change needs a new version of the file.
"""

cimport cython
from cpython cimport array
from libc.stdint cimport uint32_t

import array

cdef array.array KEYS = array.array("I")
cdef array.array INTEGERS = array.array("i")
cdef array.array FLOATS = array.array("f")
cdef array.array DOUBLES = array.array("d")

cdef uint32_t ROOT = 1, OUTSIDE = 2, DEPENDENT_SEED = 3
cdef uint32_t LEFTWARD = 0x5BD1E995U, SCATTER = 0x9E3779B1U
cdef uint32_t COUNT_BUCKETS = 8  # Above the distance buckets.


cdef inline uint32_t mix(uint32_t state, uint32_t value) noexcept:
    state = (state * SCATTER) ^ value
    state = (state ^ (state >> 16)) * 0x85EBCA6BU
    state = (state ^ (state >> 13)) * 0xC2B2AE35U
    return state ^ (state >> 16)


cdef uint32_t hash_text(str text) except? 0:
    cdef uint32_t state = 0x811C9DC5U
    cdef Py_UCS4 character
    for character in text:
        state = (state ^ <uint32_t>character) * 0x01000193U
    return state


cdef inline uint32_t distance_bucket(int distance) noexcept:
    return distance if distance <= 5 else 6 if distance <= 10 else 7


@cython.final
cdef class Sentence:
    """The hashed values of a sentence's columns. Node 0 is the root, and word i is node i + 1."""

    cdef readonly int words
    cdef array.array values, edge_values

    def __init__(self, int words, columns, edge_columns):
        cdef Py_ssize_t at = 0, size = words + 1, head, word
        self.words = words
        self.values = array.clone(KEYS, len(columns) * size, False)
        for column in columns:
            if len(column) != words:
                raise ValueError(f"a column has {len(column)} values for {words} words")
            self.values.data.as_uints[at] = ROOT
            for word in range(words):
                self.values.data.as_uints[at + word + 1] = hash_text(column[word])
            at += size
        self.edge_values = array.clone(KEYS, len(edge_columns) * size * size, True)
        for at, column in enumerate(edge_columns):
            for (head, word), text in column.items():
                if not (-1 <= head < words and 0 <= word < words):
                    raise ValueError(f"the edge {head, word} is outside the sentence")
                self.edge_values.data.as_uints[(at * size + head + 1) * size + word + 1] = (
                    hash_text(text)
                )


@cython.final
cdef class Bag:
    """The distinct values of a column, and how often each occurs up to each node."""

    cdef int kinds
    cdef array.array keys, counts

    def __init__(self, Sentence sentence, int column):
        cdef int node, kind, size = sentence.words + 1
        cdef const uint32_t* values = sentence.values.data.as_uints + column * size
        self.keys = array.array("I", dict.fromkeys([mix(0, values[i]) for i in range(1, size)]))
        self.kinds = len(self.keys)
        self.counts = array.clone(INTEGERS, size * self.kinds, True)
        cdef int* counts = self.counts.data.as_ints
        cdef uint32_t key
        for node in range(1, size):
            key = mix(0, values[node])
            for kind in range(self.kinds):
                counts[node * self.kinds + kind] = (
                    counts[(node - 1) * self.kinds + kind] + (self.keys.data.as_uints[kind] == key)
                )


@cython.final
cdef class Features:
    """The templates applied to a sentence, for a table of 2 ** `bits` weights.

    The methods take and give heads as word indices, with -1 for the root.
    """

    cdef Sentence sentence
    cdef int size, bits, count, plain, most_keys
    cdef array.array head_keys, dependent_keys, edge_columns, keys
    cdef list bags

    def __init__(self, templates, Sentence sentence, int bits):
        if len(sentence.values) != len(templates.columns) * (sentence.words + 1):
            raise ValueError("the sentence was made for other templates")
        self.sentence, self.size, self.bits = sentence, sentence.words + 1, bits
        self.count, self.plain = len(templates.texts), templates.plain
        self.edge_columns = templates.edge_column_of
        self.head_keys = self.hash_side(templates.head_reads, 0)
        self.dependent_keys = self.hash_side(templates.dependent_reads, DEPENDENT_SEED)
        self.most_keys = 2 * self.count
        self.bags = [None] * self.count
        cdef dict made = {-1: None}
        cdef int template
        for template in range(self.plain, self.count):
            column = templates.between_column_of[template]
            if column not in made:
                made[column] = Bag(sentence, column)
            self.bags[template] = made[column]
            if column >= 0:
                self.most_keys += 3 * (<Bag>made[column]).kinds
        self.keys = array.clone(KEYS, self.most_keys, False)

    cdef array.array hash_side(self, array.array reads, uint32_t seed):
        """Keys at [node * count + template]. `reads` holds (template, column, offset) triples."""
        cdef array.array result = array.clone(KEYS, self.size * self.count, False)
        cdef uint32_t* keys = result.data.as_uints
        cdef const int* read
        cdef const uint32_t* values
        cdef uint32_t value
        cdef int node, template, number, place, size = self.size, count = self.count
        for node in range(size):
            for template in range(count):
                keys[node * count + template] = mix(template + 1, seed)
        for number in range(len(reads) // 3):
            read = reads.data.as_ints + 3 * number
            values = self.sentence.values.data.as_uints + read[1] * size
            for node in range(size):
                place = node + read[2]
                value = ROOT if node == 0 else values[place] if 0 < place < size else OUTSIDE
                keys[node * count + read[0]] = mix(keys[node * count + read[0]], value)
        return result

    cdef int extract(self, int head, int dependent) noexcept:
        """Put the features of an edge between two nodes into `keys`, and count them."""
        cdef uint32_t* keys = self.keys.data.as_uints
        cdef const uint32_t* at_head = self.head_keys.data.as_uints + head * self.count
        cdef const uint32_t* at_dependent = (
            self.dependent_keys.data.as_uints + dependent * self.count
        )
        cdef int left = min(head, dependent), right = max(head, dependent)
        cdef uint32_t key, direction = LEFTWARD if dependent < head else 0
        cdef uint32_t distance = distance_bucket(right - left)
        cdef int template, plain = self.plain, found = 2 * plain
        cdef Py_ssize_t column
        for template in range(plain):
            key = at_head[template] ^ at_dependent[template] ^ direction
            keys[template] = key
            keys[plain + template] = key ^ distance
        for template in range(plain, self.count):
            key = at_head[template] ^ at_dependent[template] ^ direction
            column = self.edge_columns.data.as_ints[template]
            if column >= 0:
                key = mix(key, self.sentence.edge_values.data.as_uints[
                    (column * self.size + head) * self.size + dependent
                ])
            if self.bags[template] is None:
                keys[found], keys[found + 1] = key, key ^ distance
                found += 2
            else:
                found += extract_between(
                    <Bag>self.bags[template], left, right, key, distance, keys + found
                )
        return found

    cdef int extract_word(self, list heads, int word) except -1:
        if not (0 <= word < len(heads) == self.size - 1 and -1 <= heads[word] < self.size - 1):
            raise ValueError("the heads are not those of this sentence")
        return self.extract(heads[word] + 1, word + 1)

    cdef int check_table(self, const float[::1] weights, int label_count) except -1:
        if weights.shape[0] < (1 << self.bits) + label_count:
            raise ValueError("the table of weights is too small")
        return 0

    cdef inline uint32_t label_row(self, int number) noexcept:
        """Where a feature's weights for all labels begin. Neighbouring keys must not overlap."""
        return (self.keys.data.as_uints[number] * SCATTER) >> (32 - self.bits)

    def edge_scores(self, const float[::1] weights):
        """The table that the decoders take."""
        self.check_table(weights, 0)
        cdef array.array scores = array.clone(DOUBLES, self.size * self.size, True)
        cdef int head, dependent, found
        for head in range(self.size):
            for dependent in range(1, self.size):
                if head != dependent:
                    found = self.extract(head, dependent)
                    scores.data.as_doubles[head * self.size + dependent] = sum_weights(
                        &weights[0], self.keys.data.as_uints, found, (1 << self.bits) - 1
                    )
        return scores

    def edge_slots(self, list heads, list words):
        """The places of the weights that score the edges into some words."""
        cdef array.array slots = array.clone(KEYS, len(words) * self.most_keys, False)
        cdef uint32_t mask = (1 << self.bits) - 1
        cdef int number, filled = 0
        for word in words:
            for number in range(self.extract_word(heads, word)):
                slots.data.as_uints[filled] = self.keys.data.as_uints[number] & mask
                filled += 1
        array.resize(slots, filled)
        return slots

    def best_labels(self, const float[::1] weights, list heads, int label_count, list gold=None):
        """Each word's label; 0 is kept for the root. A `gold` label must win by 1."""
        self.check_table(weights, label_count)
        cdef array.array totals = array.clone(FLOATS, label_count, False)
        cdef float* scores = totals.data.as_floats
        cdef const float* row
        cdef list labels = [0] * len(heads)
        cdef int word, number, label, best
        for word in range(len(heads)):
            if heads[word] < 0:
                continue
            array.zero(totals)
            for number in range(self.extract_word(heads, word)):
                row = &weights[self.label_row(number)]
                for label in range(label_count):
                    scores[label] += row[label]
            if gold is not None:
                scores[<int>gold[word]] -= 1
            best = 1
            for label in range(2, label_count):
                if scores[label] > scores[best]:
                    best = label
            labels[word] = best
        return labels

    def label_slots(self, list heads, list labels, list words):
        """The places of the weights that score the labels of some words."""
        cdef array.array slots = array.clone(KEYS, len(words) * self.most_keys, False)
        cdef int number, label, filled = 0
        for word in words:
            label = labels[word]
            for number in range(self.extract_word(heads, word)):
                slots.data.as_uints[filled] = self.label_row(number) + label
                filled += 1
        array.resize(slots, filled)
        return slots


cdef inline int extract_between(
    Bag bag, int left, int right, uint32_t key, uint32_t distance, uint32_t* keys
) noexcept:
    """For each value between two nodes: the key alone, with the distance, and with its count."""
    cdef const int* before = bag.counts.data.as_ints + left * bag.kinds
    cdef const int* through = bag.counts.data.as_ints + (right - 1) * bag.kinds
    cdef uint32_t joined
    cdef int kind, times, found = 0
    for kind in range(bag.kinds):
        times = through[kind] - before[kind]
        joined = key ^ bag.keys.data.as_uints[kind]
        keys[found] = joined
        keys[found + 1] = joined ^ distance
        keys[found + 2] = joined ^ (COUNT_BUCKETS + min(times, 3))
        found += 3 * (times > 0)  # Overwriting is cheaper than a branch that cannot be predicted.
    return found


cdef inline float sum_weights(
    const float* weights, const uint32_t* keys, int count, uint32_t mask
) noexcept:
    # Four sums, so that no addition waits for the one before it.
    cdef float first = 0, second = 0, third = 0, fourth = 0
    cdef int at = 0
    while at + 4 <= count:
        first += weights[keys[at] & mask]
        second += weights[keys[at + 1] & mask]
        third += weights[keys[at + 2] & mask]
        fourth += weights[keys[at + 3] & mask]
        at += 4
    while at < count:
        first += weights[keys[at] & mask]
        at += 1
    return (first + second) + (third + fourth)
