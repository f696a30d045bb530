"""Guessing the code page of text that is not Unicode, from the letters that it would spell.

General detectors need a paragraph. A glossary may hold one umlaut, so this asks only which
language's alphabet the bytes above 127 fit.
"""

import re
from collections import Counter

# In order of preference, where several fit equally well.
_ALPHABETS = (
    ("cp1252", "äöüßé"),
    ("cp1250", "áčďéěíňóřšťúůýžľôä"),
    ("cp1252", "àâçèéêëîïôùûœ"),
    ("cp1252", "áéíñóúü¿¡àâãçêôõìòèù"),
    ("cp1252", "åäæöøé"),
    ("mac-roman", "äöüßé"),
    ("cp850", "äöüßé"),
    ("iso8859-2", "áčďéěíňóřšťúůýžľôä"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áéíóöőúüű"),
)
_SIGNS = "„“”‚‘’«»–—…€£§°©®™µ×½²³´•\u00a0\u00ad"
_SIGN_WEIGHT = 0.8
_CAPITAL_WEIGHT = 0.9
_LEAST_FIT = 0.55
_ASCII = bytes(range(128))
# Latin scripts put their accents between plain letters; Cyrillic, Greek and Chinese do not.
_OTHER_SCRIPT = re.compile(rb"[\xc0-\xff]{5,}")


class CodePageEvidence:
    """The bytes above 127 that a file has shown so far."""

    def __init__(self) -> None:
        self._counts: Counter[int] = Counter()
        self._in_runs = 0

    def add(self, block: bytes) -> None:
        self._counts.update(block.translate(None, _ASCII))
        self._in_runs += sum(map(len, _OTHER_SCRIPT.findall(block)))

    def code_page(self) -> str | None:
        """The one that fits best, or None if the bytes spell no language that is listed."""
        total = self._counts.total()
        fits = [self._fit(encoding, letters) for encoding, letters in _ALPHABETS]
        if 5 * self._in_runs > total or max(fits) < _LEAST_FIT * total:
            return None
        return _ALPHABETS[fits.index(max(fits))][0]

    def _fit(self, encoding: str, letters: str) -> float:
        # Signs alone do not make a case for a code page that is rare.
        weights = dict.fromkeys(_SIGNS, _SIGN_WEIGHT / (1 if encoding.startswith("cp125") else 2))
        weights |= {letter.upper(): _CAPITAL_WEIGHT for letter in letters}
        weights |= dict.fromkeys(letters, 1.0)
        return sum(
            count * weights.get(bytes([byte]).decode(encoding, "replace"), 0.0)
            for byte, count in self._counts.items()
        )
