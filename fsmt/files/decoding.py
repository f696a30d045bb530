"""Turning a stream of bytes into lines, whatever system saved them."""

import codecs
import io
from collections.abc import Collection, Iterator
from itertools import chain

from fsmt.errors import FsmtError
from fsmt.files.limits import MAX_LINE_CHARACTERS, too_long

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
ENCODING_BY_MARK = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_CENTRAL_EUROPEAN_BYTES = frozenset("ěřšťžĚŘŠŤŽąłśź".encode("cp1250"))


def peek(blocks: Iterator[bytes], signatures: Collection[bytes]) -> bytes:
    """Take just enough blocks to tell whether the stream starts with one of the signatures."""
    head = b""
    for block in blocks:
        head += block
        if not any(len(head) < len(mark) and mark.startswith(head) for mark in signatures):
            break
    return head


def decode_text(blocks: Iterator[bytes], encoding: str | None, name: str) -> Iterator[str]:
    """Yield the text of `blocks` in pieces; `name` is what errors call the input."""
    head = peek(blocks, ENCODING_BY_MARK)
    yield from _decode(chain([head], blocks), choose_encoding(head, encoding, name), name)


def split_lines(texts: Iterator[str], name: str, limit: int = MAX_LINE_CHARACTERS) -> Iterator[str]:
    """Yield the lines of a text. One of over `limit` characters is refused before it ends."""
    for line in _split_lines(texts, name, limit):
        # Files joined with cat keep their byte-order marks at the start of a line.
        yield line.lstrip("\ufeff")


def choose_encoding(head: bytes, requested: str | None, name: str) -> str:
    encoding = requested or "utf-8"
    try:
        io.TextIOWrapper(io.BytesIO(), encoding)  # Unlike codecs.lookup, refuses "hex" and "zip".
    except (LookupError, ValueError):
        raise FsmtError(
            f"unknown encoding {encoding!r}; give --encoding a name such as utf-8 or cp1252", name
        ) from None
    for mark, marked in ENCODING_BY_MARK.items():
        if head.startswith(mark):
            return marked
    encoding = codecs.lookup(encoding).name
    if encoding in ("utf-16", "utf-32"):
        return f"{encoding}-{_byte_order(head)}"
    return "utf-8" if encoding == "utf-8-sig" else encoding


def _decode(blocks: Iterator[bytes], encoding: str, name: str) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    line_feeds = returns = 0
    for block in chain(filter(None, blocks), [b""]):
        undecodable = None
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            undecodable = error.object
            text = undecodable[: error.start].decode(encoding, "replace")
        except UnicodeError:  # As from punycode, which does not say where.
            undecodable, text = block, ""
        if "\0" in text:
            undecodable = block
            text = text[: text.index("\0")]
        line_feeds += text.count("\n")
        returns += text.count("\r")
        yield text
        if undecodable is not None:
            cause = f"not {encoding.upper()} text; {remedy_for(undecodable, encoding)}"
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
    likely, other = ("1252", "1250")
    if not _CENTRAL_EUROPEAN_BYTES.isdisjoint(sample):
        likely, other = other, likely
    return f"it may be Windows-{likely}: pass --encoding cp{likely} (or cp{other}, or another)"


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
