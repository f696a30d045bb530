"""Running `ordered_map` on a Dask cluster whose machines share this one's file system."""

import logging
import os
import pickle
import threading
from collections import deque
from collections.abc import Callable
from contextlib import chdir
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self
from urllib.parse import urlsplit

from fsmt.errors import FsmtError, UsageError
from fsmt.parallel import Chunk, collect_garbage_rarely

logger = logging.getLogger(__name__)

_CONNECTION_SECONDS = 10
# Models are not thread-safe, and a worker's threads share them.
_ONE_TASK_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class DaskCluster:
    address: str
    local_jobs: int

    @classmethod
    def at(cls, address: str, local_jobs: int) -> Self:
        """The cluster of the scheduler at this address, which must answer."""
        if not _is_address(address):
            raise UsageError(f"{address!r} is not a scheduler's address; write tcp://HOST:PORT")
        with _connect(address) as client:
            if not client.nthreads():
                logger.warning("the cluster has no worker yet; run `dask worker %s`", address)
        return cls(address, local_jobs)

    def pool(self, function: Callable[[Any], Any]) -> "_DaskPool":
        return _DaskPool(self.address, function)


def _is_address(address: str) -> bool:
    try:
        parts = urlsplit(address)
        return parts.scheme in ("tcp", "tls") and bool(parts.hostname and parts.port)
    except ValueError:
        return False


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise UsageError("--scheduler needs Dask; install fsmt with its extra `cluster`") from None
    try:
        return Client(  # type: ignore[no-untyped-call]
            address, timeout=_CONNECTION_SECONDS, set_as_default=False
        )
    except OSError:
        cause = f"no Dask scheduler answers at {address}; start one with `dask scheduler`"
        raise FsmtError(cause) from None
    except RuntimeError as error:
        raise FsmtError(f"cannot connect to {address}: {_first_line(error)}") from None


class _DaskPool:
    """Each chunk is a task that needs no other, so Dask can repeat it when its worker dies.

    A pool has its own connection: a client's threads must be gone when a local stage forks.
    """

    def __init__(self, address: str, function: Callable[[Any], Any]) -> None:
        import cloudpickle

        # As bytes, because the scheduler unpickles its tasks, and would load the models.
        self._function = cloudpickle.dumps((os.urandom(16), function))
        self._address = address
        self._client = _connect(address)
        self._tasks: deque[tuple[int, Any]] = deque()
        self.size = 1
        self._count_workers()

    def has_room(self) -> bool:
        return True

    def send(self, number: int, items: list[Any]) -> None:
        arguments = (os.getcwd(), self._function, pickle.dumps(items))
        try:
            self._tasks.append((number, self._client.submit(_run_task, *arguments, pure=False)))
        except Exception as error:
            raise self._failure(error) from None

    def receive(self) -> dict[int, Chunk]:
        number, task = self._tasks.popleft()
        try:
            chunk = pickle.loads(task.result())
            self._count_workers()
        except Exception as error:
            raise self._failure(error) from None
        return {number: chunk}

    def stop(self) -> None:
        self._client.close()

    def _count_workers(self) -> None:
        self.size = max(1, sum(self._client.nthreads().values()))

    def _failure(self, error: Exception) -> FsmtError:
        if isinstance(error, FsmtError):
            return error
        return FsmtError(
            f"the cluster at {self._address} failed ({_first_line(error)}); "
            "see that it is running, with enough memory and this version of fsmt"
        )


def _first_line(error: Exception) -> str:
    return f"{type(error).__name__}: {error}".split("\n")[0]


def _run_task(folder: str, function: bytes, items: bytes) -> bytes:
    if not os.path.isdir(folder):
        raise FsmtError("a worker cannot see this folder; run fsmt on a shared file system", folder)
    collect_garbage_rarely()
    with _ONE_TASK_AT_A_TIME, chdir(folder):
        return pickle.dumps(Chunk.of_worker(_load_function(function), pickle.loads(items)))


@lru_cache(maxsize=1)
def _load_function(pickled: bytes) -> Any:
    """Unpickled once for each map. Its random token keeps the next map from getting this one."""
    return pickle.loads(pickled)[1]
