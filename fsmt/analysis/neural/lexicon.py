"""A tagger's lexicon: the possible tags and lemmas of word forms, packed to load in an instant."""

from bisect import bisect
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from os.path import commonprefix
from typing import NamedTuple

_BLOCK_BYTES = 512
_SHORTEST_HEAD = 4
_LONGEST_HEAD = 24
# Below this length, a word's end may be another word by chance: "Schr|öder".
_SURE_HEAD = 6


class Tag(NamedTuple):
    """All that the tagger decides about a word. `features` are as in CoNLL-U.

    Where a form has two lemmas under the same tag ("gefallen"), `lemma_rank` says which is meant.
    """

    upos: str
    xpos: str
    features: str
    lemma_rank: int = 0


class Source(IntEnum):
    """How a reading was found, from the surest way to the least sure."""

    LISTED = 0
    OTHER_CASE = 1
    LAST_PART = 2


class Candidate(NamedTuple):
    """A possible reading of a form. `tag` is a place in the model's list of tags."""

    tag: int
    lemma: str
    source: Source


class FormLexicon:
    """Word forms with their readings.

    `forms` has a sorted line "form TAB number" for each form. The number is that of a line in
    `classes`, which lists readings, separated by tabs: "tag, letters to cut, ending to add".
    """

    def __init__(self, forms: bytes, classes: bytes) -> None:
        self.forms, self.classes = forms, classes
        self._class_lines = classes.split(b"\n")
        # Only the first form of each block is indexed; the rest are found by scanning the block.
        self._starts: list[int] = []
        self._first_forms: list[bytes] = []
        start = 0
        while start >= 0 and (tab := forms.find(b"\t", start)) >= 0:
            self._starts.append(start)
            self._first_forms.append(forms[start : tab + 1])
            start = forms.find(b"\n", tab + _BLOCK_BYTES)
        self._starts.append(len(forms))

    @classmethod
    def pack(cls, entries: Mapping[str, Iterable[tuple[int, str]]]) -> "FormLexicon":
        """A lexicon of the (tag, lemma) pairs of each form."""
        numbers: dict[str, int] = {}
        lines = []
        for form in sorted(entries):
            edits = []
            for tag, lemma in entries[form]:
                shared = len(commonprefix([form, lemma]))  # noqa: RUF071
                edits.append(f"{tag},{len(form) - shared},{lemma[shared:]}")
            if edits:
                number = numbers.setdefault("\t".join(sorted(edits)), len(numbers))
                lines.append(f"\n{form}\t{number}".encode())
        return cls(b"".join(lines) + b"\n", "\n".join(numbers).encode())

    def listed(self, form: str) -> list[tuple[int, str]]:
        """The (tag, lemma) pairs of exactly this form."""
        key = f"\n{form}\t".encode(errors="replace")
        block = bisect(self._first_forms, key)
        found = block and self.forms.find(key, self._starts[block - 1], self._starts[block]) + 1
        if not found:
            return []
        start = found - 1 + len(key)
        line = self._class_lines[int(self.forms[start : self.forms.index(b"\n", start)])]
        edits = (edit.split(",", 2) for edit in line.decode().split("\t"))
        return [(int(tag), form[: len(form) - int(cut)] + ending) for tag, cut, ending in edits]

    def candidates(self, form: str, tags: Sequence[Tag]) -> list[Candidate]:
        """The readings of the form in any capitalisation, or else those of its last part."""
        found = [Candidate(tag, lemma, Source.LISTED) for tag, lemma in self.listed(form)]
        for other in dict.fromkeys((form.lower(), form.capitalize())):
            if other != form:
                found += [Candidate(*pair, Source.OTHER_CASE) for pair in self.listed(other)]
        return found or self._as_compound(form, tags)

    def _as_compound(self, form: str, tags: Sequence[Tag]) -> list[Candidate]:
        """A compound inflects like its last part: "Umspannanlagen" like "Anlagen"."""
        hyphen = form.rfind("-", 0, -1) + 1
        cuts = range(max(hyphen + 2, len(form) - _LONGEST_HEAD), len(form) - _SHORTEST_HEAD + 1)
        for cut in (hyphen, *cuts) if hyphen else cuts:
            start, end = form[:cut], form[cut:]
            found = [
                Candidate(tag, start + _cased_like(end, lemma), Source.LAST_PART)
                for spelling in dict.fromkeys((end, end.capitalize()))
                for tag, lemma in self.listed(spelling)
                if tags[tag].upos in ("NOUN", "ADJ", "VERB")
            ]
            if found and (cut == hyphen or len(end) >= _SURE_HEAD or self._opens(start[hyphen:])):
                return found
        return []

    def _opens(self, start: str) -> bool:
        """Whether this may be a compound's first part: a word, a stem, or a word with a link."""
        stems = (start, start.removesuffix("s"), start + "e", start + "en")
        return any(self.listed(case(stem)) for stem in stems for case in (str.lower, str.title))


def _cased_like(model: str, word: str) -> str:
    return word if model[0].isupper() else word[:1].lower() + word[1:]
