# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""Strings under construction, scored by the surface language model as they are joined.

The strings of a sentence are records in one array, and refer to each other by their places in it.
Only those that are asked for become objects.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from libc.math cimport log
from libc.stdint cimport uint64_t
from libc.string cimport memset

from fsmt.ngram.trie cimport EMPTY, END_WORD, Transition, Trie

cdef enum:
    NONE = -1
    # No model looks back further, so later words do not depend on what precedes a string.
    FIRST_WORDS = 8
    BUCKET_BITS = 13

cdef double LN_10 = log(10)
cdef uint64_t MIXER = 0x9E3779B97F4A7C15ULL


# It is `left` followed by `right`, or else the words of `text`.
cdef struct String:
    double score, lm, order, inflection
    uint64_t spelling, shift  # a polynomial hash of the words, and the power that follows them
    int state, length, left, right
    int text, node  # places in `Joiner.objects`
    bint awaits_comma
    int words[FIRST_WORDS]


# Strings that can fill the same place, best first. A span made by joining two is found by them.
cdef struct Span:
    int first, count
    int left, right, next_in_bucket


# A string that may be made: of `left` and `right`, or of `left` alone under choice `right`.
cdef struct Ranked:
    double score, lm
    int left, right, state


cdef void* grown(void* memory, size_t count, size_t size) except NULL:
    memory = PyMem_Realloc(memory, count * size) if count < 2**31 else NULL
    if memory == NULL:
        raise MemoryError
    return memory


@cython.final
@cython.no_gc
cdef class Phrase:
    """A string with its feature values.

    `lm` scores its first words with only the context that the phrase itself gives.
    """

    cdef Joiner joiner
    cdef int place
    cdef list tokens
    cdef readonly double score, lm, order, inflection
    cdef readonly int length

    def __init__(self):
        raise TypeError("only a Joiner makes phrases")

    @property
    def node(self):
        """What it realises, if it is a whole subtree."""
        cdef int node = self.joiner.strings[self.place].node
        return None if node == NONE else self.joiner.objects[node]

    def parts(self):
        """The phrases that were joined to make this one."""
        cdef list parts = []
        cdef int place = self.place
        while self.joiner.strings[place].right != NONE:
            parts.append(self.joiner.phrase(self.joiner.strings[place].right))
            place = self.joiner.strings[place].left
        parts.reverse()
        return parts

    def words(self):
        cdef String string
        cdef list waiting = [self.place]
        if self.tokens is None:
            self.tokens = []
            while waiting:
                string = self.joiner.strings[<int>waiting.pop()]
                if string.right != NONE:
                    waiting += [string.right, string.left]
                elif string.text != NONE:
                    self.tokens.extend(self.joiner.objects[string.text])
        return self.tokens


@cython.final
@cython.no_gc
cdef class Alternatives:
    """Phrases that can fill the same place. `awaits_comma`: the best ends in an unclosed clause."""

    cdef Joiner joiner
    cdef int span
    cdef readonly bint awaits_comma

    def __init__(self):
        raise TypeError("only a Joiner makes alternatives")

    def phrases(self):
        """Best first."""
        cdef Span span = self.joiner.spans[self.span]
        return [self.joiner.phrase(place) for place in range(span.first, span.first + span.count)]


