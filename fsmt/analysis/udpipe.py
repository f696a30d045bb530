"""Raw text to Universal Dependencies trees, with a UDPipe 1 model (Straka and Straková 2017)."""

import html
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

import regex
from ufal import udpipe

from fsmt.analysis.tokeniser import Tokeniser, TokeniserRules, WrittenToken
from fsmt.errors import FsmtError
from fsmt.structures.conllu import parse_features
from fsmt.structures.tree import Token, Tree
from fsmt.text.normalise import normalise
from fsmt.text.protect import SpanKind

RULES_FILE = "tokeniser.toml"

_MAGIC = b"\x12morphodita_parsito"
_NUMBER_STAND_IN = "20"
_MAY_SPLIT = regex.compile(r"['\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]")
_features = lru_cache(maxsize=None)(parse_features)


class Analyser:
    """Tokenises, tags and parses. Use one analyser in one thread at a time.

    A `tokeniser.toml` in the model's folder says how words split. Without one, the model's own
    tokeniser decides that.
    """

    def __init__(self, path: str | PathLike[str], rules_path: Path | None = None) -> None:
        self._path = Path(path)
        if not self._path.is_file():
            raise FsmtError("no such UDPipe model; train one with `fsmt train-parser`", path)
        with self._path.open("rb") as file:  # UDPipe aborts the process on some other openings.
            is_model = file.read(len(_MAGIC)) == _MAGIC
        self._model: Any = udpipe.Model.load(str(path)) if is_model else None
        if self._model is None:
            raise FsmtError("damaged, or not a UDPipe 1 model; fetch or train it again", path)
        self._writer = udpipe.OutputFormat.newConlluOutputFormat()
        self._error = udpipe.ProcessingError()
        rules_path = rules_path or self._path.with_name(RULES_FILE)
        if rules_path.is_file():
            self._rules = TokeniserRules.load(rules_path)
            self._tokeniser = Tokeniser(self._rules)
        else:
            self._rules = TokeniserRules()
            self._learned = self._model.newTokenizer(udpipe.Model.TOKENIZER_PRESEGMENTED)
            split = self._learned and lru_cache(maxsize=100_000)(self._split_as_learned)
            self._tokeniser = Tokeniser(self._rules, split)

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
        tree = Tree([])
        readings: dict[int, str] = {}
        protected: dict[int, SpanKind] = {}
        for position, token in enumerate(written):
            first = len(tree.tokens)
            for word in token.words:
                if token.kind is None:
                    readings[len(tree.tokens)] = self._reading(word)
                tree.tokens.append(Token(word))
            tree.tokens[-1].space_after = token.space_after
            if len(token.words) > 1:
                if "".join(token.words) == token.form:
                    for part in tree.tokens[first:-1]:
                        part.space_after = False
                else:
                    tree.multiwords.append((first, len(tree.tokens) - 1, token.form))
            if token.kind is not None:
                protected[first] = token.kind
                if not _is_decoration(written, position):
                    readings[first] = self._stand_in(token)
        self._annotate(tree.tokens, readings or {0: self._rules.name})
        _settle_auxiliaries(tree.tokens)
        for index, kind in protected.items():
            _mark_protected(tree.tokens[index], kind)
        return tree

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

    def _annotate(self, tokens: list[Token], readings: dict[int, str]) -> None:
        """Tag and parse the tokens that have a reading, and hang the others on the result."""
        sentence = udpipe.Sentence()
        for reading in readings.values():
            sentence.addWord(reading)
        index_of = [-1, *readings]
        root = -1
        for index, row in zip(readings, self._tag_and_parse(sentence), strict=True):
            token = tokens[index]
            _, _, lemma, token.upos, token.xpos, feats, head, token.deprel, _ = row
            token.lemma = token.form if lemma == "_" or token.upos == "PUNCT" else lemma
            token.feats = _features(feats).copy()
            token.head = index_of[int(head)]
            if token.head < 0 <= root:  # Early UDPipe models may give several roots.
                token.head, token.deprel = root, "parataxis"
            elif token.head < 0:
                root = index
        if len(readings) < len(tokens):
            _attach_decorations(tokens, readings, root)

    def _tag_and_parse(self, sentence: udpipe.Sentence) -> list[list[str]]:
        """The rows of the analysed sentence. A subclass may bring its own parser."""
        model, default = self._model, udpipe.Model.DEFAULT
        if not (
            model.tag(sentence, default, self._error)
            and model.parse(sentence, default, self._error)
        ):
            cause = f"the model needs a tagger and a parser: {self._error.message}"
            raise FsmtError(cause, self._path)
        return self._rows(sentence)

    def _rows(self, sentence: udpipe.Sentence) -> list[list[str]]:
        """For each word, the first eight CoNLL-U columns and the rest of its line."""
        # One string from C++ is far cheaper than six attribute reads a word.
        lines = self._writer.writeSentence(sentence).split("\n")
        return [line.split("\t", 8) for line in lines if line]

    def _split_as_learned(self, form: str) -> tuple[str, ...]:
        """Trust the model on contractions, apostrophes and scripts without spaces only."""
        self._learned.setText(form)
        words: list[str] = []
        is_contraction = False
        sentence = udpipe.Sentence()
        while self._learned.nextSentence(sentence):
            words += [word.form for word in sentence.words][1:]
            is_contraction = any(token.form == form for token in sentence.multiwordTokens)
        return tuple(words) if words and (is_contraction or _MAY_SPLIT.search(form)) else (form,)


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
