"""One spelling for text that looks the same."""

import re
import unicodedata

# Soft hyphens, word joiners and direction marks carry no text. Zero-width joiners stay, as
# emoji and several scripts need them.
_INVISIBLE = re.compile("[\u00ad\u2060\u200e\u200f\u202a-\u202e\u2066-\u2069]")
# Inside a word these only allow a break or forbid a ligature.
_INSIDE_WORD = re.compile("(?<=[A-Za-zÀ-ž])[\u200b-\u200d\ufeff]+(?=[a-zß-ž])")
_LIGATURE = re.compile("[\ufb00-\ufb06]")
_BLANKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f\u200b\ufeff]+")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]{0,40}m")
_SURROGATE = re.compile("[\ud800-\udfff]")
_INNER_APOSTROPHE = re.compile(r"(?<=\w)[\u2019\u2018\u02bc\u00b4`](?=[^\W\d_])")
_TYPOGRAPHIC_HYPHEN = re.compile("[\u2010\u2011]")
# Composing sorts each run of combining marks in quadratic time, so a long run is taken in pieces.
_MANY_MARKS = re.compile(r"([^\w\x00-\u02ff]{64})")
_LONG_LINE = 1_000


def normalise(line: str) -> str:
    """Compose accents, reduce white space and control characters to single spaces, and write
    apostrophes inside words, hyphens and ligatures as in ASCII. Colour codes are removed."""
    if "\x1b" in line:
        line = _COLOUR_CODE.sub("", line)
    if not line.isascii():
        line = _SURROGATE.sub("\ufffd", _INVISIBLE.sub("", line))
        pieces = _MANY_MARKS.split(line) if len(line) > _LONG_LINE else [line]
        line = "".join([unicodedata.normalize("NFC", piece) for piece in pieces])
        line = _INSIDE_WORD.sub("", _TYPOGRAPHIC_HYPHEN.sub("-", line))
        line = _LIGATURE.sub(lambda letters: unicodedata.normalize("NFKC", letters[0]), line)
    return _BLANKS.sub(" ", _INNER_APOSTROPHE.sub("'", line)).strip(" ")
