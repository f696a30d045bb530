"""An analyser whose model is a UDPipe 1 model (Straka and Straková 2017)."""

from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

import regex
from ufal import udpipe

from fsmt.analysis.analyser import RULES_FILE, Analyser
from fsmt.analysis.tokeniser import TokeniserRules
from fsmt.errors import ModelError
from fsmt.structures.conllu import parse_features
from fsmt.structures.tree import Token

_MAGIC = b"\x12morphodita_parsito"
_MAY_SPLIT = regex.compile(r"['\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]")
_features = lru_cache(maxsize=None)(parse_features)


class UdpipeAnalyser(Analyser):
    """Tags and parses with UDPipe.

    A `tokeniser.toml` in the model's folder says how words split. Without one, the model's own
    tokeniser decides that.
    """

    def __init__(self, path: str | PathLike[str], rules_path: Path | None = None) -> None:
        self._path = Path(path)
        if not self._path.is_file():
            raise ModelError("no such UDPipe model; train one with `fsmt train-parser`", path)
        with self._path.open("rb") as file:  # UDPipe aborts the process on some other openings.
            is_model = file.read(len(_MAGIC)) == _MAGIC
        self._model: Any = udpipe.Model.load(str(path)) if is_model else None
        if self._model is None:
            raise ModelError("damaged, or not a UDPipe 1 model; fetch or train it again", path)
        self._writer = udpipe.OutputFormat.newConlluOutputFormat()
        self._error = udpipe.ProcessingError()
        rules_path = rules_path or self._path.with_name(RULES_FILE)
        if rules_path.is_file():
            super().__init__(TokeniserRules.load(rules_path))
        else:
            self._learned = self._model.newTokenizer(udpipe.Model.TOKENIZER_PRESEGMENTED)
            split = self._learned and lru_cache(maxsize=100_000)(self._split_as_learned)
            super().__init__(TokeniserRules(), split)

    def annotate(self, readings: list[str]) -> list[Token]:
        model, default, sentence = self._model, udpipe.Model.DEFAULT, self._sentence(readings)
        if not (
            model.tag(sentence, default, self._error)
            and model.parse(sentence, default, self._error)
        ):
            cause = f"the model needs a tagger and a parser: {self._error.message}"
            raise ModelError(cause, self._path)
        return [
            Token(form, lemma, upos, xpos, _features(feats), int(head) - 1, deprel)
            for _, form, lemma, upos, xpos, feats, head, deprel, _ in self._rows(sentence)
        ]

    def tag(self, readings: list[str]) -> list[Token]:
        """The words with their lemmas and tags, but without a tree."""
        sentence = self._sentence(readings)
        if not self._model.tag(sentence, udpipe.Model.DEFAULT, self._error):
            raise ModelError(f"the model needs a tagger: {self._error.message}", self._path)
        return [Token(r[1], r[2], r[3], r[4], _features(r[5])) for r in self._rows(sentence)]

    def _sentence(self, readings: list[str]) -> udpipe.Sentence:
        sentence = udpipe.Sentence()
        for reading in readings:
            sentence.addWord(reading)
        return sentence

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
