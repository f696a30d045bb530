"""Reading lines from users' files, and writing files atomically."""

import gzip
import io
import lzma
import os
import shutil
import sys
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import partial
from itertools import chain
from pathlib import Path
from typing import BinaryIO, TextIO, cast

from fsmt.errors import FsmtError, OutputError
from fsmt.files.decoding import decode_text, peek, split_lines
from fsmt.files.limits import MAX_DOCUMENT_CHARACTERS, MAX_LINE_CHARACTERS

StrPath = str | os.PathLike[str]

_BLOCK_SIZE = 1 << 16
_GZIP_MAGIC = b"\x1f\x8b"
_XZ_MAGIC = b"\xfd7zXZ\x00"
_DESCRIPTORS = {"/dev/stdout": 1, "/dev/fd/1": 1, "/dev/stderr": 2, "/dev/fd/2": 2}


def input_name(path: StrPath | None) -> str:
    """What messages call an input of `read_lines`."""
    return "standard input" if _is_stdin(path) else str(path)


def read_lines(
    path: StrPath | None, encoding: str | None = None, limit: int = MAX_LINE_CHARACTERS
) -> Iterator[str]:
    """Yield the lines of a plain, gzip or xz file without their line ends, as they arrive.

    "-" and None are standard input. `TextDecoder` finds the encoding; `encoding` is that of a
    file that is not Unicode. A line of over `limit` characters is refused.
    """
    name = input_name(path)
    yield from split_lines(decode_text(read_blocks(path), encoding, name), name, limit)


def read_blocks(path: StrPath | None) -> Iterator[bytes]:
    """Yield the bytes of a plain, gzip or xz file, unpacked, as they arrive."""
    name = input_name(path)
    try:
        with _open_input(path) as stream:
            yield from _decompress(_blocks(stream))
    except FileNotFoundError:
        raise FsmtError("no such file; check the path", name) from None
    except IsADirectoryError:
        raise FsmtError("this is a folder; name a file", name) from None
    except (EOFError, gzip.BadGzipFile, lzma.LZMAError, zlib.error):
        raise FsmtError("the archive is truncated or damaged; copy it again", name) from None
    except OSError as error:
        raise FsmtError(f"cannot be read: {error.strerror or error}", name) from None


def read_document(path: StrPath) -> str:
    """The text of a file that no `--encoding` applies to, such as a manifest or a grammar."""
    name, limit = input_name(path), MAX_DOCUMENT_CHARACTERS
    pieces, size = [], 0
    try:
        for piece in decode_text(read_blocks(path), None, name, guesses=False):
            pieces.append(piece)
            if (size := size + len(piece)) > limit:
                raise FsmtError(f"over the limit of {limit:,} characters; check the path", name)
    except FsmtError as error:
        if error.line is None:
            raise
        raise FsmtError("not UTF-8 text; save it as UTF-8", path, error.line) from None
    return "\n".join(split_lines(iter(pieces), name, limit))


@contextmanager
def atomic_binary(path: StrPath) -> Iterator[BinaryIO]:
    """Write a file that appears only if the block succeeds; .gz and .xz are compressed."""
    path = Path(path)
    with ExitStack() as stack:
        stream = stack.enter_context(_open_output(path))
        if path.suffix == ".gz":
            # No name or time in the header: equal content gives equal bytes.
            archive = gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0)
            stream = cast(BinaryIO, stack.enter_context(archive))
        elif path.suffix == ".xz":
            stream = cast(BinaryIO, stack.enter_context(lzma.LZMAFile(stream, "wb")))
        yield stream


@contextmanager
def atomic_text(path: StrPath) -> Iterator[TextIO]:
    """Like `atomic_binary`, for UTF-8 text with LF line ends."""
    with atomic_binary(path) as binary, io.TextIOWrapper(binary, "utf-8", newline="\n") as text:
        yield text


def _is_stdin(path: StrPath | None) -> bool:
    return path is None or str(path) == "-"


def _open_input(path: StrPath | None) -> AbstractContextManager[io.BufferedIOBase]:
    if path is None or _is_stdin(path):
        return nullcontext(cast(io.BufferedIOBase, sys.stdin.buffer))
    return open(path, "rb")


def _blocks(stream: io.BufferedIOBase) -> Iterator[bytes]:
    # read1 returns what has arrived, where read would wait for a full block.
    return iter(partial(stream.read1, _BLOCK_SIZE), b"")


def _decompress(blocks: Iterator[bytes]) -> Iterator[bytes]:
    head = peek(blocks, (_GZIP_MAGIC, _XZ_MAGIC))
    blocks = chain([head], blocks)
    if head.startswith(_GZIP_MAGIC):
        return _blocks(gzip.GzipFile(fileobj=cast(BinaryIO, _BlockReader(blocks))))
    if head.startswith(_XZ_MAGIC):
        return _blocks(lzma.LZMAFile(cast(BinaryIO, _BlockReader(blocks))))
    return blocks


class _BlockReader:
    """Presents blocks as a file, since a pipe cannot be rewound after its magic is read."""

    mode = "rb"

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = blocks
        self._unread = b""

    def read(self, size: int) -> bytes:
        while len(self._unread) < size and (block := next(self._blocks, b"")):
            self._unread += block
        data, self._unread = self._unread[:size], self._unread[size:]
        return data


@contextmanager
def _open_output(path: Path) -> Iterator[BinaryIO]:
    try:
        if str(path) in _DESCRIPTORS:
            # Opening it by name would overwrite what was already printed to a redirected stream.
            sys.stdout.flush()
            with open(_DESCRIPTORS[str(path)], "wb", closefd=False) as stream:
                yield stream
        elif path.exists() and not path.is_file():
            with open(path, "wb") as stream:
                yield stream
        else:
            with _replace_on_success(Path(os.path.realpath(path))) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(
            f"cannot be written ({error.strerror or error}); choose another place", path
        ) from error


@contextmanager
def _replace_on_success(path: Path) -> Iterator[BinaryIO]:
    if not path.parent.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{path.name[:50]}.{os.urandom(4).hex()}.partial")
    try:
        with open(temporary, "xb") as stream:
            yield stream
        if path.exists():
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
