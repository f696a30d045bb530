# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The forward pass of the tagging and parsing network.

Two bidirectional LSTM layers read the sentence (Kiperwasser and Goldberg 2016). From their states
come each word's tag, a biaffine score for each edge (Dozat and Manning 2017, section 3.1), and a
label for each edge of the best tree. Every sum is of integers or taken in a fixed order, so that the
trees do not depend on the processor.
"""

cimport cython
from cpython cimport array
from libc.math cimport expf
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

import array

cdef extern from *:
    """
    #include <stdint.h>
    #include <string.h>
    #if defined(__x86_64__) && defined(__GLIBC__)
    #include <immintrin.h>
    #define WIDEST __attribute__((target_clones("avx2", "default")))
    #define MAY_HAVE_AVX2
    #else
    #define WIDEST
    #endif

    /* Write the values as whole numbers of at most `limit`, and return what 1 stands for. */
    WIDEST static float quantise(int16_t *restrict out, const float *restrict in, int count,
                                 float limit) {
        int32_t bits, top = 0x20000000;  /* Positive floats are in the order of their bits. */
        float largest;
        for (int i = 0; i < count; i++) {
            memcpy(&bits, in + i, 4);
            top = (bits & 0x7fffffff) > top ? bits & 0x7fffffff : top;
        }
        memcpy(&largest, &top, 4);
        if (top >= 0x7f800000) return memset(out, 0, 2 * count), 0;  /* not a number */
        float factor = limit / largest;
        for (int i = 0; i < count; i++)
            out[i] = (int32_t)(in[i] * factor + __builtin_copysignf(0.5f, in[i]));
        return largest / limit;
    }

    /* A panel holds 32 columns of weights: for each pair of inputs, each column's two weights.
       These functions add (a row of inputs x the panel) x scale to 32 outputs. */
    static void add_panel(float *out, const int16_t *in, const int16_t *panel, int pairs,
                          float scale) {
        int32_t sums[32] = {0};
        for (int k = 0; k < pairs; k++, in += 2, panel += 64)
            for (int c = 0; c < 32; c++) sums[c] += in[0] * panel[2 * c] + in[1] * panel[2 * c + 1];
        for (int c = 0; c < 32; c++) out[c] += sums[c] * scale;
    }

    #ifdef MAY_HAVE_AVX2
    __attribute__((target("avx2")))
    static void add_panel_avx2(float *out, const int16_t *in, const int16_t *panel, int pairs,
                               float scale) {
        __m256i sums[4] = {0};
        for (int k = 0; k < pairs; k++, in += 2, panel += 64) {
            int32_t pair;
            memcpy(&pair, in, 4);
            for (int c = 0; c < 4; c++)
                sums[c] = _mm256_add_epi32(sums[c], _mm256_madd_epi16(
                    _mm256_set1_epi32(pair), _mm256_loadu_si256((const __m256i *)panel + c)));
        }
        for (int c = 0; c < 4; c++)
            _mm256_storeu_ps(out + 8 * c,
                             _mm256_loadu_ps(out + 8 * c) + _mm256_cvtepi32_ps(sums[c]) * scale);
    }
    #define ADD_PANEL (__builtin_cpu_supports("avx2") ? add_panel_avx2 : add_panel)
    #else
    #define ADD_PANEL add_panel
    #endif

    /* out += factor x in */
    WIDEST static void add_scaled(float *restrict out, const float *restrict in, int count,
                                  float factor) {
        for (int i = 0; i < count; i++) out[i] += factor * in[i];
    }

    /* Lambert's continued fraction for tanh, cut where it reaches 1. */
    static inline float squash(float x) {
        x = 0.5f * (__builtin_fabsf(x + 4.97f) - __builtin_fabsf(x - 4.97f));
        float s = x * x;
        return x * (135135 + s * (17325 + s * (378 + s)))
               / (135135 + s * (62370 + s * (3150 + s * 28)));
    }

    static inline float gate(float x) { return 0.5f + 0.5f * squash(0.5f * x); }

    /* One LSTM step. `sums` holds the input, forget, candidate and output parts, in that order. */
    WIDEST static void step(float *restrict state, float *restrict cell, const float *restrict sums,
                            int size) {
        for (int i = 0; i < size; i++) {
            cell[i] = gate(sums[size + i]) * cell[i] + gate(sums[i]) * squash(sums[2 * size + i]);
            state[i] = gate(sums[3 * size + i]) * squash(cell[i]);
        }
    }

    /* The leaky rectifier: x, or a tenth of it where it is negative. */
    WIDEST static void rectify(float *values, int count) {
        for (int i = 0; i < count; i++)
            values[i] = 0.55f * values[i] + 0.45f * __builtin_fabsf(values[i]);
    }
    """
    float quantise(short*, const float*, int, float) noexcept
    void ADD_PANEL(float*, const short*, const short*, int, float) noexcept
    void add_scaled(float*, const float*, int, float) noexcept
    void step(float*, float*, const float*, int) noexcept
    void rectify(float*, int) noexcept

cdef array.array DOUBLES = array.array("d")
cdef array.array FLOATS = array.array("f")
cdef array.array SHORTS = array.array("h")
cdef float CLEAR_GAIN = 1  # in the log of an edge's probability
cdef enum:
    PANEL = 32
    ROWS_AT_ONCE = 16
    LARGEST_WEIGHT = 2047
    LARGEST = 4096  # of any layer, and of a sentence


cdef inline int padded(int width) noexcept:
    return (width + PANEL - 1) // PANEL * PANEL


cdef int best_of(const float* scores, int first, int count) noexcept:
    cdef int index, best = first
    cdef float top = scores[first]
    for index in range(first + 1, count):
        if scores[index] > top:
            best, top = index, scores[index]
    return best


cdef float chance_of(int chosen, const float* scores, int first, int count) noexcept:
    """The softmax probability of one of the scores."""
    cdef float total = 0, gap
    cdef int index
    for index in range(first, count):
        gap = scores[index] - scores[chosen]
        if gap > -8:
            total += expf(min(gap, 30))
    return 1 / total if total >= 1 else 0


cdef bint move_words(list heads, list analyses, frozenset movable, const float* scores) except -1:
    """Give words their best head, though edges cross (McDonald and Pereira 2006, section 2.3)."""
    cdef int words = len(heads), word, best, ancestor, _
    cdef const float* own
    cdef bint has_moved = False
    for word in range(words):
        if heads[word] < 0 or analyses[word][2] not in movable:
            continue
        own = scores + (word + 1) * padded(words + 1) + 1
        best = ancestor = best_of(own, 0, words)
        if own[best] > own[<int>heads[word]] + CLEAR_GAIN:
            for _ in range(words):
                if ancestor >= 0 and ancestor != word:
                    ancestor = heads[ancestor]
            if ancestor < 0:  # The new head is not below the word.
                heads[word], has_moved = best, True
    return has_moved


@cython.final
cdef class Matrix:
    """A layer's weights as 16-bit integers, which multiply twice as fast as floats.

    The last row of `weights` may be the bias. Outputs are padded to whole panels.
    """

    cdef array.array panels, bias, whole_inputs
    cdef short* aligned_panels
    cdef int depth, pairs, width, columns
    cdef float scale, largest_input

    def __init__(self, const float[:, ::1] weights, Py_ssize_t depth, bint has_bias):
        if weights.shape[0] != depth + has_bias or not 0 < weights.shape[1] <= LARGEST:
            raise ValueError("the network's layers do not fit together")
        self.depth, self.pairs = depth, (depth + 1) // 2
        self.columns, self.width = weights.shape[1], padded(weights.shape[1])
        self.largest_input = min(32767, 2147483647 // (LARGEST_WEIGHT * depth))  # No sum overflows.
        self.whole_inputs = array.clone(SHORTS, ROWS_AT_ONCE * 2 * self.pairs, True)
        self.bias = array.clone(FLOATS, self.width, True)
        if has_bias:
            memcpy(self.bias.data.as_floats, &weights[depth, 0], self.columns * sizeof(float))
        cdef array.array plain = array.clone(SHORTS, depth * self.columns, False)
        self.scale = quantise(plain.data.as_shorts, &weights[0, 0], len(plain), LARGEST_WEIGHT)
        self.panels = array.clone(SHORTS, 2 * self.pairs * self.width + 32, True)
        self.aligned_panels = <short*>((<size_t>self.panels.data.as_shorts + 63) // 64 * 64)
        cdef int row, column, pair
        for row in range(depth):
            for column in range(self.columns):
                pair = (column // PANEL * self.pairs + row // 2) * PANEL + column % PANEL
                self.aligned_panels[2 * pair + row % 2] = plain.data.as_shorts[
                    row * self.columns + column
                ]

    cdef void apply(self, float* out, const float* inputs, int stride, int rows) noexcept:
        """out = inputs x weights + bias. The rows of the inputs are `stride` apart."""
        cdef int row, block
        for row in range(rows):
            memcpy(out + row * self.width, self.bias.data.as_floats, self.width * sizeof(float))
        for block in range((rows + ROWS_AT_ONCE - 1) // ROWS_AT_ONCE):
            row = block * ROWS_AT_ONCE
            self.add(
                out + row * self.width, inputs + row * stride, stride, min(ROWS_AT_ONCE, rows - row)
            )

    cdef void add(self, float* out, const float* inputs, int stride, int rows) noexcept:
        """out += inputs x weights, for few rows. Each panel serves them all while it is cached."""
        cdef float[ROWS_AT_ONCE] scales
        cdef short* whole = self.whole_inputs.data.as_shorts
        cdef int row, panel, column, span = 2 * self.pairs
        for row in range(rows):
            scales[row] = self.scale * quantise(
                whole + row * span, inputs + row * stride, self.depth, self.largest_input
            )
        for panel in range(self.width // PANEL):
            column = panel * PANEL
            for row in range(rows):
                ADD_PANEL(
                    out + row * self.width + column,
                    whole + row * span,
                    self.aligned_panels + column * span,
                    self.pairs,
                    scales[row],
                )


@cython.final
cdef class Recurrence:
    """One direction of one LSTM layer."""

    cdef Matrix inputs, recurrent
    cdef int size
    cdef bint is_backward

    def __init__(self, weights, str name, int depth, int size):
        self.inputs = Matrix(weights[name + ".inputs"], depth, True)
        self.recurrent = Matrix(weights[name + ".recurrent"], size, False)
        self.size, self.is_backward = size, name.endswith("backward")
        if not self.inputs.columns == self.recurrent.columns == 4 * size:
            raise ValueError("the network's layers do not fit together")

    cdef void read(self, float* states, const float* inputs, int nodes, float* sums) noexcept:
        """Write this direction's half of each node's state. `sums` is room to work in."""
        cdef int size = self.size, width = self.inputs.width, turn, node
        cdef float* cell = sums + nodes * width
        cdef float* state = NULL
        memset(cell, 0, size * sizeof(float))
        self.inputs.apply(sums, inputs, self.inputs.depth, nodes)
        for turn in range(nodes):
            node = nodes - 1 - turn if self.is_backward else turn
            if turn:
                self.recurrent.add(sums + node * width, state, 0, 1)
            state = states + (2 * node + self.is_backward) * size
            step(state, cell, sums + node * width, size)


@cython.final
cdef class Word:
    """A word form's vector, and the bonuses of its likely tags. `Network.word` makes it."""

    cdef Network network
    cdef array.array vector, tags, bonuses