@cython.final
cdef class Joiner:
    """Joins the strings of one sentence, keeping the `width` best within `margin` of the best.

    It remembers what it has joined, so structures that begin alike share that work.
    """

    cdef Trie trie
    cdef list objects
    cdef String* strings
    cdef Span* spans
    cdef Ranked* pairs
    cdef Ranked* best
    cdef int string_count, string_room, span_count, span_room, width
    cdef int sentence_start, phrase_start
    cdef double lm_weight, order_weight, inflection_weight, word_weight, margin
    cdef int buckets[1 << BUCKET_BITS]

    def __cinit__(
        self, Trie trie not None, double lm_weight, double order_weight, double inflection_weight,
        double word_weight, int width, double margin,
    ):
        if width < 1 or not margin >= 0:
            raise ValueError("the width and the margin must leave room for a string")
        self.trie, self.objects, self.width, self.margin = trie, [], width, margin
        self.lm_weight, self.order_weight = lm_weight, order_weight
        self.inflection_weight, self.word_weight = inflection_weight, word_weight
        self.pairs = <Ranked*>grown(NULL, <size_t>width + 1, sizeof(Ranked))
        self.best = <Ranked*>grown(NULL, <size_t>width + 1, sizeof(Ranked))
        memset(self.buckets, NONE, sizeof(self.buckets))
        self.blank(trie.begin)
        self.sentence_start = self.close_span(1)
        self.blank(EMPTY)
        self.phrase_start = self.close_span(1)

    def __dealloc__(self):
        PyMem_Free(self.strings)
        PyMem_Free(self.spans)
        PyMem_Free(self.pairs)
        PyMem_Free(self.best)

    def written(self, list forms not None):
        """Alternatives from (words, their numbers in the model, log probability of the form)."""
        cdef int count = 0, rank, place
        cdef list words, numbers
        cdef double inflection
        for words, numbers, inflection in forms:
            place = self.write(words, numbers, inflection)
            count = self.insert(self.best, count, Ranked(self.strings[place].score, 0, place, 0, 0))
        for rank in range(count):
            self.copy(self.best[rank].left)
        return self.alternatives(count)

    def arranged(self, list orders not None, bint is_sentence, node):
        """The best strings of a node, from (parts, log probability, awaits comma) of each order."""
        cdef int count = 0, choice, joined, place, rank
        cdef double log_p, gain, end = 0
        cdef list parts
        cdef String* string
        cdef Span span
        for choice in range(len(orders)):
            parts, log_p, _ = orders[choice]
            joined = self.sentence_start if is_sentence else self.phrase_start
            for part in parts:
                joined = self.join(joined, self.span_of(part))
            span, gain = self.spans[joined], self.order_weight * log_p
            for place in range(span.first, span.first + span.count):
                string = self.strings + place
                if is_sentence:
                    end = self.trie.advance(string.state, END_WORD).log10 * LN_10
                count = self.insert(
                    self.best, count,
                    Ranked(string.score + (gain + self.lm_weight * end), end, place, choice, 0),
                )
        count = self.within_margin(self.best, count)
        self.objects.append(node)
        for rank in range(count):
            _, log_p, awaits_comma = orders[self.best[rank].right]
            string = self.copy(self.best[rank].left)
            string.score = self.best[rank].score
            string.lm += self.best[rank].lm
            string.order += log_p
            string.node, string.awaits_comma = len(self.objects) - 1, awaits_comma is True
        return self.alternatives(count)

    def merged(self, list options not None):
        """The best distinct strings from (alternatives, log probability of their inflection)."""
        cdef int count = 0, choice, place, rank
        cdef double log_p, score
        cdef String* string
        cdef Span span
        for choice in range(len(options)):
            alternatives, log_p = options[choice]
            span = self.spans[self.span_of(alternatives)]
            for place in range(span.first, span.first + span.count):
                for rank in range(count):
                    if self.strings[self.best[rank].left].spelling == self.strings[place].spelling:
                        break
                else:
                    score = self.strings[place].score + self.inflection_weight * log_p
                    count = self.insert(self.best, count, Ranked(score, log_p, place, 0, 0))
        for rank in range(count):
            string = self.copy(self.best[rank].left)
            string.score = self.best[rank].score
            string.inflection += self.best[rank].lm
        return self.alternatives(count)

    cdef int write(self, list words, list numbers, double inflection) except -1:
        cdef String* string = self.blank(EMPTY)
        cdef Transition transition
        cdef int number
        for number in numbers:
            if not 0 <= number < self.trie.word_count:
                raise IndexError("no such word")
            transition = self.trie.advance(string.state, number)
            string.lm += transition.log10 * LN_10
            string.state = transition.state
            if string.length < FIRST_WORDS:
                string.words[string.length] = number
            string.length += 1
        for word in words:
            string.spelling = string.spelling * MIXER + <uint64_t><Py_hash_t>hash(word)
            string.shift *= MIXER
        string.inflection, string.text = inflection, len(self.objects)
        string.score = (
            self.word_weight * string.length + self.inflection_weight * inflection
        ) + self.lm_weight * string.lm
        self.objects.append(words)
        return self.string_count - 1

    cdef int join(self, int lefts, int rights) except -1:
        cdef size_t bucket = ((<uint64_t>lefts << 32 | rights) * MIXER) >> (64 - BUCKET_BITS)
        cdef int joined = self.buckets[bucket], count, rank
        while joined != NONE:
            if self.spans[joined].left == lefts and self.spans[joined].right == rights:
                return joined
            joined = self.spans[joined].next_in_bucket
        count = self.best_pairs(self.spans[lefts], self.spans[rights])
        for rank in range(count):
            self.concatenate(self.pairs[rank])
        joined = self.close_span(count)
        self.spans[joined].left, self.spans[joined].right = lefts, rights
        self.spans[joined].next_in_bucket, self.buckets[bucket] = self.buckets[bucket], joined
        return joined

    cdef int best_pairs(self, Span lefts, Span rights) noexcept:
        cdef int count = 0, left_rank, right_rank, at, state, alone
        cdef const String* left
        cdef const String* right
        cdef Transition with_context, without
        cdef double gain, score
        for right_rank in range(rights.count):
            right = self.strings + rights.first + right_rank
            for left_rank in range(lefts.count):
                # Cube pruning (Chiang 2007): pairs far from the best corner are not tried.
                if <long long>left_rank * right_rank > self.width:
                    break
                left = self.strings + lefts.first + left_rank
                # Rescore the first words, until the left context no longer matters.
                state, alone, gain = left.state, EMPTY, 0
                for at in range(right.length):
                    if state == alone or at == FIRST_WORDS:
                        state = right.state
                        break
                    with_context = self.trie.advance(state, right.words[at])
                    without = self.trie.advance(alone, right.words[at])
                    gain += with_context.log10 * LN_10 - without.log10 * LN_10
                    state, alone = with_context.state, without.state
                score = left.score + right.score + self.lm_weight * gain
                count = self.insert(
                    self.pairs, count,
                    Ranked(score, gain, lefts.first + left_rank, rights.first + right_rank, state),
                )
        return self.within_margin(self.pairs, count)

    cdef int concatenate(self, Ranked pair) except -1:
        cdef String* string = self.copy(pair.left)
        cdef const String* right = self.strings + pair.right
        cdef int at
        if string.length > 2**30 - right.length:
            raise MemoryError
        for at in range(string.length, min(<int>FIRST_WORDS, string.length + right.length)):
            string.words[at] = right.words[at - string.length]
        string.score, string.state = pair.score, pair.state
        string.lm = string.lm + right.lm + pair.lm
        string.order += right.order
        string.inflection += right.inflection
        string.length += right.length
        string.spelling = string.spelling * right.shift + right.spelling
        string.shift *= right.shift
        string.left, string.right = pair.left, pair.right
        return 0

    cdef inline int insert(self, Ranked* ranked, int count, Ranked new) noexcept:
        """Put it after those that are as good, and return how many are kept."""
        cdef int place = count
        while place and ranked[place - 1].score < new.score:
            ranked[place] = ranked[place - 1]
            place -= 1
        ranked[place] = new
        return count + (count < self.width)

    cdef inline int within_margin(self, const Ranked* ranked, int count) noexcept:
        while count > 1 and ranked[count - 1].score < ranked[0].score - self.margin:
            count -= 1
        return count

    cdef String* add_string(self) except NULL:
        """Room for one more. It may move the others."""
        if self.string_count == self.string_room:
            room = 2 * <size_t>self.string_room + 1024
            self.strings = <String*>grown(self.strings, room, sizeof(String))
            self.string_room = room
        self.string_count += 1
        return self.strings + self.string_count - 1

    cdef String* blank(self, int state) except NULL:
        cdef String* string = self.add_string()
        memset(string, 0, sizeof(String))
        string.state, string.shift = state, 1
        string.left = string.right = string.text = string.node = NONE
        return string

    cdef String* copy(self, int place) except NULL:
        cdef String* string = self.add_string()
        string[0] = self.strings[place]
        return string

    cdef int close_span(self, int count) except -1:
        """The span of the last `count` strings."""
        if count == 0:
            raise ValueError("there is no string to choose from")
        if self.span_count == self.span_room:
            room = 2 * <size_t>self.span_room + 512
            self.spans = <Span*>grown(self.spans, room, sizeof(Span))
            self.span_room = room
        self.spans[self.span_count] = Span(self.string_count - count, count, NONE, NONE, NONE)
        self.span_count += 1
        return self.span_count - 1

    cdef int span_of(self, Alternatives alternatives) except -1:
        if alternatives is None or alternatives.joiner is not self:
            raise ValueError("alternatives of another sentence")
        return alternatives.span

    cdef Alternatives alternatives(self, int count):
        cdef Alternatives made = Alternatives.__new__(Alternatives)
        made.joiner, made.span = self, self.close_span(count)
        made.awaits_comma = self.strings[self.string_count - count].awaits_comma
        return made

    cdef Phrase phrase(self, int place):
        cdef Phrase made = Phrase.__new__(Phrase)
        cdef const String* string = self.strings + place
        made.joiner, made.place, made.length = self, place, string.length
        made.score, made.lm = string.score, string.lm
        made.order, made.inflection = string.order, string.inflection
        return made
