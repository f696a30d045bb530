"""Resumable training stages, each a folder named after what went into it."""

import fcntl
import logging
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from fsmt.errors import FsmtError, OutputError
from fsmt.files.checksums import file_digest, value_digest
from fsmt.version import VERSION

logger = logging.getLogger(__name__)

_DIGEST_NAME = ".stage-digest"
_UNFINISHED = ".unfinished"


class Stages:
    """Runs stages in a work folder, which several runs may share at once."""

    def __init__(self, work_folder: Path) -> None:
        self.work_folder = work_folder
        try:
            work_folder.mkdir(parents=True, exist_ok=True)
            self._remove_leftovers()
        except OSError as error:
            raise self._unwritable(error) from None

    def run(
        self, name: str, inputs: Sequence[Path], settings: object, build: Callable[[Path], None]
    ) -> Path:
        """Return the folder that `build` fills, calling it only if no earlier run has done so.

        The result must depend only on the content of `inputs` (files or folders) and on
        `settings` (any JSON value). `build` gets a temporary folder, so it must not store that
        folder's path, and the result must not be changed afterwards.
        """
        # Another release may compute a stage differently, so its results are not reused.
        key = value_digest([VERSION, name, settings, [_digest(path) for path in inputs]])
        result = self.work_folder / f"{name.replace('/', '-').replace(' ', '-')}-{key[:16]}"
        with self._lock(result.name, wait=True):
            if (result / _DIGEST_NAME).exists():
                logger.info("%s: already done", name)
            else:
                logger.info("%s: started", name)
                start = time.monotonic()
                _build_atomically(result, build)
                logger.info("%s: done in %.1f s", name, time.monotonic() - start)
        return result

    def _remove_leftovers(self) -> None:
        for folder in self.work_folder.glob(f"*-{'[0-9a-f]' * 16}{_UNFINISHED}"):
            # A stage that is locked belongs to a run that is still alive.
            with suppress(BlockingIOError), self._lock(folder.stem, wait=False):
                shutil.rmtree(folder, ignore_errors=True)

    @contextmanager
    def _lock(self, stage: str, wait: bool) -> Iterator[None]:
        try:
            lock = (self.work_folder / f".{stage}.lock").open("w")
        except OSError as error:
            raise self._unwritable(error) from None
        with lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                if not wait:
                    raise
                logger.info("%s: waiting for another run that is building it", stage)
                fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    def _unwritable(self, error: OSError) -> FsmtError:
        cause = f"cannot be used as a work folder ({error.strerror}); choose another place"
        return OutputError(cause, self.work_folder)


def _build_atomically(result: Path, build: Callable[[Path], None]) -> None:
    unfinished = result.with_name(result.name + _UNFINISHED)
    for stale in (unfinished, result):
        shutil.rmtree(stale, ignore_errors=True)
    unfinished.mkdir()
    try:
        build(unfinished)
        (unfinished / _DIGEST_NAME).write_text(_digest(unfinished))
        unfinished.rename(result)
    finally:
        shutil.rmtree(unfinished, ignore_errors=True)


def _digest(path: Path) -> str:
    """A digest of the content; a finished stage has recorded its own."""
    if not path.is_dir():
        return file_digest(path)
    if (path / _DIGEST_NAME).exists():
        return (path / _DIGEST_NAME).read_text()
    return value_digest({child.name: _digest(child) for child in path.iterdir()})
