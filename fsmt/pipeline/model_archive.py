"""Unpacking a model that comes as one zip or tar archive."""

import atexit
import lzma
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from stat import S_ISLNK
from typing import IO

from fsmt.errors import FsmtError
from fsmt.pipeline.manifest import MANIFEST_NAME, stays_inside

# zipfile raises RuntimeError for an encrypted member or an unknown compression method.
_DAMAGE = (tarfile.TarError, zipfile.BadZipFile, lzma.LZMAError, zlib.error, EOFError, RuntimeError)


def unpack_model(archive: Path) -> Path:
    """Unpack into a folder that lasts until the program ends; return the manifest's folder."""
    scratch = Path(tempfile.mkdtemp(prefix="fsmt-model-"))
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    try:
        _unpack(archive, scratch)
    except _DAMAGE:
        cause = "not a complete .zip, .tar.gz or .tar.xz archive; name a model's folder or archive"
        raise FsmtError(cause, archive) from None
    except OSError as error:
        cause = f"cannot be unpacked ({error.strerror or error}); unpack it and name the folder"
        raise FsmtError(cause, archive) from None
    manifests = list(scratch.glob(MANIFEST_NAME)) or list(scratch.glob(f"*/{MANIFEST_NAME}"))
    if len(manifests) != 1:
        cause = f"holds {len(manifests)} models; archive one folder with its {MANIFEST_NAME}"
        raise FsmtError(cause, archive)
    return manifests[0].parent


def _unpack(archive: Path, folder: Path) -> None:
    with archive.open("rb") as stream:
        members = _zip_files if stream.read(2) == b"PK" else _tar_files
    for name, content in members(archive):
        if not stays_inside(name):
            raise _unsafe(archive, name)
        destination = folder / name
        destination.parent.mkdir(parents=True, exist_ok=True)
        with content, destination.open("wb") as copy:
            shutil.copyfileobj(content, copy)


def _zip_files(archive: Path) -> Iterator[tuple[str, IO[bytes]]]:
    with zipfile.ZipFile(archive) as zipped:
        for member in zipped.infolist():
            if S_ISLNK(member.external_attr >> 16):
                raise _unsafe(archive, member.filename)
            name = member.filename.replace("\\", "/")  # As some Windows tools write it.
            if not name.endswith("/"):
                yield name, zipped.open(member)


def _tar_files(archive: Path) -> Iterator[tuple[str, IO[bytes]]]:
    with tarfile.open(archive) as tar:
        for member in tar:
            if member.isfile() and (content := tar.extractfile(member)):
                yield member.name, content
            elif not member.isdir():
                raise _unsafe(archive, member.name)


def _unsafe(archive: Path, name: str) -> FsmtError:
    cause = f"{name!r} is a link or lies outside the model; archive only the model's plain files"
    return FsmtError(cause, archive)
