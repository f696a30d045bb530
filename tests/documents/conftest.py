import re

import pytest
from stub_translator import StubTranslator

import fsmt

WORDS = {
    "Das": "The", "das": "the", "Haus": "house", "ist": "is", "klein": "small", "und": "and",
    "Datei": "file", "Dateien": "files", "alt": "old", "Bild": "picture", "Größe": "size",
}  # fmt: skip


def word_for_word(line):
    return re.sub(r"\w+", lambda word: WORDS.get(word[0], word[0]), line)


@pytest.fixture
def stub():
    return StubTranslator(word_for_word)


@pytest.fixture
def translated(tmp_path, stub):
    """Translates text or bytes as a file with this suffix, word for word or by a function."""

    def translated(suffix, content, function=None, pair="de-en"):
        source, out = tmp_path / f"in.{suffix}", tmp_path / f"out.{suffix}"
        source.write_bytes(content.encode() if isinstance(content, str) else content)
        translator = StubTranslator(function, pair) if function else stub
        fsmt.translate_file(source, out, translator=translator)
        return out.read_bytes().decode() if isinstance(content, str) else out.read_bytes()

    return translated
