"""Turning a stream of bytes into lines, whatever system saved them."""

import codecs
import io
import logging
import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import chain

from fsmt.errors import FsmtError, UsageError
from fsmt.files.code_pages import CodePageEvidence
from fsmt.files.limits import MAX_LINE_CHARACTERS, too_long

logger = logging.getLogger(__name__)

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
ENCODING_BY_MARK = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_WIDE = {f"utf-{bits}{order}" for bits in (16, 32) for order in ("", "-le", "-be")}
# Three letters in a row, after any quotation marks or the like.
_WIDE_OPENINGS = {
    "utf-32-le": re.compile(rb"(?s)(?:..\0\0){0,8}?(?:[^\0]\0\0\0){3}"),
    "utf-32-be": re.compile(rb"(?s)(?:\0\0..){0,8}?(?:\0\0\0[^\0]){3}"),
    "utf-16-le": re.compile(rb"(?s)(?:.[\0\x01\x20]){0,8}?(?:[^\0]\0){3}"),
    "utf-16-be": re.compile(rb"(?s)(?:[\0\x01\x20].){0,8}?(?:\0[^\0]){3}"),
}
_CUT_SEQUENCE = re.compile(
    rb"([\0-\x7f]*+)([\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})"
)
_LATIN_UTF8 = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
# A requested encoding yields to UTF-8 that has at most one bad byte for this many good letters.
_STRAY_RATIO = 20


def peek(blocks: Iterator[bytes], signatures: Collection[bytes]) -> bytes:
    """Take just enough blocks to tell whether the stream starts with one of the signatures."""
    head = b""
    for block in blocks:
        head += block
        if not any(len(head) < len(mark) and mark.startswith(head) for mark in signatures):
            break
    return head


def decode_text(
    blocks: Iterator[bytes], encoding: str | None, name: str, guesses: bool = True
) -> Iterator[str]:
    """Yield the text of `blocks` in pieces; `name` is what errors call the input."""
    head = peek(blocks, ENCODING_BY_MARK)
    decoder = TextDecoder(head, encoding, name, guesses=guesses)
    yield from _decode(chain([head], blocks), decoder, name)


def split_lines(texts: Iterator[str], name: str, limit: int = MAX_LINE_CHARACTERS) -> Iterator[str]:
    """Yield the lines of a text. One of over `limit` characters is refused before it ends."""
    for line in _split_lines(texts, name, limit):
        # Files joined with cat keep their byte-order marks at the start of a line.
        yield line.lstrip("\ufeff")


def guess_encoding(data: bytes, requested: str | None = None, name: str = "the file") -> str:
    """The encoding of a whole file, found as `TextDecoder` finds it. It may still not decode."""
    decoder = TextDecoder(data, requested, name, "replace")
    decoder.decode(data, final=True)
    return decoder.encoding


class TextDecoder:
    """An incremental decoder that finds each file's own encoding.

    One `--encoding` serves all files of a command, so it is only `requested`: it yields to a
    byte-order mark and to text that is evidently UTF-8, UTF-16 or UTF-32. Without it, a Latin
    code page is guessed, with a warning. `head` is the file's first block.
    """

    def __init__(
        self,
        head: bytes,
        requested: str | None,
        name: str,
        errors: str = "strict",
        guesses: bool = True,
    ) -> None:
        self._name, self._errors, self._guesses = name, errors, guesses
        self._requested = _checked(requested or "utf-8", name)
        self._evidence: CodePageEvidence | None = None
        evident = _evident_encoding(head, self._requested)
        self._is_settled = evident is not None
        self._switch(evident or ("utf-8" if self._requested in _WIDE else self._requested))
        self._held = b""

    def decode(self, block: bytes, final: bool = False) -> str:
        """Raises `UnicodeError` as the codec does."""
        block, self._held = self._held + block, b""
        if not self._is_settled and not block.isascii():
            if not final and (cut := _CUT_SEQUENCE.fullmatch(block)):
                self._held = cut[2]  # Too little has arrived to tell.
                return self._decoder.decode(cut[1])
            self._settle(block)
        if self._evidence is not None and not block.isascii():
            return self._decode_guessed(block, self._evidence)
        return self._decoder.decode(block, final)

    def _switch(self, encoding: str) -> None:
        self.encoding = encoding
        self._decoder = codecs.getincrementaldecoder(encoding)(self._errors)

    def _settle(self, block: bytes) -> None:
        """Decide by the first block that is not ASCII."""
        self._is_settled = True
        text = codecs.getincrementaldecoder("utf-8")("replace").decode(block)
        invalid = text.count("\ufffd") - block.count("\ufffd".encode())
        valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
        if valid > (invalid if self.encoding == "utf-8" else _STRAY_RATIO * invalid):
            self._switch("utf-8")
        elif self._guesses and self.encoding == "utf-8" and 0 not in block:
            evidence = CodePageEvidence()
            evidence.add(block)
            self._evidence = CodePageEvidence() if evidence.code_page() else None

    def _decode_guessed(self, block: bytes, evidence: CodePageEvidence) -> str:
        """The guess is renewed with each block. Lines of UTF-8 come from joining two files."""
        lines = block.splitlines(keepends=True) if _LATIN_UTF8.search(block) else [block]
        texts = [_as_utf8(line) for line in lines]
        evidence.add(b"".join(line for line, text in zip(lines, texts, strict=True) if not text))
        self._switch(evidence.code_page() or self.encoding)
        _warn_of_guess(self._name, self.encoding)
        return "".join(
            text or self._decoder.decode(line) for line, text in zip(lines, texts, strict=True)
        )


