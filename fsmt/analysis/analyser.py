"""Raw text to Universal Dependencies trees: all of it but the model that tags and parses."""

import html
from collections.abc import Callable, Iterator

from fsmt.analysis.tokeniser import Tokeniser, TokeniserRules, WrittenToken
from fsmt.structures.tree import Token, Tree
from fsmt.text.normalise import normalise
from fsmt.text.protect import SpanKind

RULES_FILE = "tokeniser.toml"

_NUMBER_STAND_IN = "20"


class Analyser:
    """Tokenises a line, has a model tag and parse each sentence, and assembles the trees.

    The model sees each word's reading: a plain spelling, or a stand-in for a protected span.
    A subclass brings the model, in `annotate`. Use one analyser in one thread at a time.
    """

    def __init__(
        self, rules: TokeniserRules, split_word: Callable[[str], tuple[str, ...]] | None = None
    ) -> None:
        self._rules = rules
        self._tokeniser = Tokeniser(rules, split_word)

    def annotate(self, readings: list[str]) -> list[Token]:
        """New tokens with the tags and tree of one sentence. They may share their `feats`."""
        raise NotImplementedError

    def model_input(self, line: str) -> Iterator[list[tuple[str, ...]]]:
        """For each sentence, the readings that the model would see, grouped by written token."""
        for written in self._tokeniser.sentences(normalise(line)):
            yield [
                (self._stand_in(token),) if token.kind else tuple(map(self._reading, token.words))
                for position, token in enumerate(written)
                if token.kind is None or not _is_decoration(written, position)
            ]

    def analyse(self, line: str) -> list[Tree]:
        """One tree for each sentence of the line; none for a blank line."""
        return [self._tree(tokens) for tokens in self._tokeniser.sentences(normalise(line))]

    def sentence_sizes(self, line: str) -> list[int]:
        """The tokens in each sentence before any is cut. Counting costs far less than parsing."""
        return list(map(len, self._tokeniser.whole_sentences(normalise(line))))

    def analyse_words(self, forms: list[str]) -> Tree:
        """Tag and parse one sentence that is already split into syntactic words."""
        return self._tree([WrittenToken(form, (form,), True) for form in forms])

    def _tree(self, written: list[WrittenToken]) -> Tree:
        forms: list[str] = []
        readings: dict[int, str] = {}
        protected: dict[int, SpanKind] = {}
        glued: list[int] = []
        multiwords: list[tuple[int, int, str]] = []
        for position, token in enumerate(written):
            first = len(forms)
            forms += token.words
            if token.kind is not None:
                protected[first] = token.kind
                if not _is_decoration(written, position):
                    readings[first] = self._stand_in(token)
            elif len(token.words) == 1:
                readings[first] = self._reading(forms[first])
            else:
                readings.update(enumerate(map(self._reading, token.words), first))
                if "".join(token.words) == token.form:
                    glued += range(first, len(forms) - 1)
                else:
                    multiwords.append((first, len(forms) - 1, token.form))
            if not token.space_after:
                glued.append(len(forms) - 1)
        tokens = self._tokens(forms, readings or {0: self._rules.name}, glued)
        _settle_auxiliaries(tokens)
        for index, kind in protected.items():
            _mark_protected(tokens[index], kind)
        return Tree(tokens, multiwords)

    def _reading(self, word: str) -> str:
        """The spelling that the model knows."""
        if word in self._rules.read_as:
            return self._rules.read_as[word]
        return word[:-1] if word[-1] in "'’" and word[0].isalpha() else word

    def _stand_in(self, token: WrittenToken) -> str:
        if token.form.startswith("&") and len(sign := html.unescape(token.form)) == 1:
            return self._reading(sign.strip() or "-")
        if token.kind is not SpanKind.NUMBER:
            return self._rules.name + "s" * _is_genitive(token.form)
        return token.form if token.form.isdecimal() else _NUMBER_STAND_IN

    def _tokens(self, forms: list[str], readings: dict[int, str], glued: list[int]) -> list[Token]:
        """Tag and parse the words that have a reading, and hang the others on the result."""
        tokens = self.annotate(list(readings.values()))
        index_of = [*readings, -1]
        root = -1
        for index, token in zip(readings, tokens, strict=True):
            token.form, token.feats = forms[index], token.feats.copy()
            if token.upos == "PUNCT" or token.lemma == "_":
                token.lemma = token.form
            token.head = index_of[token.head]
            if token.head < 0 <= root:  # Early UDPipe models may give several roots.
                token.head, token.deprel = root, "parataxis"
            elif token.head < 0:
                root = index
        if len(readings) < len(forms):
            parsed = dict(zip(readings, tokens, strict=True))
            tokens = [parsed.get(index) or Token(form) for index, form in enumerate(forms)]
        for index in glued:
            tokens[index].space_after = False
        if len(readings) < len(forms):
            _attach_decorations(tokens, readings, root)
        return tokens


def _is_decoration(written: list[WrittenToken], position: int) -> bool:
    """Emoji, separators and markup around words have no part in the syntax."""
    token = written[position]
    if token.kind is not SpanKind.TAG:
        return token.kind in (SpanKind.EMOJI, SpanKind.SEPARATOR)
    if position in (0, len(written) - 1) or not written[position - 1].space_after:
        return True
    return not token.space_after and written[position + 1].form[0] not in ".,;:?!"


def _attach_decorations(tokens: list[Token], parsed: dict[int, str], root: int) -> None:
    """Hang each unparsed token on the word it touches or follows; at the edges, on the root."""
    words = [index for index in parsed if tokens[index].upos != "PUNCT"]
    for index, token in enumerate(tokens):
        if index in parsed:
            continue
        before = [word for word in words if word < index]
        after = [word for word in words if word > index]
        if not (before and after):
            token.head = root
        else:
            opens = tokens[index - 1].space_after and not token.space_after
            token.head = after[0] if opens else before[-1]


def _settle_auxiliaries(tokens: list[Token]) -> None:
    """The tree tells "have" the auxiliary from "have" the verb better than the tagger can."""
    for token in tokens:
        if token.deprel in ("aux", "aux:pass", "cop"):
            if token.upos == "VERB":
                token.upos = "AUX"
        elif token.deprel in ("obj", "xcomp") and tokens[token.head].upos == "AUX":
            tokens[token.head].upos = "VERB"


def _is_genitive(form: str) -> bool:
    return form.endswith("}s")


def _mark_protected(token: Token, kind: SpanKind) -> None:
    token.lemma = token.form
    if kind is SpanKind.NUMBER:
        token.upos, token.feats = "NUM", {"NumType": "Card"}
    elif not (token.form == "&amp;" and token.deprel == "cc"):
        token.upos, token.xpos, token.feats = "SYM", "_", {}
        if _is_genitive(token.form):
            token.feats = {"Case": "Gen"}
    if token.deprel == "punct":
        token.deprel = "dep"
