"""An ordered, lazy map over forked worker processes, or over the workers of a cluster.

The standard pools do not fit: `multiprocessing.Pool` hangs when a worker dies, and
`ProcessPoolExecutor` cannot stop a busy worker on Ctrl-C.
"""

import gc
import multiprocessing
import pickle
import signal
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from multiprocessing.connection import Connection, wait
from typing import Any, Protocol, TypeVar

from fsmt.errors import FsmtError, UsageError

Item = TypeVar("Item")
Result = TypeVar("Result")

# How far the workers may run ahead of a slow chunk, in chunks per worker.
_LOOKAHEAD = 4


class Pool(Protocol):
    """`size` workers that apply one function to numbered chunks of items."""

    size: int

    def has_room(self) -> bool: ...

    def send(self, number: int, items: list[Any]) -> None: ...

    def receive(self) -> "dict[int, Chunk]":
        """Wait for at least one chunk of results."""

    def stop(self) -> None: ...


class Cluster(Protocol):
    @property
    def local_jobs(self) -> int:
        """The processes for work that stays on this machine."""

    def pool(self, function: Callable[[Any], Any]) -> Pool: ...


# Where work runs: on so many local processes, or on a cluster.
Executor = int | Cluster


def local_jobs(jobs: Executor) -> int:
    return jobs if isinstance(jobs, int) else jobs.local_jobs


def collect_garbage_rarely() -> None:
    """Search makes many short-lived objects and few cycles; frequent collections only cost time."""
    gc.set_threshold(200_000, 20, 100)


def postpone_collection() -> None:
    """While the caches fill, nearly all that stays is in use, so the first collection can wait."""
    usual = gc.get_threshold()

    def restore(phase: str, _: dict[str, int]) -> None:
        if phase == "stop":
            gc.set_threshold(*usual)
            gc.callbacks.remove(restore)

    gc.set_threshold(2_000_000)
    gc.callbacks.append(restore)


def ordered_map(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    jobs: Executor,
    chunk_size: int = 64,
    is_ready: Callable[[], bool] = lambda: True,
) -> Iterator[Result]:
    """Like `map(function, items)`, on `jobs` processes or on a cluster.

    Items and results are pickled. Local workers inherit `function` by forking, so it may close
    over loaded models. A cluster gets it pickled, and may call it again for the same item.
    An error is raised where `map` would raise it, after the results before it.

    `is_ready` says whether the next item can be had without waiting. Every result so far is
    delivered before a wait, so whoever writes the items may wait for the results.
    """
    if not isinstance(jobs, int):
        return _map_on_workers(partial(jobs.pool, function), iter(items), chunk_size, is_ready)
    if jobs < 1:
        raise UsageError(f"--jobs must be at least 1, not {jobs}")
    if jobs == 1 or multiprocessing.current_process().daemon:  # A worker cannot have workers.
        return map(function, items)
    return _map_on_workers(partial(_ForkedPool, function, jobs), iter(items), chunk_size, is_ready)


@dataclass
class Chunk:
    """Consecutive values, and the error that cut them short, if any."""

    values: list[Any]
    error: Exception | None = None

    @classmethod
    def collect(cls, values: Iterable[Any]) -> "Chunk":
        chunk = cls([])
        try:
            for value in values:
                chunk.values.append(value)
        except Exception as error:
            chunk.error = error
        return chunk

    @classmethod
    def of_worker(cls, function: Callable[[Any], Any], items: list[Any]) -> "Chunk":
        """The results for these items, ready to be pickled."""
        chunk = cls.collect(map(function, items))
        if chunk.error is not None:
            chunk.error = _portable(chunk.error)
        return chunk


def _map_on_workers(
    start: Callable[[], Pool], items: Iterator[Any], chunk_size: int, is_ready: Callable[[], bool]
) -> Iterator[Any]:
    pool = start()
    finished: dict[int, Chunk] = {}
    sent = delivered = 0
    reading = True
    reading_error = None
    try:
        while reading or delivered < sent:
            while reading and pool.has_room() and sent - delivered < pool.size * _LOOKAHEAD:
                if delivered < sent and not is_ready():
                    break
                chunk = Chunk.collect(_take_ready(items, chunk_size, is_ready))
                reading, reading_error = bool(chunk.values) and not chunk.error, chunk.error
                if chunk.values:
                    pool.send(sent, chunk.values)
                    sent += 1
            if delivered in finished:
                chunk = finished.pop(delivered)
                delivered += 1
                yield from chunk.values
                if chunk.error is not None:
                    raise chunk.error
            elif delivered < sent:
                finished.update(pool.receive())
        if reading_error is not None:
            raise reading_error
    finally:
        pool.stop()


def _take_ready(items: Iterator[Any], count: int, is_ready: Callable[[], bool]) -> Iterator[Any]:
    for item in islice(items, count):
        yield item
        if not is_ready():
            return


class _ForkedPool:
    """Workers, started on demand, each holding at most one numbered chunk."""

    def __init__(self, function: Callable[[Any], Any], size: int) -> None:
        self._function = function
        self.size = size
        self._workers: dict[Connection, multiprocessing.process.BaseProcess] = {}
        self._busy: dict[Connection, int] = {}

    def has_room(self) -> bool:
        return len(self._busy) < self.size

    def send(self, number: int, items: list[Any]) -> None:
        idle = (pipe for pipe in self._workers if pipe not in self._busy)
        pipe = next(idle, None) or self._start_worker()
        try:
            pipe.send(items)
        except ConnectionError:
            raise self._death(pipe) from None
        self._busy[pipe] = number

    def receive(self) -> dict[int, Chunk]:
        ready = wait(list(self._busy))
        chunks = {}
        for pipe in [pipe for pipe in self._busy if pipe in ready]:
            try:
                chunks[self._busy.pop(pipe)] = pipe.recv()
            except (EOFError, OSError):
                raise self._death(pipe) from None
        return chunks

    def stop(self) -> None:
        for worker in self._workers.values():
            worker.kill()
        for pipe, worker in self._workers.items():
            worker.join()
            pipe.close()

    def _start_worker(self) -> Connection:
        ours, theirs = multiprocessing.Pipe()
        worker = multiprocessing.get_context("fork").Process(
            target=_serve, args=(self._function, theirs, [ours, *self._workers]), daemon=True
        )
        # Workers inherit the blocked signal for good: Ctrl-C reaches only the parent.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            worker.start()
            self._workers[ours] = worker
        finally:
            theirs.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return ours

    def _death(self, pipe: Connection) -> FsmtError:
        worker = self._workers[pipe]
        worker.join()
        return FsmtError(
            f"a worker process died with status {worker.exitcode}; "
            "if memory ran out, use fewer --jobs"
        )


def _serve(function: Callable[[Any], Any], pipe: Connection, inherited: list[Connection]) -> None:
    for parent_end in inherited:
        parent_end.close()  # So that the parent's death ends this worker too.
    gc.freeze()  # Collecting inherited objects would copy the pages that hold the models.
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send(Chunk.of_worker(function, pipe.recv()))


def _portable(error: Exception) -> Exception:
    """The error in a form that survives pickling, with the worker's traceback as a note."""
    if isinstance(error, FsmtError):
        return error
    trace = "".join(traceback.format_exception(error))
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        error = RuntimeError(repr(error))
    error.add_note(f"In a worker process:\n{trace}")
    return error