@cython.final
cdef class Network:
    """`embeddings` has a row of bytes for each feature, which counts in units of its scale.

    `weights` maps the names of the layers to their matrices; docs/analysers.md lists them.
    """

    cdef const signed char[:, ::1] embeddings
    cdef const float[::1] scales, lengths
    cdef list recurrences
    cdef Matrix views, edges, labels, tags
    cdef int word_size, state_size
    cdef readonly int tag_count, label_count

    def __init__(self, embeddings, scales, weights):
        self.embeddings, self.scales, self.lengths = embeddings, scales, weights["lengths"]
        sizes = [len(weights[name]) for name in ("first.forward.recurrent", "tags")]
        sizes += [len(weights["edges"]) - 1, len(weights["labels"]) - 1, self.embeddings.shape[1]]
        if not all([0 < size <= LARGEST for size in sizes]):
            raise ValueError("a layer of the network is empty or too large")
        self.state_size, tag_size, edge_size, label_size, self.word_size = sizes
        self.recurrences = [
            Recurrence(weights, f"{layer}.{direction}", depth, self.state_size)
            for layer, depth in (("first", self.word_size), ("second", 2 * self.state_size))
            for direction in ("forward", "backward")
        ]
        self.views = Matrix(weights["views"], 2 * self.state_size, True)
        self.edges = Matrix(weights["edges"], edge_size, True)
        self.labels = Matrix(weights["labels"], label_size, True)
        self.tags = Matrix(weights["tags"], tag_size, False)
        self.tag_count, self.label_count = self.tags.columns, self.labels.columns
        if (
            self.views.columns != 2 * edge_size + 2 * label_size + tag_size
            or self.edges.columns != edge_size
            or self.scales.shape[0] != self.embeddings.shape[0]
            or self.lengths.shape[0] % 2 == 0
            or self.label_count < 2
        ):
            raise ValueError("the network's layers do not fit together")

    def word(self, list features, dict bonuses):
        """A word with these rows of the embeddings, and these bonuses by tag."""
        cdef Word word = Word.__new__(Word)
        cdef Py_ssize_t feature, tag, column
        word.network, word.vector = self, array.clone(FLOATS, self.word_size, True)
        cdef float* vector = word.vector.data.as_floats
        for feature in features:
            if not 0 <= feature < self.embeddings.shape[0]:
                raise IndexError("no such feature")
            for column in range(self.word_size):
                vector[column] += self.scales[feature] * self.embeddings[feature, column]
        for tag in bonuses:
            if not 0 <= tag < self.tag_count:
                raise IndexError("no such tag")
        word.tags, word.bonuses = array.array("i", bonuses), array.array("f", bonuses.values())
        return word

    def analyse(self, list words, decode, frozenset movable=frozenset()):
        """The (tag, head, label, doubt) of each word but the first, which stands for the root.

        `decode` finds the best tree under the scores of the edges. Label 0 is the root's. A word
        with one of the `movable` labels may then leave for a clearly better head.
        """
        if not 1 < len(words) <= LARGEST:
            raise ValueError(f"a sentence must have 1 to {LARGEST - 1} words")
        cdef Py_ssize_t nodes = len(words)
        cdef Word word
        for word in words:
            if word is None or word.network is not self:
                raise ValueError("the word belongs to another network")
        cdef Py_ssize_t widest = max(
            padded(4 * self.state_size), self.tags.width, self.labels.width, self.views.width,
            self.word_size, padded(nodes),
        )
        cdef Py_ssize_t room = (nodes + 1) * widest + self.edges.depth * padded(nodes)
        cdef float* memory = <float*>malloc(5 * room * sizeof(float))
        if memory == NULL:
            raise MemoryError()
        cdef float* views = memory
        cdef float* scores = memory + room
        try:
            self.encode(views, words, memory + room, room)
            tags = self.best_tags(views, words, scores)
            self.score_edges(scores, views, nodes, memory + 2 * room, room)
            heads = decode(self.edge_table(scores, nodes), nodes - 1)
            analyses = self.label(views, tags, heads, scores, memory + 2 * room, room)
            if move_words(heads, analyses, movable, scores):
                analyses = self.label(views, tags, heads, scores, memory + 2 * room, room)
            return analyses
        finally:
            free(memory)

    cdef void encode(self, float* views, list words, float* memory, Py_ssize_t room) noexcept:
        """Write each node's views: as dependent, head, labelled child, labelled parent, and tag."""
        cdef int nodes = len(words), node, index
        cdef float* first = memory + room
        cdef float* second = memory + 2 * room
        cdef float* sums = memory + 3 * room
        for node in range(nodes):
            memcpy(
                memory + node * self.word_size,
                (<Word>words[node]).vector.data.as_floats,
                self.word_size * sizeof(float),
            )
        for index in range(2):
            (<Recurrence>self.recurrences[index]).read(first, memory, nodes, sums)
        for index in range(2, 4):
            (<Recurrence>self.recurrences[index]).read(second, first, nodes, sums)
        for index in range(nodes * 2 * self.state_size):
            second[index] += first[index]
        self.views.apply(views, second, 2 * self.state_size, nodes)
        for node in range(nodes):
            rectify(views + node * self.views.width, 2 * self.edges.depth)

    cdef list best_tags(self, const float* views, list words, float* scores):
        cdef int stride = self.views.width, node, index
        cdef float* own
        cdef Word word
        views += stride + 2 * self.edges.depth + 2 * self.labels.depth
        self.tags.apply(scores, views, stride, len(words) - 1)
        tags = []
        for node in range(1, len(words)):
            word, own = words[node], scores + (node - 1) * self.tags.width
            for index in range(len(word.tags)):
                own[word.tags.data.as_ints[index]] += word.bonuses.data.as_floats[index]
            tags.append(best_of(own, 0, self.tag_count))
        return tags

    cdef void score_edges(
        self, float* scores, const float* views, int nodes, float* memory, Py_ssize_t room
    ) noexcept:
        """Write a padded row for each dependent, with a score for each head."""
        cdef int size = self.edges.depth, width = padded(nodes), dependent, head, index
        cdef int farthest = self.lengths.shape[0] // 2
        cdef float* as_heads = memory + room
        self.edges.apply(memory, views, self.views.width, nodes)
        for dependent in range(nodes):
            for head in range(nodes):
                index = farthest + max(-farthest, min(head - dependent, farthest))
                scores[dependent * width + head] = self.lengths[index] if head != dependent else -1e4
        for index in range(size):
            for head in range(width):
                as_heads[index * width + head] = (
                    views[head * self.views.width + size + index] if head < nodes else 0
                )
        for dependent in range(nodes):
            for index in range(size):
                add_scaled(
                    scores + dependent * width,
                    as_heads + index * width,
                    width,
                    memory[dependent * self.edges.width + index],
                )

    cdef array.array edge_table(self, const float* scores, int nodes):
        """The scores as the decoders take them. A damaged network's overflow counts as 0."""
        cdef array.array table = array.clone(DOUBLES, nodes * nodes, False)
        cdef int dependent, head
        cdef float score
        for head in range(nodes):
            for dependent in range(nodes):
                score = scores[dependent * padded(nodes) + head]
                table.data.as_doubles[head * nodes + dependent] = score if -1e9 < score < 1e9 else 0
        return table

    cdef list label(
        self, const float* views, list tags, list heads, const float* edge_scores,
        float* memory, Py_ssize_t room,
    ):
        cdef int words = len(tags), size = self.labels.depth, stride = self.views.width
        cdef int word, head, index, label
        cdef float* scores = memory + room
        cdef float chance
        if len(heads) != words or not -1 <= min(heads) <= max(heads) < words:
            raise ValueError("the decoder gave no tree")
        views += 2 * self.edges.depth
        for word in range(words):
            head = heads[word]
            for index in range(size):
                memory[word * size + index] = (
                    views[(word + 1) * stride + index] + views[(head + 1) * stride + size + index]
                )
        rectify(memory, words * size)
        self.labels.apply(scores, memory, size, words)
        analyses = []
        for word in range(words):
            head, label = heads[word], 0
            chance = chance_of(head + 1, edge_scores + (word + 1) * padded(words + 1), 0, words + 1)
            if head >= 0:
                label = best_of(scores + word * self.labels.width, 1, self.label_count)
                chance *= chance_of(label, scores + word * self.labels.width, 1, self.label_count)
            analyses.append((tags[word], head, label, 1 - chance))
        return analyses
