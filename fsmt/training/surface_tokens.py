"""Raw text as the tokens of the surface language model, without the cost of parsing it."""

from functools import lru_cache

from fsmt.analysis.punctuation import find_marks
from fsmt.analysis.tokeniser import Tokeniser
from fsmt.models.languages import Language
from fsmt.structures.tree import Token
from fsmt.text.detokenise import CLOSING_QUOTE, is_sentence_end
from fsmt.text.normalise import normalise

_CACHED_CHUNKS = 500_000
_LONGEST_ABBREVIATION = 6
_CLASS_PREFIX = "Ǝ"  # a letter, so that the tokeniser keeps a class in one piece
_CLOSERS = (CLOSING_QUOTE, "’", ")", "]")


class SurfaceTokeniser:
    """Gives the tokens that `derive` would, but leaves the first word of a sentence its capital.

    Entities become their classes if the language has them (`Language.with_entities`).
    """

    def __init__(self, language: Language) -> None:
        self._finder = language.entities
        self._grammar = language.grammar
        self._rules = language.tokeniser_rules
        self._tokeniser = Tokeniser(self._rules)
        self._chunk = lru_cache(_CACHED_CHUNKS)(self._split)

    def sentences(self, line: str) -> list[list[str]]:
        """The tokens of each sentence of a line."""
        line = normalise(line)
        for entity in reversed(self._finder.find(line)) if self._finder else ():
            line = f"{line[: entity.start]}{_CLASS_PREFIX}{entity.kind}{line[entity.end :]}"
        if not line:
            return []
        sentences: list[list[str]] = [[]]
        *chunks, last = line.split(" ")
        has_ended = False
        for tokens, ends in [*map(self._chunk, chunks), self._chunk(last, "")]:
            if has_ended and tokens and not tokens[0][0].islower():
                sentences.append([])
            sentences[-1] += tokens
            has_ended = ends
        if self._grammar.concord.relative_pronouns:
            for sentence in sentences:
                self._unmark_relatives(sentence)
        return sentences

    def _split(self, chunk: str, following: str = " a") -> tuple[tuple[str, ...], bool]:
        """The tokens of the text between two spaces, and whether they may end a sentence."""
        word = chunk.removesuffix(",") if following else chunk.removesuffix(".")
        if word.isalpha() and (following or len(word) > _LONGEST_ABBREVIATION):
            parts = map(self.word, self._rules.split_word(word))
            return (*parts, *chunk[len(word) :]), False
        tokens = [Token("a")]
        for sentence in self._tokeniser.whole_sentences(chunk + following):
            for written in sentence:
                tokens += [Token(word, space_after=False) for word in written.words]
                tokens[-1].space_after = written.space_after
        marks = find_marks(tokens)
        words = [
            marks.get(at) or self.word(tokens[at].form)
            for at in range(1, len(tokens) - bool(following))
        ]
        if len(words) == 2 and words[0].endswith("s") and words[1] == "’":
            words[1] = "'"  # a possessive
        inner = [word for word in words if word not in _CLOSERS]
        return tuple(words), bool(inner) and is_sentence_end(inner[-1])

    def word(self, form: str) -> str:
        """The token of one word."""
        if form.startswith(_CLASS_PREFIX):
            return f"⟨{form[1:]}⟩"
        return self._grammar.spelling.token(form, "DET")

    def _unmark_relatives(self, tokens: list[str]) -> None:
        """After a comma, what looks like an article is a pronoun unless a noun follows."""
        for at in range(1, len(tokens) - 1):
            is_article = tokens[at].endswith("@") and tokens[at][0].isalpha()
            if is_article and "," in tokens[max(at - 2, 0) : at] and tokens[at + 1].islower():
                tokens[at] = tokens[at][:-1]
