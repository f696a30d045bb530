class Trie:
    word_count: int
    begin: int
    def __init__(
        self,
        word_count: int,
        ngrams: memoryview,
        probabilities: memoryview,
        probability_bits: int,
        marks: memoryview,
        contexts: memoryview,
        backoffs: memoryview,
        backoff_bits: int,
    ) -> None: ...
    def step(self, state: int, word: int) -> tuple[float, int]: ...
