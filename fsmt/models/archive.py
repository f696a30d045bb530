"""Unpacking a model that comes as one zip or tar archive."""

import atexit
import bz2
import gzip
import io
import lzma
import shutil
import struct
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from stat import S_IFDIR, S_IFMT, S_IFREG
from typing import IO, Any, Final, cast

from fsmt.errors import ModelError
from fsmt.files.limits import UNPACKING_RULE, max_unpacked_size
from fsmt.models.manifest import MANIFEST_NAME, stays_inside

MAX_MEMBERS: Final = 10_000
MAX_FOLDER_DEPTH: Final = 32

_MAX_READ: Final = 1 << 20
_OPENERS: Final[dict[bytes, Callable[[Path], Any]]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    b"BZh": bz2.open,
}
# zipfile raises RuntimeError for an encrypted member or an unknown compression method.
_DAMAGE = (
    *(tarfile.TarError, zipfile.BadZipFile, gzip.BadGzipFile, lzma.LZMAError, zlib.error),
    *(EOFError, IndexError, OverflowError, RuntimeError, ValueError, struct.error),
)

# A name, a size, and for a file its content.
_Member = tuple[str, int, IO[bytes] | None]


def unpack_model(archive: Path) -> Path:
    """Unpack into a folder that lasts until the program ends; return the manifest's folder."""
    scratch = Path(tempfile.mkdtemp(prefix="fsmt-model-"))
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    try:
        _unpack(archive, scratch)
    except _DAMAGE:
        cause = "not a complete .zip, .tar.gz or .tar.xz archive; name a model's folder or archive"
        raise ModelError(cause, archive) from None
    except OSError as error:
        cause = f"cannot be unpacked ({error.strerror or error}); unpack it and name the folder"
        raise ModelError(cause, archive) from None
    manifests = list(scratch.glob(MANIFEST_NAME)) or list(scratch.glob(f"*/{MANIFEST_NAME}"))
    if len(manifests) != 1:
        cause = f"holds {len(manifests)} models; archive one folder with its {MANIFEST_NAME}"
        raise ModelError(cause, archive)
    return manifests[0].parent


def _unpack(archive: Path, folder: Path) -> None:
    with archive.open("rb") as stream:
        head = stream.read(8)
    members = _zip_members(archive) if head.startswith(b"PK") else _tar_members(archive, head)
    room = max_unpacked_size(archive.stat().st_size)
    for number, (name, size, content) in enumerate(members, 1):
        if number > MAX_MEMBERS or name.count("/") > MAX_FOLDER_DEPTH:
            limits = f"{MAX_MEMBERS:,} files and {MAX_FOLDER_DEPTH} levels of folders"
            raise ModelError(f"over the limit of {limits}; archive only the model", archive)
        if (room := room - size) < 0 or size < 0:
            raise _too_large(archive)
        if content is None:
            continue
        if not stays_inside(name):
            raise _unsafe(archive, name)
        destination = folder / name
        destination.parent.mkdir(parents=True, exist_ok=True)
        with content, destination.open("wb") as copy:
            shutil.copyfileobj(content, copy)


def _zip_members(archive: Path) -> Iterator[_Member]:
    with zipfile.ZipFile(archive) as zipped:
        for member in zipped.infolist():
            if S_IFMT(member.external_attr >> 16) not in (0, S_IFREG, S_IFDIR):
                raise _unsafe(archive, member.filename)
            name = member.filename.replace("\\", "/")  # As some Windows tools write it.
            yield name, member.file_size, None if name.endswith("/") else zipped.open(member)


def _tar_members(archive: Path, head: bytes) -> Iterator[_Member]:
    openers = (opener for magic, opener in _OPENERS.items() if head.startswith(magic))
    with ExitStack() as stack:
        stream = stack.enter_context(next(openers, io.FileIO)(archive))
        guarded = cast(IO[bytes], _Guarded(stream, archive))
        for member in (tar := stack.enter_context(tarfile.open(fileobj=guarded, mode="r:"))):
            if not (member.isfile() or member.isdir()):
                raise _unsafe(archive, member.name)
            yield member.name, member.size, tar.extractfile(member)


class _Guarded:
    """A tar stream within the limit. tarfile reads an extended header whole, at any size."""

    def __init__(self, stream: IO[bytes], archive: Path) -> None:
        self._stream, self._archive = stream, archive
        self._limit = max_unpacked_size(archive.stat().st_size)
        self.seek, self.tell, self.seekable = stream.seek, stream.tell, stream.seekable

    def read(self, size: int) -> bytes:
        if not 0 <= size <= _MAX_READ:
            raise tarfile.ReadError("a header is too large")
        if self.tell() > self._limit:
            raise _too_large(self._archive)
        return self._stream.read(size)


def _too_large(archive: Path) -> ModelError:
    cause = f"unpacks to more than {UNPACKING_RULE}; if you trust it, unpack it and name the folder"
    return ModelError(cause, archive)


def _unsafe(archive: Path, name: str) -> ModelError:
    cause = "is a link or a device, or lies outside the model; archive only the model's plain files"
    return ModelError(f"{name[:100]!r} {cause}", archive)
