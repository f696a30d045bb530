"""Opening a language model. The binary format is mapped; ARPA text is converted to it, exactly."""

from dataclasses import dataclass
from pathlib import Path
from typing import Final

from fsmt.errors import ModelError
from fsmt.files.converted import open_converted
from fsmt.files.limits import UNPACKING_RULE, max_unpacked_size
from fsmt.files.mapped import Sections, map_file, read_sections
from fsmt.files.names import Names
from fsmt.files.text_files import read_blocks
from fsmt.files.versioned import reporting_damage
from fsmt.ngram.trie import Trie

KIND: Final = "language model"
VERSION: Final = 1


@dataclass(frozen=True)
class StoredModel:
    sections: Sections
    words: Names
    trie: Trie


def open_model(path: Path) -> StoredModel:
    """Open a model in either format, plain or compressed."""
    if not path.is_file():
        raise ModelError("no such language model; check the path, or run fsmt train-lm", path)
    with reporting_damage(KIND, path):
        data = map_file(path)
        if bytes(data[:1]) == b"{":
            return _read(data, path)
        return open_converted(
            path, f"lm{VERSION}", lambda: _convert(path), lambda data: _read(data, path)
        )


def _read(data: memoryview, path: Path) -> StoredModel:
    sections = read_sections(data, KIND, VERSION, path)
    fields, arrays = sections.fields, sections.arrays
    words = Names(arrays["words"])
    trie = Trie(
        len(words),
        arrays["ngrams"],
        arrays["probabilities"],
        fields["probability_bits"],
        arrays["marks"],
        arrays["contexts"],
        arrays["backoffs"],
        fields["backoff_bits"],
    )
    return StoredModel(sections, words, trie)


def _convert(path: Path) -> bytes:
    # These import numpy, which a mapped model does without.
    from fsmt.ngram.arpa import parse_arpa
    from fsmt.ngram.packing import pack_model

    blocks, size, limit = [], 0, max_unpacked_size(path.stat().st_size)
    for block in read_blocks(path):
        blocks.append(block)
        if (size := size + len(block)) > limit:
            raise ValueError(f"it unpacks to more than {UNPACKING_RULE}")
    text = b"".join(blocks)
    del blocks
    if text.startswith(b"{"):
        return text
    try:
        return pack_model(parse_arpa(text), is_exact=True)
    except ValueError as error:
        detail = " ".join(str(error).split())[:80]
        cause = f"the language model is damaged or not in ARPA format ({detail})"
        raise ModelError(f"{cause}; restore it, or run fsmt train-lm", path) from None
