"""Room on disk for what is too large to hold in memory."""

import errno
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fsmt.errors import FsmtError


@contextmanager
def scratch_folder(parent: Path | None = None) -> Iterator[Path]:
    """A new folder in `parent`, or else in the temporary folder, that is removed afterwards."""
    with reporting_no_room(parent), tempfile.TemporaryDirectory("", "fsmt-", parent) as folder:
        yield Path(folder)


@contextmanager
def reporting_no_room(folder: Path | None = None) -> Iterator[None]:
    """Say so if a folder, or else the temporary folder, fills up."""
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        if folder is not None:
            raise FsmtError("the disk is full; make room, and run it again", folder) from None
        cause = "the temporary folder is full; make room, or name another in TMPDIR"
        raise FsmtError(cause, tempfile.gettempdir()) from None