def _as_utf8(line: bytes) -> str:
    try:
        return line.decode() if _LATIN_UTF8.search(line) else ""
    except UnicodeDecodeError:
        return ""


@lru_cache(maxsize=100)  # Once is enough, though training reads a file many times.
def _warn_of_guess(name: str, encoding: str) -> None:
    logger.warning("%s: not UTF-8, so read as %s; --encoding names another", name, encoding)


def _checked(encoding: str, name: str) -> str:
    try:
        io.TextIOWrapper(io.BytesIO(), encoding)  # Unlike codecs.lookup, refuses "hex" and "zip".
    except (LookupError, ValueError):
        raise UsageError(
            f"unknown encoding {encoding!r}; give --encoding a name such as utf-8 or cp1252", name
        ) from None
    return codecs.lookup(encoding).name.removesuffix("-sig")


def _evident_encoding(head: bytes, requested: str) -> str | None:
    """That of a byte-order mark, or of wide text, whose Latin letters are full of zero bytes."""
    for mark, marked in ENCODING_BY_MARK.items():
        if head.startswith(mark):
            return marked
    if requested in _WIDE and (0 in head or b"\n" not in head):
        return requested if requested.endswith("e") else f"{requested}-{_byte_order(head)}"
    for encoding, pattern in _WIDE_OPENINGS.items():
        if pattern.match(head):
            return encoding
    return None


def _decode(blocks: Iterator[bytes], decoder: TextDecoder, name: str) -> Iterator[str]:
    line_feeds = returns = 0
    for block in chain(filter(None, blocks), [b""]):
        undecodable = None
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            undecodable = error.object
            text = undecodable[: error.start].decode(decoder.encoding, "replace")
        except UnicodeError:  # As from punycode, which does not say where.
            undecodable, text = block, ""
        if "\0" in text:
            undecodable = block
            text = text[: text.index("\0")]
        line_feeds += text.count("\n")
        returns += text.count("\r")
        yield text
        if undecodable is not None:
            remedy = remedy_for(undecodable, decoder.encoding)
            cause = f"not {decoder.encoding.upper()} text; {remedy}"
            raise FsmtError(cause, name, (line_feeds or returns) + 1)


def remedy_for(sample: bytes, tried: str) -> str:
    if tried != "utf-8":
        return "the file is cut short or in another encoding; check --encoding"
    zeros = sample.count(0) / len(sample)
    if zeros > 0.2:
        likely = f"utf-{32 if zeros > 0.6 else 16}-{_byte_order(sample)}"
        return f"it looks like {likely.upper()}: pass --encoding {likely}"
    if zeros:
        return "it holds NUL bytes: remove them, or if it is UTF-16 pass --encoding utf-16"
    return "save the whole file as UTF-8, or name its encoding, as in --encoding cp1251"


def _byte_order(sample: bytes) -> str:
    """Spaces and Latin letters have their zero bytes first in big-endian text."""
    return "be" if sample[::4].count(0) > sample[3::4].count(0) else "le"


def _split_lines(texts: Iterator[str], name: str, limit: int) -> Iterator[str]:
    """A lone CR ends a line only in a file that has no LF between its lines.

    Elsewhere it is a space: splitting there would shift one side of a parallel corpus.
    """
    opening, size = [], 0
    for text in texts:
        opening.append(text)
        size += len(text)
        if "\n" in text or size > limit:
            break
    head = "".join(opening)
    first, line_feed, rest = head.partition("\n")
    has_returns = "\r" in first.removesuffix("\r")
    if has_returns and line_feed:
        while not rest.lstrip("\ufeff") and (following := next(texts, None)) is not None:
            rest = following
        head = f"{first}\n{rest}"
    if has_returns and not rest.lstrip("\ufeff"):
        pieces = chain([first.removesuffix("\r") + "\r" if line_feed else first], texts)
        for line in _split_at("\r", pieces, name, limit):
            yield line.replace("\n", " ")
    else:
        for line in _split_at("\n", chain([head], texts), name, limit):
            yield line.rstrip("\r").replace("\r", " ")


def _split_at(end: str, texts: Iterator[str], name: str, limit: int) -> Iterator[str]:
    unfinished: list[str] = []
    size, number = 0, 1
    for text in texts:
        *lines, rest = text.split(end)
        if lines:
            lines[0] = "".join(unfinished) + lines[0]
            unfinished, size = [], 0
        for line in lines:
            if len(line) > limit:
                raise too_long(limit, name, number)
            yield line
            number += 1
        unfinished.append(rest)
        size += len(rest)
        if size > limit:
            raise too_long(limit, name, number)
    if last := "".join(unfinished).lstrip("\ufeff"):
        yield last
