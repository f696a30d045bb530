"""How the words of a language are usually spelt: their capitals, umlauts and ß.

The file is gzipped text. After its header come sorted rows of a folded word, its count, its
spellings with the commonest first, and the commonest after a determiner if that is another.
"""

import gzip
import re
import zlib
from collections import Counter
from collections.abc import Iterable
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from fsmt.errors import FsmtError

_HEADER = "#fsmt spellings 1"
_CACHED_WORDS = 20_000
_INNER_WORD = re.compile(r"(?<=[\w,;] )[^\W\d_]+(?![\w-])")  # A first word's capital says nothing.
_LEAST_COUNT = 3
_LEAST_SHARE_OF_CASE = 0.03
_LEAST_SHARE_OF_LETTERS = 0.15  # Swiss spellings make up a few per cent of German text.


class Spelling(NamedTuple):
    frequency: int
    forms: list[str]
    after_determiner: str


def fold(word: str) -> str:
    """The word as someone without capitals, umlauts and ß would type it."""
    word = word.casefold()
    return word if word.isascii() else word.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")


class Spellings:
    """A file of spellings. It is searched as it stands, since a table would be slow to load."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.find = lru_cache(_CACHED_WORDS)(self._find)

    @cached_property
    def _rows(self) -> bytes:
        try:
            rows = gzip.decompress(self._path.read_bytes())
        except (OSError, EOFError, zlib.error) as error:
            raise FsmtError(f"cannot read the spellings: {error}", self._path) from None
        if not (rows.startswith(_HEADER.encode() + b"\t") and rows.endswith(b"\n")):
            raise FsmtError("not a list of spellings that this fsmt reads", self._path)
        return rows

    def frequency(self, word: str) -> int:
        found = self.find(word)
        return found.frequency if found else 0

    def _find(self, word: str) -> Spelling | None:
        rows, key = self._rows, fold(word).encode(errors="replace") + b"\t"
        low, high = 0, len(rows)
        while low < high:
            start = rows.rfind(b"\n", 0, (low + high) // 2) + 1
            end = rows.index(b"\n", start)
            if rows.startswith(key, start):
                _, count, forms, after = rows[start:end].decode().split("\t")
                return Spelling(int(count), forms.split(), after)
            low, high = (end + 1, high) if rows[start:end] < key else (low, start)
        return None


def format_spellings(texts: Iterable[str], determiners: list[str], credit: str) -> bytes:
    """The content of a file of spellings, counted from running text."""
    determined = re.compile(rf" (?:{'|'.join(determiners) or '(?!)'}) ([^\W\d_]+)")
    counts: Counter[str] = Counter()
    after_determiner: Counter[str] = Counter()
    for text in texts:
        counts.update(_INNER_WORD.findall(text))
        after_determiner.update(determined.findall(text))
    words: dict[str, list[str]] = {}
    for form, _ in counts.most_common():
        words.setdefault(fold(form), []).append(form)
    rows = [f"{_HEADER}\t{credit}\n"]
    for key, forms in sorted(words.items()):
        total = sum(counts[form] for form in forms)
        if total >= _LEAST_COUNT:
            usual = [form for form in forms if _is_usual(form, forms[0], counts[form] / total)]
            after = max(usual, key=after_determiner.__getitem__)
            rows.append(f"{key}\t{total}\t{' '.join(usual)}\t{after * (after != usual[0])}\n")
    return gzip.compress("".join(rows).encode(), mtime=0)


def _is_usual(form: str, commonest: str, share: float) -> bool:
    same_letters = form.lower() == commonest.lower()
    least = _LEAST_SHARE_OF_CASE if same_letters else _LEAST_SHARE_OF_LETTERS
    return form == commonest or share >= least
