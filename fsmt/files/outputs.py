"""Checking, before the work, that its results can be written and would overwrite no input."""

import os
import stat
import tempfile
from collections.abc import Iterable
from pathlib import Path

from fsmt.errors import OutputError
from fsmt.files.text_files import StrPath

_Identity = tuple[int, int] | str


def check_outputs(outputs: Iterable[StrPath], inputs: Iterable[StrPath] = ()) -> None:
    """Refuse an output file that cannot be written, is named twice, or is one of the inputs.

    A link counts as the file that it leads to, and "-" among the inputs is standard input.
    """
    read = {_identity(0 if str(path) == "-" else path) for path in inputs}
    written = set()
    for path in map(Path, outputs):
        if path.is_dir():
            raise OutputError("this is a folder; name a file to write", path)
        identity = _identity(path)
        if identity is None or str(path).startswith(("/dev/std", "/dev/fd/")):
            continue
        if identity in read:
            raise OutputError("this is also an input, and would be overwritten; name another", path)
        if identity in written:
            raise OutputError("two outputs have this name; give each its own", path)
        written.add(identity)
        check_folder_takes_files(Path(os.path.realpath(path)).parent, path)


def check_folder_takes_files(folder: Path, output: Path) -> None:
    """Try it, since permissions tell nothing of a read-only disk. Missing folders are not made."""
    nearest = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        cause = f"cannot be written ({error.strerror or error}); choose another place"
        raise OutputError(cause, output) from None


def _identity(path: StrPath | int) -> _Identity | None:
    """The same for two names of one file; None for a pipe or a device, which many may share."""
    try:
        status = os.stat(path)
    except OSError:
        return None if isinstance(path, int) else os.path.realpath(path)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
